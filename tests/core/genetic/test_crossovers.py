from collections import Counter

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from memetsp.core.genetic.adaptive import AdaptiveCrossover
from memetsp.core.genetic.crossover import CalledCrossover
from memetsp.core.genetic.directed_edge import DirectedEdgeCrossover
from memetsp.core.genetic.eax_crossover import EaxCrossover
from memetsp.core.genetic.optimal_recombination import OptimalRecombination
from memetsp.core.genetic.steady_state import SteadyState
from memetsp.core.tour import Tour
from tests.core.cases import arcs, cost_of, matrices, matrix, random_tours, relatives, seeds
from tests.core.genetic.test_eax import children

SINGLE = [lambda p: OptimalRecombination(p, 1000), lambda p: EaxCrossover(p, 3, 5), DirectedEdgeCrossover]
ALL = [
    *SINGLE,
    lambda p: AdaptiveCrossover(p, [make(p) for make in SINGLE]),
    lambda p: CalledCrossover(p, lambda a, b: a[:2] + [v for v in b if v not in a[:2]]),
]


@given(matrices(3, 40), seeds, st.sampled_from(ALL), st.booleans())
def test_members_stay_tours_at_their_stated_cost_under_every_crossover(costs, seed, make, crowding):
    population, _ = random_tours(costs, 5, seed)
    evolution = SteadyState(make(population), 1, 0.5, False, crowding)
    for _ in range(20):
        evolution.evolve(3)
    assert population.costs() == [cost_of(costs, population.vertices(member)) for member in range(5)]


def is_one_cycle_away(tour, a, b):
    """A join may also bring in B's arcs alone, but they then make a second AB-cycle."""
    new, before = dict(arcs(tour) - arcs(a)), {head: tail for tail, head in arcs(a)}
    cycle = [min(new)] if new and new.items() <= arcs(b) else []
    while cycle and before[new[cycle[-1]]] != cycle[0]:
        cycle.append(before[new[cycle[-1]]])
    return len(cycle) == len(new)


@given(matrices(4, 40, ["uniform", "huge"]), seeds, st.integers(0, 8))
@example(matrix("uniform", 25, 8193), 100, 4)
@example(matrix("huge", 8, 8), 8, 8)
def test_edge_assembly_gives_parent_a_or_a_cheaper_child_of_one_cycle(costs, seed, moves):
    population = relatives(costs, seed, moves)
    a, b = population.vertices(0), population.vertices(1)
    crossover, brood = EaxCrossover(population, 30, 5), children(population)
    crossover.cross(0, 1)
    child = crossover.child.vertices()
    assert child == a or cost_of(costs, child) < cost_of(costs, a)
    # Under a limit on the cost, joins are sought less far, so the child may have others than the brood's.
    changes = [len(arcs(tour) - arcs(a)) for tour, _ in brood]
    assert len(arcs(child) - arcs(a)) <= 3 * max(changes, default=0)
    assert child == a or not is_one_cycle_away(child, a, b) or child in [tour for tour, _ in brood]
    without_joins = [cost for tour, cost in brood if is_one_cycle_away(tour, a, b)]
    assert crossover.child.cost == cost_of(costs, child) <= min([cost_of(costs, a), *without_joins])


def is_walk_on_parents(costs, tour, a, b):
    """Whether it leaves the parents' arcs only where both lead back, and then by the cheapest way out."""
    followers = [dict(arcs(a)), dict(arcs(b))]
    inside_paths = {head for _, head in arcs(a) & arcs(b)}
    for place in range(1, len(tour)):
        tail, head, left = tour[place - 1], tour[place], set(tour[place:])
        offered = {follower[tail] for follower in followers} & left
        if offered and head not in offered:
            return False
        if not offered and costs[tail, head] > min(costs[tail, v] for v in left - inside_paths):
            return False
    return True


