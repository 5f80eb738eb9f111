"""An order of the clusters, priced with the best entry and exit of each.

Those follow from shortest paths along the order. What happens in one cluster is forgotten a few clusters
later, where the labels are again what they were. So pricing a move takes a few steps, however long the tour.

Moves treat the order as a path, whose first cluster keeps its labels until the path is closed.
"""

cimport cython
from libc.string cimport memcmp, memcpy, memmove

from memetsp.core.families.clusters cimport size_of
from memetsp.core.families.transitions cimport MOST_EXCESS, advance, padded
from memetsp.core.types cimport UNREACHABLE

import numpy as np


@cython.final
cdef class ClusterTour:
    """All arcs of the order must be among the transitions. Costs are in their unit."""

    def __init__(self, Transitions arcs, const node_t[::1] order):
        cdef node_t count = len(order), place
        self.arcs, self.count, self.order = arcs, count, np.array(order)
        self.position, self.arc_into, self.touched, self.moved = np.empty((4, count), np.int32)
        width = padded(np.diff(arcs.clusters.first).max())
        self.labels, self.new_labels = np.zeros((2, count, width), np.int16)
        self.rise, self.new_rise = np.zeros((2, count), np.int64)
        for place in range(count):
            self.position[order[place]] = place
            self.arc_into[order[place]] = arcs.arc_between(order[(place + count - 1) % count], order[place])
            if self.arc_into[order[place]] < 0:
                raise ValueError("the order has an arc that is not among the transitions")
        for place in range(2 * count):  # the first lap gives the second its start
            self.touched_count = 0
            relabel(self, order[(place + count - 1) % count], False, self.arc_into[order[place % count]], 1)
            accept_labels(self)

    cdef void copy(self, ClusterTour other, node_t start) noexcept nogil:
        """Become the other tour, beginning at this place of it."""
        cdef node_t count = self.count, place
        memcpy(&self.order[0], &other.order[start], (count - start) * sizeof(node_t))
        memcpy(&self.order[0] + count - start, &other.order[0], start * sizeof(node_t))
        memcpy(&self.arc_into[0], &other.arc_into[0], count * sizeof(node_t))
        memcpy(&self.labels[0, 0], &other.labels[0, 0], count * self.labels.shape[1] * sizeof(excess_t))
        memcpy(&self.rise[0], &other.rise[0], count * sizeof(cost_t))
        self.cost = other.cost
        for place in range(count):
            self.position[self.order[place]] = place

    cdef cost_t price_swap(self, node_t first_arc, node_t second_arc) noexcept nogil:
        """What it adds if the path's end takes the first arc, and the cluster that this displaces the second.

        The second arc leads further on than the first, so the last two segments of the path change places.
        """
        cdef node_t first = self.position[self.arcs.heads[first_arc]]
        cdef node_t second = self.position[self.arcs.heads[second_arc]], last = self.count - second
        self.touched_count = 0
        cdef cost_t added = relabel(self, self.order[first - 1], False, second_arc, last)
        cdef bint reached_end = self.touched_count == last
        return added + relabel(self, self.order[self.count - 1], reached_end, first_arc, second - first)

    cdef void swap(self, node_t first_arc, node_t second_arc) noexcept nogil:
        """Make the swap that was last priced."""
        cdef node_t* order = &self.order[0]
        cdef node_t first = self.position[self.arcs.heads[first_arc]], place
        cdef node_t second = self.position[self.arcs.heads[second_arc]], last = self.count - second
        self.arc_into[order[first]], self.arc_into[order[second]] = first_arc, second_arc
        memcpy(&self.moved[0], order + first, (second - first) * sizeof(node_t))
        memmove(order + first, order + second, last * sizeof(node_t))
        memcpy(order + first + last, &self.moved[0], (second - first) * sizeof(node_t))
        for place in range(first, self.count):
            self.position[order[place]] = place
        accept_labels(self)

    cdef cost_t price_closing(self, node_t arc) noexcept nogil:
        """What it adds if this arc leads from the path's end to its start."""
        self.touched_count = 0
        return relabel(self, self.order[self.count - 1], False, arc, self.count)

    cdef void close(self, node_t arc) noexcept nogil:
        """Close the path as was last priced."""
        self.arc_into[self.order[0]] = arc
        accept_labels(self)

    cdef cost_t cycle_cost(self) noexcept nogil:
        """Of a closed tour. `cost` is nearly always the same, but its ways need not meet after one lap."""
        cdef node_t anchor = 0, exit, tail, head, place
        cdef cost_t least = UNREACHABLE, total
        for head in range(self.count):
            if size_of(self.arcs.clusters, head) < size_of(self.arcs.clusters, anchor):
                anchor = head
        for exit in range(size_of(self.arcs.clusters, anchor)):
            self.new_labels[anchor, :] = MOST_EXCESS
            self.new_labels[anchor, exit], tail, total = 0, anchor, 0
            for place in range(self.position[anchor] + 1, self.position[anchor] + 1 + self.count):
                head = self.order[place % self.count]
                total += advance(
                    self.arcs, tail, self.arc_into[head], &self.new_labels[tail, 0], &self.new_labels[head, 0]
                )
                tail = head
            least = min(least, total + self.new_labels[anchor, exit])
        return least


cdef inline cost_t relabel(
    ClusterTour self, node_t tail, bint is_new, node_t arc, node_t length
) noexcept nogil:
    """Give new labels to the segment that this arc leads to, until they are the old ones. Returns what that
    adds. `is_new` says which of the tail's labels count.
    """
    cdef const excess_t* before = &self.new_labels[tail, 0] if is_new else &self.labels[tail, 0]
    cdef node_t start = self.position[self.arcs.heads[arc]], place, head
    cdef cost_t added = 0
    for place in range(start, start + length):
        head = self.order[place]
        if place > start:
            arc = self.arc_into[head]
        self.new_rise[head] = advance(self.arcs, tail, arc, before, &self.new_labels[head, 0])
        added += self.new_rise[head] - self.rise[head]
        self.touched[self.touched_count] = head
        self.touched_count += 1
        tail, before = head, &self.new_labels[head, 0]
        if memcmp(before, &self.labels[head, 0], size_of(self.arcs.clusters, head) * sizeof(excess_t)) == 0:
            break
    return added


cdef void accept_labels(ClusterTour self) noexcept nogil:
    cdef size_t length = self.labels.shape[1] * sizeof(excess_t)
    cdef node_t k, cluster
    for k in range(self.touched_count):
        cluster = self.touched[k]
        self.cost += self.new_rise[cluster] - self.rise[cluster]
        self.rise[cluster] = self.new_rise[cluster]
        memcpy(&self.labels[cluster, 0], &self.new_labels[cluster, 0], length)
