import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linear_sum_assignment

from memetsp.core.construction.list_assignment import patched_list_assignment
from memetsp.core.stopping import StoppingCriterion
from tests.core.cases import matrices, seeds


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, np.float32, lambda c: c / 7 - 50])
def test_on_random_costs_it_comes_near_the_assignment_of_scipy(form):
    costs, stops = np.random.default_rng(0).integers(0, 10**5, (800, 800)), np.arange(800)
    tour = patched_list_assignment(form(costs), StoppingCriterion(), stops, stops)
    np.fill_diagonal(costs, 10**9)
    assert sorted(tour) == stops.tolist()
    assert costs[tour, np.roll(tour, -1)].sum() < 1.15 * costs[linear_sum_assignment(costs)].sum()


@given(matrices(2, 40), seeds)
def test_it_gives_an_order_whatever_the_ties_the_missing_arcs_and_the_ends(costs, seed):
    rng, n = np.random.default_rng(seed), len(costs)
    costs = np.where(rng.random((n, n)) < rng.choice([0, 0.5, 1]), np.inf, costs)
    rows, columns = rng.permutation(n), rng.permutation(n)
    rows[0], columns[0] = rng.choice([rows[0], n]), rng.choice([columns[0], n])
    tour = patched_list_assignment(costs, StoppingCriterion(), rows, columns)
    assert tour[0] == 0 and sorted(tour) == list(range(n))


def test_it_gives_up_when_it_must_stop():
    stopping, stops = StoppingCriterion(), range(20)
    stopping.stop("callback")
    assert patched_list_assignment(np.ones((20, 20)), stopping, stops, stops) is None
