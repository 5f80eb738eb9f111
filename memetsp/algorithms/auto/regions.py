"""Improve the best tour by solving one region of it after another, each as a small problem of its own.

A population on the whole problem must get every region right at once. With the rest of the tour held fixed,
a small one gets a region right far more often.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.bounds import Bounds
from memetsp.algorithms.auto.evolution import DirectedMembers, SymmetricMembers, evolve
from memetsp.algorithms.auto.subproblem import Edges, Subproblem, Vertices
from memetsp.algorithms.context import Context
from memetsp.core.bounds.entry_prices import EntryPrices
from memetsp.core.candidates.guided import guided_lists
from memetsp.core.local_search.splicing import splice
from memetsp.core.search import Search
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.graph import Graph


class Outcome(NamedTuple):
    dropped: Edges
    added: Edges
    iterations: int  # the work, as iterations on the whole problem


class Regions:
    """A region is the vertices nearest to a centre, which is chosen where the fewest regions have been."""

    def __init__(self, context: Context, *, is_symmetric: bool = False) -> None:
        self._search, self._threads, self._is_symmetric = context.search, context.threads, is_symmetric
        self._visits = np.zeros(self._search.n, int)

    def improve(self, slots: int, skew: float, restart: int) -> None:
        """Solve regions until so many members times vertices have been spent since the last gain.

        A few are under way at once, however many threads there are, so the outcome does not depend on that.
        """
        search = self._search
        tasks = self._tasks(slots, skew, restart)
        for outcome in self._threads.in_order(tasks, policy.regions_at_once(search.n)):
            if outcome.dropped:
                splice(search, outcome.dropped, outcome.added)
            search.count_iterations(outcome.iterations)
            if search.finished():
                return

    def _tasks(self, slots: int, skew: float, restart: int) -> Iterator[Callable[[], Outcome]]:
        search = self._search
        cost, tour, left = search.best_cost, np.array(search.best_tour()), slots
        while left > 0 and not search.finished():
            if search.best_cost < cost:
                cost, tour, left = search.best_cost, np.array(search.best_tour()), slots
            free = self._choose(policy.region_size(search.n, restart, self._draw()))
            size, reversing = policy.region_members(len(free)), skew < policy.SYMMETRIC
            left -= len(free) * size
            improve = _improve_symmetric if self._is_symmetric else partial(_improve, reversing=reversing)
            yield partial(
                _solve, search, tour, free, reversing, partial(improve, size=size), search.draw_seed()
            )

    def _choose(self, count: int) -> Vertices:
        costs, least_visited = self._search.costs, np.flatnonzero(self._visits == self._visits.min())
        centre = least_visited[int(self._draw() * len(least_visited))]
        round_trips = costs[centre].astype(float) + costs[:, centre]
        round_trips[centre] = -np.inf
        near = np.flatnonzero(round_trips <= np.partition(round_trips, count)[count])
        nearest = near[np.argsort(round_trips[near], kind="stable")[:count]]
        self._visits[nearest[: count // 2]] += 1  # the others lie too near its border to count
        return nearest

    def _draw(self) -> float:
        """A random number below 1, from the search's own stream."""
        return self._search.draw_seed() % 2**32 / 2**32


def _solve(
    whole: Search,
    tour: Vertices,
    free: Vertices,
    reversing: bool,
    improve: Callable[[Context], None],
    seed: int,
) -> Outcome:
    subproblem = Subproblem(whole.costs, tour, free, reversing=reversing)
    search = whole.aside(subproblem.costs, seed)
    cost = search.best_cost
    improve(Context(search, endless=False))
    dropped, added = subproblem.changes(search.best_tour()) if search.best_cost < cost else (set(), set())
    return Outcome(dropped, added, 1 + search.iterations * search.n // whole.n)


def _improve(context: Context, size: int, reversing: bool) -> None:
    search, given, assignment = context.search, context.search.best_tour(), context.assignment
    if search.finished():
        return
    prices = EntryPrices(assignment)
    prices.add_levels(1)
    bounds = Bounds(search, prices)
    bounds.tighten(policy.REGION_ASCENT_STEPS)
    if search.finished() or bounds.ascent is None:
        return
    if lists := guided_lists(search, bounds.ascent, policy.REGION_WIDTH):
        evolve(search, DirectedMembers(context, lists, size, reversing=reversing, thorough=True), [given])


def _improve_symmetric(context: Context, size: int) -> None:
    search, given = context.search, context.search.best_tour()
    ascent = OneTreeAscent(search, None, policy.SYMMETRIC_WIDTH)
    if ascent.climb(policy.ONE_TREE_BATCH):
        evolve(search, SymmetricMembers(context, Graph(ascent), size), [given])
