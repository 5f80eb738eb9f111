import pytest

import memetsp
from instances.synthetic import generate
from memetsp.algorithms.auto.regions import Regions
from memetsp.algorithms.context import Context
from memetsp.core.search import Search
from tests.core.cases import KINDS, cost_of, matrix

ONE_WAY, SYMMETRIC = 10, 0  # skews


def improved(costs, skew, slots, **settings):
    """The search after regions have worked on the nearest-neighbour tour, and what that tour cost."""
    context = Context(Search(costs, **settings), endless=True)
    context.offer_nearest_neighbour()
    before = context.search.best_cost
    Regions(context).improve(slots, skew, restart=0)
    context.threads.dismiss()
    assert context.search.best_cost == cost_of(costs, context.search.best_tour())
    return context.search, before


@pytest.mark.parametrize(("kind", "skew"), [("streets", ONE_WAY), ("near-symmetric", SYMMETRIC)])
def test_regions_alone_bring_a_poor_tour_near_the_bound_of_a_whole_solve(kind, skew):
    costs = generate(kind, 200, 1)
    bound = memetsp.solve(costs, memetsp.Auto(patience=0)).lower_bound
    search, before = improved(costs, skew, 6000)
    assert before > 1.15 * bound and search.best_cost < 1.03 * bound


@pytest.mark.parametrize("skew", [ONE_WAY, SYMMETRIC])
@pytest.mark.parametrize("kind", KINDS)
def test_any_costs_leave_a_tour_that_is_no_worse_and_no_bound(kind, skew):
    search, before = improved(matrix(kind, 200, 3), skew, 1, max_iterations=200)
    assert search.best_cost <= before and search.lower_bound == -(2**58)


def test_the_tour_and_the_work_are_the_same_for_any_number_of_threads():
    costs = generate("near-symmetric", 400, 2)
    one, three = (improved(costs, SYMMETRIC, 10**6, max_iterations=1500, threads=k)[0] for k in (1, 3))
    assert (one.best_tour(), one.iterations) == (three.best_tour(), three.iterations)
    assert one.iterations == 1500


def test_a_time_limit_ends_the_regions_on_every_thread():
    search, _ = improved(generate("streets", 400, 2), ONE_WAY, 10**9, time_limit=0.05, threads=3)
    assert search.stop_reason == "time_limit"
