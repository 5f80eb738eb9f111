"""The second half of edge assembly: join a child's subtours, each time by the cheapest exchange."""

cimport cython
from libc.string cimport memset

import numpy as np

from memetsp.core.symmetric.child cimport connect, cut, port_at, segment_start, vertex_of
from memetsp.core.symmetric.exchanges cimport NEAR, Ports
from memetsp.core.symmetric.graph cimport MOST_WIDTH
from memetsp.core.symmetric.lengths cimport length

cdef enum:
    MOST_SUBTOURS = 16  # a child with more seldom wins, and the work is quadratic
    SMALL = NEAR + 1  # a subtour of up to so many vertices is always scanned, since the table leaves it out,
    MIDDLING = 40  # and one of up to so many if nothing else joins it
    SCAN_WIDTH = 8  # how much of each list is read there,
    GATHER_WIDTH = 5  # and at the child's new edges
    MOST_GATHERED = 512


@cython.final
cdef class Joiner:
    def __init__(self, Child child, ExchangeTable table):
        self.child, self.table, self.graph = child, table, table.graph
        self.label = np.empty(child.n + 1, np.uint8)
        self.gathered = np.empty(MOST_GATHERED + 2 * GATHER_WIDTH, "i8,i4,i4,i4,i4")

    cdef bint join_all(self) noexcept nogil:
        """Make the traced child a tour that costs no more than its parent, or give up with False."""
        cdef node_t left = self.child.subtour_count - 1, segment
        if left == 0 or left >= MOST_SUBTOURS or self.child.change + left * hope_of(self) > 0:
            return left == 0 and self.child.change <= 0
        for segment in range(self.child.segment_count):
            label_segment(self, segment)
        self.gathered_count = 0
        if self.child.change < 0:
            gather(self, 1 - self.child.change - (left - 1) * hope_of(self))
        while left:
            choose(self, left)
            if self.best.first < 0:
                return False
            left -= 1
            join(self, left > 0)
        return self.child.change <= 0


cdef inline node_t label_of(Joiner self, node_t port) noexcept nogil:
    return self.label[(port + 1) >> 1]


cdef inline void label_segment(Joiner self, node_t segment) noexcept nogil:
    cdef node_t start = segment_start(self.child, segment), subtour = self.child.subtour[segment]
    if start <= 0:
        memset(&self.label[self.child.n + start], subtour, 1 - start)
        start = 0
    memset(&self.label[start], subtour, self.child.cuts[segment] + 1 - start)


cdef inline void choose(Joiner self, node_t left) noexcept nogil:
    """Find the best join, of the `left` that are needed. The later ones will save no more than this one."""
    cdef cost_t budget = 1 - self.child.change
    cdef node_t smallest = 0, subtour
    self.best.change, self.best.first = budget if budget > 0 else budget // left, -1
    for subtour in range(1, self.child.subtour_count):
        smallest = subtour if self.child.size[subtour] < self.child.size[smallest] else smallest
    cdef node_t size = self.child.size[smallest]
    choose_gathered(self)
    if size <= SMALL and budget > 0:
        scan_subtour(self, smallest)
    if left > 1 or size > NEAR:
        choose_tabled(self)
    if self.best.first < 0 and budget > 0 and SMALL < size <= MIDDLING:
        scan_subtour(self, smallest)


cdef inline void choose_tabled(Joiner self) noexcept nogil:
    cdef node_t k
    cdef Ports ports
    for k in range(self.table.count):
        if self.table.all[k].change >= self.best.change:
            return
        ports = self.table.ports[k]
        if self.label[ports.first >> 1] != self.label[ports.second >> 1]:
            if self.child.rank[ports.first >> 1] & self.child.rank[ports.second >> 1] < 0:  # neither is cut
                self.best = Join(
                    self.table.all[k].change, ports.first, ports.second, ports.first ^ 1, ports.second ^ 1
                )
                return


