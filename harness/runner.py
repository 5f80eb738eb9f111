"""Carries out a plan: hands jobs to a pool and stores each run as it ends."""

import queue
import time
from collections.abc import Callable
from contextlib import closing

from harness.cluster import ClusterPool
from harness.events import Event, Notice, Planned, RunFinished, RunProgress, RunStarted, Tally
from harness.plan import Plan
from harness.pool import Answer, LocalPool, Pool
from harness.records import Run
from harness.results import Results
from harness.schedule import Lane
from harness.store import Store
from memetsp.settings import core_count

_ESTIMATE_EVERY = 0.5  # seconds


class Runner:
    """Runs a plan once, on the thread that calls `run`. Any thread may pause, resume or stop it.

    With `live`, local searches report their progress, and a pause holds them in mid-run. That does not
    shorten them, since budgets count CPU time. Otherwise a pause lets the runs under way finish.
    """

    def __init__(self, plan: Plan, on_event: Callable[[Event], object] | None = None, *, live: bool = False):
        self.plan = plan
        self.series_ids: list[int] = []  # filled before the event `Planned`
        self.paused = False
        self._emit = on_event or (lambda event: None)
        self._live = live
        self._stopped = False
        self._answers: queue.SimpleQueue[Answer | None] = queue.SimpleQueue()
        self._tally, self._tallied_at = Tally(0, 0, None), 0.0

    def pause(self) -> None:
        """Starts no more runs until `resume`."""
        self.paused = True
        self._answers.put(None)

    def resume(self) -> None:
        """Goes on after `pause`."""
        self.paused = False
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
            lanes = []
            for entry in self.plan.entries:
                if self._stopped:
                    return False
                lanes.append(Lane(self.plan, entry, results, self._notify))
            results.set_planned({k: v for lane in lanes for k, v in lane.planned.items()}, only=True)
            results.refresh()
            self.series_ids = [series for lane in lanes for series in lane.planned]
            self._tally = results.tally(pool.size())
            self._emit(Planned([results.series[series] for series in self.series_ids], self._tally))
            if pool.size() == 0:
                self._notify("The cluster has no workers yet; waiting for one.")
            return self._work(lanes, results, pool)

    def _open_pool(self) -> Pool:
        settings = self.plan.settings
        if settings.scheduler:
            return ClusterPool(settings.scheduler, self._answers.put)
        return LocalPool(settings.workers or core_count(), self._answers.put, self._live)

    def _work(self, lanes: list[Lane], results: Results, pool: Pool) -> bool:
        lane_of = {series: lane for lane in lanes for series in lane.planned}
        submitted, held = 0, False
        while not self._stopped:
            if held != self.paused:
                held = not held
                pool.set_paused(held)
            for lane in list(lanes):
                while not held and pool.has_room(submitted) and (job := lane.next_job()):
                    pool.submit(job, lane.instance)
                    submitted += 1
                    self._emit(RunStarted(results.series[job.series], job.number))
                if lane.is_done:
                    lanes.remove(lane)
                elif held or not pool.has_room(submitted):
                    break
            if not lanes:
                return True
            try:
                answer = self._answers.get(timeout=0.5)  # an endless wait would not see Ctrl-C on Windows
            except queue.Empty:
                continue
            if isinstance(answer, Exception):
                raise answer
            if isinstance(answer, Run):
                results.add(answer)
                lane_of[answer.series].finished(answer.series)
                submitted -= 1
                self._emit(RunFinished(results.series[answer.series], answer, self._count(results, pool)))
            elif answer is not None:
                job, progress = answer
                self._emit(RunProgress(results.series[job.series], job.number, progress))

        while not self._answers.empty():
            if isinstance(answer := self._answers.get(), Run) and answer.cost is not None:
                results.add(answer)
        return False

    def _count(self, results: Results, pool: Pool) -> Tally:
        self._tally = self._tally._replace(done=self._tally.done + 1)
        if time.monotonic() - self._tallied_at > _ESTIMATE_EVERY or self._tally.done >= self._tally.total:
            self._tally, self._tallied_at = results.tally(pool.size()), time.monotonic()
        return self._tally

    def _notify(self, text: str) -> None:
        self._emit(Notice(text))
