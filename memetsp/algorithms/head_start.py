"""A fair tour of a huge problem, from a few passes over its costs, before the slower set-up of a search."""

from collections.abc import Callable
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.context import Context
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.candidates.priced import lists_by_price
from memetsp.core.genetic.iterated_local_search import IteratedLocalSearch
from memetsp.core.matrix import submatrix
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.tour import Tour

HUGE = 3000  # from this many vertices the first population takes seconds
_NEARLY_SYMMETRIC = 1.2  # the nearest-neighbour tour then costs less than this many times as much backwards
_LOCAL = 0.2  # skipping a vertex then adds less than this share of what a random arc adds
_LEVEL = (
    0.2  # where a leg costs more than this share of a random arc, most of a cost is its two vertices' own
)
_SAMPLE = 32  # rows, and columns, that show a vertex's own share
_LIST_WIDTH, _COARSE_LIST_WIDTH = 8, 16
_ROUNDS, _VERTICES_PER_KICK = 2, 8
_SEGMENTS = (64, 192, 384, 640)  # of the coarse problems. One of them should be a little above the clusters


def take_head_start(context: Context) -> bool:
    """Unless costs are random, kicks need no exact prices, and go before the assignment.

    True if they did on nearly symmetric costs, where a patched assignment would be no match for their tour.
    """
    search = context.search
    if search.n < HUGE:
        return False
    context.offer_nearest_neighbour()
    reversing = search.reversed_cost() <= _NEARLY_SYMMETRIC * search.best_cost
    kind = kind_of_costs(lambda tails, heads: search.costs[tails, heads], search.best_tour())
    if search.finished() or kind == "random":
        return False
    if kind == "levels":
        if lists := lists_by_price(search, _LIST_WIDTH, _entry_prices(search.costs)):
            search.raise_bound(lists.lower_bound())
            _kick(search, lists, False, search.n // 2)
        return False
    if lists := lists_by_cost(search, _LIST_WIDTH):
        search.raise_bound(lists.lower_bound())
        _kick(search, lists, reversing, 0)
        for _ in range(_ROUNDS):
            for count in _SEGMENTS:
                _reorder_segments(search, min(count, search.n // 4), reversing)
            _kick(search, lists, reversing, search.n // _VERTICES_PER_KICK)
    return reversing


def kind_of_costs(
    cells: Callable[[NDArray[np.intp], NDArray[np.intp]], NDArray[Any]], cycle: list[int]
) -> Literal["distances", "levels", "random"]:
    """Judged along a nearest-neighbour tour. Under distances, the neighbours of a neighbour are near."""
    tour = np.array(cycle)
    leg, skip, random = (float(np.median(cells(tour, np.roll(tour, -k)))) for k in (1, 2, len(tour) // 2))
    if skip - leg < _LOCAL * (random - leg):
        return "distances"
    return "levels" if leg > _LEVEL * random else "random"


def _entry_prices(costs: NDArray[Any]) -> NDArray[np.int64]:
    """Those that make each vertex about as dear to enter as to leave, as the jobs of a flow shop need."""
    step = len(costs) // _SAMPLE + 1
    return cast(
        NDArray[np.int64], ((costs[::step].mean(axis=0) - costs[:, ::step].mean(axis=1)) / 2).astype(np.int64)
    )


def _kick(search: Search, lists: Neighbours, reversing: bool, count: int) -> None:
    if not search.finished():
        kicks = IteratedLocalSearch(Tour(lists, search.best_tour()), reversing=reversing)
        kicks.descend()
        kicks.run(count)


def _reorder_segments(search: Search, count: int, reversing: bool) -> None:
    """Those between the dearest arcs. Short lists stay inside a cluster, and cannot order the clusters."""
    if search.finished():
        return
    tour = np.array(search.best_tour())
    cuts = np.sort(np.argpartition(search.costs[tour, np.roll(tour, -1)], -count)[-count:])
    tour, starts = np.roll(tour, -1 - cuts[0]), cuts - cuts[0]
    coarse = search.aside(
        submatrix(search.costs, np.roll(tour[starts - 1], -1), tour[starts]), search.draw_seed()
    )
    if lists := lists_by_cost(coarse, _COARSE_LIST_WIDTH):
        _kick(coarse, lists, reversing, count // 4)
        segments = np.split(tour, starts[1:])
        search.offer(np.concatenate([segments[vertex] for vertex in coarse.best_tour()]).tolist())
