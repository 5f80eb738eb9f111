"""When to stop: limits on time and work, Ctrl-C and the progress callback, served inside running kernels."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX

from memetsp.core.rng cimport stream

cdef extern from "pythread.h" nogil:
    unsigned long PyThread_get_thread_ident()

cdef extern from "clock.h" nogil:
    double wall_seconds()
    double thread_seconds()

cdef extern from "atomic.h" nogil:
    int load_flag(int* flag)
    void replace_flag(int* flag, int expected, int value)

cdef double REPORT_INTERVAL = 0.05  # seconds: Ctrl-C feels immediate, and kernels seldom take the GIL
REASONS = (None, "optimal", "target", "time_limit", "max_iterations", "callback", "interrupted")


cdef class StoppingCriterion:
    """The course of one solve: its clock, its count of work, its seeds and why it ended.

    `spent` seconds count as already used. With `cpu_clock`, time is the calling thread's CPU time.
    """

    def __init__(
        self, *, seed=0, time_limit=None, bint cpu_clock=False, double spent=0.0, max_iterations=None,
        on_progress=None,
    ):
        cdef double now = wall_seconds()
        self.cpu_clock = cpu_clock
        self.origin = (thread_seconds() if cpu_clock else now) - spent
        self.limit = INFINITY if time_limit is None else time_limit
        self.wall_deadline = now - spent + self.limit
        self.next_report = now + REPORT_INTERVAL
        self.owner = PyThread_get_thread_ident()
        self.on_progress = on_progress
        self.has_time_limit, self.has_work_limit = self.limit < INFINITY, max_iterations is not None
        self.max_iterations = min(max_iterations, INT64_MAX) if self.has_work_limit else INT64_MAX
        self.seed, self.restarts = seed, []

    cdef void count(self, int64_t iterations) noexcept nogil:
        """Add to the work done, which never passes its limit."""
        self.iterations += min(iterations, self.max_iterations - self.iterations)
        if self.iterations == self.max_iterations:
            self.halt(MAX_ITERATIONS)

    cdef uint64_t next_seed(self) noexcept nogil:
        self.seed = stream(self.seed, 0).state
        return self.seed

    cdef double elapsed(self) noexcept nogil:
        return (thread_seconds() if self.cpu_clock else wall_seconds()) - self.origin

    cdef Reason reason(self) noexcept nogil:
        """Why the search has stopped. RUNNING is false, and no clock is read."""
        return <Reason>load_flag(&self.flag)

    cdef void halt(self, Reason reason) noexcept nogil:
        """The first reason stands."""
        replace_flag(&self.flag, RUNNING, reason)

    cdef void halt_as_optimal(self) noexcept nogil:
        """A proof that ends just as a limit falls is the better reason."""
        self.halt(OPTIMAL)
        replace_flag(&self.flag, TIME_LIMIT, OPTIMAL)
        replace_flag(&self.flag, MAX_ITERATIONS, OPTIMAL)

    cdef bint must_stop(self) noexcept nogil:
        """Kernels ask this every millisecond or so, from any thread."""
        if self.reason():
            return True
        if self.parent is not None:
            if self.parent.must_stop():
                self.halt(self.parent.reason())
            return self.reason() != RUNNING
        cdef double now = wall_seconds(), left
        cdef bint is_owner = PyThread_get_thread_ident() == self.owner
        if (is_owner or not self.cpu_clock) and now >= self.wall_deadline:
            left = self.limit - self.elapsed() if self.cpu_clock else 0
            if left <= 0:
                self.halt(TIME_LIMIT)
            else:
                self.wall_deadline = now + left
        if is_owner and now >= self.next_report:
            with gil:
                self.report()
            self.next_report = wall_seconds() + REPORT_INTERVAL
        return self.reason() != RUNNING

    cdef void report(self) noexcept:
        try:
            PyErr_CheckSignals()
            if self.on_progress is not None and self.on_progress(self):
                self.halt(CALLBACK)
        except KeyboardInterrupt:
            self.halt(INTERRUPTED)
        except BaseException as error:
            self.error = error
            self.halt(CALLBACK)

    def finished(self):
        """Whether to stop. Raises what the progress callback or a signal handler raised."""
        cdef bint stopped = self.must_stop()
        if stopped:
            self.raise_pending()
        return stopped

    def raise_pending(self):
        if self.error is not None:
            error, self.error = self.error, None
            raise error

    def stop(self, reason):
        self.halt(<Reason><int>REASONS.index(reason))

    def count_iterations(self, iterations):
        self.count(iterations)

    def draw_seed(self):
        return self.next_seed()

    def note_restart(self):
        self.restarts.append(self.elapsed())

    def time_left(self):
        return self.limit - self.elapsed() if self.has_time_limit else INFINITY

    @property
    def seconds(self):
        return self.elapsed()

    @property
    def stop_reason(self):
        return REASONS[<int>self.reason()]
