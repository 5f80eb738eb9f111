"""A closed tour from vertex 0 on integers, with precedences, time windows, and prices for breaking them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.lazy_matrix import LazyMatrix

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

NEVER = 2**52  # a window's side at or beyond this is open
TOTAL_LIMIT = 2**52
REQUIRED = -1  # in place of the price of leaving a vertex out


def with_all_needed(vertices: Flags, needs: Integers) -> Flags:
    """Add to these, in place, the first of each row of `needs` whose second is among them, and so on."""
    needed, needing = needs.T
    while (more := vertices[needing] & ~vertices[needed]).any():
        vertices[needed[more]] = True
    return vertices


class Step(NamedTuple):
    """One stop of the chain that a vertex stands for. Who comes before a window waits for it."""

    delay: int  # from the start of service at the step before, or from the arrival at the vertex
    windows: Sequence[tuple[int, int]]  # in which service may start: at least one, sorted and disjoint
    late_cost: int | None = None  # for each unit of time after the last window's end. None forbids that


class Assessment(NamedTuple):
    """How a tour fares. Of two, the lesser is the better."""

    unusable_arcs: int
    lateness: int  # where it is forbidden
    cost: int  # the objective
    tie_break: int = 0  # the legs, where they are no part of the objective

    @property
    def is_feasible(self) -> bool:
        return not (self.unusable_arcs or self.lateness)


@dataclass(frozen=True, eq=False)
class ConstrainedProblem:
    """A tour lists the vertices that it visits, from vertex 0. Its penalty is the price of those that it
    leaves out, and of its lateness. Its cost is its legs plus its penalty, unless a flag says otherwise.

    These may each be at most TOTAL_LIMIT in magnitude: n times a usable arc's cost or time, any time that an
    order can reach, that time times `finish_price`, and the greatest penalty of any order.
    `costs` and `times` of a large problem may be of the class `LazyMatrix`, which the methods here can read.
    All else needs the arrays of `whole`.
    Of the diagonals only [0, 0] is read: it is the one arc of the tour that visits nothing else.

    times: from the start of service at one vertex's last step to the arrival at the next vertex. None is
        negative, but they need not keep the triangle inequality.
    earliest, latest: when service may start, given with `times`. The tour leaves vertex 0 at its earliest
        time, and must be back by its latest.
    precedences: pairs (a, b) of vertices other than 0, where b is visited only at some time after a.
    minimize_finish: the cost is `finish_price` times the finish, plus the penalty. Legs only break ties.
    skip_costs: for each vertex the price of leaving it out, or REQUIRED. That of vertex 0 is not read.
    together: pairs of vertices of which a tour visits both or neither.
    steps: for the vertices that are more than one hard window. Their `earliest` and `latest` are not read,
        but for the time of leaving. The steps of vertex 0 are those of the return, up to the finish.
    minimize_penalty: the cost is the penalty alone. Legs only break ties.
    """

    costs: Integers
    usable: Flags | None = None
    times: Integers | None = None
    earliest: Integers | None = None
    latest: Integers | None = None
    precedences: Sequence[tuple[int, int]] | Integers = ()
    minimize_finish: bool = False
    skip_costs: Integers | None = None
    together: Sequence[tuple[int, int]] | Integers = ()
    steps: Mapping[int, Sequence[Step]] = field(default_factory=dict)
    finish_price: int = 1
    minimize_penalty: bool = False

    @property
    def n(self) -> int:
        return len(self.costs)

    @property
    def is_lazy(self) -> bool:
        return not isinstance(self.costs, np.ndarray)

    def whole(self, check_time: Callable[[], None]) -> "ConstrainedProblem":
        """The same, with arrays in place of lazy matrices."""
        costs, times = cast("tuple[LazyMatrix, LazyMatrix | None]", (self.costs, self.times))
        return replace(
            self, costs=costs.array(check_time), times=None if times is None else times.array(check_time)
        )

    @cached_property
    def pairs(self) -> Integers:
        """The precedences as a k x 2 array."""
        return np.asarray(self.precedences, np.int64).reshape(-1, 2)

    @cached_property
    def needs(self) -> Integers:
        """Rows (a, b), where no tour visits b without a."""
        if not len(self.together):
            return self.pairs
        together = np.asarray(self.together, np.int64).reshape(-1, 2)
        return np.concatenate([self.pairs, together, together[:, ::-1]])

    @cached_property
    def required(self) -> Flags:
        """The vertices that every tour visits, for their own sake or for another's."""
        if self.skip_costs is None:
            return np.ones(self.n, np.bool_)
        required = np.asarray(self.skip_costs) == REQUIRED
        required[0] = True
        return with_all_needed(required, self.needs)

    @cached_property
    def prizes(self) -> Integers:
        """What a visit to each vertex saves: the price of leaving it out, or 0 if no tour may."""
        return np.where(self.required, 0, 0 if self.skip_costs is None else self.skip_costs).astype(np.int64)

    @cached_property
    def has_penalties(self) -> bool:
        """False if every tour visits all vertices, each in one hard window, for its legs or its finish."""
        is_scaled = self.minimize_finish and self.finish_price != 1
        return bool(self.steps) or self.minimize_penalty or is_scaled or not self.required.all()

    @property
    def counts_legs(self) -> bool:
        return not (self.minimize_finish or self.minimize_penalty)

    @cached_property
    def arcs(self) -> Flags:
        """Which arcs exist."""
        arcs = np.ones((self.n, self.n), np.bool_) if self.usable is None else self.usable.copy()
        may_stay = arcs[0, 0] and not self.required[1:].any()
        np.fill_diagonal(arcs, False)
        arcs[0, 0] = may_stay
        return arcs

    def has_arcs(self, tails: NDArray[np.intp], heads: NDArray[np.intp]) -> Flags:
        """As `arcs[tails, heads]`, which would take a whole matrix."""
        if not self.is_lazy:
            return self.arcs[tails, heads]
        exists: Flags = (tails != heads) | (((tails | heads) == 0) & (not self.required[1:].any()))
        return exists if self.usable is None else exists & self.usable[tails, heads]

    @cached_property
    def windows(self) -> tuple[Integers, Integers]:
        """The earliest and latest times, with each open end moved beyond any time that a tour can reach."""
        if self.earliest is None or self.latest is None:
            return np.zeros(self.n, np.int64), np.full(self.n, 4 * NEVER, np.int64)
        return np.asarray(self.earliest, np.int64), np.where(self.latest >= NEVER, 4 * NEVER, self.latest)

    def steps_of(self, vertex: int) -> Sequence[Step]:
        earliest, latest = self.windows
        return self.steps.get(vertex) or [Step(0, [(int(earliest[vertex]), int(latest[vertex]))])]

    @property
    def arc_costs(self) -> Integers:
        """What a search tries to save on arcs. The cost has `arc_price` times these, and more for waiting."""
        return self.costs if self.counts_legs or self.times is None else self.times

    @property
    def arc_price(self) -> int:
        return self.finish_price if self.minimize_finish else int(self.counts_legs)

    @property
    def base_cost(self) -> int:
        """The cost before the first arc."""
        return self.finish_price * int(self.windows[0][0]) if self.minimize_finish else 0

    def keeps_precedences(self, tour: Sequence[int]) -> bool:
        """Whether it visits all that it must, and in an order that is allowed."""
        if len(tour) == self.n:
            position = np.asarray(tour).argsort()
            earlier, later = position[self.pairs.T]
            return not np.count_nonzero(earlier >= later)
        position = np.full(self.n, self.n)
        position[list(tour)] = range(len(tour))
        visited = position < self.n
        return bool(
            visited[self.required].all()
            and (visited[self.needs[:, 0]] >= visited[self.needs[:, 1]]).all()
            and (position[self.pairs[:, 0]] < position[self.pairs[:, 1]])[visited[self.pairs[:, 1]]].all()
        )

    def assess(self, tour: Sequence[int] | Integers) -> Assessment:
        """An arc that does not exist counts as taking no time and costing nothing."""
        closed = np.zeros(len(tour) + 1, np.intp)
        closed[:-1] = tour
        tails, heads = closed[:-1], closed[1:]
        exists = self.has_arcs(tails, heads)
        unusable, legs = (
            len(tour) - int(np.count_nonzero(exists)),
            int(self.costs[tails, heads] @ exists),
        )
        lateness, penalty, finish = 0, 0, 0
        if self.times is not None:
            lateness, penalty, finish = self._schedule(heads, np.where(exists, self.times[tails, heads], 0))
        if len(tour) < self.n:
            penalty += int(self.prizes.sum() - self.prizes[tails].sum())
        if self.counts_legs:
            return Assessment(unusable, lateness, legs + penalty)
        return Assessment(
            unusable, lateness, self.minimize_finish * self.finish_price * finish + penalty, legs
        )

    def _schedule(self, heads: Integers, travel: Integers) -> tuple[int, int, int]:
        """The lateness that is forbidden, the price of the rest, and the finish."""
        if not self.steps:
            starts, latest = self.starts(heads, travel), self.windows[1]
            return sum(np.maximum(starts - latest[heads], 0).tolist()), 0, int(starts[-1])
        lateness = penalty = start = 0
        if self.is_lazy:
            heads, travel = self.between_timed(heads, travel)
        for _, (_, windows, late_cost), start in self.served_steps(heads.tolist(), travel.tolist()):
            late = 0 if windows[-1][1] >= NEVER else max(start - windows[-1][1], 0)
            lateness += late if late_cost is None else 0
            penalty += late * (late_cost or 0)
        return lateness, penalty, start

    def starts(self, heads: Integers, travel: Integers) -> Integers:
        """Of service, on a way to these vertices by arcs of these times, in a problem without steps."""
        earliest, travelled = self.windows[0], travel.cumsum()
        return travelled + np.maximum.accumulate(np.maximum(earliest[heads] - travelled, earliest[0]))

    @cached_property
    def is_timed(self) -> Flags:
        """Vertex 0, and those that have steps, a deadline, or an earliest time after the tour's own."""
        earliest, latest = self.windows
        is_timed: Flags = (earliest > earliest[0]) | (latest < NEVER)
        is_timed[[0, *self.steps]] = True
        return is_timed

    def between_timed(self, heads: Integers, travel: Integers) -> tuple[Integers, Integers]:
        """A way to vertex 0 as the shorter one that takes as long, but has only the timed vertices."""
        places = np.flatnonzero(self.is_timed[heads])
        return heads[places], np.diff(travel.cumsum()[places], prepend=0)

    def served_steps(self, heads: list[int], travel: list[int]) -> Iterator[tuple[int, Step, int]]:
        """Each step's vertex, itself and its start, on a way to these vertices by arcs of these times."""
        time = int(self.windows[0][0])
        for head, duration in zip(heads, travel, strict=True):
            time += duration
            for step in self.steps_of(head):
                time += step.delay
                time = max(time, next((w for w in step.windows if time <= w[1]), step.windows[-1])[0])
                yield head, step, time
