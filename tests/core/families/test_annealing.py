"""The clustered problem: the best ends for an order, the contracted costs, and the annealing of the order."""

import numpy as np
import pytest
from hypothesis import given, settings

from memetsp.core.families.annealing import OrderAnnealing
from memetsp.core.families.clusters import Clusters
from memetsp.core.families.paths import PathTable
from memetsp.core.families.transitions import Transitions
from memetsp.core.search import Search
from tests.core.cases import all_tours, matrices, matrix, seeds
from tests.core.families.cases import changeovers, cheapest_tour, clustered


def groups_of(n, count, seed):
    return np.array_split(np.random.default_rng(seed).permutation(n), count)


def priced(costs, groups, tables, clusters, order):
    """The tour of this order, by the ends that the kernel chooses."""
    ends, total = clusters.best_ends(np.array(order, np.int32)), 0
    for one, other in zip(order, np.roll(order, -1), strict=True):
        total += int(tables[one][tuple(ends[one])])
        total += int(costs[groups[one][ends[one, 1]], groups[other][ends[other, 0]]])
    return total


def all_arcs(clusters, unit=1):
    tails, heads = np.nonzero(~np.eye(clusters.count, dtype=bool))
    return Transitions(clusters, tails, heads, clusters.contracted()[tails, heads] // unit, unit)


@settings(max_examples=40)
@given(matrices(4, 10), seeds)
def test_the_best_ends_give_the_cheapest_tour_of_an_order(costs, seed):
    groups, order = groups_of(len(costs), 4, seed), np.random.default_rng(seed).permutation(4)
    clusters, tables = clustered(costs, groups)
    assert priced(costs, groups, tables, clusters, order) == cheapest_tour(costs, groups, order)


@settings(max_examples=20)
@given(matrices(4, 12), seeds)
def test_a_contracted_arc_is_the_best_arc_with_what_its_ends_add(costs, seed):
    groups = groups_of(len(costs), 4, seed)
    clusters, tables = clustered(costs, groups)
    for (f, g), cost in np.ndenumerate(clusters.contracted()):
        leaving, entering = tables[f].min(axis=0) - tables[f].min(), tables[g].min(axis=1) - tables[g].min()
        assert f == g or cost == (leaving[:, None] + costs[np.ix_(groups[f], groups[g])] + entering).min()


def test_the_spreads_are_the_mean_excess_of_a_row_without_the_missing_arcs():
    costs, groups = matrix("missing", 15, 0), groups_of(15, 3, 0)
    clusters, tables = clustered(costs, groups)
    blocks = [costs[np.ix_(groups[f - 1], groups[f])] for f in range(3)]
    for spread, squares in zip(clusters.spreads(limit=1000), (tables, blocks), strict=True):
        excess = [row - row.min() for square in squares for row in square]
        assert spread == pytest.approx(np.mean([row[row <= 1000].mean() for row in excess]))


@pytest.mark.parametrize("kind", ["uniform", "ties", "negative", "twins"])
@pytest.mark.parametrize("seed", range(3))
def test_annealing_finds_the_best_of_all_orders(kind, seed):
    costs, groups = matrix(kind, 20, seed), groups_of(20, 6, seed)
    clusters, tables = clustered(costs, groups)
    annealing = OrderAnnealing(all_arcs(clusters), range(6), np.zeros(6), seed)
    scale = np.ptp(costs[~np.eye(20, dtype=bool)])
    annealing.run(20_000, scale, scale / 20)
    least = min(priced(costs, groups, tables, clusters, order) for order in all_tours(6))
    assert annealing.best_cost == least == priced(costs, groups, tables, clusters, annealing.best_order())


@pytest.mark.parametrize("unit", [1, 1000])
def test_the_cost_stays_true_over_many_clusters_of_all_sizes(unit):
    costs, family = changeovers(200, 25, 0)
    family[np.isin(family, [1, 2])] = 0
    costs, groups = costs * unit, [np.flatnonzero(family == f) for f in np.unique(family)]
    search = Search(costs)
    paths = [PathTable(costs[np.ix_(group, group)], range(len(group))) for group in groups]
    for table in paths:
        table.improve(search)
    tables, vertices = [table.costs for table in paths], np.concatenate(groups)
    clusters = Clusters(search, tables, vertices, vertices)
    annealing = OrderAnnealing(all_arcs(clusters, unit), range(23), np.zeros(23), 0)
    before = annealing.best_cost
    assert before * unit == priced(costs, groups, tables, clusters, range(23))
    annealing.run(50_000, 10, 1)
    assert annealing.best_cost * unit == priced(costs, groups, tables, clusters, annealing.best_order())
    assert annealing.best_cost < before - 500


def test_a_time_limit_ends_the_annealing():
    clusters, _ = clustered(matrix("uniform", 20, 0), groups_of(20, 6, 0), time_limit=0.2)
    annealing = OrderAnnealing(all_arcs(clusters), range(6), np.zeros(6), 0)
    annealing.run(2**60, 100, 10)
    assert sorted(annealing.best_order()) == list(range(6))


def test_an_order_with_an_arc_that_is_not_listed_is_refused():
    clusters, _ = clustered(matrix("uniform", 8, 0), groups_of(8, 4, 0))
    ring = Transitions(clusters, np.arange(4), np.array([1, 2, 3, 0]), np.zeros(4, np.int64), 1)
    with pytest.raises(ValueError, match="not among the transitions"):
        OrderAnnealing(ring, [0, 2, 1, 3], np.zeros(4), 0)
