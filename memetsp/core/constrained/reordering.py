"""Bring a few vertices of a long tour into the order that their rules ask for, at almost no cost.

A long tour has many swaps of two long segments that cost next to nothing, and each shifts thousands of
vertices. A swap is judged by the places and times of the few alone, so thousands are judged at once.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.problem import ConstrainedProblem, Integers
from memetsp.core.constrained.timetable import Timetable

_SWAPS = 3000  # the cheapest so many are tried
_SHORTEST = 0.002  # of the tour. Swaps of shorter segments are many and cheap, but shift little
_DEAREST = 0.03  # of what a random arc would add. A subproblem finds better ways than dearer swaps
_HURDLE = 0.3  # of the mean that swaps add is charged to each, so that a few long ones beat many short ones
_MOVES_PER_VERTEX = 3  # that has rules


def reorder(
    problem: ConstrainedProblem,
    tour: Integers,
    ruled: Integers,
    costs: NDArray[Any],
    near: NDArray[Any],
    must_stop: Callable[[], bool],
) -> Integers:
    """Swap while that brings the `ruled` vertices nearer to keeping their rules. The tour has all vertices.

    `costs` are the problem's arc costs as an array, and `near` lists each vertex's cheapest heads.
    """
    violation = _Violation(problem, ruled)
    if not violation(tour, np.zeros((3, 1), np.int64))[0]:
        return tour
    tails, added = _cheapest_swaps(tour, costs, near)
    hurdles = np.maximum(added, 0) + max(np.abs(added).mean() if len(added) else 0, 1) * _HURDLE
    is_intact = np.ones(problem.n, np.bool_)
    for _ in range(_MOVES_PER_VERTEX * len(ruled)):
        a, b, c = places = np.argsort(tour)[tails]
        # In the other cyclic order, the new arcs would make three cycles.
        swaps = np.flatnonzero((np.sum([a < b, b < c, c < a], axis=0) == 2) & is_intact[tails].all(axis=0))
        cuts = np.column_stack([[0, 0, 0], np.sort(places[:, swaps], axis=0)])
        now, *after = violation(tour, cuts)
        worth = (now - np.array(after)) / hurdles[swaps]
        if not (worth > 0).any() or must_stop():
            break
        i, j, k = cuts[:, 1 + worth.argmax()] + 1
        is_intact[tails[:, swaps[worth.argmax()]]] = False
        tour = np.concatenate([tour[:i], tour[j:k], tour[i:j], tour[k:]])
    return tour


def _cheapest_swaps(tour: Integers, costs: NDArray[Any], near: NDArray[Any]) -> tuple[Integers, Integers]:
    """Three rows of vertices, each of which takes the successor of the next, and what each column adds."""
    n, place = len(tour), np.argsort(tour)
    following, before = np.roll(tour, -1)[place], np.roll(tour, 1)[place]
    legs = costs[np.arange(n), following].astype(np.int64)
    added = np.take_along_axis(costs, near, axis=1) - legs[:, None]
    is_far = abs(place[before[near]] - place[:, None]) > _SHORTEST * n
    a, first = np.nonzero(is_far)
    b = before[near[a, first]]
    swap, second = np.nonzero(is_far[b])
    a, b, opened = a[swap], b[swap], added[a, first][swap]
    c = before[near[b, second]]
    totals = opened + added[b, second] + costs[c, following[a]] - legs[c]
    is_cheap = totals <= _DEAREST * (np.median(costs[tour, np.roll(tour, n // 2)]) - np.median(legs))
    chosen = np.flatnonzero(is_cheap & (abs(place[c] - place[a]) > _SHORTEST * n))
    if len(chosen) > _SWAPS:
        chosen = chosen[np.argpartition(totals[chosen], _SWAPS)[:_SWAPS]]
    return np.array([a[chosen], b[chosen], c[chosen]]), totals[chosen]


class _Violation:
    """By how many places the tour misses the rules of some vertices. Lateness counts in mean legs."""

    def __init__(self, problem: ConstrainedProblem, ruled: Integers) -> None:
        self._problem, self._timed = problem, ruled[problem.is_timed[ruled]]
        table = Timetable(problem)
        self._departure = table.earliest[0]
        self._earliest, self._due = (
            table.earliest[self._timed],
            np.minimum(table.latest, table.due)[self._timed],
        )

    def __call__(self, tour: Integers, cuts: Integers) -> NDArray[np.float64]:
        """After each swap, for which `cuts` has a column of three places in ascending order."""
        problem, place, ruler = self._problem, np.argsort(tour), np.arange(len(tour) + 1)
        earlier, later = (_shifted(ruler, place[side], cuts) for side in problem.pairs.T)
        missed = np.maximum(earlier - later, 0).sum(axis=1, dtype=float)
        if problem.times is None:
            return missed
        clock = np.concatenate([[0], problem.times[tour, np.roll(tour, -1)].cumsum()])
        travelled = _shifted(clock, np.where(self._timed, place[self._timed], len(tour)), cuts)
        order = np.argsort(travelled, axis=1)
        travelled = np.take_along_axis(travelled, order, axis=1)
        waited = np.maximum.accumulate(np.maximum(self._earliest[order] - travelled, self._departure), axis=1)
        late = np.maximum(travelled + waited - self._due[order], 0).sum(axis=1, dtype=float)
        if problem.minimize_finish:
            late += waited[:, -1] - self._departure
        return missed + late * len(tour) / max(clock[-1], 1)


def _shifted(clock: Integers, places: Integers, cuts: Integers) -> Integers:
    """The readings of a clock at these places after each swap, if the arcs cut took as long as the new."""
    i, j, k = cuts[:, :, None] + 1
    forward, backward = (i <= places) & (places < j), (j <= places) & (places < k)
    return clock[places] + forward * (clock[k] - clock[j]) - backward * (clock[j] - clock[i])
