"""The figures of one algorithm, on one instance and over many."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Literal

from harness.evaluation import reaches
from harness.storage.records import Outcome

SHORTEST_SECONDS = 1e-9  # stands in for a time that the clock gave as 0, where times are divided
Verdict = Literal["better", "equal", "worse"]


@dataclass(frozen=True)
class Figures:
    """The paper's three columns: C_best, C_aver, and the mean's deviation from the optimum in percent.

    They are over the runs that ended with a tour, and infinite if none did.
    """

    best: float
    mean: float
    deviation: float | None
    always_solved: bool
    tour_rate: float = 1.0  # the share of runs that ended with a tour

    @property
    def mean_of_all(self) -> float:
        """The mean over all runs, where one without a tour costs infinitely much."""
        return self.mean if self.tour_rate == 1 else math.inf


@dataclass(frozen=True)
class Summary:
    """A series of runs against a goal. A failed run counts as a miss that used its whole time limit."""

    series: int
    runs: int
    failed: int  # crashed or hung
    tours: int  # ended with a feasible tour
    figures: Figures | None  # None until a run is stored
    mean_seconds: float | None
    total_seconds: float  # each run until it reached the goal, or else to its end
    hit_seconds: list[float]  # ascending: the time-to-target curve

    @property
    def hits(self) -> int:
        """The runs that reached the goal."""
        return len(self.hit_seconds)

    @property
    def hit_rate(self) -> float | None:
        """Their share of all runs, from 0 to 1."""
        return self.hits / self.runs if self.runs else None

    @property
    def expected_seconds(self) -> float:
        """The expected time to the goal: the time of all runs over the number of hits."""
        return self.total_seconds / self.hits if self.hits else math.inf


@dataclass(frozen=True)
class Totals:
    """One algorithm over many instances. One run without a tour makes its means infinite."""

    instances: int
    always_solved: int
    mean_best: float | None
    mean_cost: float | None
    mean_deviation: float | None


def summarise(
    series: int,
    outcomes: Collection[Outcome],
    goal: float | None,
    margin: float = 0,
    base: float | None = None,
) -> Summary:
    """The figures of a series of runs. A cost within `margin` of the goal counts as the goal.

    The deviation is a share of `base`, by default of the goal.
    """
    hit_seconds, missed_seconds = [], 0.0
    for run in outcomes:
        if run.failed:
            missed_seconds += run.time_limit or run.wall_seconds
        elif goal is not None and is_hit(run, goal + margin):
            hit_seconds.append(run.found_seconds)
        else:
            missed_seconds += run.seconds
    costs = [run.cost for run in outcomes if run.cost is not None]
    seconds = [run.seconds for run in outcomes if not run.failed]
    runs, figures = len(outcomes), None
    if costs:
        mean = costs[0] if len(set(costs)) == 1 else fmean(costs)
        deviation = _deviation(mean, goal, margin, base)
        figures = Figures(min(costs), mean, deviation, len(hit_seconds) == runs, len(costs) / runs)
    elif runs:
        figures = Figures(math.inf, math.inf, math.inf, always_solved=False, tour_rate=0)
    return Summary(
        series,
        runs,
        failed=runs - len(seconds),
        tours=len(costs),
        figures=figures,
        mean_seconds=mean_of(seconds),
        total_seconds=sum(hit_seconds) + missed_seconds,
        hit_seconds=sorted(hit_seconds),
    )


def is_hit(run: Outcome, target: float) -> bool:
    """Whether the run ended with a tour that costs no more than `target`."""
    return run.cost is not None and reaches(run.cost, target)


def _deviation(mean: float, goal: float | None, margin: float, base: float | None) -> float | None:
    if goal is None:
        return None
    if abs(mean - goal) <= margin:
        return 0.0
    base = abs(goal) if base is None else base
    return 100 * (mean - goal) / base if base else None


def published_figures(row: dict[str, Any], algorithm: str) -> Figures:
    """The columns of `ma` or `eax` in a row of the paper's tables."""
    best, mean, deviation = (row[f"{algorithm}_{column}"] for column in ("best", "aver", "delta_percent"))
    return Figures(best, mean, deviation, mean == row["optimum"])


def total(column: Sequence[Figures]) -> Totals:
    """The paper's counts and means. There is no mean deviation if one instance has none."""
    deviations = [figures.deviation if figures.tour_rate == 1 else math.inf for figures in column]
    known = [deviation for deviation in deviations if deviation is not None]
    return Totals(
        len(column),
        sum(figures.always_solved for figures in column),
        mean_of([figures.best for figures in column]),
        mean_of([figures.mean_of_all for figures in column]),
        mean_of(known) if len(known) == len(column) else None,
    )


def verdict(ours: Figures, theirs: Figures) -> Verdict:
    """Compares two algorithms on one instance: by how often they end with a tour, then by its mean cost."""
    if ours.tour_rate != theirs.tour_rate:
        return "better" if ours.tour_rate > theirs.tour_rate else "worse"
    if reaches(ours.mean, theirs.mean):
        return "equal" if reaches(theirs.mean, ours.mean) else "better"
    return "worse"


def mean_of(values: Sequence[float]) -> float | None:
    """The mean, or None of nothing."""
    return fmean(values) if values else None
