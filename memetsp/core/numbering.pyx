"""The vertices numbered along a good tour, so that the arcs in use lie close together in memory."""

cimport cython
from libc.stdint cimport int32_t, int64_t

import numpy as np

from memetsp.core.matrix cimport arc_cost
from memetsp.core.search cimport Search

from memetsp.core.matrix import cost_range


@cython.final
cdef class Numbering:
    """Along the search's best tour. It holds a copy of the matrix, which is whole unless the search stops.

    The copy takes 32 bits a cost wherever they are enough.
    """

    def __init__(self, Search search):
        cdef node_t n = search.n, v = 0, k
        self.original, self.number = search.arena.nodes(n), search.arena.nodes(n)
        for k in range(n):
            self.original[k], self.number[v] = v, k
            v = search.best_succ[v]
        is_wide = search.matrix.is_wide and max(map(abs, cost_range(search.costs))) >= 2**31
        self.matrix = Matrix(np.empty((n, n), np.int64 if is_wide else np.int32))
        with nogil:
            for k in range(n):
                if k & 63 == 63 and search.must_stop():
                    break
                copy_row(self, search.matrix, k)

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


cdef inline void copy_row(Numbering self, Matrix source, node_t row) noexcept nogil:
    cdef const node_t* original = &self.original[0]
    cdef node_t n = source.n, tail = original[row], column
    cdef int64_t* wide
    cdef int32_t* narrow
    if self.matrix.is_wide:
        wide = <int64_t*>&self.matrix.wide[row, 0]
        for column in range(n):
            wide[column] = arc_cost(source, tail, original[column])
    else:
        narrow = <int32_t*>&self.matrix.narrow[row, 0]
        for column in range(n):
            narrow[column] = <int32_t>arc_cost(source, tail, original[column])
