"""The likely arcs between clusters, laid out for quick shortest paths along an order of the clusters."""

cimport cython

from memetsp.core.families.clusters cimport across, inside
from memetsp.core.types cimport UNREACHABLE

import numpy as np


@cython.final
cdef class Transitions:
    """The arcs come sorted by their tails. Costs are rounded down to whole units, like the estimates.

    The blocks are incomplete if the search stopped first.
    """

    def __init__(self, Clusters clusters, tails, heads, estimates, cost_t unit):
        sizes = np.diff(clusters.first).astype(np.intp)
        cells = sizes[tails] * (-(-sizes[heads] // LANES) * LANES)
        self.clusters, self.unit, self.heads = clusters, unit, heads.astype(np.int32)
        self.estimates = estimates
        self.first_arc = np.searchsorted(tails, np.arange(clusters.count + 1)).astype(np.int32)
        self.floor, self.block = np.zeros(len(heads), np.int64), cells.cumsum() - cells
        self.excess = np.full(cells.sum(), MOST_EXCESS, np.int16)
        cdef cost_t[:, ::1] costs = np.empty((sizes.max(), sizes.max()), np.int64)
        cdef node_t tail, arc
        with nogil:
            for tail in range(clusters.count):
                if clusters.search.must_stop():
                    break
                for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
                    fill_block(self, tail, arc, costs)

    cdef node_t arc_between(self, node_t tail, node_t head) noexcept nogil:
        """-1 if there is none."""
        cdef node_t arc
        for arc in range(self.first_arc[tail], self.first_arc[tail + 1]):
            if self.heads[arc] == head:
                return arc
        return -1


cdef void fill_block(Transitions self, node_t tail, node_t arc, cost_t[:, ::1] costs) noexcept nogil:
    cdef node_t rows = size_of(self.clusters, tail), columns = size_of(self.clusters, self.heads[arc])
    cdef node_t origin = self.clusters.first[tail], first = self.clusters.first[self.heads[arc]]
    cdef node_t row, entry, column
    cdef cost_t least = UNREACHABLE, leg, cost
    for row in range(rows):
        for column in range(columns):
            costs[row, column] = UNREACHABLE
        for entry in range(first, first + columns):
            leg = across(self.clusters, origin + row, entry)
            for column in range(columns):
                cost = leg + inside(self.clusters, entry, first + column)
                costs[row, column] = min(costs[row, column], cost)
        for column in range(columns):
            least = min(least, costs[row, column])
    self.floor[arc] = least // self.unit
    for row in range(rows):
        for column in range(columns):
            self.excess[self.block[arc] + (column & -LANES) * rows + row * LANES + column % LANES] = min(
                costs[row, column] // self.unit - self.floor[arc], <cost_t>MOST_EXCESS
            )
