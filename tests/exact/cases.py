"""Small problems of awkward kinds, and the prover's view of them."""

from itertools import permutations

import numpy as np

from memetsp.core.search import Search
from memetsp.exact.arcs import Arcs
from memetsp.exact.budget import ProofBudget
from memetsp.exact.relaxation import Relaxation, Subproblem
from memetsp.exact.simplex import Simplex


def largest_cost(n):
    return 2**58 // n


def nearly_symmetric(rng, n):
    points = rng.integers(0, 100, (n, 2))
    return np.abs(points[:, None] - points).sum(axis=2) + rng.integers(0, 4, (n, n))


def prism(rng, n):
    """Two rings joined by free rungs: with an odd number of them the subtour LP is fractional."""
    costs, half = rng.integers(30, 60, (n, n)), n // 2
    for v in range(half):
        costs[v, v + half] = costs[v + half, v] = 0
        for ring in (0, half):
            pair = [ring + v, ring + (v + 1) % half]
            costs[pair, pair[::-1]] = rng.integers(10, 13, 2)
    return costs


def twins(rng, n):
    places = rng.integers(0, n // 2 + 1, n)
    return nearly_symmetric(rng, n)[np.ix_(places, places)]


def missing_arcs(rng, n):
    present = rng.random((n, n)) < rng.uniform(1, 3) / n
    return np.where(present | present.T, rng.integers(0, 20, (n, n)), largest_cost(n))


def two_scales(rng, n):
    """Tours tie in the large part of their costs, and the small part, below a double's precision, decides."""
    return prism(rng, n) // 10 * (largest_cost(n) // 7) + rng.integers(0, 3, (n, n))


KINDS = {
    "uniform": lambda rng, n: rng.integers(0, 1000, (n, n)).astype(np.int32),
    "ties": lambda rng, n: rng.integers(0, 3, (n, n)),
    "negative": lambda rng, n: nearly_symmetric(rng, n) - 150,
    "multiples": lambda rng, n: 7 * (prism(rng, n) - 20),
    "huge": lambda rng, n: rng.integers(-largest_cost(n), largest_cost(n) + 1, (n, n)),
    "huge_offset": lambda rng, n: largest_cost(n) - 300 + nearly_symmetric(rng, n),
    "prism": prism,
    "twins": twins,
    "missing_arcs": missing_arcs,
    "two_scales": two_scales,
}


def tour_cost(costs, tour):
    assert sorted(tour) == list(range(len(costs)))
    return sum(int(costs[a, b]) for a, b in zip(tour, tour[1:] + tour[:1], strict=True) if a != b)


def all_arcs(costs):
    n = len(costs)
    return Arcs(costs, np.flatnonzero(~np.eye(n, dtype=bool)), np.zeros(2 * n))


def all_tours(arcs):
    """Every tour as a row of zeros and ones over the arcs."""
    n = arcs.n
    orders = np.array([(0, *rest) for rest in permutations(range(1, n))])
    tours = np.zeros((len(orders), n * n))
    np.put_along_axis(tours, orders * n + np.roll(orders, -1, axis=1), 1, axis=1)
    return np.ascontiguousarray(tours[:, arcs.keys])


def relaxation_of(costs, rows=(), columns=None):
    arcs = all_arcs(costs)
    columns = np.arange(len(arcs)) if columns is None else columns
    start = Subproblem(np.ones(len(arcs), bool), list(rows), np.array(columns, np.intc))
    return Relaxation(ProofBudget(Search(costs), Simplex(), None), arcs, start)
