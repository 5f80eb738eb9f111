"""Floats, big numbers, paths, missing and fixed arcs as one closed tour on integers, and back."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.inputs.problem import Problem, row_blocks
from memetsp.reduction.obstacles import check_connected
from memetsp.reduction.route import Route, exact_sum, nearest_float
from memetsp.reduction.scale import SUM_LIMIT, TARGET_SLACK, Exact, Scale, choose_scale, scale_below
from memetsp.reduction.survey import survey

HISTORY_PRECISION = 1e-6


class OutOfTimeError(Exception):
    """The time limit passed before the matrix was ready."""


class Reduction:
    """A problem as the kernels see it. A total is the cost of a cycle in their integers."""

    def __init__(self, problem: Problem, route: Route, out_of_time: Callable[[], bool]) -> None:
        self._problem, self._route, self._out_of_time = problem, route, out_of_time
        self._survey = survey(problem)
        self._fixed_cost = route.fixed_cost()
        self._arcs = max(1, route.free_arcs)
        self._least = self._fixed_cost + self._arcs * _exact(self._survey.lowest)

    @cached_property
    def scale(self) -> Scale:
        """Chosen on first use, since that may take passes over the costs that `first_bound` can spare."""
        return choose_scale(self._problem, self._survey, self._route.size, self._arcs, self._check_time)

    def _check_time(self) -> None:
        if self._out_of_time():
            raise OutOfTimeError

    def matrix(self) -> NDArray[Any]:
        """The integers between the route's chains. The caller's own matrix serves where it can."""
        problem, route, scale = self._problem, self._route, self.scale
        unchanged = scale.is_bare and scale.step == 1 and scale.ceiling is None
        if unchanged and route.is_plain and problem.suits_kernels():
            return problem.values

        matrix = np.empty((route.size, route.size), np.int32 if scale.largest < 2**31 else np.int64)
        firsts, lasts = np.array(route.firsts), np.array(route.lasts)
        matrix[lasts == route.gap] = 0
        into_gap = firsts == route.gap
        firsts[into_gap] = 0
        for chains in row_blocks(np.flatnonzero(lasts != route.gap), problem.n):
            if chains[0] > 1:  # a matrix of one block is quicker to finish than to give up
                self._check_time()
            integers = scale.encode(*problem.block(lasts[chains]))
            if not route.is_plain:
                integers = integers.take(firsts, axis=1)
                integers[:, into_gap] = 0
            matrix[chains] = integers
        if scale.missing is not None:
            check_connected(problem, route, matrix, scale.missing, self._out_of_time)
        return matrix

    def is_missing(self, total: int) -> bool:
        """Whether only a cycle through a missing arc can have this total."""
        return self.scale.missing is not None and total >= self.scale.missing

    def first_bound(self) -> float:
        return self._as_bound(self._least)

    def bound(self, total: int) -> float:
        """A lower bound on the totals as one on the caller's costs."""
        return self._as_bound(self._cost(total))

    def estimate(self, total: int) -> float | None:
        """The cost of a tour of which only the total is known, or None if that says too little."""
        if self.is_missing(total):
            return None
        cost = self._cost(total)
        if not self._problem.is_float:
            return int(cost) if self.scale.is_exact else None
        estimate = nearest_float(cost)
        blurred = self.scale.is_coarse and self._arcs * self.scale.step > HISTORY_PRECISION * abs(estimate)
        return None if blurred else estimate

    def target(self, cost: float | None) -> int | None:
        """The largest total that a tour of this cost or less can have."""
        if cost is None or cost == -math.inf:
            return None
        if cost == math.inf:
            return (self.scale.missing or SUM_LIMIT + 1) - 1
        exact = _exact(cost)
        if self._problem.is_float:
            exact += Fraction(abs(cost)) * Fraction(TARGET_SLACK)
        return self.scale.total_for(exact - self._fixed_cost)

    def refinement_target(self) -> int | None:
        """On a coarse scale, the total of a tour so good that `refine` will gain digits from it."""
        scale = self.scale
        if not scale.is_coarse:
            return None
        excess = Fraction(_exact(scale.highest) - _exact(scale.lowest), 64)
        return scale.total_for(self._least - self._fixed_cost + excess)

    def refine(self, tour: list[int]) -> bool:
        """Change to a finer scale, if ruling out the arcs that no tour as good as this uses allows one."""
        if not self.scale.is_coarse:
            return False
        excess = exact_sum(self._route.legs(tour) or []) - self._least
        ceiling = _exact(self._survey.lowest) + 2 * excess
        finer = scale_below(self._problem, self._survey, self._route.size, self._arcs, ceiling)
        if finer is None or finer.step >= self.scale.step:
            return False
        self.scale = finer
        return True

    def _cost(self, total: int) -> Exact:
        cost = self.scale.decode(total)
        return cost + self._fixed_cost if self._fixed_cost else cost

    def _as_bound(self, cost: Exact) -> float:
        # Prices are rounded to the nearest float too, and rounding keeps the order.
        return nearest_float(cost) if self._problem.is_float else math.ceil(cost)


def _exact(cost: float) -> Exact:
    return cost if isinstance(cost, int) else Fraction(cost)
