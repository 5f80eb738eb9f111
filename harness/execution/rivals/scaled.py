"""A problem with rules in whole numbers, as LKH-3 and PyVRP take it."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.execution.rivals.rival import UnfitError, refuse_what_no_rival_takes
from harness.matrices import costs_and_missing
from instances.stream import Integers
from memetsp import Instance

_MAX_PLACES = 6
_MAX_WHOLE = 2**40  # floats hold it exactly, and 64-bit sums hold any tour


@dataclass(frozen=True)
class ScaledProblem:
    """Every number of an instance times one power of ten. Missing arcs and the diagonal hold 0."""

    scale: int
    costs: Integers
    missing: NDArray[np.bool_]
    travel: Integers
    service: Integers
    earliest: Integers
    latest: Integers  # an open side is a time that no tour reaches

    @classmethod
    def of(cls, instance: Instance) -> "ScaledProblem":
        """The problem at the least scale that rounds nothing, or UnfitError."""
        refuse_what_no_rival_takes(instance)
        costs, missing = costs_and_missing(instance)
        travel = costs
        if instance.durations is not None:
            travel, untimed = costs_and_missing(replace(instance, costs=instance.durations))
            missing |= untimed
        service = np.zeros(instance.n) if instance.service is None else np.array(instance.service)
        windows = np.full((instance.n, 2), np.nan)
        if instance.windows is not None:
            windows = np.array(instance.windows, dtype=float)
        is_open = ~np.isfinite(windows)
        scale, whole = _scale([costs, travel, service, np.where(is_open, 0, windows)])
        costs, travel, service, windows = whole
        earliest, latest = windows.T
        latest[is_open[:, 1]] = earliest.max() + service.sum() + travel.max(axis=1).sum()
        return cls(scale, costs, missing, travel, service, earliest, latest)

    def scaled(self, target: float) -> int:
        """The highest whole value that reaches `target`."""
        return math.floor(round(target * self.scale, 3))  # a product may fall a hair short of a whole number

    def unscaled(self, value: int) -> float:
        """A value in the instance's own numbers."""
        return value if self.scale == 1 else value / self.scale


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
