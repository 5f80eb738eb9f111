from threading import Thread

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import memetsp
from instances.synthetic import KINDS, generate
from memetsp.algorithms import Auto, EdgeAssembly, Memetic, context, head_start, run
from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.portfolio import Portfolio
from memetsp.core.bounds.assignment import Assignment
from memetsp.core.search import Search
from tests.core.cases import cost_of, matrices, matrix, optimum

SMALL = [
    Auto(),
    Memetic(population=20),
    Memetic(population=20, restart="classic"),
    EdgeAssembly(population=20),
]


def finished(algorithm, costs, **limits):
    search = Search(costs, **limits)
    run(algorithm, search)
    assert search.best_cost == cost_of(costs, search.best_tour())
    return search


@settings(max_examples=15)
@given(matrices(13, 16))
def test_past_its_dynamic_programme_autos_search_keeps_a_valid_bound_and_then_proves_the_optimum(costs):
    best = optimum(costs)
    search = Search(costs)
    Portfolio(context.Context(search, endless=False)).run_until_stagnation(4)
    assert search.lower_bound <= best == search.best_cost
    assert finished("auto", costs).lower_bound == best


def test_a_proof_of_20_stops_needs_no_linear_programme(monkeypatch):
    monkeypatch.setattr("memetsp.exact.prove", None)
    search = Search(generate("clustered", 20, 1))
    run("eax", search, prove=True)
    assert search.stop_reason == "optimal"


@pytest.mark.parametrize("algorithm", SMALL)
def test_a_proof_solves_the_assignment_once(algorithm, monkeypatch):
    made = []
    monkeypatch.setattr(context, "Assignment", lambda search: made.append(search) or Assignment(search))
    search = Search(generate("near-symmetric", 50))
    run(algorithm, search, prove=True)
    assert (search.stop_reason, made) == ("optimal", [search])


@given(matrices(1, 9), st.sampled_from(SMALL[1:]))
def test_the_papers_algorithms_keep_valid_bounds_at_every_small_size(costs, algorithm):
    search = finished(algorithm, costs)
    assert search.lower_bound <= optimum(costs) <= search.best_cost


@settings(max_examples=40)
@given(matrices(14, 70), st.sampled_from(SMALL), st.integers(0, 900))
def test_a_limit_in_work_is_met_exactly(costs, algorithm, limit):
    search = finished(algorithm, costs, max_iterations=limit)
    assert search.stop_reason == "optimal" or (search.stop_reason, search.iterations) == (
        "max_iterations",
        limit,
    )


@pytest.mark.parametrize("kind", ["near-symmetric", "streets"])
@pytest.mark.parametrize("algorithm", [Auto(), Memetic(population=40), EdgeAssembly(population=40)])
def test_the_tour_is_the_same_for_any_number_of_threads(algorithm, kind, monkeypatch):
    costs, started, start = generate(kind, 300, 5), [], Thread.start
    monkeypatch.setattr(Thread, "start", lambda thread: started.append(thread) or start(thread))
    one, three = (finished(algorithm, costs, max_iterations=1500, threads=k, seed=3) for k in (1, 3))
    assert started
    assert (one.best_tour(), one.lower_bound) == (three.best_tour(), three.lower_bound)


def test_a_proof_on_several_threads_keeps_its_bound_below_every_tour():
    costs = generate("streets", 220, 3)
    cut_short = memetsp.solve(costs, prove=True, threads=3, time_limit=1)
    assert cut_short.lower_bound <= min(cut_short.cost, memetsp.solve(costs, max_iterations=3000).cost)


@pytest.mark.parametrize("kind", KINDS)
def test_auto_ends_by_itself_at_the_optimum_that_the_prover_confirms(kind):
    costs = generate(kind, 40, 11)
    assert memetsp.solve(costs).cost == memetsp.solve(costs, prove=True).lower_bound


@pytest.mark.parametrize("algorithm", ["auto", "ma", "eax"])
@pytest.mark.parametrize("limit", [0, 0.002, 0.01, 0.03])
def test_a_limit_that_falls_inside_the_set_up_leaves_a_tour(algorithm, limit):
    search = finished(algorithm, matrix("plane", 1000, 1), time_limit=limit, threads=2)
    assert search.stop_reason == "time_limit"


def test_capped_recombinations_are_counted():
    costs = matrix("ties", 80, 0) + matrix("plane", 80, 0) // 200
    capped, free = (
        finished(Memetic(population=30, node_cap=cap), costs, max_iterations=300) for cap in (1, 10**9)
    )
    assert capped.capped_recombinations > 0 == free.capped_recombinations


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        (Memetic, "population", 1),
        (Memetic, "restart", "never"),
        (Memetic, "mutation", 1.5),
        (Memetic, "tournament", 2.5),
        (Memetic, "zhang", "no"),
        (EdgeAssembly, "children", 0),
        (EdgeAssembly, "neighbours", float("nan")),
        (Auto, "patience", -1),
    ],
)
def test_a_bad_parameter_is_named(kind, name, value):
    with pytest.raises(memetsp.InputError, match=name):
        kind(**{name: value})


@pytest.mark.parametrize(("kind", "has_head_start"), [("near-symmetric", True), ("uniform", False)])
def test_a_huge_nearly_symmetric_problem_gets_a_fair_tour_before_its_assignment(
    kind, has_head_start, monkeypatch
):
    monkeypatch.setattr(policy, "HUGE", 200)
    monkeypatch.setattr(head_start, "HUGE", 200)
    costs, costs_before = generate(kind, 200, 3), []
    monkeypatch.setattr(context, "Assignment", lambda s: costs_before.append(s.best_cost) or Assignment(s))
    search = finished("auto", costs, max_iterations=500)
    assert (costs_before[0] < 1.05 * search.best_cost) == has_head_start
