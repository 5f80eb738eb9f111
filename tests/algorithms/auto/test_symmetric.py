import numpy as np
import pytest

import memetsp
from memetsp.algorithms.auto import policy
from tests.core.cases import KINDS, cost_of
from tests.core.symmetric.cases import symmetric_matrix


def plane(n, seed, rows=10**5):
    points = np.random.default_rng(seed).integers(0, (10**5, rows), (n, 2)) * (1, 10**5 // rows)
    return np.rint(np.hypot(*(points[:, None] - points).T)).astype(np.int64)


@pytest.mark.parametrize("kind", KINDS)
def test_a_default_solve_finds_what_the_general_course_proves(kind, monkeypatch):
    costs = symmetric_matrix(kind, 45, 1) // (2**20 if kind in ("huge", "missing") else 1)
    found = memetsp.solve(costs, seed=1)
    monkeypatch.setattr(policy, "LEAST_SYMMETRIC", 10**6)
    proved = memetsp.solve(costs, seed=1, prove=True)
    assert found.lower_bound <= proved.lower_bound == found.cost == cost_of(costs, list(found.tour))


def test_a_proof_may_begin_with_one_trees():
    result = memetsp.solve(plane(70, 0), seed=0, prove=True)
    assert result.lower_bound == result.cost


@pytest.mark.parametrize("rows", [10**5, 2])
def test_threads_do_not_change_the_tour(rows):
    """At this size regions take part, and along two lines the general course does too."""
    one, two = (memetsp.solve(plane(520, 1, rows), seed=2, max_iterations=2500, threads=k) for k in (1, 2))
    assert list(one.tour) == list(two.tour)
    assert one.iterations == two.iterations


@pytest.mark.parametrize("iterations", [1, 7, 100])
def test_a_limit_on_iterations_is_met_exactly(iterations):
    assert memetsp.solve(plane(300, 2), seed=0, max_iterations=iterations).iterations == iterations
