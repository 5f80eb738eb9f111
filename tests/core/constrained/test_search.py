import math

import numpy as np
import pytest

from memetsp.core.constrained.problem import ConstrainedProblem
from memetsp.core.constrained.search import ConstrainedSearch
from tests.core.constrained.cases import small_cases, value_of


def test_only_tours_that_keep_every_rule_are_kept_and_at_their_true_cost():
    rng = np.random.default_rng(0)
    for problem, *_ in small_cases():
        search, best = ConstrainedSearch(problem), math.inf
        for _ in range(5):
            tour = [0, *(1 + rng.permutation(problem.n - 1)).tolist()]
            assert search.offer(tour) == (value_of(problem, tour) < best)
            best = min(best, value_of(problem, tour))
        assert (search.best_cost if search.has_tour else math.inf) == best


def test_the_nearest_miss_is_the_least_late_order_that_keeps_the_precedences():
    times = np.full((4, 4), 10)
    problem = ConstrainedProblem(times, None, times, np.zeros(4, int), np.array([99, 5, 99, 99]), [(2, 1)])
    search = ConstrainedSearch(problem)
    for order in ([0, 2, 3, 1], [0, 2, 1, 3], [0, 1, 2, 3], [0, 3, 2, 1]):
        search.offer(order)
    assert (search.best_tour(), search.nearest_miss()) == (None, [0, 2, 1, 3])


@pytest.mark.parametrize("order", [[0, 1], [1, 0, 2], [0, 1, 1]])
def test_what_is_no_order_from_vertex_0_is_refused(order):
    with pytest.raises(ValueError, match="each vertex once"):
        ConstrainedSearch(ConstrainedProblem(np.ones((3, 3), int))).offer(order)


def search_with_a_tour_of_cost_3():
    search = ConstrainedSearch(ConstrainedProblem(np.ones((3, 3), int)))
    search.offer([0, 1, 2])
    return search


def test_a_bound_on_all_tours_that_a_tour_refutes_is_an_error_and_no_proof():
    search = search_with_a_tour_of_cost_3()
    with pytest.raises(AssertionError, match="exceeds a tour's cost"):
        search.raise_bound(4)
    with pytest.raises(AssertionError, match="exceeds a tour's cost"):
        search.rule_out_all_tours()
    assert search.stop_reason is None


def test_a_tour_below_an_earlier_bound_is_an_error():
    search = ConstrainedSearch(ConstrainedProblem(np.ones((3, 3), int)))
    search.raise_bound(4)
    with pytest.raises(AssertionError, match="exceeds a tour's cost"):
        search.offer([0, 1, 2])


def test_a_bound_on_better_tours_may_pass_the_best_and_proves_it():
    search = search_with_a_tour_of_cost_3()
    search.bound_better_tours(4)
    assert (search.lower_bound, search.stop_reason) == (3, "optimal")
