cimport cython
from libc.stdint cimport uint32_t, uint64_t

from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.types cimport cost_t, node_t

# Dropping the edges (u, v) and (w, x) for (u, w) and (v, x) adds `change`. `vertices` holds u, v, w and x.
ctypedef struct Exchange:
    cost_t change
    uint64_t vertices


@cython.final
cdef class SymmetricPopulation:
    cdef Graph graph
    cdef readonly node_t size
    cdef node_t n

    # By member. In a generation only the pair whose parent A it is touches these, and changes them at once.
    cdef short_t[:, ::1] order, position
    # Its last change: what it gained, and the ends of the `changed` edges that it dropped and added.
    cdef cost_t[::1] gain
    cdef node_t[::1] changed
    cdef short_t[:, ::1] dropped, added
    # Its `tabled` cheapest exchanges, ascending. They lack those of `untabled` added edges, or at -1 of all.
    cdef Exchange[:, ::1] table
    cdef node_t[::1] tabled, untabled

    # By member, as the generation found it: its cost, and each vertex's two neighbours in one word.
    cdef cost_t[::1] cost
    cdef uint32_t[:, ::1] beside

    cdef void store(self, node_t member, const short_t* order) noexcept nogil
    cdef void commit(self, node_t member) noexcept nogil
    cdef node_t best(self) noexcept nogil
