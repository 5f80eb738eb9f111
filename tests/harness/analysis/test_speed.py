import pytest

from harness.analysis.results import Results
from harness.analysis.speed import mean_ratio, speedups
from tests.harness.samples import case, fill


def against_lkh(store, *instances):
    for number, columns in enumerate(instances):
        for algorithm, column in zip(("auto", "lkh-tuned", "lkh-default"), columns, strict=True):
            fill(store, case(f"i{number}"), algorithm, column)
    return speedups(Results(store).sections()[0].rows, "auto")


def test_the_ratio_is_a_geometric_mean_against_the_best_setting_on_each_instance(store):
    found = against_lkh(
        store,
        ([(100, 0.5), (100, 1.5)], [(100, 3), (101, 5)], [(100, 9), (100, 9)]),
        ([(100, 1), (101, 5)], [(100, 4), (100, 4)], [(100, 2), (100, 4)]),
    )
    assert [(one.ratio, one.lkh_setting) for one in found] == [(8, "lkh-tuned"), (0.5, "lkh-default")]
    assert mean_ratio(found) == pytest.approx(2)


def test_lkh_is_credited_with_one_success_and_pays_nothing_for_a_crash(store):
    (one,) = against_lkh(store, ([(100, 1)], [(101, 5), (101, 5), (None, 0)], [(None, 0)]))
    assert (one.ratio, one.lkh_reached) == (10, False)


def test_where_neither_side_reaches_the_goal_there_is_no_ratio_and_costs_decide(store):
    found = against_lkh(
        store,
        ([(100, 1)], [(100, 50)], []),
        ([(101, 5)], [(102, 5)], [(103, 1)]),
        ([(103, 5)], [(104, 1)], [(102, 5)]),
        ([(101, 5), (None, 0)], [(104, 5)], []),
    )
    assert [(one.ratio, one.is_lost) for one in found] == [(50, False), (None, False), *[(None, True)] * 2]
    assert [one.lkh_cost for one in found[1:]] == [102, 102, 104]
    assert mean_ratio(found) == pytest.approx(50)


def test_an_instance_that_any_setting_of_lkh_solves_and_we_do_not_makes_the_mean_zero(store):
    found = against_lkh(store, ([(100, 1)], [(100, 50)], []), ([(101, 5)], [(101, 1)], [(100, 5)]))
    assert mean_ratio(found) == 0
