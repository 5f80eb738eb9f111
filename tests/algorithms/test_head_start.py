import pytest

from instances.synthetic import generate
from memetsp import solve
from memetsp.algorithms import head_start
from memetsp.algorithms.context import Context
from memetsp.core.search import Search
from memetsp.settings import OutOfTimeError


@pytest.mark.parametrize("kind", ["clustered", "streets", "families"])
def test_it_comes_near_the_best_tour_even_where_short_lists_stay_inside_clusters(kind, monkeypatch):
    costs = generate(kind, 800, 2)
    best, search = solve(costs, max_iterations=3000).cost, Search(costs)
    monkeypatch.setattr(head_start, "HUGE", 800)
    head_start.take_head_start(Context(search, endless=False))
    assert search.lower_bound <= best and search.best_cost < 1.06 * best


def test_it_gains_on_a_flow_shop_where_the_cheapest_arcs_all_enter_the_same_few_jobs(monkeypatch):
    search = Search(generate("flowshop", 800, 2))
    monkeypatch.setattr(head_start, "HUGE", 800)
    head_start.take_head_start(Context(search, endless=False))
    nearest_neighbour = search.history[1][1]
    assert 0.8 * search.best_cost < search.lower_bound < search.best_cost < 0.96 * nearest_neighbour


@pytest.mark.parametrize(
    "rules", [{}, {"closed": False}, {"closed": False, "start": 5, "fixed_arcs": [(1, 2)]}]
)
def test_random_costs_get_a_fair_tour_though_the_limit_falls_inside_their_copy(rules, monkeypatch):
    def run_out_of_time(*_):
        raise OutOfTimeError

    costs = generate("uniform", 1100, 2) / 100
    best = solve(costs, max_iterations=100, **rules).cost
    monkeypatch.setattr("memetsp.reduction.first_cycles._SECONDS_PER_CELL", 1)
    monkeypatch.setattr("memetsp.reduction.closed_tour.scaled_between_chains", run_out_of_time)
    assert solve(costs, time_limit=60, **rules).cost < 1.2 * best
