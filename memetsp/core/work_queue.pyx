"""Numbered pieces of work that threads take in turn."""

cimport cython
from cpython.pythread cimport (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
)

cdef enum:
    SLOW_WORK = 200  # above so many vertices, the clock is read for each piece, and otherwise for one in 8


@cython.final
cdef class WorkQueue:
    def __init__(self, Search search, node_t start, node_t end):
        self.search, self.next, self.end, self.seed = search, start, end, search.next_seed()
        if search.threads > 1:
            self.lock = PyThread_allocate_lock()
            if self.lock == NULL:
                raise MemoryError

    def __dealloc__(self):
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    cdef node_t take(self) noexcept nogil:
        """The next number: -1 when none is left, or the search must stop."""
        if self.lock != NULL:
            PyThread_acquire_lock(self.lock, WAIT_LOCK)
        cdef node_t number = self.next
        self.next += 1
        if self.lock != NULL:
            PyThread_release_lock(self.lock)
        if number >= self.end or ((self.search.n > SLOW_WORK or number & 7 == 7) and self.search.must_stop()):
            return -1
        return number
