"""Each benchmark on a tiny case. These check what the tables say, and never how fast anything is."""

from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import memetsp
from harness.benchmarks import benchmark, quality
from harness.benchmarks.cp_sat import Attempt
from harness.benchmarks.proofs import check_agreement
from harness.errors import HarnessError
from instances import Entry
from tests.exact.cases import prism
from tests.harness.samples import harness
from tests.oracles.held_karp import integer_optimum

COSTS = prism(np.random.default_rng(0), 14)


def run(*arguments):
    """The table's rows by heading, and all the text."""
    result = CliRunner().invoke(benchmark, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    lines = [line[2:-2].split(" | ") for line in result.stdout.splitlines() if line.startswith("|")]
    headings, _, *rows = [[cell.strip() for cell in line] for line in lines]
    return [dict(zip(headings, row, strict=True)) for row in rows], result.stdout


@pytest.fixture
def folder(tmp_path):
    np.savetxt(tmp_path / "odd_[prism].txt", COSTS, fmt="%d")
    return tmp_path


def test_both_solvers_prove_the_optimum(folder):
    (row,), text = run("proofs", "--suite", folder, "--workers", 2)
    assert (row["cost"], row["proved"], row["CP-SAT proved"]) == (str(integer_optimum(COSTS)), "yes", "yes")
    assert row["instance"] == r"odd\_\[prism\]"
    assert "Proved: 1 of 1." in text


def test_the_mean_ratio_to_cp_sat_leaves_out_rbg(shared_data):
    (br17, _), text = run("proofs", "--data", shared_data, "--instances", "br17,rbg323", "--time-limit", 0.2)
    assert f"without rbg, which the assignment bound settles: {br17['ratio']}." in text


@pytest.mark.parametrize(
    "attempt", [Attempt(11, 11, True, 1), Attempt(20, 11, False, 1), Attempt(9, 0, False, 1)]
)
def test_a_result_that_contradicts_the_catalogue_is_an_error(attempt):
    with pytest.raises(HarnessError, match="contradicts"):
        check_agreement(Entry("suite", "name", 5, None, best_known=10, proved=True), [attempt])


def test_a_proof_under_rules_agrees_with_a_rounded_value_and_has_no_rival(shared_data):
    (row,), _ = run("proofs", "--suite", "potvin", "--data", shared_data.parent, "--up-to", 4)
    assert (round(float(row["cost"]), 2), row["proved"], row["CP-SAT proved"]) == (117.85, "yes", "-")


def test_the_reported_gap_is_that_of_a_true_bound(folder):
    (row,), _ = run("gaps", "--suite", folder, "--time-limit", 0.05)
    cost, bound = int(row["cost"]), int(row["bound"])
    assert bound <= integer_optimum(COSTS) <= cost
    assert row["gap"] == f"{100 * (cost - bound) / cost:.2f} %"


def test_default_solves_are_counted_against_the_best_known_cost(shared_data):
    (row,), text = run("defaults", "--data", shared_data, "--instances", "br17", "--runs", 2)
    assert (row["best known"], row["hits"], row["excess"]) == ("39", "2/2", "0.000 %")
    assert "Hits: 2 of 2" in text


def test_small_problems_get_a_row_for_each_kind_and_size():
    rows, _ = run("small", "--kinds", "uniform,streets", "--sizes", "6,8", "--runs", 2)
    assert [(row["kind"], row["n"], row["optimal"]) for row in rows] == [
        (kind, n, "2/2") for n in ("6", "8") for kind in ("uniform", "streets")
    ]


def test_a_default_solve_that_misses_the_optimum_is_named(monkeypatch):
    def dearer(costs, **options):
        result = memetsp.solve(costs, **options)
        return result if options else replace(result, cost=result.cost + 1, status="feasible")

    monkeypatch.setattr(quality, "solve", dearer)
    _, text = run("small", "--kinds", "uniform", "--sizes", 6, "--runs", 1)
    assert "Optimal: 0 of 1." in text and "Missed: uniform-6-s0." in text


def test_threads_find_the_same_tour():
    (row,), _ = run("threads", "--kinds", "near-symmetric", "--sizes", 80, "--seconds", 0.03)
    assert row["same tour"] == "yes"


def test_scale_sets_our_tour_beside_that_of_lkh():
    (row,), _ = run("scale", "--kinds", "streets", "--sizes", 10, "--time-limits", 0.05)
    assert (row["cost"], row["LKH above"]) == (row["LKH cost"], "0.0000 %")


def test_scale_compares_the_time_limits_of_one_size():
    rows, text = run(
        "scale", "--kinds", "uniform", "--sizes", 8, "--time-limits", "0.05,0.1", "--lkh-up-to", 0
    )
    assert len(rows) == 2 and "uniform-8 after 0.05 s: 0.00 % above the tour of 0.1 s." in text


def test_scale_refuses_time_limits_that_do_not_match_the_sizes():
    result = harness("benchmark", "scale", "--sizes", "8,9", "--time-limits", "1,2,3", "--lkh-up-to", 0)
    assert result.exit_code == 2 and "3 values for 2 sizes" in result.stderr


def test_limits_interrupts_a_running_solve():
    rows, _ = run("limits", "--kinds", "streets", "--sizes", 300, "--time-limits", 0.05)
    assert [row["kind"] for row in rows] == ["streets", "streets, pairs", "streets, slots"]
    assert all(row["5 % + 50 ms"] == "52.5 ms" and row["Ctrl-C delay"].endswith("s") for row in rows)


def test_short_limits_holds_each_case_against_the_plain_tour():
    limits = "--short", 0.02, "--long", 0.03, "--reference", 0.05
    rows, text = run("short-limits", "--kinds", "symmetric", "--size", 40, "--places", 30, *limits)
    above = {row["case"]: row["above"] for row in rows[:-1]}
    assert (
        len(rows) == 7 and above["int32, round trip"] == above["decimals, round trip"].lstrip("-") == "0.0 %"
    )
    assert "Straight lines between 30 places" in text


def test_windows_holds_default_solves_against_proofs():
    (row,), _ = run("windows", "--sizes", 8)
    assert (row["optimal"], row["not optimal"], row["unknown"]) == ("20", "0", "0")


@pytest.mark.parametrize("seconds", ["0", "nan", "inf", "soon"])
def test_a_bad_time_limit_is_a_usage_error(seconds):
    result = CliRunner().invoke(benchmark, ["gaps", "--time-limit", seconds])
    assert result.exit_code == 2
    assert "--time-limit" in result.output


def test_reading_is_measured_for_each_form_and_kind_of_number():
    rows, _ = run("reading", "--size", 20, "--only", "grids")
    kinds = [f"{form}, {kind}" for kind in ("integers", "fractions") for form in ("TSPLIB", "CSV")]
    assert [row["file"] for row in rows] == kinds
