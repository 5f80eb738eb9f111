cimport cython
from libc.stdint cimport int64_t

from memetsp.core.arena cimport Arena
from memetsp.core.matrix cimport Matrix
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport cost_t, node_t


cdef enum:
    MOST_WAITING = 64  # improvements: a kernel takes the GIL to list them only once in so many


@cython.final
cdef class Search(StoppingCriterion):
    # Only the thread that made the search writes to it. Others call must_stop() alone.
    cdef readonly object costs
    cdef Matrix matrix
    cdef Arena arena
    cdef readonly node_t n
    cdef readonly int threads

    cdef node_t[::1] best_succ
    cdef readonly cost_t best_cost, lower_bound
    cdef cost_t target

    cdef public int64_t capped_recombinations
    cdef public double diversity
    cdef public str phase

    cdef list improvements  # (seconds, cost). The latest wait in the arrays below, which need no GIL
    cdef double[MOST_WAITING] waiting_seconds
    cdef cost_t[MOST_WAITING] waiting_costs
    cdef int waiting

    cdef bint record(self, const node_t* succ, cost_t cost) noexcept nogil
    cdef void bound(self, cost_t value) noexcept nogil
    cdef void flush(self) noexcept


cdef list order_of(const node_t* succ, node_t n)
cdef node_t[::1] successors_of(Search search, object order)
cdef cost_t price(Matrix matrix, const node_t* succ) noexcept nogil
