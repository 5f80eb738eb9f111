import numpy as np
import pytest

import memetsp
from instances import soler_like
from instances.synthetic import generate
from memetsp.core.families.detection import find_changeovers
from memetsp.core.search import Search
from tests.core.families.cases import changeovers


def found(costs, tour, most=50):
    search = Search(np.ascontiguousarray(costs))
    search.offer(tour)
    return find_changeovers(search, tour, most)


def changes(family, tour):
    return np.flatnonzero(family[tour] != np.roll(family[tour], 1)).tolist()


@pytest.mark.parametrize("noise", [0, 5, 25])
@pytest.mark.parametrize("count", [4, 12, 45])
def test_each_run_is_found_even_of_one_product_or_of_a_family_that_is_split(count, noise):
    costs, family = changeovers(150, count, count, noise)
    tour = np.argsort(family).tolist()
    tour.insert(100, tour.pop(0))
    assert found(costs, tour) == changes(family, tour)


def test_processing_times_and_missing_arcs_hide_no_family():
    (costs, family), rng = changeovers(150, 12, 0), np.random.default_rng(0)
    tour = np.argsort(family).tolist()
    costs += rng.integers(0, 500, 150)[:, None] + rng.integers(0, 500, 150)
    is_missing = rng.random(costs.shape) < 0.1
    is_missing[tour, np.roll(tour, -1)] = False
    costs[is_missing] = 10**9
    assert found(costs, tour) == changes(family, tour)


def test_the_free_end_of_an_open_path_is_a_run_of_its_own():
    costs, family = changeovers(150, 12, 0)
    costs[0], costs[:, 0], family[0] = 0, 0, -1
    tour = np.argsort(family).tolist()
    assert found(costs, tour) == changes(family, tour)


@pytest.mark.parametrize("kind", ["uniform", "symmetric", "near-symmetric", "streets", "flowshop"])
def test_other_kinds_show_no_families(kind):
    costs = generate(kind, 200, 1)
    assert found(costs, list(memetsp.solve(costs, memetsp.Auto(patience=0)).tour), most=66) == []


@pytest.mark.parametrize("n", [150, 245])
def test_streets_that_may_be_served_either_way_are_no_families(n):
    costs = soler_like.generate(n)
    assert found(costs, list(memetsp.solve(costs, memetsp.Auto(patience=0)).tour), most=n // 3) == []


def test_a_family_may_hold_most_products():
    costs, family = changeovers(400, 8, 0)
    kept = (family == 0) | (np.arange(400) < 30)
    costs, family = costs[np.ix_(kept, kept)], family[kept]
    tour = np.argsort(family).tolist()
    assert (family == 0).mean() > 0.6 and found(costs, tour) == changes(family, tour)


def test_equal_costs_and_too_many_runs_show_none():
    costs, family = changeovers(150, 45, 0)
    assert found(costs, np.argsort(family).tolist(), most=30) == []
    assert found(np.full((20, 20), 7), list(range(20))) == found(np.ones((3, 3), int), [0, 1, 2]) == []
