"""The map between the caller's costs and the kernels' integers.

Costs are only ever rounded down, so a lower bound on the integers gives one on the caller's costs.
"""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.matrix import SUM_LIMIT
from memetsp.model.sums import Exact, Ratio
from memetsp.reduction.tiers import Tier


class Scale:
    """An arc's integer is its cost in steps of `step`, less `shift`, plus a weight for each tier's units.

    A missing arc is `missing`, which exceeds every sum of `arcs` other integers. With a `ceiling` there is
    no such integer: missing arcs, and dearer ones, count as costing the ceiling.

    Attributes:
        is_exact: No cost is rounded.
        is_coarse: The range is so wide that costs are rounded by more than usual.
        is_decimal: The step is 0.1, 0.01 or the like.
        largest: No arc's integer has a greater magnitude.
        least_total: No cycle has a smaller total.
    """

    def __init__(
        self,
        lowest: float,
        highest: float,
        step: Exact,
        arcs: int,
        limit: int,
        tiers: Sequence[Tier] = (),
        has_missing: bool = False,
    ) -> None:
        self.lowest, self.highest, self.step, self.arcs, self.tiers = lowest, highest, step, arcs, tiers
        self.ceiling: float | None = None
        self.is_exact = False
        self.is_coarse = False
        self.is_decimal = step.denominator % 10 == 0
        low, high = self._in_steps(lowest), self._in_steps(highest) + 1
        self.is_unshifted = not (tiers or has_missing) and max(-low, high) <= limit
        self.shift = 0 if self.is_unshifted else low
        self.largest = max(-low, high) if self.is_unshifted else high - low
        self.least_total = arcs * (low - self.shift)
        self.weights: list[int] = []  # from the top tier down, like the tiers
        for tier in reversed(tiers):
            self.weights.insert(0, arcs * self.largest + 1)
            self.largest += tier.span * self.weights[0]
        self.missing = arcs * self.largest + 1 if has_missing else None
        self.largest = self.missing or self.largest
        # Fractions are slow, so `decode` counts in whole multiples of 1 / `_denominator`.
        self._denominator, self._step, fewest = step.denominator, step.numerator, 0
        self._units: list[int] = []
        if tiers:
            self._denominator = math.lcm(step.denominator, *(tier.unit.denominator for tier in tiers))
            self._step, *self._units = (
                unit.numerator * (self._denominator // unit.denominator)
                for unit in (step, *(tier.unit for tier in tiers))
            )
            fewest = sum(tier.fewest * unit for tier, unit in zip(tiers, self._units, strict=True))
        self._offset = arcs * (self.shift * self._step + fewest)

    @property
    def changes_nothing(self) -> bool:
        return self.is_unshifted and self.step == 1 and self.ceiling is None

    @property
    def factor(self) -> float | None:
        """If `encode` does no more than multiply by a float and round, and no product is negative."""
        if not self.is_unshifted or self.ceiling is not None:
            return None
        if not isinstance(self.lowest, float):
            return 1.0 if self.step == 1 else None
        is_moderate = max(self.step.numerator, self.step.denominator) < 2**64
        return float(1 / Fraction(self.step)) if self.lowest >= 0 and is_moderate else None

    def is_missing(self, total: int) -> bool:
        """Whether only a cycle through a missing arc can have this total."""
        return self.missing is not None and total >= self.missing

    def encode(
        self, costs: NDArray[Any], missing: NDArray[np.bool_] | None, dtype: type = np.int64
    ) -> NDArray[Any]:
        """The integers of a block of costs, which is overwritten. `dtype` must hold `largest`."""
        if missing is not None:
            np.copyto(costs, np.array(self.lowest, costs.dtype), where=missing)
        if self.ceiling is not None:
            np.minimum(costs, np.array(self.ceiling, costs.dtype), out=costs)
        counts = [tier.peel(costs) for tier in self.tiers]
        self._round_to_steps(costs)
        if self.shift:
            costs -= np.array(self.shift, costs.dtype)
        integers: NDArray[Any] = costs.astype(dtype, copy=False)
        for count, weight in zip(counts, self.weights, strict=True):
            integers += count * weight
        if missing is not None:
            dearest = self._in_steps(self.highest) - self.shift
            np.copyto(integers, self.missing or dearest, where=missing)
        return integers

    def _in_steps(self, cost: float) -> int:
        """A cost in whole steps. Costs are multiples of a decimal step, but for a float's last bit."""
        numerator, denominator = cost.as_integer_ratio()
        numerator, denominator = numerator * self.step.denominator, denominator * self.step.numerator
        return (numerator + (denominator // 2 if self.is_decimal else 0)) // denominator

    def _round_to_steps(self, costs: NDArray[Any]) -> None:
        """`_in_steps` for a block, in place: a temporary array would take longer than the arithmetic."""
        numerator, denominator = self.step.numerator, self.step.denominator
        bits = numerator.bit_length() - denominator.bit_length()
        if costs.dtype.kind != "f":
            if bits:
                costs >>= bits
        elif self.is_decimal:
            costs *= float(denominator)
            np.rint(costs, out=costs)
        elif not self.is_exact:
            # A negative cost must not round up to zero by underflow.
            negative = costs < 0 if bits > 0 and self.lowest < 0 else None
            with np.errstate(under="ignore"):
                if abs(bits) < sys.float_info.max_exp - 1:  # the factor is a float, which is faster
                    costs *= 2.0**-bits
                else:
                    np.ldexp(costs, -bits, out=costs)
            np.floor(costs, out=costs)
            if negative is not None:
                np.minimum(costs, -1, out=costs, where=negative)

    def decode(self, total: int) -> Ratio:
        """What every cycle whose integers add up to `total` or more costs at least.

        Like `as_integer_ratio`, it gives a numerator and a denominator: a `Fraction` is slow to make.
        """
        cost = self._offset
        for tier, weight in enumerate(self.weights):
            count, total = divmod(total, weight)
            cost += count * self._units[tier]
        return cost + total * self._step, self._denominator

    def total_for(self, cost: Exact) -> int:
        """The largest sum of integers that a cycle of this cost or less can have."""
        rest = cost.numerator * self._denominator // cost.denominator - self._offset
        if rest < 0 and not self.is_unshifted:
            return -1
        total, room = 0, self.missing or SUM_LIMIT + 1
        for tier, unit, weight in zip(self.tiers, self._units, self.weights, strict=True):
            count = min(rest // unit, self.arcs * tier.span)
            rest, total, room = rest - count * unit, total + count * weight, weight
        return total + max(-2 * SUM_LIMIT, min(rest // self._step, room - 1))
