"""Deadlines that rounding could get wrong."""

import math

import numpy as np
import pytest

from memetsp import NoTourError, solve
from memetsp.inputs import pose
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.time_grid import TimeGrid
from tests.oracles.schedules import draw_day


def line(first, second):
    """The cheap tour is 0, 1, 2, 3. It reaches stop 2 after these two legs, and a dear one at once."""
    costs = np.full((4, 4), 9.0)
    costs[[0, 1, 2, 3], [1, 2, 3, 0]] = 1
    durations = np.ones((4, 4))
    durations[0, 1], durations[1, 2], durations[0, 2] = first, second, 0
    return {"costs": costs, "durations": durations}


@pytest.mark.parametrize(
    ("first", "second", "latest"),
    [
        (0.1, 0.2, 0.3),
        (0.1, 0.7, 0.1 + 0.7),
        (1 / 3, 1 / 7, 1 / 3 + 1 / 7),
        (1e-9, 2e-9, 3e-9),
        (2**60, 1024, 2**60 + 1024),
    ],
)
def test_a_deadline_that_is_just_met_is_met(first, second, latest):
    result = solve(**line(first, second), windows={2: (None, latest)})
    assert (result.tour, result.status, result.schedule[2].start) == ([0, 1, 2, 3], "optimal", latest)


@pytest.mark.parametrize("limit", [{}, {"max_iterations": 50}, {"time_limit": 60}, {"prove": True}], ids=str)
@pytest.mark.parametrize(
    ("first", "second"), [(1, 2), (0.25, 0.5), (0.1, 0.4), (1 / 3, 2 / 3), (math.pi, 1e6)]
)
def test_a_deadline_that_is_missed_by_the_last_bits_is_missed(first, second, limit):
    latest = (first + second) * (1 - 2**-51)
    result = solve(**line(first, second), windows={2: (None, latest)}, **limit)
    assert result.cost == 28
    assert result.lower_bound <= 28
    assert all(visit.start <= latest for visit in result.schedule if visit.stop == 2)


def test_rounding_proves_nothing_impossible():
    thirds = np.full((5, 5), 1 / 3)
    with pytest.raises(NoTourError) as caught:
        solve(thirds, windows={0: (0, 5 / 3 - 1e-15)}, prove=True)
    assert not caught.value.proved
    assert 0 < caught.value.late[0] < 2e-15
    with pytest.raises(NoTourError) as caught:
        solve(thirds, windows={0: (0, 5 / 3 - 1e-9)}, prove=True)
    assert caught.value.proved


def test_times_far_from_zero_stay_exact():
    noon = 1_766_232_000 * 10**9  # in nanoseconds
    costs = np.array([[0, 1, 5, 5], [5, 0, 1, 5], [5, 5, 0, 1], [1, 5, 5, 0]])
    result = solve(costs, windows={0: (noon, noon + 4)}, minimize="finish")
    assert (result.cost, result.lower_bound) == (noon + 4, noon + 4)
    with pytest.raises(NoTourError) as caught:
        solve(costs, windows={0: (noon, noon + 3)})
    assert caught.value.proved


def test_computed_floats_are_on_time_just_where_their_float_sums_are():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        day = draw_day(rng, 5, open_share=0)
        day.minimize, day.precedences = "cost", []
        # Many tours now meet a deadline but for the last bit, on one side or the other.
        day.travel, day.service = (day.travel + 0.5) / 7, day.service / 7
        day.earliest, day.latest = (day.earliest + 0.5) / 7, (day.latest + 2.5) / 7
        best = day.values(day.orders()).min()
        contraction = {"closed": day.closed, "start": day.start, "end": day.end, "fixed_arcs": day.fixed_arcs}
        times = {"windows": np.column_stack([day.earliest, day.latest]), "service": day.service}
        try:
            result = solve(day.costs, durations=day.travel, prove=True, **contraction, **times)
        except NoTourError as error:
            assert best == math.inf or not error.proved
        else:
            assert result.lower_bound <= best <= result.cost == day.values(np.array([result.tour]))[0]


def test_big_numbers_for_no_arc_and_for_no_deadline_hide_no_real_deadline():
    durations = np.where(np.eye(12, k=2), 10**18, 1)
    windows = [(0, 2**63 - 1)] * 11 + [(0, 1)]
    result = solve(np.triu(np.ones((12, 12), int)), durations=durations, windows=windows, minimize="finish")
    assert (result.tour[1], result.cost, result.status) == (11, 12, "optimal")


def test_a_long_search_that_rounding_misleads_is_stopped_and_begun_again():
    rng = np.random.default_rng(2)
    points = rng.random((120, 2)) * 1000
    costs = (np.linalg.norm(points[:, None] - points, axis=2) + rng.random((120, 120)) * 20).round()
    costs[0, 1] = costs[1, 2] = -(10**6)  # so every good tour takes both, and is late by a hair
    durations = np.full((120, 120), 1 / 3)
    rules = {"durations": durations, "windows": {2: (None, math.nextafter(2 / 3, 0))}}
    result = solve(costs, **rules, time_limit=10, on_progress=lambda now: now.cost is not None)
    assert (result.tour[1], result.stop_reason) == (2, "callback")


def test_stops_in_tight_clusters_do_not_pass_for_a_day_of_short_legs():
    rng = np.random.default_rng(0)
    points = np.repeat(rng.random((4, 2)), 10, axis=0) + rng.random((40, 2)) * 1e-5
    travel = np.linalg.norm(points[:, None] - points, axis=2)
    model = pose(travel, minimize="finish")
    grid = TimeGrid(Contraction(model), model.timing)
    grid.read_rules(lambda: None)
    assert not grid.is_capped
