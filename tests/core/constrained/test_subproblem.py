"""Subproblems and swaps of long segments, held against the whole problem's own assessment."""

from dataclasses import replace

import numpy as np
import pytest

from instances.synthetic import generate
from memetsp.core.constrained.problem import NEVER, ConstrainedProblem
from memetsp.core.constrained.reordering import reorder
from memetsp.core.constrained.subproblem import Subproblem
from tests.core.constrained.penalty_cases import draw_mixed


def timed_problem(random, n):
    """With hard windows around the times of the vertices in their order."""
    costs, times = random.integers(0, 20, (2, n, n))
    starts = np.append(0, np.cumsum(times.diagonal(1) + random.integers(0, 9, n - 1)))
    has_window = np.append(False, random.random(n - 1) < 0.4)
    earliest = np.where(has_window, np.maximum(starts - random.integers(0, 60, n), 0), 0)
    latest = np.where(has_window, starts + random.integers(0, 90, n), NEVER)
    return ConstrainedProblem(costs, None, times, earliest, latest, [(2, 7)], minimize_finish=n % 2 == 1)


def shuffled(random, count):
    order, (a, b) = list(range(count)), random.integers(1, count, 2)
    order.insert(a, order.pop(b))
    return order


def test_under_hard_windows_an_order_of_the_segments_fares_just_as_the_tour_that_it_stands_for():
    feasible = 0
    for seed in range(300):
        random = np.random.default_rng(seed)
        whole = timed_problem(random, n := 12 + seed % 2)
        tour = np.arange(n)
        part = Subproblem(whole, tour, random.choice(n, 5), tour[:0], may_stay_late=False)
        inner_legs = whole.assess(tour).cost - part.problem.assess(part.given).cost
        order = shuffled(random, part.problem.n)
        small, large = part.problem.assess(order), whole.assess(expanded := part.expand(order))
        assert part.problem.keeps_precedences(order) == whole.keeps_precedences(expanded.tolist()), seed
        assert small.is_feasible == large.is_feasible, seed
        assert not small.is_feasible or small.cost + inner_legs == large.cost, seed
        assert not (whole.minimize_finish and inner_legs)
        feasible += small.is_feasible
    assert 50 < feasible < 280


def test_under_any_rules_a_tour_of_the_segments_gains_at_least_what_it_seems_to():
    checked = 0
    for seed in range(1500):
        whole, random = draw_mixed(seed, 7), np.random.default_rng(seed)
        tour = np.array(
            [0, *(v for v in 1 + random.permutation(6) if whole.required[v] or seed % 3 or v % 2)]
        )
        if not (whole.keeps_precedences(tour.tolist()) and (before := whole.assess(tour)).is_feasible):
            continue
        part = Subproblem(whole, tour, random.choice(len(tour), 2), random.choice(7, 3), may_stay_late=True)
        given = part.problem.assess(part.given)
        assert given.is_feasible and part.expand(part.given).tolist() == tour.tolist(), seed
        for _ in range(6):
            order = [0, *(1 + random.permutation(part.problem.n - 1)[: random.integers(1, 7)]).tolist()]
            if part.problem.keeps_precedences(order) and (small := part.problem.assess(order)).is_feasible:
                large = whole.assess(expanded := part.expand(order))
                assert large.is_feasible and whole.keeps_precedences(expanded.tolist()), seed
                assert large.cost - before.cost <= small.cost - given.cost, seed
                checked += 1
    assert checked > 200


@pytest.mark.parametrize("is_timed", [False, True])
def test_a_few_cheap_swaps_bring_a_long_tour_into_line_with_its_rules(is_timed):
    n = 1000
    costs, tour, ruled = (
        generate("uniform", n, 0).astype(np.int64),
        np.arange(n),
        np.array([0, 100, 500, 900]),
    )
    costs[tour, np.roll(tour, -1)] = 150
    np.fill_diagonal(costs, 10**6)
    problem = ConstrainedProblem(costs, precedences=[(900, 500), (500, 100)])
    if is_timed:
        earliest, latest = np.zeros(n, np.int64), np.full(n, NEVER)
        latest[900], earliest[100], latest[0] = 30_000, 120_000, 160_000
        problem = replace(problem, precedences=(), times=costs, earliest=earliest, latest=latest)
    order = reorder(problem, tour, ruled, costs, np.argsort(costs)[:, :8], lambda: False)
    assert sorted(order) == list(range(n)) and order[0] == 0
    assert problem.keeps_precedences(order.tolist()) and problem.assess(order).is_feasible
    assert problem.assess(order).cost < 1.03 * 150 * n
