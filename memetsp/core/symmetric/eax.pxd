cimport cython

from memetsp.core.genetic.undirected_ab_cycles cimport UndirectedABCycles
from memetsp.core.rng cimport Rng
from memetsp.core.symmetric.child cimport Child
from memetsp.core.symmetric.entropy cimport EdgeCounts
from memetsp.core.symmetric.joining cimport Joiner
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class SymmetricEax:
    cdef UndirectedABCycles cycles
    cdef Child child
    cdef Joiner joiner

    # The good children of the pair in hand. Child k cuts the edges in ports[start[k] .. start[k + 1] - 1],
    # with three numbers for each: its first port, and the new mates of its two ports.
    cdef node_t count
    cdef node_t[::1] start, ports
    cdef double[::1] merit
    cdef cost_t[::1] change

    cdef void cross(self, node_t a, node_t b, EdgeCounts counts, double temperature, Rng* rng) noexcept nogil
