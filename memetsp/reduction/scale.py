"""The map between the caller's costs and the kernels' integers.

Costs are only ever rounded down, so a lower bound on the integers gives one on the caller's costs.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.inputs import Problem
from memetsp.reduction.sums import Exact, Ratio
from memetsp.reduction.survey import Survey, present_costs, small_cost
from memetsp.reduction.tiers import Tier, top_tier

SUM_LIMIT = 2**58  # of a tour in the kernels, which leaves them room for sums and differences of tours
FLOAT_BITS = 30  # kept of each float, where there is room
FEWEST_STEPS = 2**20  # that tiers must leave to the small costs
WHOLE_FLOATS = 2**52  # up to here, a float64 holds every integer and every difference of two
NARROW_STOPS = 5000  # beyond this, a 64-bit copy takes over 200 MB


class Scale:
    """An arc's integer is its cost in steps of `step`, less `shift`, plus a weight for each tier's units.

    A missing arc is `missing`, which exceeds every sum of `arcs` other integers. With a `ceiling` there is
    no such integer: missing arcs, and dearer ones, count as costing the ceiling.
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
        self.is_exact = False  # no cost is rounded
        self.is_coarse = False  # costs are rounded by more than usual
        self.is_decimal = step.denominator % 10 == 0  # the step is 0.1, 0.01 and so on
        low, high = self._in_steps(lowest), self._in_steps(highest) + 1
        self.is_bare = not (tiers or has_missing) and max(-low, high) <= limit
        self.shift = 0 if self.is_bare else low
        self.largest = max(-low, high) if self.is_bare else high - low
        self.least_total = arcs * (low - self.shift)
        self.weights: list[int] = []  # from the top tier down, like the tiers
        for tier in reversed(tiers):
            self.weights.insert(0, arcs * self.largest + 1)
            self.largest += tier.span * self.weights[0]
        self.missing = arcs * self.largest + 1 if has_missing else None
        self.largest = self.missing or self.largest
        # Fractions are slow, so `decode` counts in whole multiples of one.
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
        return self.is_bare and self.step == 1 and self.ceiling is None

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
        if rest < 0 and not self.is_bare:
            return -1
        total, room = 0, self.missing or SUM_LIMIT + 1
        for tier, unit, weight in zip(self.tiers, self._units, self.weights, strict=True):
            count = min(rest // unit, self.arcs * tier.span)
            rest, total, room = rest - count * unit, total + count * weight, weight
        return total + max(-2 * SUM_LIMIT, min(rest // self._step, room - 1))


def choose_scale(
    problem: Problem, found: Survey, arc_limit: int, arcs: int, check_time: Callable[[], None]
) -> Scale:
    """The scale that keeps most of the costs' digits, for cycles of so many priced arcs."""
    lowest, highest = found.lowest, found.highest
    limit = _limit(problem, arc_limit, found.has_missing)
    room = limit // (arcs + 1) if found.has_missing else limit
    if (step := _exact_step(found, room)) is not None:
        scale = Scale(lowest, highest, step, arcs, limit, has_missing=found.has_missing)
        scale.is_exact = True
        return scale

    tiers: list[Tier] = []
    small = None if found.decimals == 0 else small_cost(problem, found)
    while _bits_to_fit(lowest, highest, room) > _wanted_bits(small, lowest, highest):
        tier = top_tier(_rests(problem, tiers, check_time), max(-lowest, highest), arcs)
        if tier is None or room // (1 + arcs * tier.span) < FEWEST_STEPS:
            break
        tiers.append(tier)
        lowest, highest, room = tier.lowest_rest, tier.highest_rest, room // (1 + arcs * tier.span)

    wanted = _wanted_bits(small, lowest, highest)
    bits = max(wanted, _bits_to_fit(lowest, highest, room))
    scale = Scale(lowest, highest, _power_of_two(bits), arcs, limit, tiers, found.has_missing)
    scale.is_coarse = bits > wanted
    scale.is_exact = found.decimals == 0 and not scale.is_coarse
    return scale


def scale_below(problem: Problem, found: Survey, arc_limit: int, arcs: int, ceiling: Exact) -> Scale | None:
    """A scale that spends no digits on costs above `ceiling`, or None if no such cost can be written."""
    if problem.is_float and not -1e308 < ceiling < 1e308:
        return None
    highest = math.nextafter(float(ceiling), math.inf) if problem.is_float else math.ceil(ceiling) + 1
    limit = _limit(problem, arc_limit, has_missing=False)
    wanted = _wanted_bits(None if found.decimals == 0 else small_cost(problem, found), found.lowest, highest)
    bits = max(wanted, _bits_to_fit(found.lowest, highest, limit))
    scale = Scale(found.lowest, highest, _power_of_two(bits), arcs, limit)
    scale.ceiling = min(highest, found.highest)
    scale.is_coarse = bits > wanted
    scale.is_exact = found.decimals == 0 and not scale.is_coarse
    return scale


def _exact_step(found: Survey, room: int) -> Exact | None:
    """The step of whole numbers or of decimals, if the costs are such and fit in `room` steps as they are."""
    largest = max(-found.lowest, found.highest)
    if found.decimals == 0:
        fits = found.highest - found.lowest < room or (largest < room and not found.has_missing)
        return 1 if fits else None
    if found.decimals is not None and largest * 10**found.decimals < room / 4:
        return Fraction(1, 10**found.decimals)
    return None


def _limit(problem: Problem, arc_limit: int, has_missing: bool) -> int:
    """The largest integer that an arc may have."""
    if not problem.is_float:
        return arc_limit
    if problem.values.itemsize <= 4 and problem.n > NARROW_STOPS and not has_missing:
        return 2**31 - 1
    return min(arc_limit, WHOLE_FLOATS)


def _rests(problem: Problem, tiers: list[Tier], check_time: Callable[[], None]) -> Iterator[NDArray[Any]]:
    for index, costs in enumerate(present_costs(problem)):
        if index:
            check_time()
        for tier in tiers:
            tier.peel(costs)
        yield costs


def _wanted_bits(small: float | None, lowest: float, highest: float) -> int:
    """log2 of the step that loses nothing of whole numbers (`small` is None), and little of others."""
    if small is None:
        return 0
    size = min(small, highest - lowest or abs(highest) or 1.0, 1e308)
    return math.frexp(size)[1] - 1 - FLOAT_BITS


def _bits_to_fit(lowest: float, highest: float, room: int) -> int:
    """log2 of a step, within a factor of 4 of the finest, that spans the costs in fewer than `room` steps."""
    if highest == lowest:
        return -2000
    if isinstance(highest, float) or isinstance(lowest, float):
        width = highest - lowest
        span = math.frexp(width)[1] if width < math.inf else 1025
    else:
        span = (highest - lowest).bit_length()
    return span - ((room - 4).bit_length() - 1)


def _power_of_two(bits: int) -> Exact:
    return 1 << bits if bits >= 0 else Fraction(1, 1 << -bits)
