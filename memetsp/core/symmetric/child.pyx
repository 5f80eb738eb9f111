"""A member with a few edges changed. It takes time for those edges, and not for the whole tour."""

cimport cython
from libc.string cimport memcpy

import numpy as np

from memetsp.core.arena cimport Arena

cdef enum:
    FEW_CUTS = 64  # are sorted by counting, and more by a pass over all edges


@cython.final
cdef class Child:
    def __init__(self, SymmetricPopulation population):
        cdef Arena arena = population.graph.search.arena
        cdef node_t n = population.n, port
        self.population, self.lengths, self.n = population, population.graph.lengths, n
        self.mate, self.cuts, self.rank = arena.nodes(2 * n), arena.nodes(n + 1), arena.nodes_of(n, -1)
        self.subtour, self.size, self.rebuilt = arena.nodes(n), arena.nodes(n + 1), np.empty(n + 1, np.uint16)
        for port in range(2 * n):
            self.mate[port] = port ^ 1

    cdef void load(self, node_t parent) noexcept nogil:
        assert self.cut_count == 0
        self.parent = parent
        self.order, self.position = &self.population.order[parent, 0], &self.population.position[parent, 0]

    cdef void trace(self) noexcept nogil:
        """Find the subtours."""
        cdef node_t count = self.cut_count, first, segment, size, port, before
        sort_cuts(self)
        self.segment_count, self.subtour_count = count, 0
        for first in range(count):
            if self.subtour[first] >= 0:
                continue
            segment, size, port = first, 0, 1
            while self.subtour[segment] < 0:  # an odd port is the low end of its segment
                self.subtour[segment] = self.subtour_count
                before = self.cuts[(segment if segment else count) - 1]
                size += self.cuts[segment] - before + (0 if segment else self.n)
                port = self.mate[2 * self.cuts[segment] if port & 1 else 2 * before + 1]
                segment = self.rank[port >> 1] + (port & 1)
                segment = 0 if segment == count else segment
            self.size[self.subtour_count] = size
            self.subtour_count += 1

    cdef void replace_parent(self) noexcept nogil:
        """The child has been traced, and is a tour. Segment 0 stays where it is."""
        cdef node_t count = self.cut_count, filled = self.cuts[0] + 1, port = 2 * self.cuts[0], k, segment, at
        cdef short_t* dropped = &self.population.dropped[self.parent, 0]
        cdef short_t* added = &self.population.added[self.parent, 0]
        assert self.subtour_count == 1
        for k in range(count):
            dropped[2 * k], dropped[2 * k + 1] = self.order[self.cuts[k]], self.order[self.cuts[k] + 1]
            added[2 * k], added[2 * k + 1] = vertex_of(self, port), vertex_of(self, self.mate[port])
            if k + 1 < count:
                port = self.mate[port]
                segment = self.rank[port >> 1] + (port & 1)
                filled = copy_segment(self, segment, port & 1, filled)
                port = 2 * self.cuts[segment] if port & 1 else 2 * self.cuts[segment - 1] + 1
        for at in range(self.cuts[0] + 1, filled):
            self.order[at], self.position[self.rebuilt[at]] = self.rebuilt[at], at
        self.population.changed[self.parent] = self.population.untabled[self.parent] = count
        self.population.gain[self.parent] = -self.change


cdef inline void sort_cuts(Child self) noexcept nogil:
    """Rank them too, and leave each segment without a subtour."""
    cdef node_t count = self.cut_count, k, other, slot = 0, edge
    cdef node_t* unsorted = &self.size[0]
    if count > FEW_CUTS:
        for edge in range(self.n):
            self.cuts[slot] = edge
            slot += self.rank[edge] >= 0
        for k in range(count):
            self.rank[self.cuts[k]], self.subtour[k] = k, -1
        return
    for k in range(count):
        unsorted[k] = self.cuts[k]
    for k in range(count):
        edge, slot = unsorted[k], 0
        for other in range(count):
            slot += unsorted[other] < edge
        self.cuts[slot], self.rank[edge], self.subtour[k] = edge, slot, -1


cdef inline node_t copy_segment(Child self, node_t segment, bint forward, node_t filled) noexcept nogil:
    cdef node_t low = self.cuts[segment - 1] + 1, high = self.cuts[segment], count = high + 1 - low, k
    cdef short_t* copy = &self.rebuilt[filled]
    if forward:
        memcpy(copy, &self.order[low], count * sizeof(short_t))
    else:
        for k in range(count):
            copy[k] = self.order[high - k]
    return filled + count
