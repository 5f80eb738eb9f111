"""The harness's significance tests, kept up to date at little cost."""

import time
from concurrent.futures import Future, ThreadPoolExecutor

from harness.analysis.sections import Section
from harness.report.questions import corrected_p
from tui.comparison import tests_line

_LEAST_PAUSE_SECONDS = 2.0  # between tests
_CPU_SHARE = 0.01  # of one core, at most


class SignificanceTests:
    """Runs the tests on a thread of their own, since one can take a second and the plots must not wait."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(1)
        self._job: Future[tuple[str, float]] | None = None
        self._subject: object = None
        self._tested: Section | None = None
        self._line, self._due = "", 0.0

    def line(self, section: Section, algorithm: str) -> str:
        """The latest result for this section and algorithm, which may be some runs behind."""
        subject = section.suite, section.budget, algorithm
        if subject != self._subject:
            if self._job:
                self._job.cancel()
            self._subject, self._job, self._tested, self._line, self._due = subject, None, None, "", 0.0
        if self._job and self._job.done():
            self._line, self._due = self._job.result()
            self._job = None
        is_stale = section is not self._tested and section.reference not in (None, algorithm)
        if is_stale and self._job is None and time.monotonic() >= self._due:
            self._tested = section
            self._job = self._pool.submit(self._test, section, algorithm)
        return self._line

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    @staticmethod
    def _test(section: Section, algorithm: str) -> tuple[str, float]:
        """The line to show, and the time by `time.monotonic` at which the next test may start."""
        import scipy.stats  # noqa: F401  # here, so that loading it does not count as the test's time

        began = time.thread_time()
        pair = algorithm, section.reference or ""
        line = tests_line(section.compare(*pair), corrected_p(section, *pair))
        pause = max(_LEAST_PAUSE_SECONDS, (time.thread_time() - began) / _CPU_SHARE) if line else 0
        return line, time.monotonic() + pause
