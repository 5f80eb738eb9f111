"""Every mix of rules, routes and kinds of number, against oracles that know nothing of the reduction."""

import itertools
import math

import numpy as np
import pytest

from memetsp import InputError, Instance, NoTourError, solve
from tests.oracles import held_karp
from tests.oracles.schedules import draw_day

pytestmark = pytest.mark.filterwarnings("ignore::memetsp.InputWarning")

# How the oracle's numbers become the caller's. All but "floats" start from whole numbers.
KINDS = {
    "integers": int,
    "tenths": lambda x: x / 10,
    "binary fractions": lambda x: x / 256,
    "floats": float,
}
SEARCHES = [{}, {"prove": True}, {"prove": True, "threads": 2}, {"max_iterations": 0}, {}]


def arguments(day, kind, as_instance):
    def convert(cells):
        return [KINDS[kind](cell) if math.isfinite(cell) else None for cell in cells.tolist()]

    costs = [convert(row) for row in day.costs]
    contraction = {"closed": day.closed, "start": day.start, "end": day.end, "minimize": day.minimize}
    rules = {
        "fixed_arcs": day.fixed_arcs,
        "precedences": day.precedences,
        "windows": list(zip(convert(day.earliest), convert(day.latest), strict=True)),
        "service": convert(day.service),
        "durations": None if day.travel is day.costs else [convert(row) for row in day.travel],
    }
    if as_instance:
        return {"costs": Instance(costs, [f"s{stop}" for stop in range(day.n)], **rules), **contraction}
    return {"costs": costs, **rules, **contraction}


def check_result(day, kind, result, best):
    convert, tour = KINDS[kind], np.array([result.tour])
    noise = 0 if kind == "integers" else 1e-11
    assert sorted(result.tour) == list(range(day.n))
    assert day.in_order(tour).all()
    value = day.values(tour)[0]
    assert abs(result.cost - convert(value)) <= noise
    assert result.lower_bound <= convert(best) + noise
    assert result.status != "optimal" or value <= best + 1e-6
    assert result.history[-1][1] == result.cost

    *starts, finish = map(convert, day.starts(tour)[0])
    assert [visit.stop for visit in result.schedule] == result.tour + result.tour[: day.closed and day.n > 1]
    assert [visit.start for visit in result.schedule[: day.n]] == pytest.approx(starts, abs=noise)
    assert result.schedule[-1].departure == pytest.approx(finish, abs=noise)
    for visit in result.schedule[day.closed :]:
        latest = day.latest[visit.stop]
        assert visit.arrival <= visit.start <= (latest if latest == math.inf else convert(latest))
    return value


def check_error(day, kind, error, orders):
    """What the error says of late stops is true: of its nearest miss, or of every order."""
    if error.schedule is not None:
        miss = np.array([[visit.stop for visit in error.schedule[: day.n]]])
        assert day.in_order(miss).all()
        orders = miss
    stops, lateness = np.column_stack([orders, orders[:, 0]]), day.lateness(orders)
    usable = np.isfinite(day.costs[orders[:, :-1], orders[:, 1:]]).all(axis=1)
    if day.closed and day.n > 1:
        usable &= np.isfinite(day.costs[orders[:, -1], orders[:, 0]])
    for stop, amount in error.late.items():
        assert amount > 0
        if usable.any():
            least = np.where(stops == stop, lateness, 0).max(axis=1)[usable].min()
            assert amount <= (least if least == math.inf else KINDS[kind](least)) + 1e-9


@pytest.mark.parametrize("kind", KINDS)
def test_a_solve_agrees_with_trying_all_orders(kind):
    outcomes = {"tour": 0, "no tour": 0, "contradiction": 0}
    for seed in range(500):
        rng = np.random.default_rng([list(KINDS).index(kind), seed])
        n = 9 if seed % 63 == 0 else rng.choice([1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 8])
        day = draw_day(rng, n, whole=kind != "floats")
        orders, search = day.orders(), SEARCHES[seed % len(SEARCHES)]
        given = arguments(day, kind, as_instance=seed % 2)
        if not len(orders):
            with pytest.raises(InputError, match="precedences"):
                solve(**given, **search)
            outcomes["contradiction"] += 1
            continue
        values, initial = day.values(orders), rng.integers(len(orders)) if seed % 3 == 0 else None
        best, ceiling = values.min(), math.inf if initial is None else values[initial]
        try:
            result = solve(
                **given, **search, seed=seed, initial_tour=None if initial is None else orders[initial]
            )
        except NoTourError as error:
            assert ceiling == math.inf
            assert best == math.inf or not error.proved, seed
            assert error.proved or "max_iterations" in search, seed
            check_error(day, kind, error, orders)
            outcomes["no tour"] += 1
            continue
        assert check_result(day, kind, result, best) <= ceiling + 1e-9
        assert result.status == "optimal" or "max_iterations" in search, seed
        outcomes["tour"] += 1
    assert min(outcomes.values()) >= 15