@given(matrices(4, 20), seeds, st.integers(0, 8))
def test_a_directed_edge_child_keeps_common_arcs_and_takes_foreign_ones_only_when_stuck(costs, seed, moves):
    population = relatives(costs, seed, moves)
    a, b = population.vertices(0), population.vertices(1)
    crossover = DirectedEdgeCrossover(population)
    crossover.cross(0, 1)
    child = crossover.child.vertices()
    assert crossover.child.cost == cost_of(costs, child)
    assert arcs(a) & arcs(b) <= arcs(child)
    entries = [k for k in range(len(a)) if (child[k - 1], child[k]) not in arcs(a) & arcs(b)]
    assert a == b or any(is_walk_on_parents(costs, child[k:] + child[:k], a, b) for k in entries)


def test_directed_edge_children_take_from_both_parents_alike():
    population, _ = random_tours(matrix("uniform", 40, 0), 2, 0)
    crossover, taken = DirectedEdgeCrossover(population), Counter()
    for _ in range(200):
        crossover.cross(0, 1)
        taken.update(
            {p: len(arcs(crossover.child.vertices()) & arcs(population.vertices(p))) for p in (0, 1)}
        )
    assert taken[0] == pytest.approx(taken[1], rel=0.1)


def adapt(crossover, crossings):
    for _ in range(crossings):
        crossover.cross(0, 1)
    return crossover.shares()


def test_the_adaptive_crossover_moves_its_work_to_whichever_pays_now():
    n = 30
    costs, ring = np.full((n, n), 10), list(range(n))
    costs[3, 5] = 0
    population, lists = random_tours(costs, 50, 0)
    population.put(0, Tour(lists, ring))
    population.put(1, Tour(lists, ring))
    cheaper = [*ring[:4], 5, 4, *ring[6:]]
    paying = [0]
    rivals = [CalledCrossover(population, lambda a, b, k=k: cheaper if k in paying else a) for k in range(3)]
    crossover = AdaptiveCrossover(population, rivals)
    for paying[0] in (1, 2, 0):
        shares = adapt(crossover, 600)
        assert shares[paying[0]] > 0.8 and min(shares) > 0.03


@pytest.mark.parametrize("first", [0, 1])
def test_of_two_crossovers_with_the_same_child_the_adaptive_one_prefers_that_with_less_work(first):
    n = 30
    costs, ring = np.full((n, n), 10), list(range(n))
    costs[3, 5], costs[13, 15] = 0, 0
    population, lists = random_tours(costs, 50, 0)
    population.put(0, Tour(lists, [*ring[:4], 5, 4, *ring[6:]]))
    population.put(1, Tour(lists, [*ring[:14], 15, 14, *ring[16:]]))
    rivals = [OptimalRecombination(population, 1000), EaxCrossover(population, 30, 5)][:: 1 - 2 * first]
    shares = adapt(AdaptiveCrossover(population, rivals), 600)
    for rival in rivals:
        rival.cross(0, 1)
        assert rival.child.cost == 10 * n - 20
    assert rivals[0].work != rivals[1].work
    assert shares[rivals[1].work < rivals[0].work] > 0.8


@settings(max_examples=40)
@given(matrices(5, 20), seeds)
def test_under_crowding_a_child_replaces_the_parent_that_it_is_more_like_unless_it_is_worse(costs, seed):
    population, _ = random_tours(costs, 4, seed)
    rng, calls = np.random.default_rng(seed), []

    def mix(a, b):
        kept = a[: rng.integers(1, len(a))]
        calls.append((a, b, kept + [v for v in b if v not in kept]))
        return calls[-1][2]

    evolution = SteadyState(CalledCrossover(population, mix), 1, 0, False, True)
    for _ in range(15):
        expected = [population.vertices(member) for member in range(4)]
        evolution.evolve(1)
        a, b, child = calls[-1]
        nearer = max(a, b, key=lambda parent: len(arcs(parent) & arcs(child)))
        if cost_of(costs, child) <= cost_of(costs, nearer):
            expected[expected.index(nearer)] = child
        assert sorted(population.vertices(member) for member in range(4)) == sorted(expected)
