"""A run of `--solver`, seen from the worker. `harness.execution.function_call` is the other end."""

import json
import math
import pickle
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from harness.evaluation import costs_and_missing, rules_of
from harness.execution import function_call
from harness.execution.external.supervision import Child, SolverError, Task
from harness.execution.solver_output import Improvement, SolverOutput
from harness.planning.external import IMPORT_SECONDS, Code, python_command, python_environment
from memetsp import Instance
from memetsp.formats.text import excerpt

_SPARE_SECONDS = 0.1  # for the last iteration, however short the limit


def why_unfit(code: Code, instance: Instance, minimize: str) -> str | None:
    """The keywords that the function lacks for this problem, or None."""
    lacking = [] if code.takes_any_keyword else sorted(rules_of(instance, minimize).keys() - code.keywords)
    return f"the function does not take {', '.join(lacking)}" if lacking else None


def solve(task: Task, folder: str, scratch: Path, on_progress: Callable[[Any], None] | None) -> SolverOutput:
    """Its time is that of the call alone, without the import. The best tour reported or returned counts."""
    request, events = scratch / "request", scratch / "events"
    request.write_bytes(pickle.dumps(_request(task)))
    events.touch()
    command = python_command(function_call.__name__, str(request), str(events))
    with events.open("rb") as log, Child(command, folder, python_environment()) as child:
        call, unread = _Call(task), b""
        while call.seconds is None:
            so_far = child.seconds()  # before the log is read: what comes later in it happened after this
            code = child.wait_briefly()
            *lines, unread = (unread + log.read()).split(b"\n")
            for line in lines:
                call.take(*json.loads(line))
            if call.seconds is None:
                if code is not None:
                    raise SolverError(f"its interpreter ended with {child.cause_of_death()}")
                call.pass_time(so_far)
                if on_progress and call.trace:
                    on_progress(Improvement(call.elapsed, call.trace[-1][1]))
        seconds = call.seconds + child.end()
    task.check_time(seconds, 0, _SPARE_SECONDS)
    if call.is_best_unreported:
        call.trace[-1] = seconds, call.trace[-1][1]
    return SolverOutput(call.tour, seconds, trace=call.trace)


def _request(task: Task) -> tuple[str, str, Any, dict[str, Any]]:
    costs, missing = costs_and_missing(task.instance)
    keywords = {"seed": task.seed, "time_limit": task.time_limit, "target": task.target}
    keywords |= rules_of(task.instance, task.minimize)
    if "report" in task.solver.code.keywords:
        keywords["report"] = None
    matrix = np.where(missing, np.inf, costs) if missing.any() else costs
    return task.solver.parameters["module"], task.solver.parameters["function"], matrix, keywords


class _Call:
    """What is known of a call so far."""

    def __init__(self, task: Task) -> None:
        self.tour: list[int] = []
        self.trace: list[tuple[float, float]] = []
        self.is_best_unreported = False
        self.seconds: float | None = None  # once it has returned
        self.elapsed = 0.0  # with the child processes that are still running, which its own clock lacks
        self._task = task
        self._import_seconds: float | None = None
        self._began = time.monotonic()

    def pass_time(self, seconds: float) -> None:
        """Takes note of the CPU time of its processes. Raises SolverError if it has had too long."""
        wall_seconds = time.monotonic() - self._began
        if self._import_seconds is not None:
            self.elapsed = max(self.elapsed, seconds - self._import_seconds)
            self._task.check_time(self.elapsed, wall_seconds, _SPARE_SECONDS)
        elif wall_seconds > IMPORT_SECONDS:
            raise SolverError("it hung while its module was imported")

    def take(self, kind: str, clock: float, content: Any) -> None:
        """Takes one event of the log."""
        if kind == function_call.FAILED:
            raise SolverError(f"it raised {excerpt(content)}")
        if self._import_seconds is None:
            self._import_seconds, self._began = clock, time.monotonic()
            return
        if isinstance(content, str):
            raise SolverError(f"it {kind} no tour, but {content}")
        try:
            tour, cost = self._task.checked(content)
        except ValueError as error:
            raise SolverError(f"it {kind} no valid tour: {error}") from None
        seconds = clock - self._import_seconds
        self._task.check_time(seconds, 0, _SPARE_SECONDS)
        self.elapsed = max(self.elapsed, seconds)
        if cost < (self.trace[-1][1] if self.trace else math.inf):
            self.tour, self.is_best_unreported = tour, kind == function_call.RETURNED
            self.trace.append((self.elapsed, cost))
        if kind == function_call.RETURNED:
            self.seconds = seconds
