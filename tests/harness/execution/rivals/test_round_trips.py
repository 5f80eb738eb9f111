from itertools import permutations

import numpy as np
import pytest

from harness.execution.job import Job
from harness.execution.rivals import lkh, solve_with_rival, why_unfit
from harness.execution.rivals.round_trip import whole_matrix
from harness.execution.solver_output import SolverOutput
from harness.planning.algorithms import LKH_PLAIN_SETTINGS, algorithm_named
from memetsp import Instance
from tests.harness.samples import matrix, optimum, tour_cost

pytest.importorskip("elkai")
MISSING = np.eye(8, k=2, dtype=bool) | np.eye(8, k=-3, dtype=bool)
KINDS = {
    "plain": matrix(8),
    "symmetric": matrix(8) + matrix(8).T,
    "large": matrix(8) * 10_000,
    "big numbers": np.where(MISSING, 999_999_999, matrix(8)),
    "missing arcs": np.ma.masked_array(np.where(MISSING, 0, matrix(8)), MISSING),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", [*LKH_PLAIN_SETTINGS, "ortools"])
def test_a_rival_stops_at_the_optimum_that_brute_force_finds(worker, name, kind):
    best = optimum(np.ma.filled(KINDS[kind], 10**12))
    run = worker.run(Job(algorithm_named(name), 7, 20.0, best), Instance(KINDS[kind]))
    assert (run.error, run.cost, run.stop_reason) == (None, best, "target")


@pytest.mark.parametrize("name", ["lkh-tuned", "ortools"])
def test_a_rival_with_no_target_ends_at_its_time_limit(worker, name):
    run = worker.run(Job(algorithm_named(name), 7, 0.05), Instance(matrix(30)))
    assert (run.error, run.stop_reason, len(run.tour)) == (None, "time_limit", 30)


def test_one_run_of_lkh_leaves_nothing_behind_that_changes_the_next(worker):
    def tour(name, costs):  # with so many equal costs, the tour depends on every random choice
        return worker.run(Job(algorithm_named(name), 3, 20.0, len(costs)), Instance(costs)).tour

    costs = np.random.default_rng(0).integers(1, 3, (40, 40))
    first = tour("lkh-default", costs)
    tour("lkh-tuned", costs[:30, :30])
    assert tour("lkh-default", costs) == first != []


def test_lkh_is_timed_to_its_first_tour_below_the_target_though_it_runs_on(monkeypatch):
    calls, call = [], lkh.call_lkh

    def counted(text, parameters):
        output = call(text, parameters)
        calls.append((parameters["OPTIMUM"], tour_cost(costs, output.tour)))
        return SolverOutput(output.tour, seconds=10 - len(calls))

    costs, weak = matrix(60), {"MAX_CANDIDATES": 3, "MOVE_TYPE": 3, "MAX_TRIALS": 30, "SUBGRADIENT": "NO"}
    first_trial = tour_cost(
        costs, lkh.Lkh(Instance(costs), "cost").solve(weak | {"MAX_TRIALS": 1}, 1, 60, None).tour
    )
    monkeypatch.setattr(lkh, "call_lkh", counted)
    output = lkh.Lkh(Instance(costs), "cost").solve(weak, 1, 60, target=10**6)
    assert calls[-1] == (first_trial, first_trial)
    assert output.seconds == 10 - len(calls)
    assert tour_cost(costs, output.tour) < first_trial


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        (matrix(8) / 7, "whole numbers"),
        (matrix(8) - 500, "from 0 up"),
        (matrix(8) + 2**24, "16,777,216"),
        (np.where(MISSING, 2**24 + 1, matrix(8) * 5000), "16,777,216"),  # dear arcs that a best tour may use
        (np.ma.masked_array(matrix(8) * 5000, MISSING), "16,777,216"),
    ],
)
def test_costs_that_lkh_would_not_get_exactly_are_refused(costs, cause):
    assert cause in why_unfit("lkh", Instance(costs), "cost")


@pytest.mark.parametrize(("kind", "problem_type"), [("symmetric", "TSP"), ("plain", "ATSP")])
def test_lkh_is_told_when_costs_are_symmetric(monkeypatch, kind, problem_type):
    texts = []
    monkeypatch.setattr(lkh, "call_lkh", lambda text, parameters: texts.append(text))
    lkh.Lkh(Instance(KINDS[kind]), "cost").solve({}, 1, 1, None)
    assert texts[0].startswith(f"TYPE : {problem_type}\n")


def test_the_largest_cost_that_is_let_through_reaches_lkh_unrounded(worker):
    costs = 2**24 - 1 - np.random.default_rng(0).integers(0, 4, (8, 8))
    run = worker.run(Job(algorithm_named("lkh-default"), 7, 20.0, optimum(costs)), Instance(costs))
    assert run.cost == optimum(costs)


def test_a_tour_left_behind_by_a_larger_problem_does_not_fail_a_warm_up(monkeypatch):
    monkeypatch.setattr(lkh, "call_lkh", lambda text, parameters: SolverOutput(list(range(50)), 0.25))
    assert solve_with_rival("lkh", Instance(matrix(8)), "cost", {}, 1, 0.001, None).seconds == 0.25


def test_a_lowered_big_number_ranks_all_tours_as_before():
    costs = KINDS["big numbers"][:6, :6]
    lowered = whole_matrix(Instance(costs), 2**24)
    tours = [(0, *rest) for rest in permutations(range(1, 6))]
    assert lowered.max() < 2**24
    assert sorted(tours, key=lambda t: tour_cost(costs, t)) == sorted(
        tours, key=lambda t: tour_cost(lowered, t)
    )


def test_a_rival_that_needs_a_missing_arc_has_no_tour(worker):
    dead_end = np.ma.masked_array(matrix(6), np.arange(36).reshape(6, 6) < 6)
    run = worker.run(Job(algorithm_named("lkh-tuned"), 7, 0.01), Instance(dead_end))
    assert (run.error, run.cost, run.stop_reason) == (None, None, "no_tour")
