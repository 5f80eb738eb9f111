"""The search of large problems under rules, with its thresholds lowered so that oracles can judge it."""

import random
import tracemalloc

import numpy as np
import pytest

from instances.synthetic import generate
from memetsp import Auto, InputError, NoTourError, evaluate, solve
from memetsp.algorithms.constrained import decomposition, regions
from memetsp.reduction import closed_tour, constrained
from tests.oracles.plans import draw_plan

pytestmark = pytest.mark.filterwarnings("ignore::memetsp.InputWarning")


@pytest.fixture
def all_are_large(monkeypatch):
    for module, name in (constrained, "LARGE"), (constrained, "LEAST_DECOMPOSED"), (closed_tour, "LARGE"):
        monkeypatch.setattr(module, name, 4)


@pytest.fixture(params=[(150, 0), (0, 0), (0, 100)], ids=["few rules", "many rules", "made whole"])
def small_regions(request, monkeypatch, all_are_large):
    monkeypatch.setattr(decomposition, "_FEW_RULED", request.param[0])
    monkeypatch.setattr(decomposition, "_MOST_WHOLE", request.param[1])
    for name in "_REPAIR_CUTS", "_NEAR_VERTICES", "_CHEAP_CUTS", "_STRETCH_CUTS":
        monkeypatch.setattr(regions, name, 8)


def test_its_tours_and_bounds_hold_under_every_kind_of_rule(small_regions):
    for seed in range(80):
        rng = random.Random(seed)
        plan = draw_plan(rng, rng.choice([5, 6]))
        if (best := plan.best()) is None:
            with pytest.raises(NoTourError):
                solve(**plan.arguments())
            continue
        result = solve(**plan.arguments(), seed=seed)
        assert (result.cost, result.travel, result.penalty) == plan.value(result.tour), seed
        assert result.lower_bound <= best[0] <= result.cost, seed
        proved = solve(**plan.arguments(), prove=True)
        assert (proved.cost, proved.status) == (best[0], "optimal"), seed


def test_it_repeats_under_a_limit_in_work_and_never_loses_its_initial_tour(small_regions):
    solved = 0
    for seed in range(30):
        plan = draw_plan(random.Random(seed), 24, hours=False)
        plan.late_cost = dict.fromkeys(range(plan.n), 1) | plan.late_cost
        try:
            first, again = (solve(**plan.arguments(), max_iterations=600, seed=seed) for _ in range(2))
        except NoTourError:
            continue
        later = solve(**plan.arguments(), max_iterations=600, initial_tour=first.tour)
        assert first.tour == again.tour and first.lower_bound <= later.cost <= first.cost, seed
        assert later.cost == plan.value(later.tour)[0], seed
        solved += 1
    assert solved > 20


def few_rules(name, n, length):
    a, b, c, d, e, f = range(7, n, n // 6)
    return {
        "precedences": {"precedences": [(a, b), (c, b), (d, e), (f, a)]},
        "path": {"pairs": [(a, b), (d, c)], "closed": False, "start": e, "end": f},
        "windows": {"windows": {a: (0, length // 10), b: (length // 2, length * 6 // 10)}, "service": 1},
        "prices": {"finish_by": {a: length // 10}, "late_cost": 2, "skip_cost": {b: 1}},
    }[name]


@pytest.fixture(scope="module", params=["near-symmetric", "uniform"])
def large(request):
    costs = generate(request.param, 1502, 5)
    return costs, solve(costs, max_iterations=100).cost


@pytest.mark.parametrize("name", ["precedences", "path", "windows", "prices"])
def test_a_few_rules_cost_little_more_than_none_and_take_at_most_one_copy_of_the_costs(large, name):
    costs, plain = large
    rules = few_rules(name, len(costs), plain)
    tracemalloc.start()
    result = solve(costs, max_iterations=3000, **rules)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert not evaluate(costs, result.tour, **rules).broken
    assert 0.8 * plain < result.cost < 1.05 * plain
    assert peak < 2 * costs.nbytes + 2**24


@pytest.mark.parametrize("name", [None, "precedences", "path", "windows"])
@pytest.mark.parametrize(("n", "form"), [(900, np.asarray), (1100, lambda c: np.asfortranarray(c / 4))])
def test_with_no_time_at_all_the_tour_is_still_a_fair_one(name, n, form, monkeypatch):
    monkeypatch.setattr("memetsp.reduction.first_cycles.GRACE", 60)
    costs = form(generate("near-symmetric", n, 5))
    in_order = evaluate(costs, range(n)).cost
    rules = few_rules(name, n, in_order // 20) if name else {}
    result = solve(costs, time_limit=0, **rules)
    assert result.stop_reason == "time_limit" and result.cost < in_order / 12


def solve_pairs(kind):
    precedences = [(stop, stop + 1) for stop in range(1, 599, 2)]
    return solve(generate(kind, 600, 5), precedences=precedences, max_iterations=4000)


def test_under_many_rules_the_whole_problem_gives_a_better_bound_than_its_parts(all_are_large, monkeypatch):
    whole = solve_pairs("clustered")
    monkeypatch.setattr(decomposition, "_MOST_WHOLE", 0)
    assert whole.lower_bound > 1.3 * solve_pairs("clustered").lower_bound


def test_regions_go_on_improving_a_problem_that_has_been_made_whole(all_are_large, monkeypatch):
    with_regions = solve_pairs("uniform")
    monkeypatch.setattr(decomposition.Decomposition, "polish", lambda _: None)
    assert with_regions.cost < 0.98 * solve_pairs("uniform").cost


def test_a_large_problem_without_a_tour_names_the_cause():
    costs = generate("near-symmetric", 1500, 5)
    with pytest.raises(InputError, match="form a cycle"):
        solve(costs, precedences=[(1, 2), (2, 3), (3, 1)])
    with pytest.raises(NoTourError, match="stop 9 cannot be reached in time"):
        solve(costs, windows={9: (0, 1)}, algorithm=Auto(patience=0))
