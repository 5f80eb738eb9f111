import csv
import io
import json
import re
from dataclasses import asdict, replace
from html.parser import HTMLParser

import pytest

from harness.analysis.results import Results
from harness.report import FORMATS, chapters_for, export, render
from harness.report.svg import share_plot
from harness.storage.records import Budget
from instances import paper_table
from tests.harness.analysis.samples import LATE, fill_some_late
from tests.harness.report.samples import report, tables_of
from tests.harness.samples import case, fill, harness, made_up_run

HOSTILE = "=1+1 [red]<b>x|_%&\x1b[2J"


@pytest.fixture
def hostile(store):
    fill(store, case(HOSTILE, HOSTILE), "ma", [(100, 0.5), (103, 1.5)])
    fill(store, case(HOSTILE, HOSTILE), "eax", [(101, 1), (None, 0)])
    return store


def test_csv_holds_the_figures_and_no_formula(hostile):
    ma, eax = csv.DictReader(io.StringIO(report(hostile, "csv")))
    assert ma["instance"].startswith("'=1+1") and ma["suite"].startswith("'=")
    figures = ("best", "mean", "deviation_percent", "hit_rate", "mean_seconds", "expected_seconds")
    assert [float(ma[key]) for key in figures] == [100, 101.5, 1.5, 0.5, 1, 2]
    assert (eax["failed"], eax["expected_seconds"]) == ("1", "")


def test_json_is_strict_and_keeps_names_exactly(hostile):
    (chapter,) = json.loads(report(hostile, "json"), parse_constant=pytest.fail)
    assert [(row["instance"], row["expected_seconds"]) for row in chapter["results"]] == [
        (HOSTILE, 2),
        (HOSTILE, None),
    ]


@pytest.mark.parametrize(
    ("name", "escaped"),
    [
        ("table", "[red]<b>x|_%&"),
        ("markdown", r"\[red\]\<b\>x\|\_%\&"),
        ("latex", r"{[}red]\textless{}b\textgreater{}x\textbar{}\_\%\&"),
        ("html", "[red]&lt;b&gt;x|_%&amp;"),
    ],
)
def test_a_name_stays_text(hostile, name, escaped):
    text = report(hostile, name)
    assert text.count(escaped) == text.count("=1+1") >= 3
    assert "\x1b" not in text
    assert "1 failed: crashed" in text


def test_the_page_has_its_plots_and_refers_to_nothing_outside(hostile, tmp_path):
    export(Results(hostile), tmp_path / "page.html")
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed((tmp_path / "page.html").read_text())
    plots = [attributes.get("aria-label") for tag, attributes in tags if attributes.get("role") == "img"]
    assert plots == ["Time to target", "Convergence", "Time to target"]
    assert not [tag for tag, attributes in tags if tag == "script" or {"src", "href"} & set(attributes)]


def test_an_algorithm_without_a_hit_has_a_line_along_zero():
    zero = re.search(r'y="([\d.]+)"[^>]*>0 %<', plot := share_plot({0: []}, "", 300, 200))[1]
    assert re.search(rf'class="curve"[^>]* d="M[\d.]+ {zero}H\d+"', plot)


def test_the_plot_is_written_as_an_image(hostile, tmp_path):
    pytest.importorskip("matplotlib")
    assert harness("report", "--store", hostile.path, "--plot", tmp_path / "plot.png").exit_code == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_report_is_never_written_over_its_store(hostile):
    assert harness("report", "--store", hostile.path, "--format", "csv", "-o", hostile.path).exit_code == 2
    assert "ma" in report(hostile, "csv")


def test_published_columns_stand_beside_real_soler_files_only(store):
    paper = paper_table()[0]
    fill(
        store,
        case(paper.name, "soler", paper.optimum, published=asdict(paper)),
        "ma",
        [(paper.optimum - 1, 1)],
    )
    fill(store, case("turns64", "soler-like"), "ma", [(100, 1)])
    real, stand_in = json.loads(report(store, "json"))
    assert [(row["algorithm"], row["best"]) for row in real["results"]] == [
        ("ma", paper.optimum - 1),
        ("MA_SC300 (published)", paper.ma_best),
        ("GA_EAX (published)", paper.eax_best),
    ]
    assert any("likely a wrong file" in note for note in real["notes"])
    assert "(published)" not in json.dumps(stand_in)


