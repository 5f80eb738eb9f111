from fractions import Fraction

import numpy as np
import pytest

from memetsp.exact.pricing import UNIT, MatrixPricer, price
from memetsp.exact.rows import UNLIMITED, Row, subtour_row
from tests.exact.cases import KINDS, all_arcs
from tests.oracles.held_karp import integer_optimum

N = 6


def multipliers(rng, count):
    """Of all magnitudes, on the grid that the exact numbers have."""
    return np.round(rng.normal(0, 1, count) * 2.0 ** rng.integers(20, 88, count)) / UNIT


@pytest.mark.parametrize("seed", range(20))
def test_bound_and_reduced_costs_equal_those_in_fractions(seed):
    rng = np.random.default_rng(seed)
    arcs = all_arcs(KINDS["huge"](rng, N))
    everything, alive = np.arange(len(arcs), dtype=np.intc), rng.integers(0, 2, len(arcs), np.uint8)
    weights = rng.integers(-64, 65, (3, len(arcs)), np.int8)
    limits = [(-7, 900), (-UNLIMITED, 3), (2, UNLIMITED)]
    layers = [multipliers(rng, 2 * N), multipliers(rng, 2 * N + 3)]
    y = [Fraction(a) + Fraction(b) for a, b in zip([*layers[0], 0, 0, 0], layers[1], strict=True)]
    expected_bound = sum(y[: 2 * N])
    expected = [int(arcs.costs[a]) - y[arcs.tails[a]] - y[N + arcs.heads[a]] for a in everything]
    for dual, row, (lower, upper) in zip(y[2 * N :], weights.tolist(), limits, strict=True):
        if abs(limit := lower if dual > 0 else upper) != UNLIMITED:
            expected_bound += dual * limit
            expected = [cost - dual * weight for cost, weight in zip(expected, row, strict=True)]
    expected_bound += sum(min(cost, 0) for cost, lives in zip(expected, alive, strict=True) if lives)

    rows = [Row(everything, row, *limit) for row, limit in zip(weights, limits, strict=True)]
    bound, reduced = price(arcs.tails, arcs.heads, arcs.costs, alive, rows, layers)
    assert Fraction(bound, UNIT) == expected_bound
    assert reduced == pytest.approx([float(cost) for cost in expected], rel=2**-50, abs=0)


@pytest.mark.parametrize("seed", range(10))
def test_pricing_the_matrix_agrees_with_pricing_the_list_of_all_arcs(seed):
    rng = np.random.default_rng(seed)
    costs = KINDS["huge"](rng, N)
    arcs, layers = all_arcs(costs), [multipliers(rng, 2 * N + 4)]
    sets = np.array([rng.permutation(N) < size for size in (2, 3, 3, 4)], np.uint8)
    rows = [subtour_row(arcs.tails, arcs.heads, members) for members in sets]
    bound, reduced = price(arcs.tails, arcs.heads, arcs.costs, np.ones(len(arcs), np.uint8), rows, layers)
    pricer = MatrixPricer(sets, layers)
    matrix = np.vstack([pricer.price(costs[:2], 0), pricer.price(costs[2:], 2)])
    assert pricer.bound == bound
    assert np.array_equal(matrix[arcs.tails, arcs.heads], reduced)


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 1e300, -(2.0**62), 2.0**61])
def test_absurd_multipliers_still_give_a_valid_bound(value):
    costs = KINDS["huge"](np.random.default_rng(0), N)
    pricer = MatrixPricer(np.zeros((0, N), np.uint8), [np.full(2 * N, value)])
    pricer.price(costs, 0)
    assert pricer.bound <= integer_optimum(costs) * UNIT
