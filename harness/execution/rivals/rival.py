"""What the rivals have in common."""

from typing import Any, Protocol

from harness.execution.solver_output import SolverOutput
from memetsp import Instance


class UnfitError(Exception):
    """A rival cannot be given exactly this problem. The message completes "since ..."."""


class Rival(Protocol):
    """A problem as one rival takes it. Making it from an instance and an objective may raise UnfitError."""

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        """One run on one thread, for so many CPU seconds or until it reaches `target`."""


def refuse_what_no_rival_takes(instance: Instance) -> None:
    """Raises UnfitError for tiny instances and fixed arcs."""
    if instance.n < 3:
        raise UnfitError("it has fewer than 3 stops")
    if instance.fixed_arcs:
        raise UnfitError("it has fixed arcs")
