"""How the share of hits grows with the time allowed, where runs got a multiple of the reference time."""

from collections.abc import Sequence

from harness.analysis.sections import InstanceRow, Section
from harness.analysis.statistics import is_hit, mean_of
from harness.report import cells
from harness.report.report_table import Column, ReportTable, algorithm_column

_STEP = 4  # each column allows so many times the time of the one before
_LEGEND = (
    "The share of runs that reached the goal within each multiple of the reference time. eax runs to its own"
    " end, so its share is the same in every column."
)


def multiples_table(section: Section) -> ReportTable | None:
    """Each algorithm's share of hits at 1, 4, 16 and so on, up to the budget's multiple."""
    whole = section.budget.time_multiple
    if whole is None:
        return None
    multiples = [1.0]
    while multiples[-1] < whole:
        multiples.append(multiples[-1] * _STEP)
    multiples[-1] = whole
    rows = [
        {"algorithm": name} | {f"{k:g}": _hit_rate(section.rows_of(name), name, k / whole) for k in multiples}
        for name in section.algorithms
    ]
    columns = [algorithm_column(), *(Column(f"{k:g}", f"x {k:g}", cells.share) for k in multiples)]
    return ReportTable("multiples", "Hits by the time allowed", columns, rows, [_LEGEND])


def _hit_rate(rows: Sequence[InstanceRow], algorithm: str, part: float) -> float | None:
    """Within `part` of each run's limit. Each instance weighs the same."""
    rates = []
    for row in rows:
        runs = row.outcomes[algorithm]
        hits = [run for run in runs if row.target is not None and is_hit(run, row.target)]
        if part < 1:
            hits = [run for run in hits if not run.time_limit or run.found_seconds <= part * run.time_limit]
        rates.append(len(hits) / len(runs))
    return mean_of(rates)
