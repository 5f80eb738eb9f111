import math

import pytest

from memetsp.core.constrained.beam import Beam
from tests.core.constrained.cases import NO_CEILING, larger_cases, networks, no_limit, small_cases, value_of


def test_a_beam_that_drops_nothing_proves_the_optimum_or_that_there_is_no_tour():
    for problem, network, optimum in networks(small_cases() + larger_cases()):
        width = 20_000 if problem.n > 8 else 999
        tour, bound = Beam(network, network.graph, no_limit(), width, NO_CEILING, 0.3).run()
        if optimum == math.inf:
            assert (tour, bound) == (None, NO_CEILING)
        else:
            assert value_of(problem, tour) == bound == optimum


@pytest.mark.parametrize("width", [1, 2, 7])
def test_a_narrow_beam_gives_a_valid_bound_and_only_feasible_tours(width):
    for problem, network, optimum in networks(small_cases() + larger_cases()):
        tour, bound = Beam(network, network.graph, no_limit(), width, NO_CEILING, 1.0).run()
        assert bound <= optimum
        assert tour is None or value_of(problem, tour) < math.inf


def test_only_a_tour_below_the_ceiling_is_returned():
    for problem, network, optimum in networks(small_cases()):
        if optimum < math.inf:
            assert Beam(network, network.graph, no_limit(), 999, int(optimum), 0).run() == (None, optimum)
            tour, _ = Beam(network, network.graph, no_limit(), 999, int(optimum) + 1, 0).run()
            assert value_of(problem, tour) == optimum


def test_a_stopped_beam_claims_nothing():
    _, network, _ = next(networks(larger_cases()))
    stopping = no_limit()
    stopping.stop("interrupted")
    assert Beam(network, network.graph, stopping, 10, NO_CEILING, 0).run() == (None, None)
