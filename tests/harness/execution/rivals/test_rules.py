from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
import pytest

from harness.evaluation import price
from harness.execution.job import Job
from harness.execution.rivals import why_unfit
from harness.planning.algorithms import algorithm_named
from instances.generated import synthetic_instance
from instances.weeks import week
from memetsp import Instance
from tests.harness.samples import matrix

pytest.importorskip("elkai")
PAIRS, SLOTS = (synthetic_instance("streets", 7, 1, rule) for rule in ("pairs", "slots"))
DECIMALS = Instance(
    SLOTS.costs / 100,
    windows=[(0.25, None), *[[side and side / 100 for side in window] for window in SLOTS.windows[1:]]],
    service=[0.5, *(time / 100 for time in SLOTS.service[1:])],
)
SCORES = [4, 9, 3, 7, 5, 8, 2]
CASES = {
    "pairs": (PAIRS, "cost"),
    "pairs and missing arcs": (replace(PAIRS, costs=np.ma.masked_array(PAIRS.costs, np.eye(7, k=2))), "cost"),
    "slots": (SLOTS, "cost"),
    "slots, finish": (SLOTS, "finish"),
    "decimals": (DECIMALS, "cost"),
    "decimals, finish": (DECIMALS, "finish"),
    "path with a chain": (Instance(matrix(7), precedences=[(4, 2), (2, 5), (5, 1)], is_path=True), "cost"),
    "path": (Instance(matrix(7), is_path=True), "cost"),
    "pairs and slots": (replace(SLOTS, precedences=[(4, 1)], durations=SLOTS.costs // 2), "cost"),
    "week": (week(6, 3, 3, 0, 4), "cost"),
    "scores": (Instance(matrix(7), windows=[(0, 2000), *[None] * 6], skip_cost=SCORES), "penalty"),
    "scores in slots": (replace(DECIMALS, service=[0.5, *[60] * 6], skip_cost=SCORES), "penalty"),
    "due dates": (
        Instance(
            matrix(7),
            service=[0, *[90] * 6],
            finish_by=[None, 50, 900, 400, 2000, 900, 1500],
            late_cost=SCORES,
        ),
        "penalty",
    ),
}
UNFIT = {
    ("pyvrp", "path"): "no round trip",
    ("pyvrp", "path with a chain"): "no round trip",
    ("lkh-special", "pairs and slots"): "as well as",
    **{("ortools", case): "no paths" for case in CASES if any(map(case.count, ("pairs", "path", "finish")))},
    **{("lkh-special", case): "left out or late" for case in CASES if CASES[case][1] == "penalty"},
    ("pyvrp", "due dates"): "no price for lateness",
}


@cache
def best_value(instance, minimize):
    values = []
    sizes = range(instance.n) if instance.skip_cost else [instance.n - 1]
    for rest in (order for size in sizes for order in permutations(range(1, instance.n), size)):
        with suppress(ValueError):
            values.append(price(instance, (0, *rest), minimize))
    return min(values)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("name", ["lkh-special", "pyvrp", "ortools"])
def test_a_rival_stops_at_the_optimum_that_brute_force_finds_or_is_refused(worker, name, case):
    pytest.importorskip(name.replace("lkh-special", "elkai"))
    algorithm, (instance, minimize) = algorithm_named(name), CASES[case]
    if cause := UNFIT.get((name, case)):
        assert cause in why_unfit(algorithm.kind, instance, minimize)
        return
    best = best_value(instance, minimize)
    assert best > 0
    run = worker.run(Job(algorithm, 7, 20.0, best, minimize=minimize), instance)
    assert (run.error, run.cost, run.stop_reason) == (None, pytest.approx(best), "target")


@pytest.mark.parametrize("name", ["lkh-special", "pyvrp", "ortools"])
def test_a_rival_that_finds_no_feasible_tour_says_so(worker, name):
    pytest.importorskip(name.replace("lkh-special", "elkai"))
    instance = Instance(np.full((5, 5), 10), windows=[(0, 100), *[(0, 35)] * 4])
    run = worker.run(Job(algorithm_named(name), 7, 0.02), instance)
    assert (run.error, run.cost, run.stop_reason) == (None, None, "no_tour")


@pytest.mark.parametrize(
    ("kind", "instance", "cause"),
    [
        ("lkh3", replace(SLOTS, costs=SLOTS.costs / 7), "too many digits"),
        ("lkh3", replace(PAIRS, costs=PAIRS.costs.astype(np.int64) * 10**6), "overflow"),
        ("lkh3", replace(SLOTS, durations=2 * SLOTS.costs), "not its travel times"),
        ("pyvrp", replace(PAIRS, precedences=[(1, 2), (2, 3)]), "separate pairs"),
        ("pyvrp", replace(PAIRS, costs=-PAIRS.costs), "negative"),
        ("ortools", replace(SLOTS, skip_cost=SCORES), "only where they alone are minimised"),
        ("pyvrp", replace(SLOTS, windows=[[(0, 5), (9, None)]] * 7), "one window a stop"),
    ],
)
def test_what_a_rival_would_not_get_exactly_is_refused(kind, instance, cause):
    assert cause in why_unfit(kind, instance, "cost")


@pytest.mark.parametrize(
    ("instance", "minimize"),
    [
        (Instance(matrix(30)), "cost"),
        (synthetic_instance("streets", 40, rule="slots"), "cost"),
        (Instance(matrix(60), windows=[(0, 6000), *[None] * 59], skip_cost=[5] * 60), "penalty"),
        (
            Instance(matrix(30), service=[900] * 30, finish_by=[*range(0, 3000, 100)], late_cost=[1] * 30),
            "penalty",
        ),
    ],
)
def test_the_runs_of_or_tools_differ_by_their_seed_and_by_nothing_else(worker, instance, minimize):
    jobs = (Job(algorithm_named("ortools"), seed, 20.0, 10**9, minimize=minimize) for seed in (1, 2, 1))
    first, other, again = (worker.run(job, instance).tour for job in jobs)
    assert first == again != other
