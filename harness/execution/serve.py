"""The inside of a worker process: takes pickled jobs on standard input and answers on standard output."""

import dataclasses
import faulthandler
import os
import pickle
import queue
import signal
import threading
import time
from contextlib import suppress
from typing import Any, BinaryIO

from harness.execution.external.supervision import LEAVING_SECONDS, SolverError, leave
from harness.execution.job import Job, begin, finish
from harness.execution.lifetime import WALL_PER_CPU, adopt_orphans, end_with_parent
from memetsp import Instance

_HUNG_AFTER_LIMITS = 4  # a run of LKH that passed its target is replayed twice, at 1.5 limits each
_ASCENT_SECONDS_PER_ARC = 1e-4  # LKH's time limit does not cover its ascent
_LONGEST_TIMER = 1e8  # seconds that every system's timer takes


def serve(supervises: bool) -> None:
    """Runs jobs until the parent closes the pipe or dies.

    A worker that `supervises` external solvers is never killed outright, since it must end them first.
    """
    if supervises:
        adopt_orphans()
        signal.signal(signal.SIGTERM, leave)
    end_with_parent(gently=supervises)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a solver prints stays out of the answers
    with suppress(SystemExit):
        _Server(requests, answers, supervises).serve()
    os._exit(0)


class _Server:
    def __init__(self, requests: BinaryIO, answers: BinaryIO, supervises: bool) -> None:
        self._requests, self._answers, self._supervises = requests, answers, supervises
        self._jobs: queue.SimpleQueue[tuple[Job, Instance | None, bool]] = queue.SimpleQueue()
        self._unpaused = threading.Event()
        self._unpaused.set()
        self._allowance = 0.0

    def serve(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        self._send(None)  # ready
        instance = None
        while True:
            job, new_instance, live = self._jobs.get()
            instance = new_instance or instance
            assert instance is not None
            run, began = job.blank_run(), time.perf_counter()
            try:
                run = begin(job)
                self._send(run)  # so that the parent has the machine and the limit, should this process die
                self._allowance = _allowance(run.time_limit, job.grace, instance.n)
                _set_alarms(0 if self._supervises else self._allowance)
                run = finish(job, run, instance, self._report if live else None)
            except SolverError as error:
                run = dataclasses.replace(run, error=str(error), wall_seconds=time.perf_counter() - began)
            except Exception as error:
                run = dataclasses.replace(run, error=f"{type(error).__name__}: {error}")
            _set_alarms(0)
            self._send(run)

    def _listen(self) -> None:
        try:
            while True:
                request = pickle.load(self._requests)
                if request == "pause":
                    self._unpaused.clear()
                elif request == "resume":
                    self._unpaused.set()
                else:
                    self._jobs.put(request)
        finally:
            if self._supervises:
                os.kill(os.getpid(), signal.SIGTERM)
                time.sleep(LEAVING_SECONDS)
            os._exit(0)

    def _report(self, progress: Any) -> None:
        self._send(progress)
        if not self._unpaused.is_set():
            _set_alarms(0)
            self._unpaused.wait()
            _set_alarms(self._allowance)

    def _send(self, answer: object) -> None:
        self._answers.write(pickle.dumps(answer))
        self._answers.flush()


def _allowance(time_limit: float | None, grace: float, n: int) -> float:
    """The CPU seconds after which a run counts as hung, or 0 for never."""
    if time_limit is None:
        return 0
    return _HUNG_AFTER_LIMITS * time_limit + grace + _ASCENT_SECONDS_PER_ARC * n * n


def _set_alarms(cpu_seconds: float) -> None:
    """Ends the process after so much CPU time, or its match on the wall clock; 0 cancels. Needs no GIL."""
    cpu_seconds = min(cpu_seconds, _LONGEST_TIMER)
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    if cpu_seconds:
        faulthandler.dump_traceback_later(
            min(WALL_PER_CPU * cpu_seconds, threading.TIMEOUT_MAX / 2), exit=True
        )
    else:
        faulthandler.cancel_dump_traceback_later()
