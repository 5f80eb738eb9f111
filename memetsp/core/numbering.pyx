"""The vertices numbered along a good tour, so that the arcs in use lie close together in memory."""

cimport cython

import numpy as np

from memetsp.core.search cimport Search

from memetsp.core.matrix import submatrix

cdef enum:
    ROWS_AT_ONCE = 64  # copied between two looks at the clock


@cython.final
cdef class Numbering:
    """Along the search's best tour. It holds a copy of the matrix, which is whole unless the search stops."""

    def __init__(self, Search search):
        cdef node_t n = search.n, v = 0, k
        self.original, self.number = search.arena.nodes(n), search.arena.nodes(n)
        for k in range(n):
            self.original[k], self.number[v] = v, k
            v = search.best_succ[v]
        costs, original = np.empty_like(search.costs), np.asarray(self.original, np.intp)
        self.matrix = Matrix(costs)
        for k in range(0, n, ROWS_AT_ONCE):
            if search.must_stop():
                break
            costs[k:k + ROWS_AT_ONCE] = submatrix(search.costs, original[k:k + ROWS_AT_ONCE], original)

    cdef node_t[::1] apply(self, const node_t[::1] original_succ):
        """A tour's successors in the new numbers."""
        cdef node_t[::1] succ = np.empty(self.matrix.n, np.int32)
        cdef node_t v
        for v in range(self.matrix.n):
            succ[self.number[v]] = self.number[original_succ[v]]
        return succ

    cdef void restore(self, const node_t* succ, node_t* original_succ) noexcept nogil:
        """Write a tour's successors in the search's own numbers."""
        cdef node_t v
        for v in range(self.matrix.n):
            original_succ[self.original[v]] = self.original[succ[v]]
