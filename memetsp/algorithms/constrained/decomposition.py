"""The search under rules on a problem too large to be taken whole, in the memory of one more matrix.

A tour is cut in a few hundred places, and the order of its segments is a small problem for the usual methods.
One region after another improves the tour so, as in POPMUSIC (Taillard and Voss 2002). Where few vertices
have rules of their own, the tour to begin with is that of the plain search, repaired.
"""

from collections.abc import Callable
from functools import cached_property, partial
from math import inf
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.auto.portfolio import Portfolio
from memetsp.algorithms.constrained.regions import Regions
from memetsp.algorithms.context import Context
from memetsp.core.candidates.heads import cheapest_heads
from memetsp.core.constrained.batching.families import find_families
from memetsp.core.constrained.lazy_matrix import LazyMatrix
from memetsp.core.constrained.problem import ConstrainedProblem, Integers
from memetsp.core.constrained.reordering import reorder
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.subproblem import Subproblem
from memetsp.core.matrix import SUM_LIMIT
from memetsp.core.search import Search

LEAST_DECOMPOSED = 1500  # vertices. The set-up of a whole problem then has steps of some 50 ms
_MOST_WHOLE = 3000  # vertices, whose whole problem takes some 700 MB
_SECONDS_PER_CELL = 1.5e-7  # of that set-up, where the system is slow to provide memory
_SLOWDOWN_BY_TIMES = 3  # of all that comes before the whole problem's first tour
_FEW_RULED = 150  # vertices, all of which are then in every subproblem
_PLAIN_SHARE, _BOUND_SHARE = 0.65, 0.15  # of the limits, for the plain search with few rules and with many
_NEARLY_FREE = 0.02  # where the rules add a larger share to the legs, regions gain more than the plain search
_LIST_WIDTH = 8
_VERTICES_PER_FAILURE, _VERTICES_PER_REGION = 100, 4  # with no limit: regions in vain in a row, and in all
_POLISHING_PATIENCE = 0.5
_SAMPLE = 400  # vertices, among which families would show


class _StoppedError(Exception):
    """The search has ended while a matrix was being made."""


