"""Tours after a fixed time: each algorithm under each time limit, against the rivals at their longest."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from harness.analysis.names import is_rival
from harness.analysis.sections import InstanceRow, Section
from harness.analysis.statistics import Figures
from harness.evaluation import reaches
from harness.storage.records import Budget

_Problem = tuple[str, str, str]  # suite, name and digest; a best known cost may be corrected between plans


@dataclass
class Standing:
    """One algorithm under one budget. Instances are counted only for what held in every run."""

    algorithm: str
    budget: Budget
    instances: int = 0
    feasible: int = 0
    with_best_known: int = 0  # instances that have a best known cost
    at_best_known: int = 0
    compared: int = 0  # instances on which a rival finished a run
    behind: list[str] = field(default_factory=list)  # of those, where a rival's tours were cheaper
    gaps: list[float] = field(default_factory=list)  # in percent, to each best known cost that allows one
    zeros: int = 0  # instances whose best known cost is 0, which allows none
    at_zero: int = 0

    @property
    def as_good(self) -> int:
        """The instances on which the mean cost is no higher than any rival's."""
        return self.compared - len(self.behind)


def rival_limit(sections: Sequence[Section]) -> float | None:
    """The longest time limit under which a rival has run."""
    with_rivals = (s for s in sections if any(s.rows_of(name) for name in s.algorithms if is_rival(name)))
    return max((s.budget.time_limit for s in with_rivals if s.budget.time_limit), default=None)


def standings(sections: Sequence[Section]) -> list[Standing]:
    """A standing for each algorithm and budget, over all the sections. Ours come first."""
    to_match = _costs_of_rivals(sections)
    found: dict[tuple[str, Budget], Standing] = {}
    for section in sections:
        for algorithm in section.algorithms:
            # Of two rows for one problem, the later has the corrected best known cost.
            for problem, row in {_problem(row): row for row in section.rows_of(algorithm)}.items():
                standing = found.setdefault((algorithm, section.budget), Standing(algorithm, section.budget))
                _count(standing, row, None if is_rival(algorithm) else to_match.get(problem))
    return sorted(found.values(), key=lambda one: (is_rival(one.algorithm), one.budget.time_limit or 0))


def _problem(row: InstanceRow) -> _Problem:
    return row.case.suite, row.case.name, row.case.digest


def _costs_of_rivals(sections: Sequence[Section]) -> dict[_Problem, float]:
    """The lowest of their mean costs. A rival's runs without a tour do not count against it."""
    limit, means = rival_limit(sections), defaultdict(list)
    for row in (row for section in sections if section.budget.time_limit == limit for row in section.rows):
        for algorithm, summary in row.summaries.items():
            if is_rival(algorithm) and summary.figures and summary.failed < summary.runs:
                means[_problem(row)].append(summary.figures.mean)
    return {problem: min(costs) for problem, costs in means.items()}


def _count(standing: Standing, row: InstanceRow, rival_cost: float | None) -> None:
    figures = row.figures(standing.algorithm)
    assert figures is not None
    is_known = row.case.best_known is not None
    standing.instances += 1
    standing.feasible += figures.tour_rate == 1
    standing.with_best_known += is_known
    standing.at_best_known += is_known and figures.always_solved
    if is_known and row.gap_base:
        # A record makes up for no miss elsewhere.
        standing.gaps.append(max(0, figures.deviation or 0) if figures.tour_rate == 1 else math.inf)
    elif is_known:
        standing.zeros += 1
        standing.at_zero += figures.always_solved
    if rival_cost is not None:
        standing.compared += 1
        # A run that is told to stop at the best known cost cannot be blamed for not passing it.
        was_stopped = is_known and figures.always_solved and standing.budget.stop_at == "best-known"
        if not was_stopped and not _is_as_good(figures, rival_cost):
            standing.behind.append(row.name)


def _is_as_good(figures: Figures, rival_cost: float) -> bool:
    return figures.tour_rate == 1 and reaches(figures.mean, rival_cost)
