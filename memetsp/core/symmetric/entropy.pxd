cimport cython

from memetsp.core.symmetric.child cimport Child, vertex_of
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.types cimport node_t

cdef enum:
    SLOTS = 32  # of each vertex: one cache line. Edges that fall in the same slot count as one.


@cython.final
cdef class EdgeCounts:
    cdef short_t[::1] uses  # by slot: how many members use the edge
    cdef double[::1] rise  # the entropy gained when a count goes from k to k + 1, times the number of members


cdef inline node_t slot_of(node_t u, node_t v) noexcept nogil:
    return min(u, v) * SLOTS + (max(u, v) & (SLOTS - 1))


cdef inline double entropy_loss(EdgeCounts self, Child child) noexcept nogil:
    """If the child replaced its parent. Each new edge is met at both of its ports."""
    cdef node_t k, port, u, v
    cdef double loss = 0
    for k in range(child.cut_count):
        port = 2 * child.cuts[k]
        if child.mate[port] != port + 1:
            u, v = vertex_of(child, port), vertex_of(child, port + 1)
            loss += self.rise[self.uses[slot_of(u, v)] - 1]
            loss -= 0.5 * self.rise[self.uses[slot_of(u, vertex_of(child, child.mate[port]))]]
            loss -= 0.5 * self.rise[self.uses[slot_of(v, vertex_of(child, child.mate[port + 1]))]]
    return loss
