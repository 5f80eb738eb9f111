"""Edge assembly crossover (Nagata and Kobayashi 2013) of two tours that visit every vertex.

The arcs on which the parents differ fall into AB-cycles. A child takes the donor's side of a few of them, its
E-set, and the subtours that this leaves are joined. It may break any rule, which the caller mends.
"""

cimport cython

from memetsp.core.constrained.timed_tour cimport arc_into, successor
from memetsp.core.rng cimport below, stream
from memetsp.core.types cimport UNREACHABLE

import numpy as np

cdef enum:
    MOST_SUBTOURS = 10  # joining more takes long, and seldom gives a good child
    JOINING_NEIGHBOURS = 10


@cython.final
cdef class EdgeAssembly:
    def __init__(self, TimedTour receiver, TimedTour donor):
        cdef node_t n = receiver.size
        self.network, self.receiver, self.donor = receiver.network, receiver, donor
        self.start, self.arcs, self.is_pending = np.zeros((3, n), np.int32)
        self.cuts, self.rank, self.subtour = np.zeros((3, n), np.int32)
        self.follows, self.leads = np.arange(n, dtype=np.int32), np.arange(n, dtype=np.int32)

    def children(self, seed):
        """The child of each E-set that has one, with what it adds to the receiver's cost."""
        cdef Rng rng = stream(seed, 0)
        cdef TimedTour child = TimedTour(self.network)
        children = []
        for e_set in range(self.find_e_sets(&rng)):
            if self.assemble(e_set):
                self.write(child)
                children.append((child.vertices(), self.added))
        return children

    cdef node_t find_e_sets(self, Rng* rng) noexcept nogil:
        """Returns their number. They are listed from a random place of the tour."""
        cdef const node_t* order = &self.receiver.order[0]
        cdef node_t n = self.network.n, arc, k, count = 0, filled = 0, first = below(rng, n)
        for arc in range(n):
            self.is_pending[arc] = successor(self.donor, order[arc]) != order[arc + 1]
        for arc in range(first, first + n):
            k = self.start[count] = filled
            filled = add_cycle(self, arc if arc < n else arc - n, filled)
            count += filled > k
            while k < filled:
                filled = add_opposed_cycles(self, self.arcs[k], filled)
                k += 1
        self.start[count] = filled
        return count

    cdef bint assemble(self, node_t e_set) noexcept nogil:
        """False if its subtours cannot be joined."""
        cdef node_t k, arc, count, smallest = 0
        for k in range(self.cut_count):
            arc = self.cuts[k]
            self.follows[arc] = self.leads[arc] = arc
        self.cut_count = self.added = 0
        for k in range(self.start[e_set], self.start[e_set + 1]):
            arc = self.arcs[k]
            connect(self, arc, arc_into(self.receiver, successor(self.donor, self.receiver.order[arc])))
        count = label_subtours(self, &smallest)
        while 1 < count <= MOST_SUBTOURS and join(self, smallest):
            count = label_subtours(self, &smallest)
        return count == 1

    cdef void write(self, TimedTour child) noexcept nogil:
        """It differs from the receiver only between the first cut and the last. The caller numbers it."""
        cdef node_t first = self.cuts[0], last = self.cuts[self.cut_count - 1], place = first, cut = first
        cdef node_t k, entry
        child.copy(self.receiver)
        while place < last:
            entry = self.follows[cut]
            cut = self.cuts[self.rank[entry] + 1]
            for k in range(entry + 1, cut + 1):
                place += 1
                child.order[place] = self.receiver.order[k]
        child.link(first, last)


cdef inline node_t add_cycle(EdgeAssembly self, node_t arc, node_t filled) noexcept nogil:
    """Add the arc's AB-cycle to the latest E-set, unless it is taken. Returns the new length of `arcs`."""
    while self.is_pending[arc]:
        self.is_pending[arc], self.arcs[filled] = False, arc
        filled += 1
        arc = self.receiver.position[self.donor.order[arc_into(self.donor, self.receiver.order[arc + 1])]]
    return filled


