"""What a store holds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from harness.normaliser import Budget

# A series of runs gives results, or prepares for them: by timing eax, or by finding a cost to aim for.
RESULT, REFERENCE, SCOUT = "result", "reference", "scout"


@dataclass(frozen=True)
class Case:
    """An instance as the store knows it."""

    suite: str
    name: str
    n: int
    digest: str
    best_known: float | None = None
    proved: bool = False
    published: dict[str, Any] | None = field(default=None, hash=False)  # the paper's row, on real Soler files
    source: str = field(default="", compare=False)  # the suite or folder to load it from again


@dataclass(frozen=True, eq=False)
class Series:
    """The runs that may be pooled: one matrix, algorithm, set of parameters, version and budget."""

    id: int
    case: Case
    algorithm: str
    parameters: dict[str, Any]
    version: str
    budget: "Budget"
    purpose: str = RESULT


@dataclass(frozen=True)
class Run:
    """All that is kept of one run. Times are CPU seconds. A failed run has an error and no cost."""

    series: int
    number: int
    seed: int
    machine: str = ""
    score: float = 0.0  # the worker's calibration score
    time_limit: float | None = None
    reference_seconds: float | None = None
    factor: float | None = None
    factor_source: str | None = None
    target: float | None = None
    cost: float | None = None
    seconds: float = 0.0
    found_seconds: float = 0.0  # until the best known cost, or if that was missed, the last improvement
    wall_seconds: float = 0.0
    stop_reason: str | None = None
    iterations: int = 0
    capped_recombinations: int = 0
    error: str | None = None
    restarts: list[float] = field(default_factory=list)
    trace: list[tuple[float, float]] = field(default_factory=list)  # (seconds, cost), improving
    tour: list[int] = field(default_factory=list)


class Outcome(NamedTuple):
    """The small part of a run that statistics need."""

    series: int
    number: int
    machine: str
    score: float
    time_limit: float | None
    target: float | None
    cost: float | None
    seconds: float
    found_seconds: float
    wall_seconds: float
    error: str | None

    @classmethod
    def of(cls, run: Run) -> "Outcome":
        """The outcome of a run."""
        return cls(*(getattr(run, name) for name in cls._fields))
