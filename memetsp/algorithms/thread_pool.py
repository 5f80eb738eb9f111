"""The threads of one search."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

from memetsp.core.search import Search
from memetsp.core.work_queue import WorkQueue

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

Tool = TypeVar("Tool")
Outcome = TypeVar("Outcome")

# Waking a thread takes some 0.1 ms, which is what crossing this many vertices' worth of members takes.
_VERTICES_PER_THREAD = 4000
_POLL_SECONDS = 0.02  # a thread that waits serves the time limit, Ctrl-C and progress this often


@dataclass
class _Job(Generic[Outcome]):
    task: Callable[[], Outcome]
    future: "Future[Outcome] | None"  # None unless the pool has the task

    def run_here(self) -> None:
        outcome = self.task()
        self.task, self.future = lambda: outcome, None


class ThreadPool:
    """Threads start when there is first enough work for them. The calling thread takes its share."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._pool: ThreadPoolExecutor | None = None

    def size_for(self, members: int) -> int:
        """How many threads a population of this size keeps busy."""
        return min(self._search.threads, members, members * self._search.n // _VERTICES_PER_THREAD or 1)

    def share(self, task: Callable[[Tool, WorkQueue], None], tools: Sequence[Tool], queue: WorkQueue) -> None:
        """Run the task on one thread for each tool, until the queue is empty."""
        if len(tools) == 1:
            task(tools[0], queue)
            return
        others = [self._submit(task, tool, queue) for tool in tools[1:]]
        task(tools[0], queue)
        for other in others:
            if not other.cancel():  # a thread that has not begun has no ticket, and is not waited for
                other.result()

    def begin(self, task: Callable[[], None]) -> Callable[[], None]:
        """Start the task on a spare thread, if there is one. The call that is returned sees it done."""
        if self._search.threads == 1:
            return task
        return partial(self._wait_for, self._submit(task))

    def in_order(self, tasks: Iterable[Callable[[], Outcome]], at_once: int) -> Iterator[Outcome]:
        """The tasks' outcomes. However many threads there are, so many tasks are drawn ahead of them."""
        jobs: deque[_Job[Outcome]] = deque()
        for task in tasks:
            jobs.append(_Job(task, self._submit(task) if self._search.threads > 1 else None))
            if len(jobs) == at_once:
                yield self._finish_first(jobs)
        while jobs:
            yield self._finish_first(jobs)

    def _finish_first(self, jobs: "deque[_Job[Outcome]]") -> Outcome:
        """Until the first is done, this thread takes over the jobs that no other has begun."""
        first = jobs.popleft()
        for job in (first, *jobs):
            if first.future is None or first.future.done():
                break
            if job.future is not None and job.future.cancel():
                job.run_here()
        return first.task() if first.future is None else self._wait_for(first.future)

    def _wait_for(self, future: "Future[Outcome]") -> Outcome:
        from concurrent.futures import wait

        while wait([future], timeout=_POLL_SECONDS).not_done:
            self._search.finished()
        return future.result()

    def _submit(self, task: Callable[..., Outcome], *arguments: object) -> "Future[Outcome]":
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._search.threads - 1, "memetsp")
        return self._pool.submit(task, *arguments)

    def dismiss(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
