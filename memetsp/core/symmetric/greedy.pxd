cimport cython

from memetsp.core.rng cimport Rng
from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.types cimport node_t


@cython.final
cdef class Greedy:
    cdef Graph graph
    # The paths so far. By vertex: its degree, its two neighbours or -1, and if it ends a path the other end.
    cdef node_t[::1] degree, beside, far_end
    cdef node_t[::1] drawn  # scratch: edges, and later the ends of paths

    cdef void build(self, short_t* order, Rng* rng) noexcept nogil
