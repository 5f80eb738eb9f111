"""Decides which run comes next, given the runs that a store already holds."""

import dataclasses
import hashlib
import math
from collections import deque
from collections.abc import Callable

from harness.analysis.results import Results
from harness.evaluation import digest_of, total_score
from harness.execution.eligibility import eligible_algorithms
from harness.execution.job import Job
from harness.execution.lkh_contest import LkhContest
from harness.execution.series_queue import SeriesQueue
from harness.planning.algorithms import Algorithm, algorithm_named
from harness.planning.normaliser import REFERENCE_RUNS, ReferenceTime
from harness.planning.plan import Plan
from harness.storage.records import CAPPED, REFERENCE, RESULT, SCOUT, Case, Outcome
from instances import Entry, has_rules
from memetsp import InputError

_SCOUTS = ("auto", "lkh-tuned")  # where no cost is known, one run of each finds the cost to aim for
_LEAST_CAP = 0.005  # CPU seconds, in which LKH is sure to begin a trial, and so to return a tour of its own


def seed_of(digest: str, number: int, plan_seed: int | None = None) -> int:
    """The seed of a run: the same for every algorithm, and from 1 to 2**31 - 1, which every rival takes."""
    key = f"{digest}/{number}" + (f"/{plan_seed}" if plan_seed else "")
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:8], "big") % (2**31 - 1) + 1


