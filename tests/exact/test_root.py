from contextlib import closing

import numpy as np

from memetsp.core.bounds.assignment import Assignment
from memetsp.core.search import Search
from memetsp.exact.budget import ProofBudget
from memetsp.exact.root import Root
from memetsp.exact.simplex import Simplex
from tests.exact.cases import prism


def reduced(costs, most):
    """The number of arcs kept, and whether they hold every tour that beats the search's."""
    search = Search(costs)
    assignment = Assignment(search)
    assignment.solve()
    with closing(Simplex()) as simplex:
        root = Root(ProofBudget(search, simplex, None), assignment)
        root.solve()
        ceiling = root.reduce(most)
    return len(root.arcs), ceiling == search.best_cost


def test_all_arcs_of_better_tours_are_kept_if_they_fit_however_unevenly_vertices_share_them():
    costs = prism(np.random.default_rng(0), 14)
    costs[1:, 1:][costs[1:, 1:] > 35] = 10**6
    costs[np.arange(14), np.arange(1, 15) % 14] = 50
    count, is_complete = reduced(costs, 14 * 14)
    assert is_complete
    assert count < 14 * 12
    assert reduced(costs, count) == (count, True)
    assert not reduced(costs, 14)[1]
