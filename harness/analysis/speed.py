"""The ratio to LKH: its expected CPU time to the best known cost over ours. Every doubt goes to LKH."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from statistics import geometric_mean

from harness.analysis.sections import InstanceRow
from harness.analysis.statistics import SHORTEST_SECONDS, summarise
from harness.evaluation import reaches
from harness.planning.algorithms import LKH_SETTINGS
from harness.storage.records import Outcome


@dataclass(frozen=True)
class Speedup:
    """One of our algorithms against the best setting of LKH, on one instance."""

    instance: str
    our_seconds: float  # inf if we never reached the goal
    lkh_seconds: float  # inf if neither side did
    lkh_setting: str
    lkh_reached: bool  # if not, `lkh_seconds` and `ratio` are lower bounds
    ratio: float | None  # how many times sooner we are: 0 if only LKH reached the goal, None if neither did
    our_cost: float  # the means, which decide where there is no ratio
    lkh_cost: float

    @property
    def is_lost(self) -> bool:
        """Whether LKH is sooner, or where there is no ratio, cheaper."""
        return not reaches(self.our_cost, self.lkh_cost) if self.ratio is None else self.ratio < 1


def lkh_expected_seconds(outcomes: Collection[Outcome], goal: float) -> float:
    """One setting's expected time. Failed runs cost it nothing, and with no hit it is credited with one."""
    summary = summarise(0, [run for run in outcomes if not run.failed], goal)
    return summary.total_seconds / max(1, summary.hits) if summary.runs else math.inf


def best_setting(row: InstanceRow) -> str | None:
    """LKH's quickest setting on an instance, or None if it has finished no run there."""
    if row.target is None:
        return None
    seconds, name = min((lkh_expected_seconds(row.outcomes.get(s, ()), row.target), s) for s in LKH_SETTINGS)
    return name if seconds < math.inf else None


def speedups(rows: Iterable[InstanceRow], algorithm: str) -> list[Speedup]:
    """The algorithm against LKH on each instance where it has run and LKH has finished a run."""
    return [speedup for row in rows if (speedup := _speedup(row, algorithm))]


def mean_ratio(found: Collection[Speedup]) -> float | None:
    """The geometric mean of the ratios. One instance that LKH alone solved makes it 0."""
    ratios = [speedup.ratio for speedup in found if speedup.ratio is not None]
    if not ratios:
        return None
    return 0.0 if 0 in ratios else geometric_mean(ratios)


def _speedup(row: InstanceRow, algorithm: str) -> Speedup | None:
    ours, setting = row.summaries.get(algorithm), best_setting(row)
    if ours is None or ours.figures is None or setting is None or row.target is None:
        return None
    settings = {name: summary for name, summary in row.summaries.items() if name in LKH_SETTINGS}
    costs = {name: summary.figures.mean for name, summary in settings.items() if summary.figures}
    if ours.hits or any(summary.hits for summary in settings.values()):
        seconds = lkh_expected_seconds(row.outcomes[setting], row.target)
        ratio = seconds / max(ours.expected_seconds, SHORTEST_SECONDS)
    else:
        setting, seconds, ratio = min(costs, key=costs.__getitem__), math.inf, None
    return Speedup(
        row.name,
        ours.expected_seconds,
        seconds,
        setting,
        lkh_reached=settings[setting].hits > 0,
        ratio=ratio,
        our_cost=ours.figures.mean_of_all,
        lkh_cost=costs[setting],
    )
