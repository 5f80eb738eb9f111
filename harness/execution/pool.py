"""Runs jobs on this machine's cores."""

import queue
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

from harness.execution.job import Job
from harness.execution.worker import Worker
from harness.storage.records import Run
from memetsp import Instance

# What a pool hands back, from any thread: a run, a running job's progress, or why it cannot go on.
Answer = Run | tuple[Job, Any] | Exception


class Pool(Protocol):
    """Where jobs run."""

    def size(self) -> int:
        """How many runs take place at once."""

    def has_room(self, submitted: int) -> bool:
        """Whether to submit another job while so many are unanswered."""

    def submit(self, job: Job, instance: Instance) -> None:
        """Starts a job."""

    def set_paused(self, paused: bool) -> None:
        """Holds the running searches where that is possible, or lets them go on."""

    def close(self) -> None:
        """Abandons the jobs under way."""


class LocalPool:
    """A worker for each core, each fed by a thread. A worker's processes start with its first job."""

    def __init__(self, size: int, answer: Callable[[Answer], None], live: bool) -> None:
        self._answer, self._live = answer, live
        self._jobs: queue.SimpleQueue[tuple[Job, Instance] | None] = queue.SimpleQueue()
        self._workers = [Worker() for _ in range(size)]
        self._threads = [
            threading.Thread(target=self._run_jobs, args=(w,), daemon=True) for w in self._workers
        ]
        for thread in self._threads:
            thread.start()

    def size(self) -> int:
        return len(self._workers)

    def has_room(self, submitted: int) -> bool:
        return submitted < len(self._workers)

    def submit(self, job: Job, instance: Instance) -> None:
        self._jobs.put((job, instance))

    def set_paused(self, paused: bool) -> None:
        for worker in self._workers:
            worker.set_paused(paused)

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        for _ in self._threads:
            self._jobs.put(None)
        for thread in self._threads:
            thread.join()

    def _run_jobs(self, worker: Worker) -> None:
        with worker:
            while item := self._jobs.get():
                job, instance = item
                try:
                    self._answer(
                        worker.run(job, instance, partial(self._report, job) if self._live else None)
                    )
                except Exception as error:
                    self._answer(error)

    def _report(self, job: Job, progress: Any) -> None:
        self._answer((job, progress))
