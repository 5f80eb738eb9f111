import re

import pytest

from tests.harness.report.samples import report, tables_of
from tests.harness.samples import case, fill


def test_the_ratio_covers_the_field_suites_together_and_names_every_loss(store):
    for suite, name, lkh_seconds in ("dimacs", "won", 32), ("road", "slow", 0.5):
        fill(store, case(name, suite), "auto", [(100, 1)])
        fill(store, case(name, suite), "lkh-tuned", [(100, lkh_seconds)])
    text = report(store, "table")
    assert re.search(r"\nfield +auto +2 +0 +4.00 +0.500 +32.0 +1", text)
    assert "auto loses on: slow (0.500)." in text


def test_headline_means_leave_out_the_rbg_of_tsplib_alone_and_families_have_their_own(store):
    ratios = {
        "tsplib": {"ftv33": 2, "ftv35": 8, "rbg323": 1000},
        "dimacs": {"crane100_0": 1, "stilt100_0": 4, "dc112": 16},
        "afg": {"rbg010a": 4},
    }
    for suite, names in ratios.items():
        for name, ratio in names.items():
            fill(store, case(name, suite), "auto", [(100, 1)])
            fill(store, case(name, suite), "lkh-tuned", [(100, 2 * ratio)])
            fill(store, case(name, suite), "lkh-default-short", [(100, ratio)])
    table = tables_of(store)["lkh_ratio"]
    assert {row["group"]: row["geometric_mean"] for row in table.rows} == pytest.approx(
        {
            "tsplib without rbg": 4,
            "tsplib: rbg": 1000,
            "dimacs": 4,
            "dimacs: crane and stilt": 2,
            "afg": 4,
            "all without rbg": 4,
        }
    )
    assert "On all suites without rbg, auto is 4.00 times as fast" in report(store, "table")


def test_instances_that_were_kept_out_of_tuning_are_also_reported_apart(store):
    ratios = {"tsp": {"ch130": 16, "kroB200": 1, "pr299": 4}, "road": {"moscow-100": 64}, "own/": {"a": 8}}
    for suite, names in ratios.items():
        for name, ratio in names.items():
            fill(store, case(name, suite), "auto", [(100, 1)])
            fill(store, case(name, suite), "lkh-tuned-sparse", [(100, ratio)])
    means = {row["group"]: row["geometric_mean"] for row in tables_of(store)["lkh_ratio"].rows}
    by_suite = {"tsp": 4, "tsp: tuned-on": 16, "tsp: held-back": 2, "road": 64, "own/": 8}
    assert means == pytest.approx(by_suite | {"all": 8, "all: tuned-on": 32, "all: held-back": 2})


def test_gaps_and_hits_are_split_in_the_same_way(store):
    for name, cost in {"D197B": 100, "KROA199B": 102, "PR225B": 100}.items():
        fill(store, case(name, "pdtsp"), "auto", [(cost, 1)])
    rows = tables_of(store)["gaps"].rows
    assert {row["suite"]: (round(row["mean_gap_percent"], 2), row["at_best_known"]) for row in rows} == {
        "pdtsp": (0.67, 2),
        "pdtsp: tuned-on": (0, 1),
        "pdtsp: held-back": (1, 1),
    }


def test_each_part_of_a_plain_suite_has_its_deviation_and_share_of_hits(store):
    fill(store, case("ch130", "tsp"), "auto", [(100, 1), (100, 1)])
    assert "tuning" not in tables_of(store)
    fill(store, case("kroB200", "tsp"), "auto", [(100, 1), (104, 1)])
    assert [
        (r["part"], r["mean_deviation_percent"], r["hit_rate"]) for r in tables_of(store)["tuning"].rows
    ] == [
        ("tuned-on", 0, 1),
        ("held-back", 2, 0.5),
    ]