cdef inline node_t add_opposed_cycles(EdgeAssembly self, node_t arc, node_t filled) noexcept nogil:
    """Where the parents take a path in opposite directions, one cycle alone turns only every second arc."""
    cdef node_t tail = self.receiver.order[arc], head = self.receiver.order[arc + 1]
    cdef node_t before = arc_into(self.receiver, tail)
    if successor(self.donor, head) == tail:
        filled = add_cycle(self, self.receiver.position[head], filled)
    if successor(self.donor, tail) == self.receiver.order[before]:
        filled = add_cycle(self, before, filled)
    return filled


cdef inline cost_t cost_of(EdgeAssembly self, node_t leaving, node_t entering) noexcept nogil:
    return self.network.reduced_cost[self.receiver.order[leaving], self.receiver.order[entering + 1]]


cdef void connect(EdgeAssembly self, node_t leaving, node_t entering) noexcept nogil:
    """Lead from the tail of one arc to the head of another."""
    cdef node_t k = self.cut_count
    if not (self.rank[leaving] < k and self.cuts[self.rank[leaving]] == leaving):
        while k and self.cuts[k - 1] > leaving:
            self.cuts[k] = self.cuts[k - 1]
            self.rank[self.cuts[k]] = k
            k -= 1
        self.cuts[k], self.rank[leaving] = leaving, k
        self.cut_count += 1
    self.added += cost_of(self, leaving, entering) - cost_of(self, leaving, self.follows[leaving])
    self.follows[leaving], self.leads[entering] = entering, leaving


cdef node_t label_subtours(EdgeAssembly self, node_t* smallest) noexcept nogil:
    """Returns their number."""
    cdef node_t k, size, count = 0, least = self.network.n + 1
    for k in range(self.cut_count):
        self.subtour[self.cuts[k]] = -1
    for k in range(self.cut_count):
        if self.subtour[self.cuts[k]] < 0:
            size = label_subtour(self, self.cuts[k], count)
            if size < least:
                least, smallest[0] = size, count
            count += 1
    return count


cdef inline node_t label_subtour(EdgeAssembly self, node_t cut, node_t label) noexcept nogil:
    """The one that leaves by this cut. Returns its size."""
    cdef node_t* subtour = &self.subtour[0]
    cdef node_t n = self.network.n, entry, place, size = 0, last = cut
    while size == 0 or cut != last:
        entry = self.follows[cut]
        if self.rank[entry] + 1 < self.cut_count:
            cut = self.cuts[self.rank[entry] + 1]
        else:  # the segment through vertex 0
            for place in range(entry + 1, n):
                subtour[place] = label
            size, entry, cut = size + n - 1 - entry, -1, self.cuts[0]
        for place in range(entry + 1, cut + 1):
            subtour[place] = label
        size += cut - entry
    return size


cdef bint join(EdgeAssembly self, node_t subtour) noexcept nogil:
    """Make the cheapest exchange of two arcs that leads from this subtour to a neighbour in another."""
    cdef node_t arc, slot, vertex, entering, other, best = -1, best_other = 0
    cdef cost_t least = UNREACHABLE, added
    for arc in range(self.network.n):
        if self.subtour[arc] != subtour:
            continue
        vertex = self.receiver.order[arc]
        for slot in range(min(self.network.near_count[vertex], JOINING_NEIGHBOURS)):
            entering = arc_into(self.receiver, self.network.near[vertex, slot])
            other = self.leads[entering]
            if self.subtour[other] == subtour:
                continue
            added = cost_of(self, arc, entering) - cost_of(self, arc, self.follows[arc])
            added += cost_of(self, other, self.follows[arc]) - cost_of(self, other, entering)
            if added < least:
                least, best, best_other = added, arc, other
    if best >= 0:
        entering = self.follows[best]
        connect(self, best, self.follows[best_other])
        connect(self, best_other, entering)
    return best >= 0
