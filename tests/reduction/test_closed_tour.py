"""Every kind of cost, under every mix of options, against trying all orders."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import memetsp
from memetsp import EdgeAssembly, Memetic, NoTourError, solve
from tests.oracles.orders import EXACT, KINDS, draw_problem, exact_cost, legs, optimum

SEARCHES = [
    {},
    {"prove": True},
    {"algorithm": Memetic(population=30), "max_iterations": 200},
    {"algorithm": EdgeAssembly(population=30), "max_iterations": 200},
    {"max_iterations": 0},
]


def as_reported(exact, is_float):
    try:
        return float(exact) if is_float else exact
    except OverflowError:
        return math.inf if exact > 0 else -math.inf


def check_against_all_orders(kind, seed):
    rows, costs, constraints, order = draw_problem(kind, seed)
    closed, search = constraints["closed"], SEARCHES[seed % len(SEARCHES)]
    thorough = "max_iterations" not in search
    initial = order if seed % 3 == 0 else None
    best = optimum(rows, **constraints)
    try:
        result = solve(costs, initial_tour=initial, seed=seed, **constraints, **search)
    except NoTourError as error:
        assert best is None or not (error.proved or thorough)
        assert error.proved or not search.get("prove")
        assert initial is None or None in legs(rows, initial, closed)
        return

    tour = result.tour
    assert sorted(tour) == list(range(len(rows)))
    assert tour[0] == (constraints["start"] or 0) or not (closed or constraints["start"] is not None)
    assert constraints["end"] in (None, tour[-1])
    assert set(constraints["fixed_arcs"]) <= set(itertools.pairwise(tour + tour[:1] if closed else tour))

    cost, is_float = exact_cost(rows, tour, closed), isinstance(result.cost, float)
    assert all(isinstance(leg, float) == is_float for leg in legs(rows, tour, closed))
    assert result.cost == as_reported(cost, is_float)
    last_bit = 1e-14 if kind == "prices" else 0
    assert result.lower_bound <= as_reported(best, is_float) + last_bit
    assert 0 <= result.gap <= 2
    if initial is not None and None not in legs(rows, initial, closed):
        assert cost <= exact_cost(rows, initial, closed)

    size = sum(abs(Fraction(leg)) for leg in legs(rows, tour, closed))
    if result.status == "optimal":
        assert cost - best <= (size / 10**9 if is_float else 0)
        assert result.gap == 0
    if thorough:
        assert cost - best <= (0 if kind in EXACT else size / 10**9)
    if search.get("prove") and kind in EXACT:
        assert result.status == "optimal"

    seconds, history = zip(*result.history, strict=True)
    assert list(seconds) == sorted(seconds)
    assert history[-1] == result.cost
    assert all(earlier > later for earlier, later in itertools.pairwise(history))


@pytest.mark.parametrize("kind", KINDS)
def test_a_solve_agrees_with_trying_all_orders(kind):
    for seed in range(60):
        check_against_all_orders(kind, seed)


@pytest.mark.parametrize("kind", KINDS)
def test_a_target_at_the_optimum_is_met(kind):
    for seed in range(1, 16):
        rows, costs, constraints, _ = draw_problem(kind, seed)
        best = optimum(rows, **constraints)
        if best is not None and len(rows) > 1 and kind != "all 64 bits":
            is_float = isinstance(KINDS[kind][0](random.Random(0)), float)
            target = as_reported(best, is_float) if is_float else int(best)
            result = solve(costs, target=target, max_iterations=5000, **constraints)
            assert result.stop_reason in ("target", "optimal")
            assert result.cost == (pytest.approx(target, rel=1e-8, abs=0) if is_float else target)


@pytest.mark.parametrize("big", [1e9, 1e18, 1e308, "ragged"])
def test_big_numbers_leave_the_small_costs_their_precision(big):
    rng = np.random.default_rng(5)
    small = rng.random((60, 60))
    avoided = rng.random((60, 60)) < 0.5
    bigs = rng.uniform(1e17, 1e19, (60, 60)) if big == "ragged" else big
    expected = solve(np.where(avoided, np.inf, small), prove=True)
    result = solve(np.where(avoided, bigs, small), prove=True)
    assert (result.tour, result.status) == (expected.tour, "optimal")


def test_small_costs_decide_among_tours_that_need_a_big_one():
    small = np.random.default_rng(6).random((40, 40))
    small[:, 7] = 0
    costs = small.copy()
    costs[:, 7] = 1e18
    assert solve(costs, prove=True).tour == solve(small, prove=True).tour


def test_progress_is_in_the_callers_numbers():
    points = np.random.default_rng(1).random((300, 2))
    costs = np.linalg.norm(points[:, None] - points, axis=2) / 1000 - 5
    seen = []
    result = solve(costs, "eax", closed=False, time_limit=60, on_progress=lambda p: seen.append(p) or True)
    assert result.stop_reason == "callback"
    assert isinstance(seen[0], memetsp.Progress)
    assert -5 * 299 <= seen[0].lower_bound <= result.lower_bound <= result.cost <= seen[0].cost < -4.99 * 299
    assert all(-5 * 299 < cost < -4.99 * 299 for _, cost in result.history)


def planted(n, seed, spread=1000):
    """Three arcs out of each stop, one of them on a hidden tour."""
    rng = np.random.default_rng(seed)
    order = rng.permutation(n)
    costs = np.full((n, n), np.inf)
    for tail, head in zip(order, np.roll(order, -1), strict=True):
        others = rng.choice(np.setdiff1d(np.arange(n), [tail, head]), 2, replace=False)
        costs[tail, [head, *others]] = rng.integers(1, spread + 1, 3)
    return costs


@pytest.mark.parametrize("algorithm", ["auto", Memetic(population=20), EdgeAssembly(population=6)], ids=repr)
@pytest.mark.parametrize(("n", "spread"), [(20, 1000), (100, 1), (100, 1000), (500, 1), (500, 1000)])
def test_a_planted_tour_with_three_arcs_a_stop_is_found(algorithm, n, spread):
    costs = planted(n, n + spread, spread)
    tour = solve(costs, algorithm, target=math.inf).tour
    assert sorted(tour) == list(range(n))
    assert np.isfinite(costs[tour, np.roll(tour, -1)]).all()
