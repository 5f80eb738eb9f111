"""Other projects' solvers, as rivals in benchmarks. Run them only in a `harness.execution.worker.Worker`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from harness.evaluation import uses_missing_arc
from harness.execution.rivals.lkh import Lkh
from harness.execution.rivals.lkh3 import Lkh3
from harness.execution.rivals.or_tools import OrTools
from harness.execution.rivals.py_vrp import PyVrp
from harness.execution.rivals.rival import Rival, UnfitError
from harness.execution.solver_output import SolverOutput
from memetsp import Instance

_KINDS: dict[str, Callable[[Instance, str], Rival]] = {
    "lkh": Lkh,
    "lkh3": Lkh3,
    "ortools": OrTools,
    "pyvrp": PyVrp,
}


def why_unfit(kind: str, instance: Instance, minimize: str) -> str | None:
    """Why a kind of rival cannot be given exactly this problem, or None if it can."""
    try:
        _KINDS[kind](instance, minimize)
    except UnfitError as error:
        return str(error)
    return None


def solve_with_rival(
    kind: str,
    instance: Instance,
    minimize: str,
    setting: dict[str, Any],
    seed: int,
    time_limit: float,
    target: float | None,
) -> SolverOutput:
    """One run. Rivals get missing arcs as dear ones, so a tour that uses one counts as none."""
    output = _rival_for(kind, instance, minimize).solve(setting, seed, time_limit, target)
    if 0 < len(output.tour) <= instance.n and uses_missing_arc(instance, output.tour):
        return replace(output, tour=[])
    return output


# Kept for the instance and the warm-up, since elkai never frees a text that it was given.
@lru_cache(maxsize=2)
def _rival_for(kind: str, instance: Instance, minimize: str) -> Rival:
    return _KINDS[kind](instance, minimize)
