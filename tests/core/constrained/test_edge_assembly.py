import numpy as np

from memetsp.core.constrained.edge_assembly import EdgeAssembly
from memetsp.core.constrained.problem import ConstrainedProblem
from tests.core.constrained.cases import loose_network, tour_of


def children_of(costs, receiver, donor, seed=0):
    network = loose_network(ConstrainedProblem(costs))
    return EdgeAssembly(tour_of(network, receiver), tour_of(network, donor)).children(seed)


def test_each_child_is_a_tour_and_adds_what_was_predicted():
    count = 0
    for seed in range(200):
        rng, n = np.random.default_rng(seed), 4 + seed % 30
        costs = rng.integers(0, 100, (n, n))
        receiver, donor = ([0, *(1 + rng.permutation(n - 1)).tolist()] for _ in range(2))
        for child, added in children_of(costs, receiver, donor, seed):
            assert (child[0], sorted(child)) == (0, list(range(n)))
            assert (
                costs[child, np.roll(child, -1)].sum() == costs[receiver, np.roll(receiver, -1)].sum() + added
            )
            count += 1
    assert count > 300


def test_a_swap_and_a_reversal_of_the_donor_are_inherited_one_at_a_time():
    costs = np.random.default_rng(0).integers(0, 100, (16, 16))
    start, end = list(range(8)), list(range(8, 16))
    swapped, turned = [0, 1, 4, 5, 6, 2, 3, 7], [8, 9, 14, 13, 12, 11, 10, 15]
    children = [child for child, _ in children_of(costs, start + end, swapped + turned)]
    assert sorted(children) == [start + turned, swapped + end]


def test_equal_parents_have_no_child():
    assert children_of(np.ones((6, 6), np.int64), range(6), range(6)) == []
