import numpy as np

from memetsp.core.search import Search
from memetsp.exact.budget import MOST_BACKOFF, ProofBudget
from memetsp.exact.simplex import Simplex


def iterations_in_a_long_proof(finds_better_tours):
    """Those of a heuristic that doubles its work each turn, and moves one more stop to its cheap place."""
    n = 30
    search = Search(np.ones((n, n), np.int64) - np.eye(n, k=-1, dtype=np.int64))
    simplex, reversed_stops = Simplex(), iter(range(2, n))

    def heuristic():
        search.count_iterations(search.iterations or 1000)
        if finds_better_tours:
            k = next(reversed_stops)
            assert search.offer([*range(k)[::-1], *range(k, n)])

    budget = ProofBudget(search, simplex, heuristic)
    for simplex.pivots in range(0, 100_000, 100):
        budget.improve()
    return search.iterations


def test_a_heuristic_that_finds_nothing_gets_less_of_the_work():
    assert iterations_in_a_long_proof(True) == MOST_BACKOFF * iterations_in_a_long_proof(False)
