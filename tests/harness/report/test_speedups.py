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
