"""Edge assembly crossover on symmetric costs.

A child is parent A with one AB-cycle of B's edges, and with the subtours that this leaves joined. It changes
one place in a long tour, so A takes the changes of all its good children that fit together.
"""

cimport cython

import numpy as np

from memetsp.core.arena cimport Arena
from memetsp.core.rng cimport below
from memetsp.core.symmetric.child cimport connect, cut, port_toward, revert
from memetsp.core.symmetric.entropy cimport entropy_loss
from memetsp.core.symmetric.exchanges cimport ExchangeTable
from memetsp.core.symmetric.joining cimport hope_of
from memetsp.core.symmetric.lengths cimport length
from memetsp.core.symmetric.population cimport SymmetricPopulation

cdef enum:
    MOST_CHILDREN = 100  # of a pair
    SAVING_JOINS = 2  # a cycle that costs more than so many joins could save is not tried


@cython.final
cdef class SymmetricEax:
    """One thread's tools for the crossover."""

    def __init__(self, SymmetricPopulation population):
        cdef Arena arena = population.graph.search.arena
        self.cycles, self.child = UndirectedABCycles(population.graph.search), Child(population)
        self.joiner = Joiner(self.child, ExchangeTable(self.child))
        self.start = arena.nodes_of(MOST_CHILDREN + 1, 0)
        self.ports = arena.nodes(9 * population.n + 3)  # a join cuts two edges, and a subtour has taken one
        self.merit, self.change = np.empty(MOST_CHILDREN), arena.costs(MOST_CHILDREN)

    cdef void cross(self, node_t a, node_t b, EdgeCounts counts, double temperature, Rng* rng) noexcept nogil:
        """A child is good if its gain exceeds the entropy that it loses, times the temperature."""
        self.cycles.find_between(
            &self.child.population.beside[a, 0], &self.child.population.beside[b, 0], rng
        )
        cdef node_t left = self.cycles.count, wanted = MOST_CHILDREN, cycle
        if left == 0:
            return
        self.child.load(a)
        self.joiner.table.refresh()
        self.count = 0
        for cycle in range(left):
            left -= 1
            if left >= wanted and below(rng, left + 1) >= wanted:  # an even sample of the cycles, in one pass
                continue
            wanted -= 1
            if assemble(self, cycle):
                keep(self, -self.child.change - temperature * (entropy_loss(counts, self.child) + 1e-9))
            revert(self.child, 0)
        combine(self)
        if self.child.cut_count:
            self.child.replace_parent()
            revert(self.child, 0)


cdef inline bint assemble(SymmetricEax self, node_t cycle) noexcept nogil:
    """Make the cycle's child, if it costs no more than its parent. Either way it must be reverted."""
    cdef node_t first = self.cycles.start[cycle], end = self.cycles.start[cycle + 1], k, port
    cdef const node_t* vertices = &self.cycles.vertices[0]
    cdef node_t last = vertices[end - 1]
    cdef cost_t change = 0
    for k in range(first, end, 2):
        change += length(self.child.lengths, last, vertices[k])
        last = vertices[k + 1]
        change -= length(self.child.lengths, vertices[k], last)
    if change + SAVING_JOINS * hope_of(self.joiner) > 0:
        return False
    self.child.change, last = change, port_toward(self.child, vertices[end - 1], vertices[end - 2])
    for k in range(first, end, 2):  # each of B's edges links one dropped edge of A to the next
        port = port_toward(self.child, vertices[k], vertices[k + 1])
        cut(self.child, port >> 1)
        connect(self.child, last, port)
        last = port ^ 1
    self.child.trace()
    return self.joiner.join_all()


cdef inline void keep(SymmetricEax self, double merit) noexcept nogil:
    """Remember the present child, if it is good."""
    cdef node_t filled = self.start[self.count], k, port
    for k in range(self.child.cut_count if merit > 0 else 0):
        port = self.ports[filled] = 2 * self.child.cuts[k]
        self.ports[filled + 1], self.ports[filled + 2] = self.child.mate[port], self.child.mate[port + 1]
        filled += 3 * (self.child.mate[port] != port + 1)
    if filled > self.start[self.count]:
        self.merit[self.count], self.change[self.count] = merit, self.child.change
        self.count += 1
        self.start[self.count] = filled


cdef inline void combine(SymmetricEax self) noexcept nogil:
    """Leave the child, traced, with the changes of the good children that fit together, the best first."""
    cdef node_t k, best
    self.child.change = 0
    for _ in range(self.count):
        best = 0
        for k in range(self.count):
            best = k if self.merit[k] > self.merit[best] else best
        self.merit[best] = 0
        add_changes(self, best)


cdef void add_changes(SymmetricEax self, node_t number) noexcept nogil:
    """Those of a good child, if they cut other edges and leave a tour."""
    cdef node_t first = self.start[number], end = self.start[number + 1], k, port, edge, kept = 0
    for k in range(first, end, 3):
        if self.child.rank[self.ports[k] >> 1] >= 0:
            return
    for k in range(first, end, 3):
        port = self.ports[k]
        cut(self.child, port >> 1)
        self.child.mate[port], self.child.mate[port + 1] = self.ports[k + 1], self.ports[k + 2]
    self.child.trace()
    if self.child.subtour_count == 1:
        self.child.change += self.change[number]
        return
    for k in range(first, end, 3):
        self.child.rank[self.ports[k] >> 1] = self.child.n
    for k in range(self.child.cut_count):  # the other children's cuts go to the front
        edge = self.child.cuts[k]
        if self.child.rank[edge] < self.child.n:
            self.child.cuts[k], self.child.cuts[kept] = self.child.cuts[kept], edge
            kept += 1
    revert(self.child, kept)
    self.child.trace()
