cimport cython

from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Arborescence:
    cdef node_t n, width

    # The graph: the arcs of v fill the slots v * width .. (v + 1) * width - 1.
    cdef node_t[::1] heads
    cdef cost_t[::1] costs, priced  # the latter less the price of the head, in the present span
    cdef node_t[::1] used  # the last span in which the arc was the cheapest way out of a set
    cdef node_t spans

    # The answer: each vertex's successor, and the duals. Sets 0 .. n - 1 are the single vertices, and later
    # ones the contracted cycles. A set's parent is the next larger set that holds it, or -1.
    cdef node_t[::1] succ, parent
    cdef cost_t[::1] dual
    cdef node_t set_count

    # By set: its heap, the arc by which it is left, and its part in the search.
    cdef node_t[::1] heap, exit_tail, exit_head, state, path

    # The vertices of an outermost set form a ring, and share one of them as their leader. By leader: that set
    # and its size.
    cdef node_t[::1] leader, ring, outermost, size

    # By vertex, a node of a skew heap: its cheapest arc out of its set, and what is left of that cost.
    cdef node_t[::1] left, right, arc
    cdef cost_t[::1] arc_cost, key, pending

    cdef cost_t span(self, const cost_t* price) noexcept nogil
    cdef void leave(self, node_t group) noexcept nogil
    cdef void expand(self) noexcept nogil