class Decomposition:
    """Of a lazy problem. `solve` runs the usual methods on a small one."""

    def __init__(self, search: ConstrainedSearch, solve: Callable[[ConstrainedSearch], None]) -> None:
        self._search, self._problem, self._solve = search, search.problem, solve
        self._polished: list[int] | None = None
        self.is_among_methods = False  # whether regions go on once the problem is whole

    @cached_property
    def _ruled(self) -> Integers | None:
        return _ruled_vertices(self._problem)

    @cached_property
    def _regions(self) -> Regions:
        return Regions(
            self._search, np.zeros(0, np.int64) if self._ruled is None else self._ruled, self._solve
        )

    def run(self, prove: bool, patience: float | None) -> bool:
        """True if the problem has been made whole, so that the usual methods can go on.

        They are needed for a proof, be it only that there is no tour, and do better on families with
        deadlines. Under many rules they bring better tours and bounds, if there is memory for them.
        With no `patience` the search goes on to its limits.
        """
        search = self._search
        if not self._problem.counts_legs:
            search.raise_bound(self._problem.base_cost)
        try:
            _check(search)
            if self._ruled is None and can_set_up_whole(search) and _has_families(search):
                return _make_whole(search)
            self.is_among_methods = self._ruled is None and _is_worth_making_whole(search)
            self._begin(1 if prove else patience)
            if self.is_among_methods:
                return _make_whole(search)
            self._improve(1 if patience is None else patience)
            if (prove or not search.has_tour) and can_set_up_whole(search):
                search.starting_tour = search.best_tour() or search.starting_tour
                return _make_whole(search)
            if patience is None and (search.has_time_limit or search.has_work_limit):
                self._improve(inf)
        except _StoppedError:
            pass
        return False

    def polish(self) -> None:
        """Improve the search's best tour, unless it is one that regions have left."""
        search = self._search
        if not search.finished() and self._polished != (search.best_tour() or search.nearest_miss()):
            self._regions.start_from_best()
            self._improve(_POLISHING_PATIENCE)
            self._polished = search.best_tour() or search.nearest_miss()

    def _begin(self, patience: float | None) -> None:
        """Take a bound, lists and, where the rules are few, a tour from the problem without them."""
        search, regions = self._search, self._regions
        search.phase = "search"
        if self._ruled is not None and not search.has_tour:
            regions.repair()
        costs = self._plain_costs()
        if (near := cheapest_heads(search.relax(costs), _LIST_WIDTH)) is None:
            return
        regions.use_lists(near)
        self._bound_by_rows(costs[np.arange(search.n), near[:, 0]])
        if self.is_among_methods:  # the whole problem has an assignment of its own
            return
        plain = search.relax_for(costs, _BOUND_SHARE if self._ruled is None else _PLAIN_SHARE)
        context = Context(plain, endless=patience is None)
        try:
            if self._ruled is None:
                _ = context.assignment
                self._take_bound(plain, 0)
            else:
                self._search_plainly(context, near, patience)
        finally:
            context.threads.dismiss()

    def _improve(self, patience: float) -> None:
        search, failures, count = self._search, 0, 0
        while not search.finished() and count * _VERTICES_PER_REGION < patience * search.n:
            failures, count = 0 if self._regions.improve_next() else failures + 1, count + 1
            if failures * _VERTICES_PER_FAILURE >= patience * search.n:
                return

    def _search_plainly(self, context: Context, near: NDArray[Any], patience: float | None) -> None:
        """Each stage is longer than the last, and what the rules add to its tour shows whether to go on."""
        search, plain, portfolio = self._search, context.search, Portfolio(context)
        if len(self._regions.tour) == search.n:
            plain.offer(self._regions.tour.tolist())
        stages = (
            portfolio.take_head_start,
            portfolio.restart,
            portfolio.run_to_the_limit
            if patience is None
            else partial(portfolio.run_until_stagnation, patience),
        )
        for stage in stages:
            before, iterations, search.is_relaxing = plain.best_cost, plain.iterations, stage is stages[-1]
            stage()
            search.is_relaxing = False
            self._take_bound(plain, iterations)
            if plain.best_cost < before:
                self._take_tour(plain, near)
            elif stage is stages[0]:  # there is no head start on such costs
                continue
            tour = self._regions.tour
            added = int(self._problem.arc_costs[tour, np.roll(tour, -1)].sum()) - plain.best_cost
            has_time_to_spare = stage is stages[0] and plain.time_left() > _SECONDS_PER_CELL * search.n**2
            if search.finished() or (
                abs(added) > _NEARLY_FREE * abs(plain.best_cost) and not has_time_to_spare
            ):
                return

    def _take_tour(self, plain: Search, near: NDArray[Any]) -> None:
        search, problem, regions, tour = (
            self._search,
            self._problem,
            self._regions,
            np.array(plain.best_tour()),
        )
        assert self._ruled is not None
        search.offer(tour.tolist())
        if search.finished():
            return
        regions.start_from(reorder(problem, tour, self._ruled, plain.costs, near, search.finished))
        if not search.finished() and (not regions.assessment.is_feasible or problem.has_penalties):
            regions.repair()
        if regions.assessment.is_feasible:
            regions.improve_seams(tour)
        regions.start_from_best()

    def _take_bound(self, plain: Search, iterations_counted: int) -> None:
        search, problem = self._search, self._problem
        if plain.stop_reason == "interrupted":
            search.stop("interrupted")
        search.count_iterations(plain.iterations - iterations_counted)
        if problem.required.all():
            search.raise_bound(problem.base_cost + problem.arc_price * plain.lower_bound)

    def _bound_by_rows(self, leaving: NDArray[Any]) -> None:
        """Each vertex is left by its cheapest arc, or left out."""
        problem = self._problem
        if problem.counts_legs and problem.required[1:].any():
            least = np.where(problem.required, leaving, np.minimum(leaving, problem.prizes))
            self._search.raise_bound(int(least.sum(dtype=np.int64)))
        elif problem.counts_legs:  # the tour may not leave vertex 0 at all
            staying = int(problem.costs[np.array([0]), np.array([0])][0])
            least = np.minimum(leaving[1:], problem.prizes[1:])
            self._search.raise_bound(min(staying, int(leaving[0])) + int(least.sum(dtype=np.int64)))

    def _plain_costs(self) -> NDArray[Any]:
        """A missing arc costs as much as a tour can, or as the matrix has room for."""
        problem, lazy = self._problem, cast(LazyMatrix, self._problem.arc_costs)
        _check(self._search)
        costs = lazy.array(lambda: _check(self._search), may_be_narrow=True)
        if problem.usable is not None and costs is not lazy.original:
            missing = min(2 * problem.n * lazy.largest + 1, np.iinfo(costs.dtype).max, SUM_LIMIT // problem.n)
            for row, is_usable in zip(costs, problem.usable, strict=True):
                row[~is_usable] = missing
                _check(self._search)
        return costs


def can_set_up_whole(search: ConstrainedSearch) -> bool:
    """Whether it would end within the time limit, which it could not heed."""
    return search.n < LEAST_DECOMPOSED or search.time_left() > _SECONDS_PER_CELL * search.n**2


def _is_worth_making_whole(search: ConstrainedSearch) -> bool:
    """Without a tour there is nothing to lose, and a beam finds one sooner than regions do."""
    slowdown = _SLOWDOWN_BY_TIMES if search.problem.times is not None and search.has_tour else 1
    return search.n <= _MOST_WHOLE and search.time_left() > slowdown * _SECONDS_PER_CELL * search.n**2


def _check(search: ConstrainedSearch) -> None:
    if search.finished():
        raise _StoppedError


def _make_whole(search: ConstrainedSearch) -> bool:
    _check(search)
    search.problem = search.problem.whole(lambda: _check(search))
    return True


def _has_families(search: ConstrainedSearch) -> bool:
    if search.problem.times is None:
        return False
    tour = np.array(search.best_tour() or search.nearest_miss())
    sample = tour[np.unique(np.linspace(0, len(tour) - 1, _SAMPLE, dtype=int))]
    part = Subproblem(search.problem, sample, np.arange(len(sample)), sample[:0], True)
    return find_families(part.problem) is not None


def _ruled_vertices(problem: ConstrainedProblem) -> Integers | None:
    """Those that have precedences, or whose other rules are not the commonest. None if they are many."""
    first_with: dict[object, int] = {}
    rules = zip(*(side.tolist() for side in problem.windows), problem.required.tolist(), strict=True)
    kinds = np.array(
        [first_with.setdefault((*rule, repr(problem.steps.get(v))), v) for v, rule in enumerate(rules)]
    )
    is_ruled = kinds != np.bincount(kinds).argmax()
    is_ruled[problem.needs] = is_ruled[0] = True
    return np.flatnonzero(is_ruled) if np.count_nonzero(is_ruled) <= _FEW_RULED else None
