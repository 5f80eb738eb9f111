"""A member with a few edges changed. It is priced in time for those edges, and not for the whole tour."""

cimport cython

from memetsp.core.arena cimport Arena

cdef enum:
    PASS_COST = 8  # a pass over all edges beats insertion once the cuts, squared, are so many times n


@cython.final
cdef class Offspring:
    def __init__(self, Population population, bint undirected):
        cdef Arena arena = population.search.arena
        cdef node_t n = population.n, port
        self.population, self.lists, self.n, self.undirected = population, population.lists, n, undirected
        self.order, self.position, self.skew = arena.nodes(n + 1), arena.nodes(n), arena.costs(n + 1)
        self.known, self.back = arena.nodes_of(n, -1), arena.costs(n)
        self.mate, self.leaving = arena.nodes(2 * n), arena.costs_of(2 * n, 0)
        self.parents_leaving = arena.costs(2 * n)
        self.cuts, self.rank, self.course = arena.nodes(n), arena.nodes_of(n, -1), arena.nodes(n)
        self.size, self.flipped, self.turning_cost = arena.nodes(n), arena.nodes(n), arena.costs(n)
        for port in range(2 * n):
            self.mate[port] = port ^ 1

    cdef void load(self, node_t parent) noexcept nogil:
        cdef node_t n = self.n, first = parent * n, at, v = 0, following
        cdef cost_t total = 0
        assert self.cut_count == 0
        self.parent, self.cost = parent, self.population.cost[parent]
        for at in range(n):
            self.order[at], self.position[v], self.leaving[2 * at] = v, at, self.population.leg[first + v]
            v = self.population.succ[first + v]
        self.order[n] = 0
        if not self.undirected:
            return
        for at in range(n):
            v, following = self.order[at], self.order[at + 1]
            if self.known[v] != following:  # members are much alike, so this mostly spares the matrix
                self.known[v], self.back[v] = following, reduced_cost(self.lists, following, v)
            self.skew[at], self.leaving[2 * at + 1] = total, self.back[v]
            total += self.back[v] - self.leaving[2 * at]
        self.skew[n] = total

    cdef void revert(self, node_t kept) noexcept nogil:
        """Restore the parent's edges, except the first `kept` cuts."""
        cdef node_t k, edge, port
        for k in range(kept, self.cut_count):
            edge = self.cuts[k]
            self.rank[edge] = -1
            for port in range(2 * edge, 2 * edge + 2):
                self.mate[port], self.leaving[port] = port ^ 1, self.parents_leaving[port]
        self.cut_count = kept

    cdef void trace(self) noexcept nogil:
        """Find the subtours, and price each the cheaper way round."""
        cdef node_t segment
        sort_cuts(self)
        self.cost = self.population.cost[self.parent]
        self.segment_count, self.subtour_count = self.cut_count, 0
        for segment in range(self.segment_count):
            self.rank[self.cuts[segment]], self.course[segment] = segment, -1
            self.cost -= self.parents_leaving[2 * self.cuts[segment]]
        for segment in range(self.segment_count):
            if self.course[segment] < 0:
                trace_subtour(self, segment)

    cdef node_t list_arcs(self, node_t* tails, node_t* heads, cost_t* legs) noexcept nogil:
        """Write the arcs that the parent lacks, as last traced, and count them."""
        cdef node_t segment, at, edge, port, count = 0
        for segment in range(self.segment_count):
            port = 2 * self.cuts[segment]
            if self.course[segment] & 1 != self.flipped[self.course[segment] >> 1]:
                port = first_port(self, segment)
                for at in range(segment_start(self, segment), self.cuts[segment]):
                    edge = at + self.n if at < 0 else at
                    tails[count], heads[count] = self.order[edge + 1], self.order[edge]
                    legs[count] = self.leaving[2 * edge + 1]
                    count += 1
            tails[count], heads[count] = vertex_of(self, port), vertex_of(self, self.mate[port])
            legs[count] = self.leaving[port]
            count += 1
        return count


cdef inline node_t first_port(Offspring self, node_t segment) noexcept nogil:
    return 2 * self.cuts[segment - 1 if segment else self.segment_count - 1] + 1


cdef void sort_cuts(Offspring self) noexcept nogil:
    cdef node_t k, slot = 0, edge
    if self.cut_count * self.cut_count > PASS_COST * self.n:
        for edge in range(self.n):
            if self.rank[edge] >= 0:
                self.cuts[slot] = edge
                slot += 1
        return
    for k in range(1, self.cut_count):
        edge, slot = self.cuts[k], k
        while slot > 0 and self.cuts[slot - 1] > edge:
            self.cuts[slot] = self.cuts[slot - 1]
            slot -= 1
        self.cuts[slot] = edge


cdef void trace_subtour(Offspring self, node_t segment) noexcept nogil:
    cdef node_t subtour = self.subtour_count, against = 0, size = 0, turned = 0, start, end, port
    cdef cost_t along = 0, opposite = 0, skew
    while self.course[segment] < 0:
        self.course[segment] = 2 * subtour + against
        start, end = segment_start(self, segment), self.cuts[segment]
        size += end + 1 - start
        port = first_port(self, segment) if against else 2 * end
        along += self.leaving[port]
        port = self.mate[port]
        if self.undirected:
            skew = self.skew[end] - self.skew[max(start, 0)]
            if start < 0:
                skew += self.skew[self.n] - self.skew[start + self.n]
            along += skew if against else 0
            opposite += self.leaving[port] + (0 if against else skew)
            turned += end + 1 - start if against else 0
        segment, against = self.rank[port >> 1] + (port & 1), 1 - (port & 1)
        segment = 0 if segment == self.segment_count else segment
    if not self.undirected:
        opposite = along
    self.flipped[subtour] = opposite < along or (opposite == along and 2 * turned > size)
    self.size[subtour], self.turning_cost[subtour] = size, max(along, opposite) - min(along, opposite)
    self.cost += min(along, opposite)
    self.subtour_count += 1
