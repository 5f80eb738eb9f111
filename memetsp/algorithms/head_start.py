"""A fair tour of a huge problem, from a few passes over its costs, before the slower set-up of a search."""

import numpy as np

from memetsp.algorithms.context import Context
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.iterated_local_search import IteratedLocalSearch
from memetsp.core.matrix import submatrix
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.tour import Tour

HUGE = 3000  # from this many vertices the first population takes seconds
_NEARLY_SYMMETRIC = 1.2  # the nearest-neighbour tour then costs less than this many times as much backwards
_LOCAL = 0.2  # skipping a vertex then adds less than this share of what a random arc adds
_LIST_WIDTH, _COARSE_LIST_WIDTH = 8, 16
_ROUNDS, _VERTICES_PER_KICK = 2, 8
_SEGMENTS = (64, 192, 384, 640)  # of the coarse problems. One of them should be a little above the clusters


def take_head_start(context: Context) -> bool:
    """Where costs are like distances, kicks need no prices, and go before the assignment.

    True if they did on nearly symmetric costs, where a patched assignment would be no match for their tour.
    """
    search = context.search
    if search.n < HUGE:
        return False
    context.offer_nearest_neighbour()
    reversing = search.reversed_cost() <= _NEARLY_SYMMETRIC * search.best_cost
    if search.finished() or not _are_like_distances(search):
        return False
    if lists := lists_by_cost(search, _LIST_WIDTH):
        search.raise_bound(lists.lower_bound())
        _kick(search, lists, reversing, 0)
        for _ in range(_ROUNDS):
            for count in _SEGMENTS:
                _reorder_segments(search, min(count, search.n // 4), reversing)
            _kick(search, lists, reversing, search.n // _VERTICES_PER_KICK)
    return reversing


def _are_like_distances(search: Search) -> bool:
    """Whether a vertex is near to the neighbours of its neighbours, judged along the best tour."""
    tour = np.array(search.best_tour())
    leg, skip, random = (np.median(search.costs[tour, np.roll(tour, -k)]) for k in (1, 2, search.n // 2))
    return bool(skip - leg < _LOCAL * (random - leg))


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
