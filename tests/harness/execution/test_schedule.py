from dataclasses import replace

import numpy as np
import pytest

from harness.analysis.results import Results
from harness.analysis.speed import lkh_expected_seconds
from harness.execution.schedule import InstanceSchedule
from harness.planning.algorithms import LKH_PLAIN_SETTINGS
from harness.storage.records import CAPPED, NO_TOUR
from instances import load_suite
from memetsp import InputError
from tests.harness.samples import entry, made_up_run, matrix, plan


def play(store, instance, answer=lambda job: (100, 1.0), notes=None, **settings):
    """The jobs of a schedule, one at a time, each answered with a made-up (cost, seconds)."""
    results = Results(store)
    schedule = InstanceSchedule(
        plan(store.path, [instance], **settings),
        instance,
        results,
        [].append if notes is None else notes.append,
    )
    jobs = []
    while job := schedule.next_job():
        jobs.append(job)
        cost, seconds, *changes = answer(job)
        results.add(replace(made_up_run(cost, seconds, job.series, job.number), **dict(*changes)))
        schedule.finished(job.series)
    assert schedule.is_done
    return jobs


def test_a_time_limit_goes_to_every_algorithm_and_seeds_differ_by_run_and_matrix_only(store):
    jobs = play(store, entry(matrix(5), best_known=100), algorithms=("ma", "eax", "auto"), time_limit=5)
    assert [(job.time_limit, job.target, job.reference) for job in jobs] == [(5, 100, None)] * 9
    assert len({(job.number, job.seed) for job in jobs}) == len({job.seed for job in jobs}) == 3
    assert not {job.seed for job in jobs} & {job.seed for job in play(store, entry(matrix(5, seed=1)))}


def test_without_a_limit_eax_runs_to_its_end_and_its_mean_time_is_the_reference(store):
    instance = entry(matrix(5), best_known=100, proved=True)
    jobs = play(
        store, instance, lambda job: (100, 1.0 + job.number), algorithms=("ma", "eax"), time_limit=None
    )
    assert [(job.algorithm.name, job.time_limit, job.target) for job in jobs[:5]] == [("eax", None, None)] * 5
    rest = {
        (j.algorithm.name, j.time_limit, j.reference and j.reference[1].seconds, j.target) for j in jobs[5:]
    }
    assert rest == {("ma", None, 3.0, 100), ("eax", None, None, 100)}


def test_without_a_limit_an_unproved_cost_stops_no_run(store):
    jobs = play(store, entry(matrix(5), best_known=100), time_limit=None)
    assert [(job.target, job.goal) for job in jobs[5:]] == [(None, 100)] * 3


def test_a_second_plan_makes_only_the_missing_and_failed_runs(store):
    play(store, entry(matrix(5)), lambda job: (None if job.number == 1 else 100, 1.0))
    assert [job.number for job in play(store, entry(matrix(5)), runs=5)] == [1, 3, 4]
    assert play(store, entry(matrix(5)), runs=5) == []


def test_a_plan_ends_even_if_no_reference_run_finishes(store):
    notes = []
    assert len(play(store, entry(matrix(5)), lambda job: (None, 0), notes, time_limit=None)) == 5
    assert "eax always failed" in notes[0]


def timed(times):
    """Answers as if each setting's run of that number reached the goal after so many seconds."""

    def answer(job):
        seconds = times[job.algorithm.name][job.number]
        if seconds <= job.time_limit:
            return 100, seconds
        return (
            (101, job.time_limit + 0.001, {"stop_reason": CAPPED}) if job.is_capped else (101, job.time_limit)
        )

    return answer


def best_expected_time(store):
    (row,) = Results(store).sections()[0].rows
    return min(lkh_expected_seconds(runs, 100) for runs in row.outcomes.values())


@pytest.mark.parametrize("seed", range(25))
def test_dropping_and_capping_settings_never_changes_the_best_time_even_if_runs_are_added(store, seed):
    pytest.importorskip("elkai")
    rng, instance = np.random.default_rng(seed), entry(matrix(5), best_known=100)
    times = {name: rng.lognormal(rng.uniform(-2, 3), 1.5, 6) for name in LKH_PLAIN_SETTINGS}
    for runs in (2, 6):
        play(store, instance, timed(times), algorithms=("lkh",), runs=runs, time_limit=5)
        uncut = min(np.minimum(t[:runs], 5).sum() / max(1, (t[:runs] <= 5).sum()) for t in times.values())
        assert best_expected_time(store) == pytest.approx(uncut)
        assert play(store, instance, timed(times), algorithms=("lkh",), runs=runs, time_limit=5) == []


def test_a_miss_passes_the_turn_on_and_a_beaten_setting_is_cut_short(store):
    pytest.importorskip("elkai")
    times = dict.fromkeys(LKH_PLAIN_SETTINGS, [99] * 4) | {"lkh-default-short": [0.25] * 4}
    jobs = play(
        store, entry(matrix(5), best_known=100), timed(times), algorithms=("lkh",), runs=4, time_limit=5
    )
    assert [(job.algorithm.name, job.time_limit) for job in jobs] == [
        ("lkh-tuned-sparse", 5),
        ("lkh-tuned-short", 5),
        *[("lkh-default-short", 5)] * 4,
        ("lkh-tuned", 1),
        ("lkh-default", 1),
    ]


def test_a_setting_that_never_hits_rules_out_no_other(store):
    pytest.importorskip("elkai")
    instance = entry(matrix(5), best_known=100)
    jobs = play(
        store, instance, lambda job: (101, 1 + 9 * ("short" not in job.algorithm.name)), algorithms=("lkh",)
    )
    assert len(jobs) == 15 and not any(job.is_capped for job in jobs)


def test_an_instance_with_rules_goes_to_the_algorithms_that_take_them(store):
    pytest.importorskip("elkai")
    notes, instance = [], load_suite("synthetic", names=["streets-9-slots"]).entries[0]
    jobs = play(store, instance, notes=notes, algorithms=("ma", "auto", "lkh", "ortools"), runs=1)
    assert {job.algorithm.name for job in jobs} == {"auto", "lkh-special", "ortools"}
    assert notes == ["streets-9-slots is not given to ma, since it has rules."]
    with pytest.raises(InputError, match="give --time-limit"):
        play(store, instance, time_limit=None)


def test_a_run_without_a_feasible_tour_is_not_made_again(store):
    play(store, entry(matrix(5)), lambda job: (100, 1.0, {"cost": None, "stop_reason": NO_TOUR}))
    assert play(store, entry(matrix(5))) == []


def test_a_race_with_no_known_cost_first_finds_one_to_aim_for(store):
    pytest.importorskip("elkai")
    jobs = play(
        store, entry(matrix(5)), lambda job: (90 if job.algorithm.is_rival else 95, 1), algorithms=("lkh",)
    )
    assert [(job.algorithm.name, job.target) for job in jobs[:2]] == [("auto", None), ("lkh-tuned", None)]
    assert {job.target for job in jobs[2:]} == {90}


def test_rivals_are_not_given_costs_that_they_would_misread(store):
    pytest.importorskip("elkai")
    notes = []
    jobs = play(store, entry(matrix(5) / 7), notes=notes, algorithms=("auto", "lkh"))
    assert {job.algorithm.name for job in jobs} == {"auto"}
    assert "whole numbers" in notes[0]
