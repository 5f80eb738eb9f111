"""Random matrices, and naive answers to compare the kernels with."""

from itertools import permutations

import numpy as np
from hypothesis import strategies as st

from memetsp.core.bounds.ascent import Ascent
from memetsp.core.bounds.assignment import Assignment
from memetsp.core.bounds.entry_prices import EntryPrices
from memetsp.core.candidates.guided import guided_lists
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.mutation import mutate
from memetsp.core.genetic.population import Population
from memetsp.core.search import Search
from memetsp.core.tour import Tour
from tests.oracles.held_karp import integer_optimum

KINDS = ("uniform", "ties", "negative", "huge", "plane", "twins", "missing")


def matrix(kind, n, seed):
    """The diagonal holds rubbish, which no kernel may read."""
    rng = np.random.default_rng(seed)
    if kind in ("plane", "twins"):
        points = rng.integers(0, 1000, (n, 2))
        points = points[rng.integers(0, n // 3 + 1, n)] if kind == "twins" else points
        costs = np.abs(points[:, None] - points).sum(axis=2) + rng.integers(0, 3, (n, n))
    elif kind == "missing":
        costs = np.where(rng.random((n, n)) < 0.6, 2**58 // n, rng.integers(0, 50, (n, n)))
    else:
        low, high = dict(
            uniform=(0, 1000), ties=(0, 3), negative=(-500, 500), huge=(-(2**58 // n), 2**58 // n)
        )[kind]
        costs = rng.integers(low, high, (n, n))
    costs = costs.astype(np.int32 if seed % 2 and kind not in ("huge", "missing") else np.int64)
    limits = np.iinfo(costs.dtype)
    np.fill_diagonal(costs, rng.choice([0, limits.min, limits.max], n))
    costs.setflags(write=False)
    return costs


def matrices(smallest, largest, kinds=KINDS):
    return st.builds(matrix, st.sampled_from(kinds), st.integers(smallest, largest), st.integers(0, 10**6))


seeds = st.integers(0, 10**6)


def arcs(tour):
    return set(zip(tour, [*tour[1:], tour[0]], strict=True))


def edges(tour):
    return {tuple(sorted(arc)) for arc in arcs(tour)}


def cost_of(costs, tour):
    assert sorted(tour) == list(range(len(costs)))
    return sum(int(costs[arc]) for arc in arcs(tour)) if len(tour) > 1 else 0


def all_tours(n):
    return ([0, *rest] for rest in permutations(range(1, n)))


def optimum(costs):
    return integer_optimum(costs)


def solved_assignment(costs):
    search = Search(costs)
    assignment = Assignment(search)
    assignment.solve()
    return search, assignment


def guided(costs, width, steps=10):
    """Lists with odds, or None if the search has ended on the way to them."""
    search, assignment = solved_assignment(costs)
    if search.finished():
        return None
    ascent = Ascent(search, EntryPrices(assignment), 8)
    return guided_lists(search, ascent, width) if ascent.climb(steps) else None


def random_tours(costs, count, seed, width=5):
    """A population of random tours, and its lists."""
    rng = np.random.default_rng(seed)
    lists = lists_by_cost(Search(costs, seed=seed), width)
    population = Population(lists, count)
    for member in range(count):
        population.put(member, Tour(lists, rng.permutation(len(costs)).tolist()))
    return population, lists


def random_tour(costs, seed, width=5):
    population, lists = random_tours(costs, 1, seed, width)
    return Tour(lists, population.vertices(0))


def settled(tour, descent):
    before = None
    while tour.cost != before:  # don't-look bits may end one descent early
        before = tour.cost
        descent(tour).improve()
    return tour


def relatives(costs, seed, moves):
    """Two tours some moves apart, which differ in many short AB-cycles."""
    population, lists = random_tours(costs, 2, seed)
    ancestor = population.vertices(0)
    for member in range(2 if moves else 0):
        tour = Tour(lists, ancestor)
        for step in range(member, moves, 2):
            mutate(tour, step // 2 % 2, seed + step)
        population.put(member, tour)
    return population
