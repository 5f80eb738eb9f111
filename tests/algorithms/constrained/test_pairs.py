"""Problems in which pairs are the main rule, for which the population has its own ways."""

from dataclasses import replace

import numpy as np
import pytest

import memetsp
from memetsp.algorithms.constrained import policy, run
from memetsp.algorithms.constrained.exact_search import ExactSearch
from memetsp.algorithms.constrained.relaxation import PlainRelaxation
from memetsp.algorithms.constrained.selection import Clearing
from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.problem import NEVER, ConstrainedProblem
from memetsp.core.constrained.search import ConstrainedSearch
from tests.core.constrained.cases import day_of, loose_network, no_limit, pairs_on_a_plane, tour_of


def solved(problem, prove=False, **settings):
    search = ConstrainedSearch(problem, **settings)
    run(search, prove=prove)
    return search


def with_more_rules(problem, seed):
    """Uphill costs more. Then, by the seed's bits: missing arcs, a deadline, and chains of precedences."""
    rng, n = np.random.default_rng(seed), problem.n
    problem = replace(problem, costs=problem.costs + rng.integers(0, 30, (n, n)))
    if seed & 1:
        problem = replace(problem, usable=rng.random((n, n)) > 0.2)
    if seed & 2:
        latest = np.r_[120 * n, np.full(n - 1, NEVER)]
        problem = replace(problem, times=problem.costs.T.copy(), earliest=0 * latest, latest=latest)
    if seed & 4:
        problem = replace(problem, precedences=[*problem.pairs, *((k, k + 1) for k in range(2, n // 8, 2))])
    return problem


def test_only_pairs_on_a_map_count_as_paired():
    problem = pairs_on_a_plane(81)
    costs = np.random.default_rng(0).integers(0, 1000, (81, 81))
    windows = {"times": problem.costs, "earliest": np.arange(81), "latest": np.full(81, NEVER)}
    assert loose_network(problem).is_paired
    for change in {"costs": costs + costs.T}, {"precedences": problem.pairs[:10]}, windows:
        assert not loose_network(replace(problem, **change)).is_paired


@pytest.mark.parametrize("seed", range(8))
def test_every_child_keeps_the_precedences_and_knows_its_cost(seed):
    problem = with_more_rules(pairs_on_a_plane(101, seed), seed)
    network, day, tours = loose_network(problem), day_of(problem), []
    assert network.is_paired
    for number in range(60):
        annealing = Annealing(network, no_limit(), number)
        if number < 5:
            annealing.start_by_insertion()
        else:
            annealing.start_as_child(tours[-5], tours[number % 5])
        annealing.run(number % 2 * 10, 4.0, 0.05)
        tour = annealing.best
        afresh = tour_of(network, tour.vertices())
        assert sorted(tour.vertices()) == list(range(101))
        assert day.in_order(np.array([tour.vertices()]))[0]
        assert (tour.reduced_cost, tour.warp, tour.finish) == (
            afresh.reduced_cost,
            afresh.warp,
            afresh.finish,
        )
        tours.append(tour)


@pytest.fixture
def population_alone(monkeypatch):
    """A list that holds the number of each restart under pairs."""
    monkeypatch.setattr(ExactSearch, "advance", lambda *_: None)
    monkeypatch.setattr(PlainRelaxation, "solve", lambda *_: None)
    monkeypatch.setattr(policy, "MERGED", ())
    restarts, restart = [], Clearing.restart
    monkeypatch.setattr(Clearing, "restart", lambda self, k: restarts.append(k) or restart(self, k))
    return restarts


def test_the_population_finds_what_the_exact_search_proves(request):
    problem = with_more_rules(pairs_on_a_plane(25, seed=3), seed=0)
    proof = solved(problem, prove=True)
    restarts = request.getfixturevalue("population_alone")
    assert proof.stop_reason == "optimal"
    assert solved(problem, max_iterations=3000).best_cost == proof.best_cost
    assert restarts


def test_on_a_line_the_population_picks_up_outwards_and_delivers_on_the_way_back(population_alone):
    places = np.r_[0, np.random.default_rng(0).integers(1, 10_000, 150)]
    problem = ConstrainedProblem(abs(places[:, None] - places), precedences=np.arange(1, 151).reshape(-1, 2))
    assert solved(problem, max_iterations=1000).best_cost == 2 * places.max()
    assert population_alone


def test_fixed_work_gives_the_same_tour_on_any_number_of_threads_and_under_any_time_limit():
    problem = with_more_rules(pairs_on_a_plane(121), seed=2)
    one = solved(problem, max_iterations=6000)
    other = solved(problem, max_iterations=6000, threads=3, time_limit=600)
    assert one.restarts
    assert (one.best_tour(), one.iterations) == (other.best_tour(), other.iterations)


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize(
    "rules", [{"fixed_arcs": [(3, 8), (10, 21), (21, 5)]}, {"finish_by": 20_000}, {"minimize": "finish"}]
)
def test_pairs_hold_beside_other_rules(population_alone, closed, rules):
    problem = pairs_on_a_plane(91)
    result = memetsp.solve(
        problem.costs, closed=closed, start=0, pairs=problem.pairs.tolist(), max_iterations=1500, **rules
    )
    day = replace(day_of(problem), closed=closed, fixed_arcs=rules.get("fixed_arcs", []))
    order = np.array([result.tour])
    assert population_alone
    assert day.in_order(order)[0]
    assert result.cost == day.values(order)[0] < 20_000


def test_a_long_first_tour_is_as_good_as_if_all_places_had_been_tried():
    problem = pairs_on_a_plane(1201)
    idle_window = {"times": 0 * problem.costs, "earliest": np.arange(1201), "latest": np.full(1201, NEVER)}
    totals = {}
    for network in loose_network(problem), loose_network(replace(problem, **idle_window)):
        annealings = [Annealing(network, no_limit(), seed) for seed in range(8)]
        for annealing in annealings:
            annealing.start_by_insertion()
        totals[network.is_paired] = sum(annealing.best.reduced_cost for annealing in annealings)
    assert totals[True] < 1.02 * totals[False]
