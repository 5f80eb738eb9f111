import numpy as np
import pytest
from hypothesis import given

import memetsp
from instances.synthetic import generate
from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.relaxation import SymmetricRelaxation, asymmetry
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.population import Population
from memetsp.core.numbering import Numbering
from memetsp.core.search import Search
from memetsp.core.symmetric.relaxation import RelaxedInitialiser
from memetsp.core.work_queue import WorkQueue
from tests.core.cases import cost_of, matrices, optimum, seeds


def relaxed(costs, seed):
    """Odd seeds renumber the lists."""
    search = Search(costs, seed=seed)
    search.offer(np.random.default_rng(seed).permutation(len(costs)).tolist())
    lists = lists_by_cost(search, 6)
    if seed % 2:
        lists.renumber(Numbering(search))
    return search, lists, SymmetricRelaxation(search, lists).graph(0)


@given(matrices(11, 13), seeds)
def test_its_bound_holds_for_any_costs(costs, seed):
    assert relaxed(costs, seed)[0].lower_bound <= optimum(costs)


@given(matrices(11, 60), seeds)
def test_its_members_are_tours_at_their_true_costs(costs, seed):
    search, lists, graph = relaxed(costs, seed)
    if graph and not search.finished():
        population = Population(lists, 3)
        RelaxedInitialiser(population, graph).build(WorkQueue(search, 0, 3))
        assert population.costs() == [cost_of(costs, population.vertices(member)) for member in range(3)]


def test_the_closing_arc_of_a_path_is_no_asymmetry():
    costs = generate("symmetric", 30, 0)
    assert asymmetry(Search(costs + np.tri(30, dtype=costs.dtype) * costs)) > 0.5
    costs[29, 0] = 0
    assert asymmetry(Search(costs)) == 0


@pytest.mark.parametrize("n", [100, 250])
def test_its_first_population_does_better_than_one_without_it(n, monkeypatch):
    def total():
        problems = (generate("near-symmetric", n, seed) for seed in range(6))
        return sum(memetsp.solve(costs, seed=0, max_iterations=1).cost for costs in problems)

    with_it = total()
    monkeypatch.setattr(policy, "MOST_ASYMMETRY", 0)
    monkeypatch.setattr(policy, "KICKS_PER_MEMBER", dict.fromkeys(policy.KICKS_PER_MEMBER, 0))
    assert with_it < total()


def test_threads_do_not_change_the_tour():
    costs = generate("near-symmetric", 400, 1)
    one, two = (memetsp.solve(costs, seed=2, max_iterations=1500, threads=k) for k in (1, 2))
    assert (list(one.tour), one.lower_bound) == (list(two.tour), two.lower_bound)
