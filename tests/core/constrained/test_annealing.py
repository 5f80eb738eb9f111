import math

import numpy as np

from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.timed_tour import TimedTour
from tests.core.constrained.cases import (
    day_of,
    draw_problem,
    larger_cases,
    loose_network,
    networks,
    no_limit,
    small_cases,
    value_of,
)


def annealed(network, seed, steps):
    annealing = Annealing(network, no_limit(), seed)
    annealing.start_by_insertion()
    annealing.run(steps, 2.0, 0.05)
    return annealing.best


def test_annealing_alone_finds_the_optimum():
    for problem, network, optimum in networks(small_cases() + larger_cases()):
        if optimum < math.inf:
            best = min(annealed(network, seed, 3 * problem.n**2) for seed in range(3))
            assert value_of(problem, best.vertices()) == optimum


def test_every_start_keeps_the_precedences_and_what_annealing_reports_is_true_of_its_tour():
    for seed in range(40):
        problem = draw_problem(seed, 70)
        network = loose_network(problem)
        mended, child = Annealing(network, no_limit(), seed), Annealing(network, no_limit(), seed)
        mended.start_from([0, *range(69, 0, -1)])
        inserted = annealed(network, seed, 30)
        child.start_as_child(mended.best, inserted)
        child.run(30, 0.3, 0.05)
        for tour in (mended.best, inserted, child.best):
            assert sorted(tour.vertices()) == list(range(70))
            assert day_of(problem).in_order(np.array([tour.vertices()]))[0]
            afresh = TimedTour(network)
            afresh.load(tour.vertices())
            assert (tour.reduced_cost, tour.warp, tour.finish) == (
                afresh.reduced_cost,
                afresh.warp,
                afresh.finish,
            )
