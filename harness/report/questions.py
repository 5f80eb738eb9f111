"""Significance tests: the paper's three questions, and every other algorithm against GA_EAX."""

from dataclasses import asdict
from typing import Any

from harness.analysis.names import label
from harness.analysis.sections import PUBLISHED_EAX, PUBLISHED_MA, Section
from harness.analysis.significance import FEWEST_PAIRS, SIGNIFICANCE_LEVEL, holm
from harness.planning.algorithms import LKH_SETTINGS
from harness.report import cells
from harness.report.report_table import Column, ReportTable, algorithm_column

RESTARTS, POPULATION = "Schnabel against classic restarts", "N = 100 against N = 300"
_QUESTIONS = (
    ("MA against GA_EAX", "ma", "eax"),
    ("MA against GA_EAX", "ma", PUBLISHED_EAX),
    ("MA against GA_EAX", PUBLISHED_MA, PUBLISHED_EAX),
    (RESTARTS, "ma", "ma-cl300"),
    (RESTARTS, "ma-sc100", "ma-cl100"),
    (POPULATION, "ma-sc100", "ma"),
    (POPULATION, "ma-cl100", "ma-cl300"),
    ("Our runs against the published", "ma", PUBLISHED_MA),
    ("Our runs against the published", "eax", PUBLISHED_EAX),
)
_COLUMNS = [
    algorithm_column("a", "A"),
    algorithm_column("b", "B"),
    Column("score", "+/=/-", str),
    Column("rank_sum_best", "p best", cells.p_value),
    Column("rank_sum_mean", "p mean", cells.p_value),
    Column("signed_rank_mean", "p paired", cells.p_value),
    Column("signed_rank_mean_holm", "Holm paired", cells.p_value),
]
_TIME_COLUMNS = [
    Column("times_sooner", "A sooner", cells.significant),
    Column("signed_rank_time", "p time", cells.p_value),
    Column("signed_rank_time_holm", "Holm time", cells.p_value),
]
_LEGEND = (
    "+/=/-: instances where A's mean cost is better, equal, worse. p best, p mean: rank-sum tests, as in the"
    " paper. p paired: signed-rank test on the means."
)
_TIME_LEGEND = (
    " A sooner: B's expected time over A's, the median over the instances where either reached the"
    " goal; never reaching it takes for ever. p time: signed-rank test on those ratios' logarithms."
)
_HOLM_LEGEND = " Holm: those p-values corrected for testing several pairs, which decide the answers."


def tests_table(section: Section) -> ReportTable | None:
    """The tests that the section has the runs for, each with its answer in words."""
    if not (rows := _tested(section, _questions(section))):
        return None
    timed, several = any("time_verdict" in row for row in rows), len(rows) > 1
    columns = [c for c in _COLUMNS + _TIME_COLUMNS * timed if several or not c.key.endswith("_holm")]
    notes = [_LEGEND + _TIME_LEGEND * timed + _HOLM_LEGEND * several, *map(answer, rows)]
    return ReportTable("tests", f"Wilcoxon tests at {SIGNIFICANCE_LEVEL}", columns, rows, notes)


def corrected_p(section: Section, a: str, b: str) -> float | None:
    """Holm's p-value for a pair's costs, as in `tests_table`. A pair that is not there joins the others."""
    questions = _questions(section)
    if (a, b) not in (question[1:] for question in questions):
        questions.append((_against(a, b), a, b))
    rows = _tested(section, questions)
    return next((row["signed_rank_mean_holm"] for row in rows if (row["a"], row["b"]) == (a, b)), None)


def _questions(section: Section) -> list[tuple[str, str, str]]:
    present = {*section.algorithms, *section.published}
    questions = [question for question in _QUESTIONS if present.issuperset(question[1:])]
    asked = {name for question in questions for name in question[1:]}
    reference = section.reference or next((a for a in section.algorithms if a not in LKH_SETTINGS), "")
    unasked = [a for a in section.algorithms if a not in asked and a != reference and a not in LKH_SETTINGS]
    return questions + [(_against(algorithm, reference), algorithm, reference) for algorithm in unasked]


def _tested(section: Section, questions: list[tuple[str, str, str]]) -> list[dict[str, Any]]:
    rows = []
    for question, a, b in questions:
        if comparison := section.compare(a, b):
            score = f"{comparison.better}/{comparison.equal}/{comparison.worse}"
            row = {"question": question, "a": a, "b": b, "score": score}
            times = section.compare_times(a, b)
            rows.append(row | asdict(comparison) | (asdict(times) if times else {}))
    _correct(rows, "signed_rank_mean", "verdict")
    _correct(rows, "signed_rank_time", "time_verdict")
    return rows


def _correct(rows: list[dict[str, Any]], test: str, verdict: str) -> None:
    """Adds Holm's p-values for one test, and withdraws the verdicts that they do not bear out."""
    tested = [row for row in rows if test in row]
    for row, p in zip(tested, holm([row[test] for row in tested]), strict=True):
        row[f"{test}_holm"] = p
        if p >= SIGNIFICANCE_LEVEL:
            row[verdict] = "equal"


def answer(row: dict[str, Any]) -> str:
    """A row of `tests_table` in words."""
    winner = {"better": label(row["a"]), "worse": label(row["b"])}
    quality = winner.get(row["verdict"])
    parts = [f"{quality} finds cheaper tours" if quality else "no significant difference in cost"]
    if "time_verdict" in row:
        speed = winner.get(row["time_verdict"])
        parts.append(f"{speed} reaches the goal sooner" if speed else "no significant difference in time")
    if row["instances"] < FEWEST_PAIRS:
        parts = ["too few instances to tell"]
    pair = _against(row["a"], row["b"])
    return f"{row['question']}{'' if pair == row['question'] else f' ({pair})'}: {'; '.join(parts)}."


def _against(algorithm: str, other: str) -> str:
    return f"{label(algorithm)} against {label(other)}"
