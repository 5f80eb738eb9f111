"""A problem with rules in whole numbers, as the rivals take it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.evaluation import costs_and_missing
from harness.execution.rivals.rival import UnfitError, refuse_what_no_rival_takes
from instances.rules import windows_of
from instances.stream import Integers
from memetsp import Instance

_MAX_PLACES = 6
_MAX_WHOLE = 2**40  # floats hold it exactly, and 64-bit sums hold any tour


@dataclass(frozen=True)
class ScaledProblem:
    """Every cost and time of an instance times one power of ten. Missing arcs and the diagonal hold 0."""

    scale: int
    costs: Integers
    missing: NDArray[np.bool_]
    travel: Integers
    service: Integers
    earliest: Integers
    latest: Integers  # an open side is a time that no tour reaches
    skip_cost: Sequence[int | None]  # the prices are not scaled, since they alone are then minimised
    late_cost: Sequence[int | None]

    @classmethod
    def of(cls, instance: Instance, minimize: str) -> "ScaledProblem":
        """The problem at the least scale that rounds nothing, or UnfitError."""
        refuse_what_no_rival_takes(instance)
        skip_cost, late_cost = (
            _prices(instance.skip_cost, instance.n),
            _prices(instance.late_cost, instance.n),
        )
        if (minimize == "penalty") != any(price is not None for price in (*skip_cost, *late_cost)):
            raise UnfitError("the harness gives it prices only where they alone are minimised")
        listed = windows_of(instance)
        if len(instance.pairs) or any(len(own) > 1 for own in listed):
            raise UnfitError("the harness gives it no pairs that stay out together, and one window a stop")
        costs, missing = costs_and_missing(instance)
        travel = costs
        if instance.durations is not None:
            travel, untimed = costs_and_missing(replace(instance, costs=instance.durations))
            missing |= untimed
        service = np.zeros(instance.n) if instance.service is None else np.array(instance.service)
        ends = instance.finish_by or [None] * instance.n
        times = np.array([(*window, end) for (window,), end in zip(listed, ends, strict=True)], dtype=float)
        is_open = ~np.isfinite(times)
        scale, whole = _scale([costs, travel, service, np.where(is_open, 0, times)])
        costs, travel, service, times = whole
        earliest, latest, finish_by = times.T
        latest[is_open[:, 1]] = earliest.max() + service.sum() + travel.max(axis=1).sum()
        # A deadline before the start adds the same to every tour's lateness as one at the start.
        start_by = np.maximum(0, finish_by - np.r_[0, service[1:]])
        latest = np.where(is_open[:, 2], latest, np.minimum(latest, start_by))
        return cls(scale, costs, missing, travel, service, earliest, latest, skip_cost, late_cost)

    @property
    def has_prices(self) -> bool:
        """Whether a stop may be left out or late."""
        return any(price is not None for price in (*self.skip_cost, *self.late_cost))

    def with_big_m(self, legs: Integers) -> Integers:
        """The costs or the travel times, where a missing arc costs and takes more than any tour."""
        return np.where(self.missing, self.costs.max(axis=1).sum() + self.latest.max() + 1, legs)

    def scaled(self, target: float) -> int:
        """The highest whole value that reaches `target`."""
        return math.floor(round(target * self.scale, 3))  # a product may fall a hair short of a whole number

    def unscaled(self, value: int) -> float:
        """A value in the instance's own numbers."""
        return value if self.scale == 1 else value / self.scale


def _prices(prices: Sequence[float | None] | None, n: int) -> list[int | None]:
    if any(price is not None and price % 1 for price in prices or ()):
        raise UnfitError("its prices are not whole numbers")
    return [None if price is None else int(price) for price in prices or [None] * n]


def _scale(tables: list[NDArray[Any]]) -> tuple[int, list[Integers]]:
    if min(table.min() for table in tables) < 0:
        raise UnfitError("it has negative numbers")
    for scale in (10**places for places in range(_MAX_PLACES + 1)):
        if max(float(table.max()) for table in tables) * scale > _MAX_WHOLE:
            break
        rounded = [np.rint(table * scale) for table in tables]
        if all(np.array_equal(new / scale, old) for new, old in zip(rounded, tables, strict=True)):
            return scale, [table.astype(np.int64) for table in rounded]
    raise UnfitError("its numbers have too many digits to be made whole")
