import numpy as np

from memetsp.core.constrained.timed_tour import TimedTour
from tests.core.constrained.cases import draw_problem, loose_network, tour_of


def warp_and_finish(problem, order):
    time, warp = int(problem.earliest[0]), 0
    for tail, head in zip(order, [*order[1:], 0], strict=True):
        time += problem.times[tail, head] * problem.usable[tail, head]
        time = max(time, problem.earliest[head]) if head else time
        warp += max(time - problem.latest[head], 0)
        time = min(time, problem.latest[head])
    return warp, time


def test_the_warp_is_what_a_vehicle_that_goes_back_in_time_would_add_up():
    problems = [problem for seed in range(60) if (problem := draw_problem(seed, 15)).times is not None]
    for seed, problem in enumerate(problems):
        order = [0, *(1 + np.random.default_rng(seed).permutation(14)).tolist()]
        tour = TimedTour(loose_network(problem))
        tour.load(order)
        assert (tour.warp, tour.finish) == warp_and_finish(problem, order)


def test_the_distance_counts_the_arcs_that_the_other_tour_lacks():
    network = loose_network(draw_problem(0, 6))
    one, other = TimedTour(network), TimedTour(network)
    one.load([0, 1, 2, 3, 4, 5])
    other.load([0, 3, 4, 1, 2, 5])
    assert (one.distance(other), one.distance(one)) == (3, 0)


def test_the_displacement_is_the_mean_difference_of_positions():
    network = loose_network(draw_problem(0, 6))
    one, other = [0, 1, 2, 3, 4, 5], [0, 3, 5, 1, 2, 4]
    differences = np.argsort(one) - np.argsort(other)
    assert tour_of(network, one).displacement(tour_of(network, other)) == np.abs(differences).mean()
