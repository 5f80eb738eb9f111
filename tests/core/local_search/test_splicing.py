import numpy as np
import pytest
from hypothesis import given

from memetsp.core.local_search.splicing import splice
from memetsp.core.search import Search
from tests.core.cases import cost_of, edges, matrices, seeds


@given(matrices(4, 20), seeds)
def test_the_edges_of_another_tour_give_that_tour_in_its_cheaper_direction(costs, seed):
    search, other = Search(costs), np.random.default_rng(seed).permutation(len(costs)).tolist()
    own, before = edges(search.best_tour()), search.best_cost
    gained = splice(search, own - edges(other), edges(other) - own)
    best = min(before, cost_of(costs, other), cost_of(costs, other[::-1]))
    assert (search.best_cost, cost_of(costs, search.best_tour()), gained) == (best, best, best < before)


@pytest.mark.parametrize(
    ("dropped", "added", "gains"),
    [
        ([(0, 1), (4, 5)], [(0, 4), (1, 5)], True),
        ([(0, 1), (4, 5)], [(0, 5), (1, 4)], False),  # two subtours
        ([(0, 2), (4, 5)], [(0, 4), (2, 5)], False),  # an edge that the tour lacks
        ([(0, 7), (1, 2)], [(0, 1), (2, 7)], False),  # an edge that it has already
    ],
)
def test_a_change_that_gives_no_tour_is_refused_however_cheap(dropped, added, gains):
    costs = np.full((8, 8), 10)
    for a, b in added:
        costs[a, b] = costs[b, a] = 0
    search = Search(costs)
    assert splice(search, dropped, added) == gains
    assert (search.best_tour() != list(range(8))) == gains
