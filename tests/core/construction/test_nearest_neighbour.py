import numpy as np
import pytest
from hypothesis import given

from memetsp.core.construction.nearest_neighbour import nearest_neighbour
from memetsp.core.stopping import StoppingCriterion
from tests.core.cases import matrices


def naive(costs, pairs=(), stages=None):
    tour, left = [0], list(range(1, len(costs)))
    while ready := [v for v in left if all(a in tour for a, b in pairs if b == v)]:
        tour.append(min(ready, key=lambda v: (0 if stages is None else stages[v], costs[tour[-1], v])))
        left.remove(tour[-1])
    return tour


@given(matrices(3, 40))
def test_the_tour_is_the_naive_one(costs):
    assert nearest_neighbour(costs, StoppingCriterion()) == naive(costs)


@pytest.mark.parametrize("dtype", ["int16", "uint16", "int32", "uint64", "float32", "float64"])
@pytest.mark.parametrize("seed", range(10))
def test_it_keeps_precedences_and_stages_and_shuns_masked_cells_in_either_layout(dtype, seed):
    random, n = np.random.default_rng(seed), 14
    values = random.permutation(400).reshape(20, 20).astype(dtype)
    mask = random.random((20, 20)) < 0.15
    rows, columns = random.permutation(20)[:n], random.permutation(20)[:n]
    pairs, stages = np.sort(1 + random.permutation(n - 1)[:8].reshape(4, 2)), random.integers(3, size=n)
    costs = np.where(mask, np.inf, values)[np.ix_(rows, columns)]

    def order(values, mask):
        return nearest_neighbour(values, StoppingCriterion(), (rows, columns), mask, pairs, stages)

    def up_to_a_masked_arc(tour, costs):  # among masked arcs alone, any will do
        return tour[: 1 + np.append(np.isinf(costs[tour[:-1], tour[1:]]), True).argmax()]

    forwards = up_to_a_masked_arc(naive(costs, pairs, stages), costs)
    assert order(values, mask)[: len(forwards)] == forwards
    backwards = up_to_a_masked_arc(naive(costs.T, pairs[:, ::-1], -stages), costs.T)
    assert [0, *order(np.asfortranarray(values), mask)[:0:-1]][: len(backwards)] == backwards


@pytest.mark.parametrize("dtype", [int, object, np.float16, ">i4"])
def test_without_time_or_with_unusual_numbers_it_still_keeps_the_precedences(dtype):
    stopping = StoppingCriterion(time_limit=0 if dtype is int else None)
    costs = np.arange(25)[::-1].reshape(5, 5).astype(dtype)
    assert nearest_neighbour(costs, stopping, precedences=[(3, 1)]) == [0, 2, 3, 1, 4]


def test_the_order_lacks_a_cycle_of_precedences_and_what_follows_it():
    pairs = [(1, 2), (2, 1), (2, 4)]
    assert nearest_neighbour(np.ones((5, 5)), StoppingCriterion(), precedences=pairs) == [0, 3]
