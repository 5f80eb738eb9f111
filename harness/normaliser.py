"""The time normaliser: a budget is a reference time x a ratio of CPU speeds x a language factor."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from harness import machine
from harness.records import Outcome
from memetsp import InputError

REFERENCE_RUNS = 5
SPEED_SOURCES = ("clock", "score", "calibration")
STOP_RULES = {
    "optimum": "runs stop at a proved or published optimum",
    "best-known": "runs stop at the best known cost",
    "never": "runs use all their time",
}


@dataclass(frozen=True)
class Budget:
    """The rule for how long runs last. Runs under different budgets are never pooled."""

    stop_at: str
    time_limit: float | None = None
    reference: str | None = None  # names the source of the reference times
    speed_by: str | None = None
    reference_speed: float | None = None
    own_speed: float | None = None
    language_factor: float = 1.0

    def __str__(self) -> str:
        if self.time_limit is not None:
            return f"{self.time_limit:g} s of CPU time a run; {STOP_RULES[self.stop_at]}"
        rule = f"eax runs to its end, the others get {self.reference}"
        if self.speed_by:
            theirs, ours = (f"{s:g}" if s else "measured" for s in (self.reference_speed, self.own_speed))
            rule += f" x {self.speed_by} ratio ({theirs} / {ours})"
        if self.language_factor != 1:
            rule += f" x {self.language_factor:g} for the language"
        return f"{rule}; {STOP_RULES[self.stop_at]}"


@dataclass(frozen=True)
class Reference:
    """An instance's reference time. If we measured it: where, and at what calibration score."""

    seconds: float
    machine: str | None = None
    score: float | None = None

    @classmethod
    def measured(cls, runs: Sequence[Outcome]) -> "Reference":
        """The mean of finished runs. Times from unlike machines are first brought to their mean score."""
        score = fmean(run.score for run in runs)
        if len({run.machine for run in runs}) == 1:
            return cls(fmean(run.seconds for run in runs), runs[0].machine, score)
        return cls(fmean(run.seconds * run.score for run in runs) / score, "several", score)


def factor_here(budget: Budget, reference: Reference) -> tuple[float, str]:
    """What the reference time is multiplied by on this machine, and the source of that factor."""
    source = budget.speed_by
    if source is None and reference.machine in (None, machine.describe_machine()):
        return budget.language_factor, "same machine"
    source = source or "calibration"
    theirs = budget.reference_speed or reference.score
    ours = budget.own_speed or (machine.clock_ghz() if source == "clock" else machine.calibration_score())
    if theirs is None or ours is None:
        raise InputError("this machine does not tell its clock rate; give it in GHz with --own-speed")
    return theirs / ours * budget.language_factor, f"{source} {theirs:g}/{ours:g}"