class InstanceSchedule:
    """The runs on one instance, in stages: timing eax, finding a cost to aim for, then the results."""

    def __init__(self, plan: Plan, entry: Entry, results: Results, notify: Callable[[str], None]) -> None:
        loaded = entry.load()
        self.instance = dataclasses.replace(loaded, name=None, labels=None)  # the solver gets no name
        self._minimize = entry.minimize
        self._plan, self._results, self._notify = plan, results, notify
        self._case = case = Case(
            entry.suite,
            entry.name,
            loaded.n,
            digest_of(loaded, entry.minimize),
            entry.best_known,
            entry.proved,
            dataclasses.asdict(entry.published) if entry.published else None,
            plan.sources.get(entry.suite, entry.suite),
            total_score(loaded, entry.minimize),
        )
        self.planned: dict[int, int] = {}  # runs, by series
        self._queues: list[SeriesQueue] = []

        algorithms = eligible_algorithms(plan.algorithms, loaded, entry.minimize, notify)
        if not plan.reference_times and any(map(self._is_normalised, algorithms)):
            if has_rules(loaded):
                raise InputError(f"{case.name} has rules, so eax cannot set its time: give --time-limit")
            self._add(algorithm_named("eax"), REFERENCE, REFERENCE_RUNS)
        needs_target = plan.budget.stop_at == "best-known" and any(a.kind == "lkh" for a in algorithms)
        if needs_target and case.best_known is None:
            for name in _SCOUTS:
                self._add(algorithm_named(name), SCOUT, 1)
        for algorithm in algorithms:
            self._add(algorithm, RESULT, plan.settings.runs)

    def next_job(self) -> Job | None:
        """A run that can start now, if there is one. The algorithms take turns."""
        for purpose in (REFERENCE, SCOUT, RESULT):
            stage = [queue for queue in self._queues if queue.series.purpose == purpose]
            if purpose == RESULT:
                self._drop_hopeless(stage)
            if all(queue.is_done for queue in stage):
                continue
            ready = [queue for queue in stage if queue.waiting and self._may_start(queue)]
            if not ready:
                return None
            number = min(queue.waiting[0] for queue in ready)
            # Of those with the lowest run number, another goes first each time, and finds the caches cold.
            tied = [queue for queue in ready if queue.waiting[0] == number]
            return self._take(tied[number % len(tied)])
        return None

    def finished(self, series: int) -> None:
        """Takes note that a run of the series is now among the results."""
        next(queue for queue in self._queues if queue.series.id == series).running -= 1

    @property
    def is_done(self) -> bool:
        """Whether no run is waiting or under way."""
        return all(queue.is_done for queue in self._queues)

    def _add(self, algorithm: Algorithm, purpose: str, count: int) -> None:
        # A scout's run counts whatever its version: the cost to aim for must not move.
        identity = (
            dataclasses.replace(algorithm, parameters={}, version="") if purpose == SCOUT else algorithm
        )
        series = self._results.store.find_or_add_series(self._case, identity, self._plan.budget, purpose)
        stored = self._results.outcomes_of(series.id)
        failed = {run.number for run in stored if run.failed and purpose != SCOUT}
        done = {run.number for run in stored if run.stop_reason != CAPPED} - failed
        waiting = deque(number for number in range(count) if number not in done)
        for number in failed.intersection(waiting):
            self._results.forget(series.id, number)  # it is tried again
        self._queues.append(SeriesQueue(series, algorithm, waiting))
        self.planned[series.id] = count

    def _is_normalised(self, algorithm: Algorithm) -> bool:
        return self._plan.budget.time_limit is None and algorithm.kind != "eax"

    def _drop_hopeless(self, queues: list[SeriesQueue]) -> None:
        """Gives up the series that have no reference time, and LKH's settings that can no longer win."""
        for queue in (queue for queue in queues if queue.waiting):
            if self._is_normalised(queue.algorithm) and self._reference() is None:
                name = queue.algorithm.name
                self._notify(f"{self._case.name}: {name} gets no time, since eax always failed.")
                self._drop(queue)
            elif (contest := self._contest(queue)) and contest.seconds_left(queue) <= 0:
                self._drop(queue)

    def _drop(self, queue: SeriesQueue) -> None:
        self.planned[queue.series.id] -= len(queue.waiting)
        self._results.set_planned({queue.series.id: self.planned[queue.series.id]})
        queue.waiting.clear()

    def _may_start(self, queue: SeriesQueue) -> bool:
        contest = self._contest(queue)
        if contest is None:
            return True
        # Two capped runs at once could each use up what is left to both.
        return contest.has_turn(queue) and not (queue.running and self._cap(queue) is not None)

    def _take(self, queue: SeriesQueue) -> Job:
        self._results.forget(queue.series.id, queue.waiting[0])  # a capped run that is made again
        cap = self._cap(queue)
        number = queue.waiting.popleft()
        queue.running += 1
        budget, is_result = self._plan.budget, queue.series.purpose == RESULT
        reference = self._reference() if self._is_normalised(queue.algorithm) else None
        return Job(
            queue.algorithm,
            seed_of(self._case.digest, number if is_result else -1 - number, budget.seed),
            cap or budget.time_limit,
            self._target() if is_result else None,
            self._goal() if is_result else None,
            (budget, reference) if reference else None,
            queue.series.id,
            number,
            minimize=self._minimize,
            is_capped=cap is not None,
        )

    def _contest(self, queue: SeriesQueue) -> LkhContest | None:
        """The contest that the queue is in, if it is one of LKH's settings in a race to a cost."""
        settings = [q for q in self._queues if q.algorithm.kind == "lkh" and q.series.purpose == RESULT]
        if queue not in settings or (target := self._target()) is None:
            return None
        return LkhContest(settings, self._results, target)

    def _cap(self, queue: SeriesQueue) -> float | None:
        """The time after which the queue's next run is of no use, if that is before the budget's limit."""
        contest = self._contest(queue)
        cap = max(contest.seconds_left(queue), _LEAST_CAP) if contest else math.inf
        return cap if cap < (self._plan.budget.time_limit or 0) else None

    def _target(self) -> float | None:
        """The cost at which a run is told to stop."""
        stop_at, is_optimum = self._plan.budget.stop_at, self._case.proved or self._case.published is not None
        return self._goal() if stop_at == "best-known" or (stop_at == "optimum" and is_optimum) else None

    def _goal(self) -> float | None:
        """The cost to which a run is timed, whether or not it stops there."""
        if self._case.target is not None:
            return self._case.target
        return min((run.cost for run in self._runs_with_tour(SCOUT) if run.cost is not None), default=None)

    def _reference(self) -> ReferenceTime | None:
        if times := self._plan.reference_times:
            return ReferenceTime(times[self._case.name.lower()])
        runs = self._runs_with_tour(REFERENCE)
        return ReferenceTime.measured(runs) if runs else None

    def _runs_with_tour(self, purpose: str) -> list[Outcome]:
        series = (queue.series.id for queue in self._queues if queue.series.purpose == purpose)
        return [run for id_ in series for run in self._results.outcomes_of(id_) if run.cost is not None]
