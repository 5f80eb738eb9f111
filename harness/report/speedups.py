"""The tables of our ratio to LKH."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from harness.analysis.names import is_earlier, is_rival, label
from harness.analysis.sections import InstanceRow, Section, split
from harness.analysis.speed import Speedup, mean_ratio, speedups
from harness.planning.algorithms import LKH_SETTINGS
from harness.report import cells
from harness.report.report_table import Column, ReportTable, algorithm_column
from instances import GROUPS, family_of, is_settled_by_assignment
from instances.catalogue import tuning_part

_METHOD = (
    "ratio: LKH's expected CPU time to the goal over ours, with its best setting on each instance, out of {}."
    " Where only we reached the goal, LKH is credited with one success. Where only LKH did, the ratio is 0,"
    " and so is the geometric mean. Where neither did, there is no ratio, and the higher mean cost loses."
)
_WITHOUT_RBG = (
    "TSPLIB's rbg instances are settled by the assignment bound alone and would lift any mean, so they stand"
    " apart."
)
_INSTANCE_COLUMNS = [
    Column("instance", "instance"),
    algorithm_column(),
    Column("our_seconds", "expected", cells.seconds),
    Column("lkh_seconds", "LKH", cells.seconds),
    Column("lkh_setting", "setting"),
    Column("ratio", "ratio", cells.significant),
    Column("remark", "remark"),
]
_SUITE_COLUMNS = [
    Column("group", "suite"),
    algorithm_column(),
    Column("instances", "of", str),
    Column("no_ratio", "no ratio", str),
    Column("geometric_mean", "geo. mean", cells.significant),
    Column("lowest", "lowest", cells.significant),
    Column("highest", "highest", cells.significant),
    Column("lost", "lost", str),
]


def speedup_table(section: Section) -> ReportTable | None:
    """Each instance's ratio."""
    rows, notes = [], []
    for algorithm in _ours([section]):
        found = speedups(section.rows, algorithm)
        rows += [asdict(one) | {"algorithm": algorithm, "remark": _remark(one)} for one in found]
        notes += [
            f"{one.instance}: neither reached the goal. Mean cost: {label(algorithm)}"
            f" {cells.cost(one.our_cost)}, LKH {cells.cost(one.lkh_cost)}."
            for one in found
            if one.ratio is None
        ]
    return ReportTable("lkh", "Against LKH", _INSTANCE_COLUMNS, rows, notes) if rows else None


def ratio_table(sections: Sequence[Section]) -> ReportTable | None:
    """The geometric means under one budget: of each suite, its families, groups of suites, and all."""
    groups = list(_groups(sections))
    rows = [
        place | {"algorithm": algorithm} | _means(found)
        for algorithm in _ours(sections)
        for place, members in groups
        if (found := speedups(members, algorithm))
    ]
    if not rows:
        return None
    settings = [name for name in LKH_SETTINGS if any(name in section.algorithms for section in sections)]
    instances = [row for section in sections for row in section.rows]
    notes = [_METHOD.format(", ".join(settings))]
    if any(map(_is_settled, instances)):
        notes.append(_WITHOUT_RBG)
    notes += [note for algorithm in _ours(sections) for note in _losses_and_omissions(instances, algorithm)]
    return ReportTable("lkh_ratio", "Times sooner than LKH", _SUITE_COLUMNS, rows, notes)


def ratio_sentences(table: ReportTable) -> list[str]:
    """For each of our algorithms, the widest of the means in `ratio_table`, in words."""
    rows = [row for row in table.rows if not is_earlier(row["algorithm"])]
    rows.sort(key=lambda row: (row["family"] is None, row["instances"]))
    return [_sentence(row) for row in {row["algorithm"]: row for row in rows}.values()]


def _sentence(row: dict[str, Any]) -> str:
    name, mean = label(row["algorithm"]), row["geometric_mean"]
    if mean is None:
        speed = f"neither {name} nor LKH reached the goal"
    elif mean == 0:
        speed = f"{name} missed a goal that LKH reached, so its mean ratio to LKH is 0"
    else:
        count = cells.counted(row["instances"] - row["no_ratio"], "instance")
        speed = f"{name} is {cells.significant(mean)} times as fast as LKH (geometric mean of {count})"
    place = row["group"].replace("all", "all suites", 1) if row["suite"] == "all" else row["group"]
    return f"On {place}, {speed}. It loses on {row['lost']} of {row['instances']}."


def _groups(sections: Sequence[Section]) -> Iterator[tuple[dict[str, Any], list[InstanceRow]]]:
    """What names each line of `ratio_table`, and its instances."""
    for section in sections:
        yield from _headlines(section.suite, [section])
        families = defaultdict(list)
        for row in section.rows:
            families[family_of(row.case.suite, row.case.name)].append(row)
        for family, rows in families.items():
            if family:
                group = family if family == section.suite else f"{section.suite}: {family}"
                yield {"suite": section.suite, "family": family, "group": group}, rows
    largest = 1  # suites in one line so far; a line for all of them must cover more
    for name, suites in GROUPS.items():
        members = [section for section in sections if section.suite in suites]
        largest = max(largest, len(members))
        if len(members) > 1:
            yield from _headlines(name, members)
    if len(sections) > largest:
        yield from _headlines("all", sections)


def _headlines(name: str, sections: Sequence[Section]) -> Iterator[tuple[dict[str, Any], list[InstanceRow]]]:
    """The lines for whole suites and their parts in tuning, without what the assignment bound settles."""
    for part, members in [(None, sections), *split(sections, tuning_part).items()]:
        rows = [row for section in members for row in section.rows]
        kept = [row for row in rows if not _is_settled(row)]
        group = name + (f": {part}" if part else "") + ("" if len(kept) == len(rows) else " without rbg")
        yield {"suite": name, "family": part, "group": group}, kept


def _is_settled(row: InstanceRow) -> bool:
    return is_settled_by_assignment(row.case.suite, row.case.name)


def _means(found: Sequence[Speedup]) -> dict[str, Any]:
    ratios = [one.ratio for one in found if one.ratio is not None]
    lost = [one.instance for one in found if one.is_lost]
    return {
        "instances": len(found),
        "no_ratio": len(found) - len(ratios),
        "geometric_mean": mean_ratio(found),
        "lowest": min(ratios, default=None),
        "highest": max(ratios, default=None),
        "lost": len(lost),
        "lost_instances": lost,
    }


def _losses_and_omissions(instances: Sequence[InstanceRow], algorithm: str) -> Iterator[str]:
    lost = [
        f"{one.instance} ({'on cost' if one.ratio is None else cells.significant(one.ratio)})"
        for one in speedups(instances, algorithm)
        if one.is_lost
    ]
    if lost:
        yield f"{label(algorithm)} loses on: {', '.join(lost)}."
    if omitted := ", ".join(row.name for row in instances if not speedups([row], algorithm)):
        yield f"Left out for {label(algorithm)}, for want of a goal or of one side's runs: {omitted}."


def _ours(sections: Sequence[Section]) -> list[str]:
    names = dict.fromkeys(algorithm for section in sections for algorithm in section.algorithms)
    return [name for name in names if not is_rival(name)]


def _remark(speedup: Speedup) -> str:
    if speedup.is_lost:
        return "lost"
    return "" if speedup.lkh_reached or speedup.ratio is None else "at least"
