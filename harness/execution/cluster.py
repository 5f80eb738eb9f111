"""Runs jobs on a Dask cluster. Workers need this package but no instance files: matrices are sent."""

import dataclasses
import math
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from harness.errors import HarnessError
from harness.execution.job import Job
from harness.execution.pool import Answer
from harness.execution.worker import Worker
from harness.storage.records import Run
from memetsp import InputError, Instance

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2  # workers come and go, but each count is a call to the scheduler
_JOBS_PER_THREAD = 2  # one runs and one waits, which hides the network's delay
_of_thread = threading.local()  # on a Dask worker, holds each thread's own `Worker`


class ClusterPool:
    """A `Pool` on Dask, which repeats the jobs of a worker that it loses."""

    def __init__(self, address: str, answer: Callable[[Answer], None]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                '--scheduler needs Dask: pip install "dask[distributed]", or ".[cluster]" in a checkout'
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address, self._answer = address, answer
        self._matrices: dict[Instance, Any] = {}
        self._futures: set[Any] = set()  # Dask cancels a task whose future is dropped
        self._threads, self._counted_at = 0, -math.inf

    def size(self) -> int:
        if time.monotonic() - self._counted_at > _RECOUNT_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost(error) from None
            self._counted_at = time.monotonic()
        return self._threads

    def has_room(self, submitted: int) -> bool:
        return submitted < max(1, _JOBS_PER_THREAD * self.size())

    def submit(self, job: Job, instance: Instance) -> None:
        try:
            if instance not in self._matrices:
                # Unlike scattered data, a task's result comes back after the loss of the worker that held it.
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", "Sending large graph")
                    self._matrices[instance] = self._client.submit(partial(_unchanged, instance), pure=False)
            future = self._client.submit(partial(_run, job), self._matrices[instance], pure=False)
        except Exception as error:
            raise self._lost(error) from None
        self._futures.add(future)
        future.add_done_callback(partial(self._collect, job))

    def set_paused(self, paused: bool) -> None:
        """Runs on a cluster are not held."""

    def close(self) -> None:
        self._client.close()

    def _collect(self, job: Job, future: Any) -> None:
        from distributed import KilledWorker

        try:
            self._answer(future.result())
        except KilledWorker:
            self._answer(
                dataclasses.replace(job.blank_run(), error="each Dask worker that took the run died")
            )
        except BaseException as error:  # a cancelled future raises no Exception
            self._answer(self._lost(error))
        self._futures.discard(future)

    def _lost(self, error: BaseException) -> HarnessError:
        return HarnessError(
            f"the cluster at {self._address} failed ({type(error).__name__}: {error}). Is memetsp installed"
            " on its scheduler and workers? The stored runs are safe; the same command goes on from them."
        )


def _unchanged(instance: Instance) -> Instance:
    return instance


def _run(job: Job, instance: Instance) -> Run:
    if not hasattr(_of_thread, "worker"):
        _of_thread.worker = Worker()
    return _of_thread.worker.run(job, instance)