cdef inline void choose_gathered(Joiner self) noexcept nogil:
    cdef node_t k
    cdef const Join* found
    for k in range(self.gathered_count):
        found = &self.gathered[k]
        if (
            (found.change < self.best.change)
            & (self.child.mate[found.first] == found.first_mate)
            & (self.child.mate[found.second] == found.second_mate)
            & (label_of(self, found.first) != label_of(self, found.second))
        ):
            self.best = found[0]


cdef inline node_t list_outside(Joiner self, node_t at, node_t width, node_t* positions) noexcept nogil:
    """Write the positions of a vertex's first candidates that lie in other subtours, and count them."""
    cdef node_t first = self.child.order[at] * self.graph.width, own = self.label[at], count = 0, slot
    for slot in range(first, first + min(width, self.graph.width)):
        positions[count] = self.child.position[self.graph.ends[slot]]
        count += self.label[positions[count]] != own
    return count


cdef inline Join join_of(Joiner self, node_t first, node_t second) noexcept nogil:
    cdef node_t first_mate = self.child.mate[first], second_mate = self.child.mate[second]
    cdef node_t u = vertex_of(self.child, first), v = vertex_of(self.child, first_mate)
    cdef node_t w = vertex_of(self.child, second), x = vertex_of(self.child, second_mate)
    cdef cost_t added = length(self.child.lengths, u, w) + length(self.child.lengths, v, x)
    cdef cost_t dropped = length(self.child.lengths, u, v) + length(self.child.lengths, w, x)
    return Join(added - dropped, first, second, first_mate, second_mate)


cdef void gather(Joiner self, cost_t ceiling) noexcept nogil:
    cdef node_t k, port, other, back, count = 0
    cdef node_t[MOST_WIDTH] outside
    for k in range(2 * self.child.segment_count):
        port = 2 * self.child.cuts[k >> 1] + (k & 1)
        for other in range(list_outside(self, (port + 1) >> 1, GATHER_WIDTH, outside)):
            for back in range(2):
                self.gathered[count] = join_of(self, port, port_at(self.child, outside[other], back))
                count += self.gathered[count].change < ceiling
        if count >= MOST_GATHERED:
            break
    self.gathered_count = count


cdef void scan_subtour(Joiner self, node_t subtour) noexcept nogil:
    """Look for a cheaper join along the lists of its vertices."""
    cdef node_t segment, place, at, other, ways, port
    cdef node_t[MOST_WIDTH] outside
    cdef Join found
    for segment in range(self.child.segment_count):
        if self.child.subtour[segment] != subtour:
            continue
        for place in range(segment_start(self.child, segment), self.child.cuts[segment] + 1):
            at = place + self.child.n if place < 0 else place
            for other in range(list_outside(self, at, SCAN_WIDTH, outside)):
                for ways in range(4):
                    port = port_at(self.child, at, ways & 1)
                    found = join_of(self, port, port_at(self.child, outside[other], ways >> 1))
                    if found.change < self.best.change:
                        self.best = found


cdef void join(Joiner self, bint is_followed) noexcept nogil:
    """Make the best join. If another follows, the smaller subtour takes the label of the larger."""
    cdef Join best = self.best
    cdef node_t own = label_of(self, best.first), far = label_of(self, best.second), segment
    assert own != far and best.change == join_of(self, best.first, best.second).change
    cut(self.child, best.first >> 1)
    cut(self.child, best.second >> 1)
    connect(self.child, best.first, best.second)
    connect(self.child, best.first_mate, best.second_mate)
    self.child.change += best.change
    if self.child.size[own] > self.child.size[far]:
        own, far = far, own
    self.child.size[far] += self.child.size[own]
    self.child.size[own] = self.child.n + 1  # so that it is never the smallest
    for segment in range(self.child.segment_count if is_followed else 0):
        if self.child.subtour[segment] == own:
            self.child.subtour[segment] = far
            label_segment(self, segment)
