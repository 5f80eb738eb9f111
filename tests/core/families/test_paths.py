import numpy as np
import pytest
from hypothesis import given, settings

from memetsp.core.families.paths import NO_PATH, PathTable
from memetsp.core.stopping import StoppingCriterion
from tests.core.cases import matrices, matrix
from tests.core.families.cases import cheapest_paths, path_cost


def improved(costs, order):
    table = PathTable(costs.astype(np.int64), order)
    table.improve(StoppingCriterion())
    return table


@settings(max_examples=40)
@given(matrices(1, 12))
def test_each_pair_of_ends_gets_a_path_through_all_at_the_stated_cost(costs):
    n, table = len(costs), improved(costs, range(len(costs)))
    for first, last in np.ndindex(n, n):
        if first == last and n > 1:
            assert table.costs[first, last] == NO_PATH
        else:
            path = table.path(first, last)
            assert (sorted(path), path[0], path[-1]) == (list(range(n)), first, last)
            assert path_cost(costs, path) == table.costs[first, last]


@pytest.mark.parametrize("kind", ["uniform", "ties", "negative", "huge", "twins", "missing"])
def test_one_search_finds_nearly_all_the_cheapest_paths_and_a_few_merged_find_all(kind):
    costs, rng = matrix(kind, 7, 1), np.random.default_rng(0)
    table, cheapest = improved(costs, range(7)), cheapest_paths(costs, range(7))
    assert (table.costs == cheapest).mean() > 0.9
    for _ in range(5):
        table.merge(improved(costs, rng.permutation(7)))
    assert (table.costs == cheapest).all()


def test_a_search_that_was_stopped_can_go_on():
    table, stopped = PathTable(matrix("uniform", 25, 0), range(25)), StoppingCriterion()
    stopped.stop("interrupted")
    table.improve(stopped)
    before = table.costs.copy()
    table.improve(StoppingCriterion())
    assert (table.costs <= before).all() and (table.costs < before).mean() > 0.5


def test_too_many_vertices_are_refused():
    with pytest.raises(ValueError, match="1 to 64"):
        PathTable(np.zeros((65, 65), np.int64), range(65))
