import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetsp.core.genetic.eax import Eax
from memetsp.core.genetic.exchanges import ExchangeTables
from memetsp.core.genetic.generations import Generations
from memetsp.core.tour import Tour
from tests.core.cases import arcs, cost_of, matrices, matrix, random_tours, relatives, seeds


def crossover(population, undirected=False, thorough=False):
    return Eax(population, 5, undirected, ExchangeTables(population) if thorough else None)


def children(population, undirected=False, thorough=False):
    """The tour and the foreseen cost of each child of the first two members."""
    parent = dict(arcs(population.vertices(0)))
    found = []
    for new_arcs, cost in crossover(population, undirected, thorough).children(0, 1):
        successor, tour = parent | new_arcs, [0]
        while len(tour) < len(parent):
            tour.append(successor[tour[-1]])
        found.append((tour, cost))
    return found


@given(matrices(4, 60), seeds, st.integers(0, 8), st.booleans(), st.booleans())
def test_each_child_is_a_tour_at_its_foreseen_cost(costs, seed, moves, undirected, thorough):
    population = relatives(costs, seed, moves)
    found = children(population, undirected, thorough)
    if not undirected:
        assert bool(found) == (population.vertices(0) != population.vertices(1))
    for tour, cost in found:
        assert cost == cost_of(costs, tour)


def test_only_the_undirected_crossover_sees_that_a_reversed_stretch_is_one_change():
    costs = matrix("plane", 20, 0)
    costs = np.triu(costs, 1) + np.triu(costs, 1).T
    population, lists = random_tours(costs, 2, 0)
    a = list(range(20))
    b = a[:5] + a[5:12][::-1] + a[12:]
    population.put(0, Tour(lists, a))
    population.put(1, Tour(lists, b[::-1]))
    assert children(population, undirected=True) == [(b, cost_of(costs, b))]


def dear_cycle_and_saving_join():
    """B's first exchange costs 10 and splits A, which an exchange that is in neither parent joins for -18."""
    a = list(range(60))
    b = a[:6] + a[36:51] + a[21:36] + a[6:21] + a[51:]
    costs = np.full((60, 60), 1000)
    costs[a, np.roll(a, -1)] = 10
    costs[5, 36] = costs[35, 6] = 15
    costs[12, 45] = costs[44, 13] = 1
    population, lists = random_tours(costs, 2, 0)
    population.put(0, Tour(lists, a))
    population.put(1, Tour(lists, b))
    return population, lists


def cost_after_a_generation(population, eax):
    generations = Generations(population, 30, 1, False, False)
    generations.cross(eax, generations.pair_off())
    generations.replace()
    return population.costs()[0]


@pytest.mark.parametrize("thorough", [False, True])
def test_only_thorough_merging_pays_for_a_dear_cycle_with_a_join_that_saves(thorough):
    population, _ = dear_cycle_and_saving_join()
    assert cost_after_a_generation(population, crossover(population, thorough=thorough)) == 600 - 8 * thorough


@pytest.mark.parametrize("swapped", [None, 12, 44, 55])
def test_a_members_table_keeps_the_joins_that_last_and_gains_those_of_its_new_edges(swapped):
    population, lists = dear_cycle_and_saving_join()
    eax, earlier = crossover(population, thorough=True), list(range(60))
    if swapped:
        earlier[swapped : swapped + 2] = swapped + 1, swapped
    population.put(0, Tour(lists, earlier))
    eax.children(0, 1)
    population.put(0, Tour(lists, range(60)))
    assert cost_after_a_generation(population, eax) == 592


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize("combined", [1, 2, 3])
def test_a_member_takes_as_many_independent_changes_as_it_may(combined, undirected):
    n = 40
    costs = np.abs(np.arange(n)[:, None] - np.arange(n))
    a = list(range(n))
    for at in (5, 15, 25):
        a[at : at + 4] = a[at + 2 : at + 4] + a[at : at + 2]
    population, lists = random_tours(costs, 2, 0)
    population.put(0, Tour(lists, a))
    population.put(1, Tour(lists, list(range(n))))
    generations = Generations(population, 30, combined, False, undirected)
    generations.cross(Eax(population, 5, undirected), generations.pair_off())
    generations.replace()
    assert population.costs()[0] == 2 * (n - 1) + 6 * (3 - combined)


@given(matrices(5, 80), seeds, st.integers(1, 4), st.booleans(), st.booleans())
def test_generations_never_worsen_a_member(costs, seed, combined, keep_diverse, undirected):
    population, _ = random_tours(costs, 6, seed)
    generations = Generations(population, 5, combined, keep_diverse, undirected)
    eax = crossover(population, undirected, thorough=keep_diverse)
    for _ in range(6):
        before = population.costs()
        generations.cross(eax, generations.pair_off())
        generations.replace()
        after = [cost_of(costs, population.vertices(member)) for member in range(6)]
        assert after == population.costs()
        assert all(new <= old for new, old in zip(after, before, strict=True))
        assert generations.record == min(after)
        assert generations.improved == sum(new < old for new, old in zip(after, before, strict=True))
