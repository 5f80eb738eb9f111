"""A section of the harness's results, as the table and the lines around it."""

from collections import Counter
from collections.abc import Sequence

from harness.analysis.names import label
from harness.analysis.sections import PUBLISHED_EAX, InstanceRow, Section
from harness.analysis.significance import FEWEST_PAIRS, SIGNIFICANCE_LEVEL, Comparison
from harness.analysis.statistics import Figures, total, verdict
from harness.report import cells
from memetsp.formats.text import printable
from tui.sheet import Cell, Sheet, SheetColumn

_VERDICTS = {
    "better": Cell("▲ better", 1, "better"),
    "equal": Cell("= equal ", 0, "equal"),
    "worse": Cell("▼ worse ", -1, "worse"),
}
_PAPER_TITLES = ("best", "mean", "dev %")
_RUN_TITLES = ("runs", *_PAPER_TITLES, "hits", "expected")
# A narrow table keeps the columns of the lowest rank. The other algorithms follow all of these.
_OWN_RANKS = {"best": 1, "dev %": 2}
_SIZE_RANK = 3
_REFERENCE_RANKS = {"dev %": 4, "hits": 5, "expected": 6, "best": 7, "runs": 8}


def contenders(section: Section) -> list[str]:
    """The algorithms that can be set against the reference; or the reference, if it ran alone."""
    return [name for name in section.algorithms if name != section.reference] or section.algorithms


def short_reference(section: Section) -> str:
    """The reference in two words."""
    return "published GA_EAX" if section.reference == PUBLISHED_EAX else "our eax"


def headline(section: Section) -> str:
    """What stands for GA_EAX, and the suite. The reference comes first, so that it is never cut off."""
    if section.reference is None:
        return f"No reference, since eax is not run · {section.suite}"
    if section.reference == PUBLISHED_EAX:
        return f"Reference: the paper's published GA_EAX · {section.suite}"
    return f"Reference: our eax, a re-implementation of GA_EAX · {section.suite}"


def sheet_of(section: Section, algorithm: str) -> Sheet:
    """The chosen algorithm, then the reference, then the others if there is room."""
    others = [name for name in contenders(section) if name != algorithm]
    reference = section.reference if section.reference != algorithm else None
    ours = (*_RUN_TITLES, "verdict") if reference else _RUN_TITLES
    groups: list[tuple[str, Sequence[str]]] = [(algorithm, ours)]
    columns = [SheetColumn("instance"), SheetColumn("n", rank=_SIZE_RANK)]
    columns += [SheetColumn(title, printable(label(algorithm)), _OWN_RANKS.get(title, 0)) for title in ours]
    if reference:
        titles = _PAPER_TITLES if reference == PUBLISHED_EAX else _RUN_TITLES
        group = "GA_EAX" if reference == PUBLISHED_EAX else "our eax"
        columns += [SheetColumn(title, group, _REFERENCE_RANKS.get(title, 0)) for title in titles]
        groups.append((reference, titles))
    for rank, name in enumerate(others, start=max(_REFERENCE_RANKS.values()) + 1):
        columns += [SheetColumn(title, printable(label(name)), rank) for title in ours]
        groups.append((name, ours))

    rows = []
    for row in section.rows:
        suspect = bool(row.warning) or any(summary.tours < summary.runs for summary in row.summaries.values())
        line = [
            Cell(f"{printable(row.name)} !", tone="failed") if suspect else Cell(printable(row.name)),
            Cell(str(row.case.n), row.case.n),
        ]
        for name, wanted in groups:
            known = _cells(row, name, reference)
            line += [known.get(title, Cell()) for title in wanted]
        rows.append((row.name, tuple(line)))
    return Sheet(tuple(columns), tuple(rows))


def figure_cells(figures: Figures) -> dict[str, Cell]:
    """The paper's three columns."""
    return {
        "best": Cell(cells.cost(figures.best), figures.best),
        "mean": Cell(cells.cost(figures.mean), figures.mean),
        "dev %": Cell(_percent(figures.deviation), figures.deviation),
    }


def verdict_cell(ours: Figures, theirs: Figures) -> Cell:
    """A mark, a word and a tone, so that colour is never alone."""
    return _VERDICTS[verdict(ours, theirs)]


def totals_line(algorithm: str, columns: Sequence[Sequence[Figures | None]]) -> str:
    """The verdicts, the instances solved in every run, and the mean deviations.

    `columns` are the algorithm's figures by instance, and then the reference's if there is one.
    Only instances that both have figures on are counted, unless there is none.
    """
    common = [line for line in zip(*columns, strict=True) if all(line)]
    totals = [
        total(list(filter(None, column))) for column in (zip(*common, strict=True) if common else columns)
    ]
    solved = " vs ".join(str(one.always_solved) for one in totals)
    deviations = " vs ".join(_percent(one.mean_deviation) for one in totals)
    counts = Counter(verdict(a, b) for a, b in zip(columns[0], columns[-1], strict=True) if a and b)
    marks = f"▲{counts['better']} ={counts['equal']} ▼{counts['worse']} · " if len(columns) > 1 else ""
    return f"{label(algorithm)}: {marks}always hit {solved} · mean dev % {deviations}"


def tests_line(comparison: Comparison | None, holm: float | None = None) -> str:
    """The significance tests against the reference. `holm` is the paired p-value among several pairs."""
    if comparison is None:
        return ""
    p = comparison.signed_rank_mean if holm is None else holm
    test = "signed-rank" if p == comparison.signed_rank_mean else "Holm paired"
    best, mean, paired = map(cells.p_value, (comparison.rank_sum_best, comparison.rank_sum_mean, p))
    outcome = f"significantly {comparison.verdict}" if p < SIGNIFICANCE_LEVEL else "not significant"
    if comparison.instances < FEWEST_PAIRS:
        outcome = "too few to tell"
    return f"p: rank-sum {best} on best, {mean} on mean · {test} {paired}, {outcome}"


def _cells(row: InstanceRow, algorithm: str, reference: str | None) -> dict[str, Cell]:
    known = {}
    if figures := row.figures(algorithm):
        known = figure_cells(figures)
        if reference and (theirs := row.figures(reference)):
            known["verdict"] = verdict_cell(figures, theirs)
    if summary := row.summaries.get(algorithm):
        known["runs"] = Cell(
            str(summary.runs), summary.runs, "failed" if summary.tours < summary.runs else ""
        )
        if summary.hit_rate is not None:
            known["hits"] = Cell(cells.share(summary.hit_rate), summary.hit_rate)
            known["expected"] = Cell(cells.seconds(summary.expected_seconds), summary.expected_seconds)
    return known


def _percent(value: float | None) -> str:
    return "-" if value is None else cells.percent(value)
