import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from memetsp.core.search import Search
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.eax import SymmetricEax
from memetsp.core.symmetric.generations import SymmetricGenerations
from memetsp.core.symmetric.graph import Graph
from memetsp.core.symmetric.lin_kernighan import LinKernighan
from memetsp.core.symmetric.population import SymmetricInitialiser, SymmetricPopulation
from memetsp.core.work_queue import WorkQueue
from tests.core.cases import cost_of, edges, optimum, seeds
from tests.core.symmetric.cases import climbed, symmetric_matrices, symmetric_matrix


def run_generation(generations, crossover, temperature=0):
    generations.cross(crossover, generations.pair_off(temperature))
    generations.replace()


def true_costs(costs, population):
    return [cost_of(costs, population.vertices(member)) for member in range(population.size)]


@given(symmetric_matrices(9, 80), seeds)
def test_local_search_leaves_a_tour_that_is_the_same_or_cheaper(costs, seed):
    _, graph = climbed(costs, seed, steps=seed % 20)
    assume(graph)
    before = np.random.default_rng(seed + 1).permutation(len(costs)).tolist()
    after = LinKernighan(graph).improved(before)
    assert cost_of(costs, after) < cost_of(costs, before) or edges(after) == edges(before)


def test_local_search_untangles_any_tour_of_a_circle():
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    costs = np.rint(1e4 * abs(np.exp(1j * angles)[:, None] - np.exp(1j * angles))).astype(np.int64)
    order = np.random.default_rng(0).permutation(60)
    costs = np.ascontiguousarray(costs[order][:, order])
    chains = LinKernighan(climbed(costs, 0)[1])
    for seed in range(10):
        tour = chains.improved(np.random.default_rng(seed).permutation(60).tolist())
        assert edges(tour) == edges(order.argsort().tolist())


@given(symmetric_matrices(9, 150), seeds, st.booleans(), st.sampled_from([0, 1, 100]))
def test_members_stay_tours_at_their_stated_costs_and_never_get_dearer(costs, seed, is_random, temperature):
    search, graph = climbed(costs, seed)
    assume(graph)
    population, rng = SymmetricPopulation(graph, 5), np.random.default_rng(seed)
    SymmetricInitialiser(population).build(WorkQueue(search, 0, 5))
    for member in range(4 if is_random else 0):
        population.put(member, rng.permutation(len(costs)).tolist())
    population.offer_best()
    generations, crossover = SymmetricGenerations(population), SymmetricEax(population)
    for _ in range(6):
        before = population.costs()
        assert before == true_costs(costs, population)
        run_generation(generations, crossover, temperature)
        assert all(new <= old for new, old in zip(population.costs(), before, strict=True))
    assert search.best_cost == cost_of(costs, search.best_tour()) <= generations.record


def test_a_member_takes_two_separate_gains_of_its_partner_at_once():
    ring, costs = list(range(60)), np.full((60, 60), 100)
    costs[ring, np.roll(ring, -1)] = costs[np.roll(ring, -1), ring] = 1
    order = np.random.default_rng(0).permutation(60)
    costs, ring = np.ascontiguousarray(costs[order][:, order]), order.argsort().tolist()
    ascent = OneTreeAscent(Search(costs), None, 8)
    ascent.climb(1)
    population = SymmetricPopulation(Graph(ascent), 2)
    population.put(0, ring[:5] + ring[5:15][::-1] + ring[15:30] + ring[30:40][::-1] + ring[40:])
    population.put(1, ring[:45] + ring[45:55][::-1] + ring[55:])
    run_generation(SymmetricGenerations(population), SymmetricEax(population))
    assert population.costs() == [60, 60]


def test_crossing_random_tours_finds_the_optimum_of_a_small_problem():
    costs = symmetric_matrix("plane", 15, 3)
    search, graph = climbed(costs, 0)
    population, rng = SymmetricPopulation(graph, 40), np.random.default_rng(0)
    for member in range(40):
        population.put(member, rng.permutation(15).tolist())
    generations, crossover = SymmetricGenerations(population), SymmetricEax(population)
    for _ in range(15):
        run_generation(generations, crossover)
    assert search.best_cost == optimum(costs)
