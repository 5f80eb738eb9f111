"""Narrow the windows, find the precedences that they imply, and remove the arcs that no tour can use.

The rules are those of Desrosiers et al. (1995) and Ascheuer, Fischetti and Groetschel (2001).
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from memetsp.core.constrained.closure import topological_order
from memetsp.core.constrained.lateness_bound import least_late_cost
from memetsp.core.constrained.partial_order import PartialOrder, partial_order
from memetsp.core.constrained.problem import NEVER, ConstrainedProblem, Flags, Integers, with_all_needed
from memetsp.core.constrained.timetable import Timetable

_FAR = 16 * NEVER  # the time between two vertices that no path joins
_NARROW_FAR = 2**30 - 1  # the same in 32 bits, which are twice as quick
_MOST_FOR_PATHS = 320  # vertices. Shortest paths take cubic time: up to some 50 ms here
_PASSES = 3  # later ones change little, and on a larger problem all but the first take too long


class Domains:
    """What is still possible. Every tour that keeps the problem's rules keeps these too."""

    def __init__(self, problem: ConstrainedProblem, order: PartialOrder) -> None:
        self.problem, self.order, self.timetable = problem, order, Timetable(problem)
        self.arcs = problem.arcs & arcs_allowed_by(order, problem.required)
        self.earliest, self.latest = self.timetable.earliest.copy(), self.timetable.latest.copy()
        # Without times both of these are empty. No path between two vertices is quicker than `soonest`.
        self.times = np.zeros((0, 0), np.int64)
        self.arc_costs = problem.arc_costs
        if problem.times is not None:
            self.times = np.where(problem.arcs, problem.times + self.timetable.delay, 0)
            self.arc_costs = problem.costs if problem.counts_legs else self.times
        self.soonest = np.zeros(self.times.shape, np.int64)
        self.unreachable: tuple[int, int] | None = None  # a vertex, and its soonest arrival, which is late
        self.possible = np.ones(problem.n, np.bool_)  # the vertices that a tour may still visit
        if problem.skip_costs is not None:
            first, second = problem.pairs.T
            self._rule_out(np.isin(np.arange(problem.n), second[~order.before[first, second]]))

    def tighten(self, must_stop: Callable[[], bool]) -> bool:
        """False if that shows that there is no tour."""
        if self.problem.times is not None and not must_stop():
            self.soonest = _soonest(np.where(self.arcs, self.times, _FAR), must_stop)
            if not (self._reach_all() and self._rule_out(self.earliest > self.latest)):
                return False
            for _ in range(_PASSES if self.problem.n <= _MOST_FOR_PATHS else 1):
                if must_stop():
                    break
                extent = self._extent()
                self._narrow_windows()
                if not self._rule_out(self.earliest > self.latest):
                    return False
                if not (must_stop() or self._order_by_windows()):
                    return False
                if self._extent() == extent:
                    break
        while (isolated := self.possible & ~(self.arcs.any(axis=0) & self.arcs.any(axis=1))).any():
            if not self._rule_out(isolated):
                return False
        return True

    def least_cost(self) -> int:
        """A first lower bound: each vertex is left by its cheapest arc, or left out."""
        problem, required = self.problem, self.problem.required
        if (required & ~self.arcs.any(axis=1)).any():
            return -2 * NEVER
        leaving = self.arc_costs.min(axis=1, where=self.arcs, initial=NEVER)
        if problem.counts_legs:
            return int(np.where(required, leaving, np.minimum(leaving, problem.prizes)).sum())
        forgone = int(problem.prizes[~self.possible].sum())
        if not problem.minimize_finish:
            return forgone
        # The vertices that open at some time or later must all be left after that time.
        earliest = np.maximum(self.earliest, self.earliest[0])[required]
        last_first = np.argsort(-earliest)
        one_by_one = earliest[last_first] + leaving[required][last_first].cumsum()
        finish = int(max(one_by_one.max(), (earliest + self.soonest[required, 0]).max()))
        return forgone + problem.finish_price * min(finish, 2 * NEVER // problem.finish_price)

    @cached_property
    def least_late_cost(self) -> int:
        """A bound on the price of lateness, which adds to any bound on the rest of the cost."""
        table = self.timetable
        if not self.problem.steps:
            return 0
        return least_late_cost(
            self.times, self.arcs, table.due - self.earliest[0], table.late_cost * self.problem.required
        )

    def least_prices(self) -> tuple[list[int], list[int]]:
        """Of rows and columns, by their minima. No arc, and no skipping, keeps a negative reduced cost."""
        problem, price = self.problem, self.problem.arc_price
        most = np.where(problem.required, _FAR, problem.prizes // price if price else _FAR)
        rows = np.minimum(self.arc_costs.min(axis=1, where=self.arcs, initial=_FAR), most) * self.possible
        columns = (self.arc_costs - rows[:, None]).min(axis=0, where=self.arcs, initial=_FAR)
        return rows.tolist(), (np.minimum(columns, most - rows) * self.possible).tolist()

    def _extent(self) -> tuple[object, ...]:
        """It stays the same only if nothing has been tightened."""
        return self.earliest.tobytes(), self.latest.tobytes(), np.count_nonzero(self.arcs), self.order

    def _rule_out(self, vertices: Flags) -> bool:
        """No tour visits these, or those that need them. False if one of them is required."""
        if not np.count_nonzero(vertices):
            return True
        vertices = with_all_needed(vertices, self.problem.needs[:, ::-1])
        if vertices[self.problem.required].any():
            return False
        self.possible &= ~vertices
        self.arcs[vertices] = self.arcs[:, vertices] = False
        self.earliest[vertices] = self.latest[vertices] = self.earliest[0]
        return True

    def _reach_all(self) -> bool:
        """Carry the earliest times along the precedences, and note the first vertex that is reached late."""
        earliest, direct, required = self.earliest, self.order.direct, self.problem.required
        arrivals, successors = earliest[0] + self.soonest[0], np.count_nonzero(direct, axis=1)
        for vertex in [*self.order.sequence[1:].tolist(), 0]:
            arrival = int(arrivals[vertex] if vertex else (earliest + self.soonest[:, 0])[required].max())
            if arrival > self.latest[vertex] and required[vertex]:
                if arrival < _FAR // 2:
                    self.unreachable = vertex, arrival - int(self.timetable.delay[vertex])
                return False
            if vertex:
                earliest[vertex] = max(earliest[vertex], min(arrival, _FAR))
            if successors[vertex]:
                np.maximum(
                    arrivals, earliest[vertex] + self.soonest[vertex], out=arrivals, where=direct[vertex]
                )
        return True

    def _narrow_windows(self) -> None:
        earliest, latest, before = self.earliest, self.latest, self.order.before
        arrivals = earliest[:, None] + self.times
        self.arcs &= arrivals <= latest
        by_an_arc = np.where(self.arcs, arrivals, _FAR).min(axis=0)
        after_all = np.where(before, earliest[:, None] + self.soonest, -_FAR).max(axis=0)
        earliest[1:] = np.maximum.reduce([earliest, by_an_arc, after_all])[1:]
        for_an_arc = np.where(self.arcs, latest - self.times, -_FAR).max(axis=1)
        before_all = np.where(before & self.problem.required, latest - self.soonest, _FAR).min(axis=1)
        latest[1:] = np.minimum.reduce([latest, for_an_arc, before_all, latest[0] - self.soonest[:, 0]])[1:]
        if 0 not in self.problem.steps:  # or else the return may wait
            latest[0] = min(latest[0], (latest + self.times[:, 0]).max(where=self.arcs[:, 0], initial=-_FAR))

    def _order_by_windows(self) -> bool:
        """If b cannot be reached in time after a, it comes before a, provided that it is required."""
        implied = (self.earliest[:, None] + self.soonest > self.latest).T
        implied[0] = implied[:, 0] = implied[~self.problem.required] = implied[:, ~self.possible] = False
        if not (implied & ~self.order.before).any():
            return True
        order = partial_order(self.order.before | implied)
        if order is None:
            return False
        self.order = order
        self.arcs &= arcs_allowed_by(order, self.problem.required)
        return True


def given_order(problem: ConstrainedProblem) -> PartialOrder | None:
    """None if a cycle holds up a required vertex. The precedences of others that it holds up are left out."""
    before = np.zeros((problem.n, problem.n), np.bool_)
    before[problem.pairs[:, 0], problem.pairs[:, 1]] = True
    if problem.skip_costs is not None:
        is_stuck = ~np.isin(np.arange(problem.n), topological_order(before))
        before[:, is_stuck & ~problem.required] = False
    return partial_order(before)


def arcs_allowed_by(order: PartialOrder, required: Flags) -> Flags:
    """All but those that lead backwards, or skip a vertex that must lie between their ends."""
    allowed = ~order.before.T & (order.direct | ~order.before)
    allowed[0] = ~order.before.any(axis=0)
    allowed[:, 0] = ~order.before.any(axis=1, where=required)
    return allowed


def _soonest(times: Integers, must_stop: Callable[[], bool]) -> Integers:
    """Lower bounds on the times of paths that do not pass through vertex 0."""
    if len(times) > _MOST_FOR_PATHS:  # a path is one arc, or has a first arc and a last
        times = np.minimum(times, times.min(axis=1)[:, None] + times.min(axis=0))
    else:
        is_short = len(times) * int(times.max(where=times < _FAR, initial=0)) < _NARROW_FAR
        far = _NARROW_FAR if is_short else _FAR
        paths: Integers = np.minimum(times, far).astype(np.int32 if is_short else np.int64)
        for via in range(1, len(times)):
            if must_stop():
                return np.zeros_like(times)
            np.minimum(paths, paths[:, via, None] + paths[via], out=paths)
        np.copyto(times, paths, where=paths < far)
    np.fill_diagonal(times, 0)
    return times
