"""Cheap Hamiltonian paths through a few vertices, from each to each.

The table holds the best path so far for each pair of ends. A segment swap that moves an end of one path gives
a path for another pair, and so does closing it and cutting it elsewhere. Each path that enters the table has
these neighbours tried in turn, as in a label-correcting search for shortest paths. That takes some n^4 steps,
and finds nearly all the optimal paths up to 12 vertices, and over nine in ten at 30.
"""

cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

import numpy as np

cdef enum:
    MOST = 64  # vertices
    BANDS = 8  # a sweep takes the lowest of so many bands of cost

NO_PATH = 2**60  # two of these and a tour's cost still fit in a sum


@cython.final
cdef class PathTable:
    """`costs[a, b]` is what `path(a, b)` costs, or NO_PATH. At first there is one path, `order`."""

    cdef const cost_t[:, ::1] arcs
    cdef node_t n
    cdef readonly object costs
    cdef node_t tried

    # By cell, which is n times a path's first vertex plus its last.
    cdef cost_t[::1] cost
    cdef uint8_t[:, ::1] paths
    cdef uint8_t[::1] is_awake  # whether its neighbours are still to be tried

    def __init__(self, const cost_t[:, ::1] arcs, order):
        cdef node_t n = len(arcs)
        if not 1 <= n <= MOST:
            raise ValueError(f"a table of paths is for 1 to {MOST} vertices")
        self.arcs, self.n, self.cost = arcs, n, np.full(n * n, NO_PATH, np.int64)
        self.costs = np.asarray(self.cost).reshape(n, n)
        self.paths, self.is_awake = np.empty((n * n, n), np.uint8), np.zeros(n * n, np.uint8)
        self.offer(order)

    def path(self, node_t first, node_t last):
        return [self.paths[first * self.n + last, place] for place in range(self.n)]

    def offer(self, order):
        cdef uint8_t[MOST] path
        cdef node_t place
        for place in range(self.n):
            path[place] = order[place]
        self.keep(path, self.price(path))

    def merge(self, PathTable other):
        """Take the better paths of another table for the same arcs."""
        cdef node_t cell
        for cell in range(self.n * self.n):
            if other.cost[cell] < self.cost[cell]:
                self.keep(&other.paths[cell, 0], other.cost[cell])

    def improve(self, StoppingCriterion stopping):
        """Until no path has a better neighbour. Cheap ones go first, which saves correcting the others."""
        with nogil:
            while self.sweep(stopping):
                pass

    cdef bint sweep(self, StoppingCriterion stopping) noexcept nogil:
        """Try the neighbours of the cheapest paths that are awake. False if there are none, or no time."""
        cdef cost_t least = UNREACHABLE, most = -UNREACHABLE
        cdef node_t cell
        for cell in range(self.n * self.n):
            if self.is_awake[cell]:
                least, most = min(least, self.cost[cell]), max(most, self.cost[cell])
        if least > most:
            return False
        for cell in range(self.n * self.n):
            if self.is_awake[cell] and self.cost[cell] <= least + (most - least) // BANDS:
                self.tried += 1
                if self.tried & 127 == 0 and stopping.must_stop():
                    return False
                self.is_awake[cell] = False
                self.try_neighbours(cell)
        return True

    cdef void try_neighbours(self, node_t cell) noexcept nogil:
        cdef uint8_t[2 * MOST] path  # twice over, so that each rotation is a slice
        cdef cost_t[MOST] legs  # by the place that they lead to
        cdef node_t n = self.n, place
        cdef cost_t cost = self.cost[cell]
        memcpy(path, &self.paths[cell, 0], n)
        memcpy(path + n, path, n)
        for place in range(1, n):
            legs[place] = self.arcs[path[place - 1], path[place]]
            self.keep(path + place, cost + self.arcs[path[n - 1], path[0]] - legs[place])
        self.move_last(path, legs, cost)
        self.move_first(path, legs, cost)

    cdef void move_last(self, const uint8_t* path, const cost_t* legs, cost_t cost) noexcept nogil:
        """Swap the segment from place i with the one from j to the end."""
        cdef uint8_t[MOST] moved
        cdef cost_t[MOST] room  # by j: what the rest of the swap may add, if the path is to enter the table
        cdef node_t n = self.n, i, j
        cdef cost_t opened, added
        cdef const cost_t* row
        for j in range(1, n):
            room[j] = self.cost[path[0] * n + path[j - 1]] + legs[j] - cost
        for i in range(1, n - 1):
            opened, row = self.arcs[path[n - 1], path[i]] - legs[i], &self.arcs[path[i - 1], 0]
            for j in range(i + 1, n):
                added = opened + row[path[j]]
                if added < room[j]:
                    room[j] = added
                    memcpy(moved, path, i)
                    memcpy(moved + i, path + j, n - j)
                    memcpy(moved + i + n - j, path + i, j - i)
                    self.keep(moved, cost + added - legs[j])

    cdef void move_first(self, const uint8_t* path, const cost_t* legs, cost_t cost) noexcept nogil:
        """Swap the segment before place i with the one from there to j."""
        cdef uint8_t[MOST] moved
        cdef cost_t[MOST] opened
        cdef node_t n = self.n, i, j
        cdef cost_t room, added
        cdef const cost_t* row
        for j in range(2, n):
            opened[j] = self.arcs[path[j - 1], path[0]] - legs[j]
        for i in range(1, n - 1):
            room, row = self.cost[path[i] * n + path[n - 1]] + legs[i] - cost, &self.arcs[path[i - 1], 0]
            for j in range(i + 1, n):
                added = opened[j] + row[path[j]]
                if added < room:
                    room = added
                    memcpy(moved, path + i, j - i)
                    memcpy(moved + j - i, path, i)
                    memcpy(moved + j, path + j, n - j)
                    self.keep(moved, cost + added - legs[i])

    cdef inline void keep(self, const uint8_t* path, cost_t cost) noexcept nogil:
        cdef node_t cell = path[0] * self.n + path[self.n - 1]
        assert cost == self.price(path)
        if cost < self.cost[cell]:
            self.cost[cell], self.is_awake[cell] = cost, True
            memcpy(&self.paths[cell, 0], path, self.n)

    cdef cost_t price(self, const uint8_t* path) noexcept nogil:
        cdef cost_t total = 0
        cdef node_t place
        for place in range(1, self.n):
            total += self.arcs[path[place - 1], path[place]]
        return total
