"""A fair tour of a huge problem, from a few passes over its costs, before the slower set-up of a search."""

from memetsp.algorithms.context import Context
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.iterated_local_search import IteratedLocalSearch
from memetsp.core.tour import Tour

HUGE = 3000  # from this many vertices the first population takes seconds
VERTICES_PER_KICK = 4
NEARLY_SYMMETRIC = 1.2  # the nearest-neighbour tour then costs less than this many times as much backwards
LIST_WIDTH = 8


def take_head_start(context: Context) -> bool:
    """On nearly symmetric costs, kicks need no prices, and can go before the assignment. True if they did."""
    search = context.search
    if search.n < HUGE:
        return False
    context.offer_nearest_neighbour()
    if search.reversed_cost() > NEARLY_SYMMETRIC * search.best_cost or search.finished():
        return False
    if lists := lists_by_cost(search, LIST_WIDTH):
        search.raise_bound(lists.lower_bound())
        kicks = IteratedLocalSearch(Tour(lists, search.best_tour()), reversing=True)
        kicks.descend()
        kicks.run(search.n // VERTICES_PER_KICK)
    return True
