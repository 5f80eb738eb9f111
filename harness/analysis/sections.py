"""A section: the results of one suite under one budget, as a table of instances by algorithms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from harness.analysis.significance import Comparison, TimeComparison, compare, compare_times
from harness.analysis.statistics import Figures, Summary, Totals, mean_of, published_figures, total
from harness.storage.records import Budget, Case, Outcome

PUBLISHED_MA, PUBLISHED_EAX = "MA_SC300 (published)", "GA_EAX (published)"
_PUBLISHED = {PUBLISHED_MA: "ma", PUBLISHED_EAX: "eax"}


@dataclass(frozen=True)
class InstanceRow:
    """One instance. Its goal is the best known cost, or with none, the cost aimed for or the best found."""

    name: str
    case: Case
    goal: float | None
    summaries: dict[str, Summary]  # by algorithm
    outcomes: dict[str, list[Outcome]]

    @property
    def target(self) -> float | None:
        """The highest cost that counts as reaching the goal."""
        return None if self.goal is None else self.goal + self.case.margin

    @property
    def gap_base(self) -> float:
        """What gaps are shares of. It is 0 where there can be none."""
        return 0 if self.goal is None else self.case.gap_base(self.goal)

    @property
    def goal_name(self) -> str:
        """What kind of cost the goal is."""
        if self.case.proved or self.case.published:
            return "optimum"
        return "best found" if self.case.best_known is None else "best known"

    def figures(self, algorithm: str) -> Figures | None:
        """The figures of one of our algorithms, or of PUBLISHED_MA or PUBLISHED_EAX."""
        if algorithm in _PUBLISHED:
            return (
                published_figures(self.case.published, _PUBLISHED[algorithm]) if self.case.published else None
            )
        return self.summaries[algorithm].figures if algorithm in self.summaries else None

    @property
    def warning(self) -> str | None:
        """What to tell the user if a run came in below the best known cost."""
        best = min((s.figures.best for s in self.summaries.values() if s.figures), default=None)
        known = self.case.best_known
        if best is None or known is None or best >= known - self.case.margin:
            return None
        if self.case.published or self.case.proved:
            kind = "published" if self.case.published else "proved"
            return f"{self.name}: the cost {best} is below the {kind} optimum {known}; likely a wrong file."
        return f"{self.name}: the cost {best} improves on the best known, {known}."


@dataclass(frozen=True)
class Section:
    """One suite under one budget."""

    suite: str
    budget: Budget
    algorithms: list[str]
    rows: list[InstanceRow]
    versions: list[str]

    @property
    def published(self) -> list[str]:
        """The paper's columns, which stand only beside real Soler files."""
        return list(_PUBLISHED) if any(row.case.published for row in self.rows) else []

    @property
    def reference(self) -> str | None:
        """What stands for GA_EAX here: the paper's column, our own `eax`, or nothing."""
        return PUBLISHED_EAX if self.published else "eax" if "eax" in self.algorithms else None

    def outcomes(self) -> list[Outcome]:
        """All its runs."""
        return [run for row in self.rows for column in row.outcomes.values() for run in column]

    def totals(self, algorithm: str) -> Totals:
        """An algorithm's counts and means."""
        return total([figures for row in self.rows if (figures := row.figures(algorithm))])

    def hit_rate(self, algorithm: str) -> float | None:
        """The share of its runs that reached the goal. Each instance weighs the same."""
        summaries = (row.summaries.get(algorithm) for row in self.rows)
        return mean_of([summary.hits / summary.runs for summary in summaries if summary and summary.runs])

    def rows_of(self, *algorithms: str) -> list[InstanceRow]:
        """The instances on which each of the algorithms has figures."""
        return [row for row in self.rows if all(map(row.figures, algorithms))]

    def compare(self, algorithm: str, other: str) -> Comparison | None:
        """The significance tests on costs, over the instances that both have figures for."""
        pairs = ((row.figures(algorithm), row.figures(other)) for row in self.rows)
        return compare([(ours, theirs) for ours, theirs in pairs if ours and theirs])

    def compare_times(self, algorithm: str, other: str) -> TimeComparison | None:
        """The same on times, which the published columns lack."""
        pairs = ((row.summaries.get(algorithm), row.summaries.get(other)) for row in self.rows)
        return compare_times([(a, b) for a, b in pairs if a and b and a.runs and b.runs])


def split(sections: Sequence[Section], part_of: Callable[[str, str], str | None]) -> dict[str, list[Section]]:
    """The sections cut down to each part that `part_of(suite, name)` names, if there are several."""
    names = dict.fromkeys(part_of(s.suite, row.case.name) for s in sections for row in s.rows)
    return {
        name: [
            replace(s, rows=[r for r in s.rows if part_of(s.suite, r.case.name) == name]) for s in sections
        ]
        for name in names
        if name and len(names) > 1
    }