def test_one_store_answers_the_papers_three_questions(store):
    runs = {"ma": (100, 2), "eax": (100, 1), "ma-cl300": (100, 2), "ma-sc100": (105, 2)}
    for number in range(1, 9):
        for algorithm, (cost, seconds) in runs.items():
            fill(store, case(f"i{number}"), algorithm, [(100, seconds * number), (cost, seconds * number)])
    (chapter,) = json.loads(report(store, "json"))
    assert chapter["notes"][-3:] == [
        "MA against GA_EAX (ma against eax): no significant difference in cost; eax reaches the goal sooner.",
        "Schnabel against classic restarts (ma against ma-cl300): no significant difference in cost;"
        " no significant difference in time.",
        "N = 100 against N = 300 (ma-sc100 against ma): ma finds cheaper tours; ma reaches the goal sooner.",
    ]
    assert [row["times_sooner"] for row in chapter["tests"]] == pytest.approx([0.5, 1, 0.5])


@pytest.mark.parametrize("failure", [150, LATE, None])
@pytest.mark.parametrize("failing", [1, 2, 3])
def test_no_summary_figure_improves_when_the_slowest_instances_fail_instead(store, failure, failing):
    for number, seconds in enumerate((0.01, 0.1, 0.5)):
        instance = case(f"i{number}")
        fill(store, instance, "eax", [(100, seconds), (100 + number, seconds)])
        if number < 3 - failing:
            fill(store, instance, "ma", [(100, seconds), (100 + number, seconds)])
        else:
            fill_some_late(store, instance, "ma", [failure, failure])
    tables = tables_of(store)
    sound, failed = tables["totals"].rows
    assert all(failed[key] > sound[key] for key in ("mean_best", "mean_cost", "mean_deviation_percent"))
    assert failed["expected_seconds"] >= sound["expected_seconds"] and failed["hit_rate"] < sound["hit_rate"]
    (test,) = tables["tests"].rows
    assert test["worse"] == failing and test["times_sooner"] == (1 if failing == 1 else 0)


@pytest.mark.parametrize("name", FORMATS)
def test_our_variant_of_ma_is_never_shown_without_saying_so(store, name):
    for algorithm in ("eax", "ma:distinct=true", "lkh-tuned"):
        fill(store, case(), algorithm, [(100, 9 if "distinct" in algorithm else 1), (None, 0)])
    text = report(store, name)
    assert "our variant" in text
    if name not in ("csv", "json"):  # which keep the plain name for programs, beside a remark
        assert not re.search(r"distinct=true(?!\s+\(our\s+variant\)|\s+is\s+ours)", text)


@pytest.mark.parametrize("name", FORMATS)
def test_runs_without_a_feasible_tour_can_be_shown_in_every_format(store, name):
    for best_known in (444.54, None):
        instance = case(f"day {best_known}", "potvin", best_known)
        fill_some_late(store, instance, "auto", [LATE, 444.5425 if best_known else LATE])
        fill_some_late(store, instance, "lkh-special", [LATE])
    text = render(chapters_for(Results(store).sections(), name), name, store)
    assert not re.search(r"\b(nan|inf|NaN|Infinity)\b", text)
    assert ("444.5425" if name in ("csv", "json") else "no tour") in text


def test_suites_with_rules_are_compared_across_time_limits_one_by_one_and_together(store):
    for suite, ours in ("sop", 100), ("afg", 103), ("lyon", LATE):
        fill_some_late(store, case("x", suite), "auto", [ours], Budget("best-known", 1.0))
        fill_some_late(store, case("x", suite), "lkh-special", [103], Budget("best-known", 10.0))
    text = report(store, "table")
    assert re.search(r"\nconstrained +auto +1 s +3 +2 +1 +2/3 +10 s\n +lkh-special +10 s +3 +3 +0 ", text)
    assert "auto at 1 s falls short on lyon: x." in text
    assert "On constrained, auto at 1 s is as good as the better rival at 10 s on 2 of 3" in text


def test_one_long_budget_gives_the_hits_at_each_shorter_multiple(store):
    series = fill(store, case(), "ma", [], budget=Budget("optimum", reference="x", time_multiple=16))
    for number, run in enumerate([(100, 2), (100, 2.1), (100, 32.1), (101, 1)]):
        store.add(replace(made_up_run(*run, series.id, number), time_limit=32))
    assert tables_of(store)["multiples"].rows == [{"algorithm": "ma", "1": 0.25, "4": 0.5, "16": 0.75}]


