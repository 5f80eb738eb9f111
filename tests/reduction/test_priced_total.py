"""Prices, pairs, several windows and working hours, mixed with all else, against trying every plan."""

import dataclasses
import os
import random

import pytest

from memetsp import InputError, NoTourError, evaluate, solve
from tests.oracles.plans import draw_plan

pytestmark = pytest.mark.filterwarnings("ignore::memetsp.InputWarning")
CASES = int(os.environ.get("MEMETSP_CASES", 300))  # of each test. Thousands take some minutes


def drawn(seed, sizes=(1, 2, 3, 4, 4, 5, 5, 6, 6)):
    rng = random.Random(seed)
    return draw_plan(rng, 8 if seed % 150 == 149 else 7 if seed % 50 == 49 else rng.choice(sizes))


def scaled(plan, cost, time):
    """The arguments with each cost and each time multiplied. For a time of finishing, `cost` is `time`."""

    def times(value):
        if isinstance(value, dict):
            return {stop: times(cell) for stop, cell in value.items()}
        return type(value)(map(times, value)) if isinstance(value, list | tuple) else value and time(value)

    arguments = dataclasses.replace(
        plan,
        costs=[[cell and cost(cell) for cell in row] for row in plan.costs],
        durations=times(plan.durations or plan.costs),
        skip_cost={stop: cost(price) for stop, price in plan.skip_cost.items()},
        late_cost={
            stop: price if cost is time else cost(price) / time(1) for stop, price in plan.late_cost.items()
        },
        **{name: times(getattr(plan, name)) for name in ("windows", "service", "finish_by", "hours")},
    )
    return arguments.arguments()


