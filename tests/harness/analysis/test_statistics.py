import math

import pytest

from harness.analysis.statistics import Figures, summarise, total
from tests.harness.samples import outcomes


def test_a_summary_matches_figures_worked_out_by_hand():
    summary = summarise(0, outcomes((100, 1.0), (106, 5.0), (100, 2.0), (None, 0)), goal=100)
    assert summary.figures == Figures(best=100, mean=102, deviation=2, always_solved=False, tour_rate=0.75)
    assert (summary.runs, summary.failed, summary.hits, summary.hit_rate) == (4, 1, 2, 0.5)
    assert summary.expected_seconds == (1 + 5 + 2 + 5) / 2  # the failure costs its whole limit


def test_a_run_that_goes_on_past_the_goal_counts_only_until_it():
    (run,) = outcomes((100, 9.0))
    summary = summarise(0, [run._replace(found_seconds=2.0)], goal=100)
    assert (summary.expected_seconds, summary.mean_seconds) == (2, 9)


def test_with_no_hit_the_expected_time_is_infinite():
    assert summarise(0, outcomes((101, 1.0)), goal=100).expected_seconds == math.inf


@pytest.mark.parametrize(("cost", "goal", "deviation"), [(-90, -100, 10), (0, 0, 0), (3, 0, None)])
def test_deviation_copes_with_a_goal_of_zero_or_less(cost, goal, deviation):
    assert summarise(0, outcomes((cost, 1.0)), goal).figures.deviation == deviation


def test_a_miss_of_a_goal_of_zero_is_not_left_out_of_the_mean_deviation():
    column = [summarise(0, outcomes((cost, 1.0)), 0).figures for cost in (0, 3)]
    assert total(column).mean_deviation is None
