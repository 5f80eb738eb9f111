cimport cython

from memetsp.core.symmetric.lengths cimport Lengths, short_t
from memetsp.core.symmetric.population cimport SymmetricPopulation
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Child:
    cdef SymmetricPopulation population
    cdef Lengths lengths
    cdef node_t n

    # The parent, and its own arrays. Its edge p leads from order[p] to order[p + 1].
    cdef node_t parent
    cdef short_t* order
    cdef short_t* position

    # Edge p has two ports: 2p at order[p], and 2p + 1 at order[p + 1]. The child's edges pair the ports up,
    # each with its `mate`. It costs `change` more than the parent, which those who change it keep true.
    cdef node_t[::1] mate
    cdef cost_t change

    # The parent's edges whose ports have been paired anew. The others have the rank -1.
    cdef node_t cut_count
    cdef node_t[::1] cuts, rank

    # What `trace` found. Segment s of the parent ends at the edge cuts[s], whose rank is s. They ascend.
    cdef node_t segment_count, subtour_count
    cdef node_t[::1] subtour  # by segment
    cdef node_t[::1] size  # by subtour
    cdef short_t[::1] rebuilt  # scratch

    cdef void load(self, node_t parent) noexcept nogil
    cdef void trace(self) noexcept nogil
    cdef void replace_parent(self) noexcept nogil


cdef inline node_t vertex_of(Child self, node_t port) noexcept nogil:
    return self.order[(port + 1) >> 1]


cdef inline node_t port_at(Child self, node_t at, node_t back) noexcept nogil:
    """The port by which the parent leaves a position: forward, or if `back` is 1 the other way."""
    cdef node_t port = 2 * at - back
    return port if port >= 0 else 2 * self.n - 1


cdef inline node_t port_toward(Child self, node_t v, node_t other) noexcept nogil:
    """The port by which the parent leaves v for `other`, if it has that edge."""
    cdef node_t at = self.position[v]
    return port_at(self, at, self.order[at + 1] != other)


cdef inline node_t segment_start(Child self, node_t segment) noexcept nogil:
    """The segment's first position. For segment 0, which may wrap around, that is 0 or less."""
    return self.cuts[segment - 1] + 1 if segment else self.cuts[self.segment_count - 1] + 1 - self.n


cdef inline void cut(Child self, node_t edge) noexcept nogil:
    """Its ports must be paired anew before the next `trace`."""
    self.cuts[self.cut_count] = edge
    self.cut_count += self.rank[edge] < 0
    self.rank[edge] = 0


cdef inline void connect(Child self, node_t first, node_t second) noexcept nogil:
    self.mate[first], self.mate[second] = second, first


cdef inline void revert(Child self, node_t kept) noexcept nogil:
    """Restore the parent's edges, except the first `kept` cuts."""
    cdef node_t k, edge
    for k in range(kept, self.cut_count):
        edge = self.cuts[k]
        self.rank[edge] = -1
        connect(self, 2 * edge, 2 * edge + 1)
    self.cut_count = kept