def test_a_default_solve_is_the_best_of_all_subsets_and_orders():
    solved = 0
    for seed in range(CASES):
        plan = drawn(seed)
        if (best := plan.best()) is None:
            with pytest.raises(NoTourError) as caught:
                solve(**plan.arguments(), seed=seed)
            assert caught.value.proved or plan.hours, seed
            continue
        result = solve(**plan.arguments(), seed=seed, prove=seed % 2, threads=1 + seed % 3 // 2)
        assert (result.cost, result.travel, result.penalty) == plan.value(result.tour), seed
        assert (result.cost, result.lower_bound, result.status) == (best[0], best[0], "optimal"), seed
        assert result.travel == best[1] or plan.minimize == "cost" or plan.hours, seed
        assert sorted(result.tour + result.skipped) == list(range(plan.n))
        assert type(result.cost) is int and result.history[-1][1] == result.cost
        solved += 1
    assert solved > CASES / 2


@pytest.mark.parametrize(
    ("cost", "time"),
    [(0.1, None), (0.001, 0.25), (2**0.5, 1), (1 / 7, 60), (10**15, 1), (1, 10**9)],
    ids=str,
)
def test_any_unit_of_cost_and_of_time_gives_the_same_best_plan(cost, time):
    def by(factor):
        return lambda value: round(value * factor, 6) if factor in (0.1, 0.001) else value * factor

    for seed in range(CASES // 6):
        plan = drawn(seed, sizes=(3, 4, 5))
        if (time is not None and plan.minimize == "finish") or (best := plan.best()) is None:
            continue
        by_cost = by(cost)
        result = solve(**scaled(plan, by_cost, by_cost if time is None else by(time)), prove=True)
        assert plan.value(result.tour)[0] == best[0], seed
        assert result.lower_bound <= result.cost == pytest.approx(best[0] * cost, rel=1e-9, abs=1e-9), seed
        assert result.gap < 1e-5 or not best[0], seed


@pytest.mark.parametrize("huge", [10**9, 10**18, 10**30])
@pytest.mark.parametrize("name", ["skip_cost", "late_cost"])
def test_huge_prices_leave_the_legs_their_last_digit(name, huge):
    for seed in range(CASES // 10):
        plan = drawn(seed, sizes=(3, 4, 5))
        setattr(plan, name, {stop: price * huge for stop, price in getattr(plan, name).items()})
        if best := plan.best():
            result = solve(**plan.arguments())
            assert (result.cost, result.status) == (best[0], "optimal"), seed


def test_evaluate_agrees_with_living_through_any_order_minute_by_minute():
    for seed in range(CASES):
        plan, rng = drawn(seed), random.Random(seed)
        tour = rng.sample(range(plan.n), rng.choice([plan.n, rng.randint(1, plan.n)]))
        if plan.first is not None:
            tour = [plan.first, *(stop for stop in tour if stop != plan.first)]
        found, value = evaluate(tour=tour, **plan.arguments()), plan.value(tour)
        assert (None if found.broken else (found.cost, found.travel, found.penalty)) == value, seed
        if found.schedule and len(tour) > 1 and not any(rule.kind == "missing_arc" for rule in found.broken):
            times = [(visit.arrival, visit.start, visit.departure, visit.late) for visit in found.schedule]
            assert times == [visit[:4] for visit in plan.timed(tour)], seed


def test_a_hurried_solve_keeps_its_bound_and_is_no_worse_than_its_initial_tour():
    for seed in range(CASES // 3):
        plan = drawn(seed, sizes=(4, 5))
        if tours := [tour for tour in plan.orders() if plan.value(tour)]:
            initial = random.Random(seed).choice(tours)
            result = solve(**plan.arguments(), initial_tour=initial, max_iterations=seed % 2)
            assert result.lower_bound <= plan.best()[0] <= result.cost <= plan.value(initial)[0], seed
            assert solve(**plan.arguments(), target=result.cost).cost <= result.cost, seed


def test_a_start_that_stays_alone_is_late_by_when_its_work_ends():
    rules = {"windows": {0: (9, 17)}, "service": 3, "late_cost": {0: 2}, "hours": [(0, 5), (20, 99)]}
    result = solve([[0, 9], [9, 0]], skip_cost={1: 1}, **rules)
    assert (result.tour, result.penalty) == ([0], 1 + 2 * 3)


@pytest.mark.parametrize("ends", [{"fixed_arcs": [(0, 1), (1, 0)]}, {"closed": False, "start": 0, "end": 1}])
def test_fixed_arcs_may_make_the_whole_tour_if_the_other_stops_are_optional(ends):
    costs, ends = [[0, 1, 1, 1]] * 4, {"fixed_arcs": [(0, 1)], **ends}
    result = solve(costs, skip_cost=7, precedences=[(1, 2), (3, 2)], **ends)
    assert (result.tour, result.penalty, result.status) == ([0, 1], 14, "optimal")
    with pytest.raises(InputError, match="leaves out other stops"):
        solve(costs, skip_cost={2: 7}, **ends)
    with pytest.raises(NoTourError):
        solve(costs, skip_cost=7, pairs=[(1, 2)], **ends)
    with pytest.raises(NoTourError):
        solve(costs, skip_cost=7, windows={1: (0, 0)}, **ends)


def test_a_path_that_may_begin_after_a_pause_is_weighed_against_one_that_ends_before_it():
    rules = {"windows": {1: (20, 30)}, "skip_cost": {1: 9}, "hours": [(0, 2), (20, 99)]}
    result = solve([[0, 40], [1, 0]], closed=False, minimize="finish", **rules)
    assert (result.tour, result.cost, result.status) == ([0], 9, "optimal")


def test_the_rest_of_an_optimal_plan_costs_what_it_did_in_that_plan():
    for seed in range(CASES // 2):
        plan = drawn(seed, sizes=(3, 4, 5, 6))
        if plan.best() is None:
            continue
        whole = solve(**plan.arguments())
        visits, legs = plan.timed(whole.tour), evaluate(tour=whole.tour, **plan.arguments()).legs
        for count in range(1, len(whole.tour) + (plan.end is None)):
            done, at = whole.tour[:count], visits[count - 1][2] if whole.schedule else None
            spent = sum(
                visit[4] * plan.late_cost.get(stop, 0) for stop, visit in zip(done, visits, strict=False)
            )
            spent += sum(legs[: count - 1]) * (plan.minimize == "cost")
            rest = solve(**plan.arguments(), done=done, at=at if seed % 2 else None)
            assert (rest.cost, rest.tour[0]) == (whole.cost - spent, done[-1]), (seed, count)
            assert evaluate(tour=whole.tour, **plan.arguments(), done=done, at=at).cost == rest.cost, seed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skip_cost": -1}, "skip_cost must be a number, 0 or more"),
        ({"late_cost": {1: "2"}}, "late_cost at stop 1 must be a number"),
        ({"skip_cost": [1, 2]}, "for each of the 3 stops"),
        ({"windows": {1: []}}, "a list of one or more"),
        ({"windows": {1: [(5, 3), (7, 9)]}, "late_cost": 1}, "no time between its earliest, 5"),
        ({"pairs": [(1, 2), (2, 1)]}, "cycle"),
        ({"hours": []}, "one or more"),
        ({"hours": [(9, 8)]}, "before it ends"),
        ({"done": [1, 2, 1, 0]}, "twice"),
        ({"done": [2], "closed": False, "end": 2}, "stop 2 is the end"),
        ({"done": [1], "durations": [[0, None, 1], [1, 0, 1], [1, 1, 0]]}, "pass at"),
        ({"skip_cost": 1, "algorithm": "eax"}, "use 'auto'"),
    ],
)
def test_a_bad_price_or_time_is_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        solve([[0, 1, 2], [3, 0, 4], [5, 6, 0]], **options)


def test_a_window_that_opens_in_a_pause_is_no_part_of_a_day_that_ends_before_the_pause():
    costs = [[0, 9, 9], [0, 0, 9], [0, 0, 0]]  # from stop 2 the rest takes no time
    rules = {"windows": {2: (25, 40)}, "skip_cost": {2: 14}, "hours": [(0, 5), (30, 99)]}
    result = solve(costs, closed=False, minimize="finish", **rules)
    assert (result.tour, result.cost, result.status) == ([1, 0], 14, "optimal")
