cimport cython
from libc.stdint cimport uint32_t

from memetsp.core.genetic.population cimport Population
from memetsp.core.rng cimport Rng
from memetsp.core.types cimport node_t


@cython.final
cdef class UndirectedABCycles:
    # Cycle c is vertices[start[c] .. start[c + 1] - 1]. An edge of A leads from each even place to the next,
    # and an edge of B from each odd one.
    cdef node_t n, count
    cdef node_t[::1] start, vertices

    # Indexed by 2 * vertex + parent, with A as 0: how many unused edges it has there that the other parent
    # lacks, their far ends (two slots each), and the place on the path from which it left by that parent.
    cdef node_t[::1] degree, ends, place
    cdef node_t[::1] path, differing

    cdef void find(self, Population population, node_t a, node_t b, Rng* rng) noexcept nogil
    cdef void find_between(self, const uint32_t* in_a, const uint32_t* in_b, Rng* rng) noexcept nogil