def test_a_brief_report_sets_the_suites_side_by_side_and_names_no_instance(store):
    for suite, costs in ("first", (100, 101)), ("second", (100, 100)):
        fill(store, case("alpha", suite), "ma", [(cost, 1) for cost in costs])
        fill(store, case("beta", suite), "ma", [(costs[1], 1)])
    text = harness("report", "--store", store.path, "--brief").stdout
    assert re.search(r"algorithm +first +second\n─+\nma +25 % +100 %", text)
    assert "alpha" not in text


@pytest.mark.parametrize(
    ("algorithm", "is_variant"),
    [
        ("ma:crossover=directed-edge:improver=or-opt", True),
        ("ma-cl100:population=9:improver=or-opt", True),
        ("ma:crossover=optimal:improver=3-opt:distinct=false", False),
        ("ma:population=9", False),
        ("ma:replacement=parent", True),
        ("ma-plus", True),
        ("ma-plus:crossover=optimal", True),
    ],
)
def test_only_the_papers_operators_answer_the_papers_question(store, algorithm, is_variant):
    for name in ("eax", "marvel", algorithm):
        fill(store, case(), name, [(100, 1)])
    text = " ".join(report(store, "table").split())
    assert (f"{algorithm} (our variant)" in text) == ("do not answer that" in text) == is_variant


def test_every_run_and_improvement_is_a_line_of_csv_and_no_formula(hostile, tmp_path):
    files = tmp_path / "runs.csv", tmp_path / "better.csv"
    options = ["report", "--store", hostile.path, "--runs-csv", files[0], "--improvements-csv"]
    assert harness(*options, files[0]).exit_code == harness(*options, hostile.path).exit_code == 2
    assert harness(*options, files[1]).exit_code == 0
    runs, better = (list(csv.DictReader(file.read_text().splitlines())) for file in files)
    assert [(r["algorithm"], r["run"], r["cost"], r["hit"], r["error"]) for r in runs] == [
        ("ma", "0", "100", "1", ""),
        ("ma", "1", "103", "0", ""),
        ("eax", "0", "101", "0", ""),
        ("eax", "1", "", "0", "crashed"),
    ]
    assert [(r["seconds"], r["cost"]) for r in better[:2]] == [("0.25", "110"), ("0.5", "100")]
    assert [(r["series"], r["run"]) for r in better[::2]] == [(r["series"], r["run"]) for r in runs[:3]]
    assert all(r["instance"].startswith("'=1+1") and "\x1b" not in r["suite"] for r in runs + better)


@pytest.mark.parametrize(("others", "p", "verdict"), [([], 1 / 32, "better"), (["auto"], 1 / 16, "equal")])
def test_a_win_on_six_instances_is_significant_alone_but_not_as_one_of_two_tests(store, others, p, verdict):
    for number in range(1, 7):
        for algorithm in ("ma", "eax", *others):
            fill(store, case(f"i{number}"), algorithm, [(100 + number * (algorithm != "ma"), 1)])
    row = tables_of(store)["tests"].rows[0]
    assert (row["signed_rank_mean"], row["signed_rank_mean_holm"], row["verdict"]) == (1 / 32, p, verdict)
    assert (row["signed_rank_time_holm"], row["time_verdict"]) == (1 / 32, "better")  # the only such test
    text = " ".join(report(store, "table").split())
    assert ("Holm's correction" in text) == ("ma finds significantly" not in text) == bool(others)


def test_a_gap_is_a_share_of_the_best_score_in_orienteering_and_an_optimum_of_0_has_none(store):
    for name, best_known, cost in ("att48-gen2-50", 100, 108), ("fl1400-gen2-50", 300, 290):
        fill(store, case(name, "oplib", best_known, total_score=500), "auto", [(cost, 1)])
    for name, best_known, cost in ("a", 0, 0), ("b", 0, 7), ("c", 50, 53), ("d", 50, 50):
        fill(store, case(name, "wtsds", best_known), "auto", [(cost, 1)])
    keys = "suite", "mean_gap_percent", "worst_gap_percent", "best_known_share"
    assert [tuple(row[key] for key in keys) for row in tables_of(store)["gaps"].rows] == [
        ("oplib", 1, 2, 0.5),  # 392 of a score of 400; the record on the other makes up for nothing
        ("oplib: up to 400 stops", 2, 2, 0),
        ("oplib: over 400 stops", 0, 0, 1),
        ("wtsds", 3, 6, 0.5),
    ]
    assert "reaches 1 of the 2 best known costs that are 0" in report(store, "table")
