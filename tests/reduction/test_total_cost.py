"""Costs and bounds at sizes that reach the real search, against Held and Karp's dynamic programme."""

import itertools
import math

import numpy as np
import pytest

from memetsp import EdgeAssembly, Memetic, NoTourError, solve
from memetsp.reduction.total_cost import TotalCost
from tests.oracles.held_karp import optimum

BIG = 10**6  # stands in the oracle for a cost that outweighs all small ones together

# How the oracle's whole numbers become the caller's costs. Each map keeps sums, but for rounding.
CONVERSIONS = {
    "integers": lambda x: x,
    "negative": lambda x: x,
    "prices": lambda x: x / 100,
    "fractions": lambda x: x / 7001,
    "wide integers": lambda x: x * (2**58 // 400_000),
    "too wide integers": lambda x: x * 3**40,
    "big integers": lambda x: x // BIG * 10**30 + x % BIG,
    "big floats": lambda x: x // BIG * 1e18 + x % BIG / 7,
}
SEARCHES = [
    {"prove": True},
    {},
    {"max_iterations": 0},
    {"max_iterations": 20},
    {"algorithm": Memetic(population=10), "max_iterations": 20},
    {"algorithm": EdgeAssembly(population=10), "max_iterations": 20},
]


def draw_nearly_symmetric(kind, n, seed):
    """Nearly symmetric costs, whose assignment bound is weak, and constraints on their order."""
    rng = np.random.default_rng([n, seed])
    points = rng.random((n, 2)) * 600
    whole = (np.linalg.norm(points[:, None] - points, axis=2) + rng.random((n, n)) * 60).round()
    if kind == "negative":
        whole -= 500
    if kind.startswith("big"):
        whole[rng.random((n, n)) < 0.7] = BIG
    whole[rng.random((n, n)) < rng.choice([0, 0.3, 0.7])] = math.inf
    order, closed = rng.permutation(n).tolist(), n > 16 or bool(rng.integers(2))
    constraints = {
        "closed": closed,
        "start": [None, order[0]][rng.integers(2)],
        "end": None if closed else [None, order[-1]][rng.integers(2)],
        "fixed_arcs": [arc for arc in itertools.pairwise(order) if n > 15 and rng.random() < 0.1],
    }
    return whole, constraints


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(CONVERSIONS)))
def test_bounds_and_proofs_hold_against_the_optimum(kind, seed):
    convert = CONVERSIONS[kind]
    for n in (13, 14, 15, 16 + seed % 3):
        seed += len(CONVERSIONS)
        whole, constraints = draw_nearly_symmetric(kind, n, seed)
        costs = [[None if cell == math.inf else convert(int(cell)) for cell in row] for row in whole]
        least = optimum(whole, **constraints)
        if least == math.inf:
            with pytest.raises(NoTourError) as caught:
                solve(costs, prove=True, **constraints)
            assert caught.value.proved
            continue
        best = convert(int(least))
        last_bits = abs(best) * 1e-15 if isinstance(best, float) else 0
        for search in SEARCHES:
            try:
                result = solve(costs, seed=seed, **constraints, **search)
            except NoTourError as error:
                assert "max_iterations" in search and not error.proved
                continue
            visits = result.tour + result.tour[: constraints["closed"]]
            total = whole[visits[:-1], visits[1:]].sum()
            assert abs(result.cost - convert(int(total))) <= abs(result.cost) * 1e-15 * bool(last_bits)
            assert result.lower_bound <= best + last_bits
            if result.status == "optimal" or search.get("prove"):
                assert total == least
            if search.get("prove") and kind != "too wide integers":
                assert result.status == "optimal"


@pytest.mark.parametrize(
    "options", [{}, {"start": 0}, {"start": 3}, {"closed": False}, {"fixed_arcs": [(1, 2)]}]
)
def test_integers_up_to_the_kernels_limit_are_proved_whatever_the_route(options):
    costs = np.random.default_rng(0).integers(0, 2**58 // 14 - 1, (14, 14))
    if options == {"closed": False}:
        costs = costs // 15 * 14  # a path has one more vertex
    result = solve(costs, prove=True, **options)
    assert (result.status, result.lower_bound) == ("optimal", result.cost)
    assert result.cost == pytest.approx(optimum(costs, **options), rel=1e-14)


@pytest.mark.parametrize("divisor", [1, 10, 7])
def test_an_invalid_bound_is_not_hidden(divisor, monkeypatch):
    monkeypatch.setattr(TotalCost, "first_bound", lambda _: 10_000)
    costs = np.random.default_rng(0).integers(1, 100, (14, 14))
    with pytest.raises(AssertionError, match="lower bound exceeds"):
        solve(costs if divisor == 1 else costs / divisor, prove=True)
