from libc.stdint cimport int64_t, uint64_t


cdef enum Reason:
    RUNNING
    OPTIMAL
    TARGET
    TIME_LIMIT
    MAX_ITERATIONS
    CALLBACK
    INTERRUPTED


cdef class StoppingCriterion:
    cdef int flag  # a Reason. Any thread may set it, so it is touched only through atomic.h
    cdef StoppingCriterion parent  # if there is one, its limits and signals count instead
    cdef bint cpu_clock
    cdef double origin  # the reading of the chosen clock at zero seconds
    cdef double limit
    # The limit cannot fall before this. It is constant on the wall clock, and the owner's alone on a CPU's.
    cdef double wall_deadline
    cdef double next_report  # the owner's alone
    cdef unsigned long owner  # the thread that serves signals and progress
    cdef object on_progress
    cdef object error  # raised by on_progress or a signal handler while a kernel ran

    # Only the owner writes to these.
    cdef readonly bint has_time_limit, has_work_limit
    cdef readonly int64_t iterations, max_iterations
    cdef readonly list restarts  # the second at which each began
    cdef uint64_t seed

    # Python calls these two as count_iterations and draw_seed, since cpdef would need the GIL.
    cdef void count(self, int64_t iterations) noexcept nogil
    cdef uint64_t next_seed(self) noexcept nogil
    cdef double elapsed(self) noexcept nogil
    cdef Reason reason(self) noexcept nogil
    cdef void halt(self, Reason reason) noexcept nogil
    cdef void halt_as_optimal(self) noexcept nogil
    cdef bint must_stop(self) noexcept nogil
    cdef void report(self) noexcept
