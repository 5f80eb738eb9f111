import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from memetsp.algorithms.auto.subproblem import Subproblem
from memetsp.core.local_search.splicing import splice
from memetsp.core.search import Search
from tests.core.cases import all_tours, arcs, cost_of, edges, matrices, seeds


def cut_up(costs, seed, count, reversing):
    """A random tour, the edges that touch none of a few free vertices, and that subproblem."""
    rng = np.random.default_rng(seed)
    tour, free = rng.permutation(len(costs)), rng.permutation(len(costs))[:count]
    kept = {edge for edge in edges(tour.tolist()) if not set(edge) & set(free)}
    return tour.tolist(), kept, Subproblem(costs, tour, free, reversing=reversing)


@settings(max_examples=40)
@given(matrices(6, 8, ["uniform", "ties", "negative", "plane"]), seeds, st.integers(2, 3), st.booleans())
def test_its_tours_are_those_that_keep_the_paths_and_differ_in_cost_as_they_do(costs, seed, count, reversing):
    tour, kept, subproblem = cut_up(costs, seed, count, reversing)
    size, found = len(subproblem.costs), set()
    for order in all_tours(size):
        dropped, added = subproblem.changes(order)
        if dropped <= edges(tour) - kept:
            change = cost_of(subproblem.costs, order) - cost_of(subproblem.costs, list(range(size)))
            found.add((frozenset(edges(tour) - dropped | added), cost_of(costs, tour) + change))
    forwards = {arc for arc in arcs(tour) if tuple(sorted(arc)) in kept}
    assert found == {
        (frozenset(edges(other)), cost_of(costs, other))
        for other in all_tours(len(costs))
        if kept <= edges(other) and (reversing or forwards <= arcs(other))
    }


@given(matrices(20, 60), seeds, st.booleans())
def test_its_costs_stay_within_the_kernels_range_and_any_order_is_safe_to_splice(costs, seed, reversing):
    tour, _, subproblem = cut_up(costs, seed, 8, reversing)
    size = len(subproblem.costs)
    assert np.abs(subproblem.costs[~np.eye(size, dtype=bool)]).max() <= 2**58 // size
    search = Search(costs)
    search.offer(tour)
    splice(search, *subproblem.changes(np.random.default_rng(seed).permutation(size).tolist()))
    assert search.best_cost == cost_of(costs, search.best_tour())
