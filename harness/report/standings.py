"""The table of tours after a fixed time, by which problems with precedences or time windows are judged."""

from collections.abc import Sequence
from typing import Any

from harness.analysis.names import is_earlier, label
from harness.analysis.sections import Section, split
from harness.analysis.standings import Standing, rival_limit, standings
from harness.analysis.statistics import mean_of
from harness.report import cells
from harness.report.report_table import Column, ReportTable, algorithm_column
from instances import GROUPS, family_of
from instances.catalogue import tuning_part
from instances.collected import PRICED

_RIVALS_WITH_RULES = {"lkh-special", "pyvrp"}
_TIMED_SUITES = (*GROUPS["constrained"], "pdtsp", "weeks", *PRICED)
_COLUMNS = [
    Column("suite", "suite", repeats=False),
    algorithm_column(),
    Column("time_limit", "limit", "{:g} s".format),
    Column("instances", "of", str),
    Column("feasible", "feasible", str),
    Column("at_best_known", "best known", str),
    Column("as_good_of_compared", "as good", str),
    Column("rival_limit", "as rivals at", "{:g} s".format),
]
_GAP_COLUMNS = [
    *_COLUMNS[:4],
    Column("mean_gap_percent", "mean gap %", cells.percent),
    Column("worst_gap_percent", "worst", cells.percent),
    Column("best_known_share", "best known", cells.share),
    Column("as_good_share", "as good", cells.share),
]
_LEGEND = (
    "feasible: instances with a tour that keeps the rules in every run. best known: at that cost or below in"
    " every run. as good: feasible, with a mean cost no higher than the better rival's, out of the instances"
    " on which a rival finished a run."
)
_GAP_LEGEND = (
    "gap: how far an instance's mean lies above its best known cost; in orienteering, the share of the best"
    " known score that is missed. best known, as good: the counts above, as shares."
)


def standings_table(sections: Sequence[Section]) -> ReportTable | None:
    """Each suite with rules under each time limit, and then the standard ones together."""
    timed = [section for section in sections if section.budget.time_limit is not None]
    suites = dict.fromkeys(
        section.suite
        for section in timed
        if section.suite in _TIMED_SUITES or _RIVALS_WITH_RULES.intersection(section.algorithms)
    )
    groups = {}
    for suite in suites:
        groups[suite] = [section for section in timed if section.suite == suite]
        for part_of in family_of, tuning_part:
            groups |= {f"{suite}: {name}": part for name, part in split(groups[suite], part_of).items()}
    if len(suites.keys() & GROUPS["constrained"]) > 1:
        groups["constrained"] = [section for section in timed if section.suite in GROUPS["constrained"]]

    rows = [_record(name, one, members) for name, members in groups.items() for one in standings(members)]
    notes = [
        f"{_contender(row)} falls short on {row['suite']}: {', '.join(row['behind'])}."
        for row in rows
        if row["behind"] and row["suite"] in suites
    ]
    return (
        ReportTable("standings", "Tours after a fixed time", _COLUMNS, rows, [_LEGEND, *notes])
        if rows
        else None
    )


def gaps_table(table: ReportTable) -> ReportTable:
    """The lines of `standings_table`, with the figures by which the literature judges such problems."""
    notes = [
        f"On {row['suite']}, {_contender(row)} reaches {row['at_zero']} of the {row['zeros']} best known"
        " costs that are 0. These have no gap, and count only under best known."
        for row in table.rows
        if row["zeros"]
    ]
    return ReportTable("gaps", "Gaps after a fixed time", _GAP_COLUMNS, table.rows, [_GAP_LEGEND, *notes])


def standings_sentences(table: ReportTable) -> list[str]:
    """For each of our algorithms and its limits, the widest of the comparisons in the table, in words."""
    compared = [row for row in table.rows if row["compared"] and not is_earlier(row["algorithm"])]
    widest = {_contender(row): row for row in sorted(compared, key=lambda row: row["compared"])}
    return [
        f"On {row['suite']}, {contender} is as good as the better rival at {row['rival_limit']:g} s on"
        f" {row['as_good']} of {cells.counted(row['compared'], 'instance')}, and always finds a feasible tour"
        f" on {row['feasible']} of {row['instances']}."
        for contender, row in widest.items()
    ]


def _record(suite: str, standing: Standing, sections: Sequence[Section]) -> dict[str, Any]:
    return {
        "suite": suite,
        "algorithm": standing.algorithm,
        "budget": str(standing.budget),
        "time_limit": standing.budget.time_limit,
        "instances": standing.instances,
        "feasible": standing.feasible,
        "at_best_known": standing.at_best_known if standing.with_best_known else None,
        "best_known_share": standing.at_best_known / standing.with_best_known
        if standing.with_best_known
        else None,
        "mean_gap_percent": mean_of(standing.gaps),
        "worst_gap_percent": max(standing.gaps, default=None),
        "zeros": standing.zeros,
        "at_zero": standing.at_zero,
        "compared": standing.compared,
        "as_good": standing.as_good if standing.compared else None,
        "as_good_share": standing.as_good / standing.compared if standing.compared else None,
        "as_good_of_compared": f"{standing.as_good}/{standing.compared}" if standing.compared else None,
        "rival_limit": rival_limit(sections) if standing.compared else None,
        "behind": standing.behind,
    }


def _contender(row: dict[str, Any]) -> str:
    return f"{label(row['algorithm'])} at {row['time_limit']:g} s"
