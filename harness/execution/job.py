"""One run: what a worker is told, and how it makes a record of it."""

import dataclasses
import gc
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

import memetsp
from harness import machine
from harness.evaluation import price, reaches, same_cost
from harness.execution.external import solve_externally
from harness.execution.external.supervision import Task
from harness.execution.rivals import solve_with_rival
from harness.execution.solver_output import SolverOutput
from harness.planning.algorithms import Algorithm, installed_version
from harness.planning.external import External
from harness.planning.normaliser import ReferenceTime, factor_here
from harness.storage.records import CAPPED, NO_TOUR, RETURNED, Budget, Run
from memetsp import Instance
from memetsp.settings import Settings
from memetsp.solver import solve_with

WARM_UP_STOPS = 40  # enough for a solve to reach every import
_SHORT_RUN = 0.02  # seconds, below which cold caches show in a run's time
_FIRST_WARM_UP = WARM_UP_STOPS, 0.02  # stops and seconds
_LATER_WARM_UP = 16, 0.0005  # enough to refill the caches
_TIME_PLACES = 7  # decimals of the seconds in a stored trace, which keeps its JSON short
_last_seconds: dict[str, float] = {}  # of this process's latest run, by kind of algorithm


@dataclass(frozen=True)
class Job:
    """A run to make. Its limit is `time_limit`, or else the normalised `reference` time, or else none."""

    algorithm: Algorithm
    seed: int
    time_limit: float | None = None
    target: float | None = None
    goal: float | None = None  # timed from the trace, and never shown to the solver
    reference: tuple[Budget, ReferenceTime] | None = None
    series: int = 0
    number: int = 0
    grace: float = 5.0  # CPU seconds, on top of four limits, before the run counts as hung
    minimize: str = "cost"
    is_capped: bool = False  # `time_limit` is less than the budget's, since a longer run would be of no use

    def blank_run(self) -> Run:
        """The record before anything is known of the result."""
        return Run(self.series, self.number, self.seed, time_limit=self.time_limit, target=self.target)


def begin(job: Job) -> Run:
    """The record with this machine and the time that the job gets on it."""
    run = dataclasses.replace(
        job.blank_run(), machine=machine.describe_machine(), score=machine.calibration_score()
    )
    if job.reference is None:
        return run
    factor, source = factor_here(*job.reference)
    seconds = job.reference[1].seconds
    return dataclasses.replace(
        run, time_limit=seconds * factor, reference_seconds=seconds, factor=factor, factor_source=source
    )


def finish(job: Job, run: Run, instance: Instance, on_progress: Callable[[Any], None] | None = None) -> Run:
    """Solves, prices the tour again, and completes the record that `begin` made."""
    algorithm = job.algorithm
    if not isinstance(algorithm, External):
        _check_version(algorithm)
        _warm_up(algorithm)
    began = time.perf_counter()
    output = _solve(job, instance, run.time_limit or math.inf, on_progress)
    wall_seconds = time.perf_counter() - began
    _last_seconds[algorithm.kind] = output.seconds
    run = dataclasses.replace(run, seconds=output.seconds, wall_seconds=wall_seconds)
    if not output.tour:
        return dataclasses.replace(run, stop_reason=CAPPED if job.is_capped else NO_TOUR)

    cost = price(instance, output.tour, job.minimize)
    claimed = output.claimed_cost
    if claimed is not None and not same_cost(cost, claimed):
        raise RuntimeError(f"the solver reported the cost {claimed}, but its tour costs {cost}")
    if abs(cost) >= 2**63:
        cost = float(cost)  # too large for SQLite
    trace = [
        (round(seconds, _TIME_PLACES), value) for seconds, value in output.trace or [(output.seconds, cost)]
    ]
    on_target = job.target is not None and reaches(cost, job.target)
    goal = cost if job.goal is None else max(cost, job.goal)
    found = next((seconds for seconds, value in trace if reaches(value, goal)), output.seconds)
    missed = RETURNED if isinstance(algorithm, External) else CAPPED if job.is_capped else "time_limit"
    return dataclasses.replace(
        run,
        cost=cost,
        found_seconds=output.seconds if on_target else found,
        stop_reason=output.stop_reason or ("target" if on_target else missed),
        iterations=output.iterations,
        capped_recombinations=output.capped_recombinations,
        restarts=[round(seconds, _TIME_PLACES) for seconds in output.restarts],
        trace=trace,
        tour=output.tour,
    )


def _check_version(algorithm: Algorithm) -> None:
    version = installed_version(algorithm.kind)
    # The digest after the "+" is left out, since a worker that runs from a wheel lacks some of the sources.
    if version.partition("+")[0] != algorithm.version.partition("+")[0]:
        raise RuntimeError(f"the plan is for {algorithm.version}, but this worker has {version}")


def _solve(
    job: Job, instance: Instance, time_limit: float, on_progress: Callable[[Any], None] | None = None
) -> SolverOutput:
    algorithm = job.algorithm
    if isinstance(algorithm, External):
        task = Task(algorithm, instance, job.minimize, job.seed, time_limit, job.target, job.grace)
        return solve_externally(task, on_progress)
    if algorithm.is_rival:
        return solve_with_rival(
            algorithm.kind, instance, job.minimize, algorithm.parameters, job.seed, time_limit, job.target
        )

    parameters = algorithm.parameter_object()
    began = time.thread_time()
    try:
        settings = Settings(
            parameters, time_limit, target=job.target, seed=job.seed, on_progress=on_progress, cpu_clock=True
        )
        result = solve_with(settings, instance, minimize=job.minimize)
    except memetsp.NoTourError:
        return SolverOutput([], time.thread_time() - began)
    seconds = time.thread_time() - began
    return SolverOutput(
        result.tour,
        seconds,
        result.stop_reason,
        result.cost,
        result.history,
        result.restarts,
        result.iterations,
        result.capped_recombinations,
    )


def _warm_up(algorithm: Algorithm) -> None:
    """Solves an unrelated instance, by the same rule for our solver and the rivals.

    That keeps imports out of the first run's time. Among short runs it also brings the solver's code back
    into the processor's caches, which would otherwise take longer than the shortest solves do.
    It has no target, so its tour is never read: LKH may not have one by then.
    """
    if algorithm.kind == "lkh3":  # each run has a new process, whose imports are not timed
        return
    if algorithm.kind not in _last_seconds:
        _solve_unrelated(algorithm, *_FIRST_WARM_UP)
        gc.freeze()
    if _last_seconds.setdefault(algorithm.kind, 0.0) < _SHORT_RUN:
        _solve_unrelated(algorithm, *_LATER_WARM_UP)


def _solve_unrelated(algorithm: Algorithm, n: int, seconds: float) -> None:
    _solve(Job(algorithm, seed=1), warm_up_instance(n), seconds)


@cache
def warm_up_instance(n: int) -> Instance:
    """Random costs that belong to no suite."""
    costs = np.random.default_rng(0).integers(1, 100, (n, n))
    return Instance(costs + 10 * np.minimum(costs, costs.T))  # nearly symmetric: no bound settles it at once
