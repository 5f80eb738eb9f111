"""The good children of one pair.

A child changes one place in a long tour. Taking several at once spares generations, each of which costs O(n).
"""

cimport cython

import numpy as np

from memetsp.core.genetic.offspring cimport connect, port_reduced_cost

cdef double FREE = 1e6  # a child with more merit than this for each unit of gain costs no diversity at all


@cython.final
cdef class Brood:
    def __init__(self, Offspring child):
        self.child, self.merit = child, np.empty(child.n)
        self.start = child.lists.search.arena.nodes_of(child.n + 1, 0)
        self.gain = child.lists.search.arena.costs(child.n)
        self.ports = child.lists.search.arena.nodes(6 * child.n)  # a join adds two edges to a cycle's own

    cdef void keep(self, double merit) noexcept nogil:
        """Remember the present child. Its merit is above 0."""
        cdef node_t filled = self.start[self.count], k, port, mate
        for k in range(self.child.cut_count):
            for port in range(2 * self.child.cuts[k], 2 * self.child.cuts[k] + 1 + self.child.undirected):
                mate = self.child.mate[port]
                if mate != port ^ 1 and (port < mate or not self.child.undirected):
                    self.ports[filled], self.ports[filled + 1] = port, mate
                    filled += 2
        if filled > self.start[self.count]:
            self.merit[self.count] = merit
            self.gain[self.count] = self.child.population.cost[self.child.parent] - self.child.cost
            self.count += 1
            self.start[self.count] = filled

    cdef bint combine(self, node_t most, double share) noexcept nogil:
        """Leave the offspring, traced, with the changes of the best few children that fit together.

        A further child needs this share of the best one's merit. False if there is no child at all.
        The brood is then empty again.
        """
        cdef node_t k, best, taken = 0
        cdef cost_t cost = self.child.population.cost[self.child.parent]
        cdef double least = 0
        while taken < most and self.count:
            best = 0
            for k in range(self.count):
                best = k if self.merit[k] > self.merit[best] else best
            if self.merit[best] <= least:
                break
            if least == 0 and 0 < self.gain[best] and self.merit[best] < FREE * self.gain[best]:
                least = share * self.merit[best]
            self.merit[best] = 0
            if apply(self, best, cost - self.gain[best] // 2):
                taken, cost = taken + 1, self.child.cost
        self.count = 0
        return taken > 0


cdef bint apply(Brood self, node_t number, cost_t most_cost) noexcept nogil:
    """Add a child's changes to the offspring, if it stays a tour and costs no more than this."""
    cdef node_t k, tail, head, first = self.start[number], end = self.start[number + 1]
    for k in range(first, end):
        if self.child.rank[self.ports[k] >> 1] >= 0:
            return False
    for k in range(first, end, 2):
        tail, head = self.ports[k], self.ports[k + 1]
        connect(self.child, tail, head, port_reduced_cost(self.child, tail, head))
    self.child.trace()
    if self.child.subtour_count == 1 and self.child.cost <= most_cost:
        return True
    cdef node_t kept = 0, edge
    for k in range(first, end):
        self.child.rank[self.ports[k] >> 1] = self.child.n
    for k in range(self.child.cut_count):  # the other children's cuts go to the front
        edge = self.child.cuts[k]
        if self.child.rank[edge] < self.child.n:
            self.child.cuts[k], self.child.cuts[kept] = self.child.cuts[kept], edge
            kept += 1
    self.child.revert(kept)
    self.child.trace()
    return False
