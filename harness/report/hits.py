"""Small tables of each algorithm's share of hits: by suite, and by a suite's parts in tuning."""

from collections.abc import Sequence

from harness.analysis.sections import Section, split
from harness.planning.algorithms import LKH_SETTINGS
from harness.report import cells
from harness.report.report_table import Column, ReportTable, algorithm_column
from instances.catalogue import tuning_part

_LEGEND = "The share of runs that reached the goal. Each instance weighs the same."


def hits_table(sections: Sequence[Section]) -> ReportTable | None:
    """A column for each section under one budget, if there are several."""
    if len(sections) < 2:
        return None
    algorithms = dict.fromkeys(name for section in sections for name in section.algorithms)
    rows = [
        {"algorithm": name} | {f"{s.suite}/hit_rate": s.hit_rate(name) for s in sections}
        for name in algorithms
    ]
    columns = [Column(f"{section.suite}/hit_rate", section.suite, cells.share) for section in sections]
    notes = [_LEGEND]
    if any(len({len(s.rows_of(name)) for name in algorithms} - {0}) > 1 for s in sections):
        notes.append('Not every algorithm has run on every instance: see each suite\'s "Counts and means".')
    return ReportTable("hits", "Hits by suite", [algorithm_column(), *columns], rows, notes)


def tuning_table(section: Section) -> ReportTable | None:
    """The instances that were tuned on beside those held back, if the section has both."""
    rows = [
        {
            "part": name,
            "algorithm": algorithm,
            "instances": totals.instances,
            "always_solved": totals.always_solved,
            "mean_deviation_percent": totals.mean_deviation,
            "hit_rate": part.hit_rate(algorithm),
        }
        for name, (part,) in split([section], tuning_part).items()
        for algorithm in section.algorithms
        if algorithm not in LKH_SETTINGS and (totals := part.totals(algorithm)).instances
    ]
    columns = [
        Column("part", "part", repeats=False),
        algorithm_column(),
        Column("instances", "of", str),
        Column("always_solved", "always", str),
        Column("mean_deviation_percent", "dev %", cells.percent),
        Column("hit_rate", "hits", cells.share),
    ]
    return ReportTable("tuning", "Tuned on and held back", columns, rows) if rows else None
