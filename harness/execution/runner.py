"""Carries out a plan: hands jobs to a pool and stores each run as it ends."""

import queue
import time
from collections.abc import Callable
from contextlib import closing

from harness.analysis.results import Results, Tally
from harness.execution.cluster import ClusterPool
from harness.execution.events import Event, Notice, Planned, RunFinished, RunProgress, RunStarted
from harness.execution.pool import Answer, LocalPool, Pool
from harness.execution.schedule import InstanceSchedule
from harness.planning.plan import Plan
from harness.storage.records import Run
from harness.storage.store import Store
from memetsp.settings import core_count

_ESTIMATE_EVERY = 0.5  # seconds between estimates of the time left, each of which reads all runs
_LONGEST_WAIT = 0.5  # seconds; an endless wait would not see Ctrl-C on Windows


class Runner:
    """Runs a plan once, on the thread that calls `run`. Any thread may pause, resume or stop it.

    With `live`, local searches report their progress, and a pause holds them in mid-run. That does not
    shorten them, since budgets count CPU time. Otherwise a pause lets the runs under way finish.
    """

    def __init__(self, plan: Plan, on_event: Callable[[Event], object] | None = None, *, live: bool = False):
        self.plan = plan
        self.series_ids: list[int] = []  # filled before the event `Planned`
        self._paused = False
        self._emit = on_event or (lambda event: None)
        self._live = live
        self._stopped = False
        self._answers: queue.SimpleQueue[Answer | None] = queue.SimpleQueue()  # None only wakes `run`
        self._tally, self._tallied_at = Tally(0, 0, None), 0.0

    def pause(self) -> None:
        """Starts no more runs until `resume`."""
        self._paused = True
        self._answers.put(None)

    def resume(self) -> None:
        """Goes on after `pause`."""
        self._paused = False
        self._answers.put(None)

    def stop(self) -> None:
        """Makes `run` return soon. Runs under way are abandoned, and a later runner makes them again."""
        self._stopped = True
        self._answers.put(None)

    def run(self) -> bool:
        """Makes the runs that the store lacks, and says whether it came to the end. It leaves no worker.

        Raises InputError for a bad file or store, and HarnessError if the store or the workers fail.
        """
        for note in self.plan.notes:
            self._notify(note)
        with Store(self.plan.settings.store, write=True) as store, closing(self._open_pool()) as pool:
            results = Results(store)
            schedules = []
            for entry in self.plan.entries:
                if self._stopped:
                    return False
                schedules.append(InstanceSchedule(self.plan, entry, results, self._notify))
            planned = {series: runs for schedule in schedules for series, runs in schedule.planned.items()}
            results.set_planned(planned, only=True)
            results.refresh()
            self.series_ids = list(planned)
            self._tally = results.tally(pool.size())
            self._emit(Planned([results.series[series] for series in self.series_ids], self._tally))
            if pool.size() == 0:
                self._notify("The cluster has no workers yet; waiting for one.")
            return self._work(schedules, results, pool)

    def _open_pool(self) -> Pool:
        settings = self.plan.settings
        if settings.scheduler:
            return ClusterPool(settings.scheduler, self._answers.put)
        return LocalPool(settings.workers or core_count(), self._answers.put, self._live)

    def _work(self, schedules: list[InstanceSchedule], results: Results, pool: Pool) -> bool:
        schedule_of = {series: schedule for schedule in schedules for series in schedule.planned}
        submitted, held = 0, False
        while not self._stopped:
            if held != self._paused:
                held = not held
                pool.set_paused(held)
            for schedule in list(schedules):
                while not held and pool.has_room(submitted) and (job := schedule.next_job()):
                    pool.submit(job, schedule.instance)
                    submitted += 1
                    self._emit(RunStarted(results.series[job.series], job.number))
                if schedule.is_done:
                    schedules.remove(schedule)
                elif held or not pool.has_room(submitted):
                    break
            if not schedules:
                return True
            try:
                answer = self._answers.get(timeout=_LONGEST_WAIT)
            except queue.Empty:
                continue
            if isinstance(answer, Exception):
                raise answer
            if isinstance(answer, Run):
                results.add(answer)
                schedule_of[answer.series].finished(answer.series)
                submitted -= 1
                self._emit(RunFinished(results.series[answer.series], answer, self._count(results, pool)))
            elif answer is not None:
                job, progress = answer
                self._emit(RunProgress(results.series[job.series], job.number, progress))

        # Stopped: keep the runs that ended meanwhile.
        while not self._answers.empty():
            if isinstance(answer := self._answers.get(), Run) and not answer.failed:
                results.add(answer)
        return False

    def _count(self, results: Results, pool: Pool) -> Tally:
        self._tally = self._tally._replace(done=self._tally.done + 1)
        if time.monotonic() - self._tallied_at > _ESTIMATE_EVERY or self._tally.done >= self._tally.total:
            self._tally, self._tallied_at = results.tally(pool.size()), time.monotonic()
        return self._tally

    def _notify(self, text: str) -> None:
        self._emit(Notice(text))
