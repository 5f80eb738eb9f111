import numpy as np

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.selection import Child, Clearing, clear
from memetsp.core.constrained.search import ConstrainedSearch
from tests.core.constrained.cases import loose_network, pairs_on_a_plane, tour_of

PROBLEM = pairs_on_a_plane(41)
NETWORK = loose_network(PROBLEM)


def random_tours(count):
    rng = np.random.default_rng(count)
    return [tour_of(NETWORK, [0, *(1 + rng.permutation(40)).tolist()]) for _ in range(count)]


def test_clearing_prefers_a_worse_tour_to_a_copy_of_a_better_one():
    best, second, third = sorted(random_tours(3))
    copy = tour_of(NETWORK, best.vertices())
    assert clear([third, best, copy, second], 1, 3) == [best, second, third]
    assert clear([third, best, copy, second], 1, 4) == [best, second, third, copy]


def test_the_radius_has_shrunk_to_nothing_when_the_limit_is_reached():
    search = ConstrainedSearch(PROBLEM, max_iterations=2 * policy.planned_steps(41, 0))
    clearing, members = Clearing(search, NETWORK), random_tours(6)
    clearing.restart(0)
    *most, last, very_last = min(members).vertices()
    twin = tour_of(NETWORK, [*most, very_last, last])

    def surviving_twins():
        selected = members.copy()
        clearing.select(selected, [Child(twin, (0, 1))])
        return sum(tour.displacement(twin) < 1 for tour in selected)

    assert surviving_twins() == 1
    search.count_iterations(search.iterations_left())
    assert surviving_twins() == 2
    assert not clearing.wants_restart()


def test_a_long_tour_is_bred_cooler_in_a_short_plan_than_in_a_long_one():
    problem = pairs_on_a_plane(701)
    clearing = Clearing(ConstrainedSearch(problem), loose_network(problem))
    clearing.restart(0)
    in_a_short_plan = clearing.breeding.child_temperature
    clearing.restart(4)
    assert in_a_short_plan < clearing.breeding.child_temperature == policy.PAIRED_BREEDING.child_temperature
