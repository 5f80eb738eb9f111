"""Product families, and small clustered problems with their answers by brute force."""

from itertools import pairwise, permutations, product

import numpy as np

from memetsp.core.families.clusters import Clusters
from memetsp.core.families.paths import NO_PATH
from memetsp.core.search import Search
from tests.core.cases import cost_of


def changeovers(n, count, seed, noise=5):
    """Costs in shuffled rows, and each product's family. Every family has a product."""
    rng = np.random.default_rng(seed)
    family = rng.permutation(np.append(np.arange(count), rng.integers(0, count, n - count)))
    between = 15 * rng.integers(2, 9, (count, count))[np.ix_(family, family)]
    between += rng.integers(0, noise + 1, (n, n))
    return np.where(family[:, None] == family, rng.integers(1, 10, (n, n)), between), family


def path_cost(costs, path):
    return sum(int(costs[arc]) for arc in pairwise(path))


def cheapest_paths(costs, vertices):
    table = np.full((len(vertices), len(vertices)), NO_PATH, np.int64)
    for path in permutations(range(len(vertices))):
        cost = path_cost(costs, [vertices[k] for k in path])
        table[path[0], path[-1]] = min(table[path[0], path[-1]], cost)
    return table


def clustered(costs, groups, **settings):
    """The groups of vertices as clusters, and their tables."""
    tables, vertices = [cheapest_paths(costs, group) for group in groups], np.concatenate(groups)
    return Clusters(Search(costs, **settings), tables, vertices, vertices), tables


def cheapest_tour(costs, groups, order):
    """Of all that take the groups in this order."""
    ways = product(*(permutations(groups[group]) for group in order))
    return min(cost_of(costs, [vertex for path in way for vertex in path]) for way in ways)