def test_the_two_oracles_agree():
    for seed in range(150):
        day = draw_day(np.random.default_rng(seed), 2 + seed % 5)
        assert day.optimum_by_labels() == day.values(day.orders()).min(initial=math.inf)


@pytest.mark.parametrize("n", range(12, 17))
def test_a_solve_with_windows_agrees_with_a_dynamic_programme(n):
    tours = 0
    for seed, kind in enumerate([*KINDS] * 2):
        day = draw_day(np.random.default_rng([n, seed]), n, kind != "floats", open_share=0.2)
        best, given = day.optimum_by_labels(), arguments(day, kind, as_instance=False)
        if best == math.inf:
            with pytest.raises((NoTourError, InputError)) as caught:
                solve(**given, prove=True)
            assert caught.type is InputError or caught.value.proved
            continue
        for search in ({"prove": True}, {}):
            result = solve(**given, **search)
            assert check_result(day, kind, result, best) <= best + 1e-6
            assert result.status == "optimal" or not search
        tours += 1
    assert tours >= 3


@pytest.mark.parametrize("n", range(12, 17))
def test_a_solve_with_precedences_agrees_with_a_dynamic_programme(n):
    rng = np.random.default_rng(n)
    for share, closed in itertools.product([0.03, 0.2], [True, False]):
        costs, order = rng.integers(-20, 100, (n, n)), [0, *(1 + rng.permutation(n - 1)).tolist()]
        precedences = [pair for pair in itertools.combinations(order, 2) if rng.random() < share]
        best = held_karp.optimum(costs, closed, precedences=precedences)
        proved = solve(costs, closed=closed, precedences=precedences, prove=True)
        assert (proved.cost, proved.status) == (best, "optimal")
        hurried = solve(costs, closed=closed, precedences=precedences, max_iterations=1)
        assert hurried.lower_bound <= best <= hurried.cost
        assert all(hurried.tour.index(a) < hurried.tour.index(b) for a, b in precedences)


@pytest.mark.parametrize("big", [10**9, 1e18, 10**30, 1e300], ids=str)
@pytest.mark.parametrize("kind", ["integers", "floats"])
def test_a_big_travel_time_leaves_the_small_ones_their_precision(kind, big):
    for seed in range(20):
        rng = np.random.default_rng(seed)
        day = draw_day(rng, 6, whole=kind == "integers")
        day.travel = np.where(rng.random((6, 6)) < 0.15, math.inf, day.travel)
        day.costs, day.minimize = np.where(np.isfinite(day.costs), day.costs, 1), "finish"
        if (best := day.values(day.orders()).min(initial=math.inf)) < math.inf:
            given = arguments(day, kind, as_instance=False)
            given["durations"] = [
                [big if cell is None else cell for cell in row] for row in given["durations"]
            ]
            result = solve(**given, prove=True)
            assert (result.cost, result.status) == (pytest.approx(best, abs=1e-9), "optimal")


def deliveries(divisor):
    """80 stops with wide slots on half of them and some pairs, too many for a quick proof."""
    rng = np.random.default_rng(1)
    points = rng.random((80, 2)) * 1000
    costs = (np.linalg.norm(points[:, None] - points, axis=2) + rng.random((80, 80)) * 20).round() / divisor
    windows = {
        stop: (stop // 20 * 4000 / divisor, (stop // 20 + 2) * 4000 / divisor) for stop in range(1, 80, 2)
    }
    return {"costs": costs, "windows": windows, "precedences": [(v, v + 2) for v in range(2, 70, 4)]}


@pytest.mark.parametrize(("divisor", "minimize"), [(1, "cost"), (60, "finish")])
def test_limits_seeds_and_progress_work_with_rules(divisor, minimize):
    given = {**deliveries(divisor), "minimize": minimize, "service": 50 / divisor}
    first, second = (solve(**given, max_iterations=20, seed=3) for _ in range(2))
    assert (first.tour, first.stop_reason) == (second.tour, "max_iterations")
    assert solve(**given, initial_tour=first.tour, max_iterations=0).cost <= first.cost
    assert solve(**given, time_limit=0.05, initial_tour=first.tour, threads=2).stop_reason == "time_limit"
    reached = solve(**given, target=first.cost, time_limit=60)
    assert reached.stop_reason == "target"
    assert reached.cost <= first.cost * (1 + 1e-9)

    seen = []
    result = solve(**given, time_limit=60, on_progress=lambda now: seen.append(now) or now.cost is not None)
    assert result.stop_reason == "callback"
    assert seen[-1].lower_bound <= result.lower_bound <= result.cost <= seen[-1].cost


def test_ctrl_c_returns_the_best_tour_that_keeps_the_rules():
    def interrupt(progress):
        if progress.cost is not None:
            raise KeyboardInterrupt

    given = deliveries(60)
    result = solve(**given, time_limit=60, on_progress=interrupt)
    assert result.stop_reason == "interrupted"
    assert all(visit.start <= given["windows"][visit.stop][1] for visit in result.schedule if visit.stop % 2)
