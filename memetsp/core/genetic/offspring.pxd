cimport cython

from memetsp.core.genetic.population cimport Population
from memetsp.core.neighbours cimport Neighbours, reduced_cost
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Offspring:
    cdef Population population
    cdef Neighbours lists
    cdef node_t n
    cdef bint undirected  # whether segments may be reversed

    # The parent. Its edge p leads from order[p] to order[p + 1], and order[n] is order[0] again.
    cdef node_t parent
    cdef node_t[::1] order, position
    cdef cost_t[::1] skew  # by position: what reversing all edges before it adds
    cdef node_t[::1] known  # by vertex: the successor for which `back` holds
    cdef cost_t[::1] back  # by vertex: the reduced cost of the arc from that successor

    # Edge p has two ports: 2p at its tail and 2p + 1 at its head. The offspring's edges pair the ports up,
    # each with its `mate`. Without reversal an even port is always paired with an odd one.
    cdef node_t[::1] mate
    # By port: the reduced cost of the arc to its mate. Without reversal, even ports only.
    cdef cost_t[::1] leaving
    cdef cost_t[::1] parents_leaving  # the same before the edge was cut

    # The parent's edges whose ports have been paired anew. `rank` is an edge's place among them, or -1.
    cdef node_t cut_count
    cdef node_t[::1] cuts, rank

    # What `trace` found. Segment s of the parent ends at the edge cuts[s], which ascend.
    cdef cost_t cost
    cdef node_t segment_count, subtour_count
    cdef node_t[::1] course  # by segment: twice its subtour, plus 1 if it was traced against the parent
    cdef node_t[::1] size, flipped  # by subtour: its vertices, and whether it runs against that tracing
    cdef cost_t[::1] turning_cost  # by subtour: what running the other way would add

    cdef void load(self, node_t parent) noexcept nogil
    cdef void revert(self, node_t kept) noexcept nogil
    cdef void trace(self) noexcept nogil
    cdef node_t list_arcs(self, node_t* tails, node_t* heads, cost_t* legs) noexcept nogil


cdef inline node_t vertex_of(Offspring self, node_t port) noexcept nogil:
    return self.order[(port + 1) >> 1]


cdef inline node_t entry_port(Offspring self, node_t v) noexcept nogil:
    """The port by which the parent enters a vertex. It leaves by the port 2 * position[v]."""
    cdef node_t at = self.position[v]
    return 2 * (at if at else self.n) - 1


cdef inline node_t segment_start(Offspring self, node_t segment) noexcept nogil:
    """The segment's first position. For segment 0, which may wrap around, that is 0 or less."""
    return self.cuts[segment - 1] + 1 if segment else self.cuts[self.segment_count - 1] + 1 - self.n


cdef inline void cut(Offspring self, node_t edge) noexcept nogil:
    if self.rank[edge] < 0:
        self.cuts[self.cut_count], self.rank[edge] = edge, self.cut_count
        self.cut_count += 1
        self.parents_leaving[2 * edge] = self.leaving[2 * edge]
        self.parents_leaving[2 * edge + 1] = self.leaving[2 * edge + 1]


cdef inline cost_t port_reduced_cost(Offspring self, node_t tail, node_t head) noexcept nogil:
    return reduced_cost(self.lists, vertex_of(self, tail), vertex_of(self, head))


cdef inline void connect(Offspring self, node_t tail, node_t head, cost_t reduced) noexcept nogil:
    """Pair two ports. Their former mates must be paired anew too before the next `trace`."""
    assert reduced == port_reduced_cost(self, tail, head)
    cut(self, tail >> 1)
    cut(self, head >> 1)
    self.mate[tail], self.mate[head] = head, tail
    self.leaving[tail] = reduced
    if self.undirected:
        self.leaving[head] = port_reduced_cost(self, head, tail)
