"""Vertex sets that a fractional solution seldom leaves: minimum cuts and their near misses.

Under the degree equations as much enters a set as leaves it, so the work is on an undirected graph whose
edges weigh half their arcs' values. A cut then weighs what leaves the set: 1 or more in a tour.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from memetsp.core.rng cimport stream

cdef double EPSILON = 1e-7  # the LP's tolerance
cdef int GROWTH_STEPS = 40000  # shared among all seeds: a few milliseconds
cdef int LEAST_STEPS = 10  # from each seed, however many there are
cdef int OUTSIDE = 1 << 30  # above every rank


def light_sets(int n, tails, heads, values, double low, double high, int most, finished):
    """Up to `most` sets whose outflow lies between low and high, as (masks, outflows).

    Each is the smaller side of its cut. With low < 0 and high <= 1, one is found if any exists.
    """
    cdef Shrinking graph = Shrinking(n, tails, heads, values, low, high, most)
    cdef int seed, steps
    graph.rebuild()
    while graph.size > 2 and graph.merge_heavy_edges() and not finished():
        graph.rebuild()
    steps = min(graph.size - 1, max(GROWTH_STEPS // graph.size, LEAST_STEPS))
    for seed in range(graph.size):
        graph.grow(seed, steps, False)
    while low < 0 and high <= 1 and graph.found == 0 and graph.size > 2 and not finished():
        graph.grow(0, graph.size, True)
        graph.rebuild()
    return np.asarray(graph.masks)[:graph.found], np.asarray(graph.outflows)[:graph.found]


@cython.final
cdef class Shrinking:
    """The support graph with its vertices merged into groups, and the sets met on the way."""

    cdef int n, size, found  # the numbers of vertices, groups and recorded sets
    cdef double low, high
    cdef const int[::1] tails, heads
    cdef const double[::1] values
    cdef int[::1] group  # of each vertex
    cdef int[::1] parent  # of each group: the merges that the next rebuild carries out
    cdef int[::1] starts, ends, neighbour  # group g's edges are starts[g] .. ends[g] - 1
    cdef double[::1] weight, degree
    cdef uint64_t[::1] key  # of each group: the xor of its vertices' keys
    cdef uint64_t key_of_all
    cdef int[::1] rank, frontier, scratch  # rank: when a growing set took the group, or OUTSIDE
    cdef double[::1] attachment  # of each group to the growing set
    cdef set seen
    cdef unsigned char[:, ::1] masks
    cdef double[::1] outflows

    def __init__(self, int n, tails, heads, values, double low, double high, int most):
        self.n = self.size = n
        self.tails, self.heads, self.values = tails, heads, values
        self.low, self.high = low, high
        self.group, self.parent = np.arange(n, dtype=np.intc), np.arange(n, dtype=np.intc)
        self.starts, self.ends, self.rank, self.frontier, self.scratch = np.zeros((5, n), np.intc)
        self.neighbour, self.weight = np.empty(2 * len(values), np.intc), np.empty(2 * len(values))
        self.degree, self.attachment = np.zeros((2, n))
        self.key = np.empty(n, np.uint64)
        self.masks, self.outflows = np.empty((most, n), np.uint8), np.empty(most)
        self.seen = set()
        cdef int v
        for v in range(n):
            self.key_of_all ^= stream(v, 0).state

    cdef int root(self, int g) noexcept:
        while self.parent[g] != g:
            self.parent[g] = self.parent[self.parent[g]]
            g = self.parent[g]
        return g

    cdef int rebuild(self) except -1:
        cdef int g, v, size = 0
        for g in range(self.size):
            if self.parent[g] == g:
                self.scratch[g] = size
                self.key[size] = 0
                size += 1
        for v in range(self.n):
            self.group[v] = self.scratch[self.root(self.group[v])]
            self.key[self.group[v]] ^= stream(v, 0).state
        self.size = size
        for g in range(size):
            self.parent[g] = g
            self.rank[g] = OUTSIDE
        self.list_edges()
        self.join_parallel_edges()
        for g in range(size):
            self.rank[g] = 0
            self.record(self.key[g], self.degree[g], 0)
            self.rank[g] = OUTSIDE
        return 0

    cdef void list_edges(self) noexcept:
        cdef int a, g, h, total = 0
        self.ends[:] = 0
        for a in range(self.values.shape[0]):
            self.ends[self.group[self.tails[a]]] += 1
            self.ends[self.group[self.heads[a]]] += 1
        for g in range(self.size):
            self.starts[g] = total
            total += self.ends[g]
            self.ends[g] = self.starts[g]
        for a in range(self.values.shape[0]):
            g, h = self.group[self.tails[a]], self.group[self.heads[a]]
            if g != h:
                self.neighbour[self.ends[g]], self.neighbour[self.ends[h]] = h, g
                self.weight[self.ends[g]] = self.weight[self.ends[h]] = self.values[a] / 2
                self.ends[g] += 1
                self.ends[h] += 1

    cdef void join_parallel_edges(self) noexcept:
        cdef int g, h, e, end
        self.scratch[:] = -1  # where each neighbour was last listed
        for g in range(self.size):
            end = self.starts[g]
            self.degree[g] = 0
            for e in range(self.starts[g], self.ends[g]):
                h = self.neighbour[e]
                self.degree[g] += self.weight[e]
                if self.scratch[h] >= self.starts[g]:
                    self.weight[self.scratch[h]] += self.weight[e]
                else:
                    self.scratch[h] = end
                    self.neighbour[end], self.weight[end] = h, self.weight[e]
                    end += 1
            self.ends[g] = end

    cdef bint merge_heavy_edges(self) noexcept:
        # Padberg and Rinaldi: where an edge holds half a group's degree, no cut through it is lighter
        # than both that group's own and the best that keeps its ends together.
        cdef int g, h, e
        cdef bint merged = False
        self.scratch[:] = 0  # each group merges once a pass
        for g in range(self.size):
            for e in range(self.starts[g], self.ends[g]):
                h = self.neighbour[e]
                if not (self.scratch[g] or self.scratch[h]) and 2 * self.weight[e] > self.degree[g] - EPSILON:
                    self.parent[h] = g
                    self.scratch[g] = self.scratch[h] = merged = True
        return merged

    cdef int grow(self, int seed, int steps, bint merge) except -1:
        # Grow a set by the group most attached to it. Nagamochi and Ibaraki: no cut between two groups
        # is lighter than the later one's attachment when the earlier has been taken, so they can merge.
        cdef int g = seed, previous = seed, h, e, k, best, step = 0, waiting = 0
        cdef double outflow = 0
        cdef uint64_t key = 0
        for step in range(steps):
            self.rank[g] = step
            self.scratch[step] = g
            key ^= self.key[g]
            outflow += self.degree[g] - 2 * self.attachment[g]
            self.record(key, outflow, step)
            for e in range(self.starts[g], self.ends[g]):
                h = self.neighbour[e]
                if self.rank[h] == OUTSIDE:
                    if self.attachment[h] == 0:
                        self.frontier[waiting] = h
                        waiting += 1
                    self.attachment[h] += self.weight[e]
                    if merge and self.attachment[h] >= self.high:
                        self.parent[self.root(h)] = self.root(g)
            if waiting == 0 or step == steps - 1:
                break
            best = 0
            for k in range(1, waiting):
                if self.attachment[self.frontier[k]] > self.attachment[self.frontier[best]]:
                    best = k
            previous, g = g, self.frontier[best]
            waiting -= 1
            self.frontier[best] = self.frontier[waiting]
        if merge:
            self.parent[self.root(g)] = self.root(previous)
        for k in range(step + 1):
            self.rank[self.scratch[k]] = OUTSIDE
            self.attachment[self.scratch[k]] = 0
        for k in range(waiting):
            self.attachment[self.frontier[k]] = 0
        return 0

    cdef int record(self, uint64_t key, double outflow, int last_rank) except -1:
        # Keep the set of the groups ranked up to last_rank, if it is wanted and new.
        if not self.low < outflow < self.high or self.found == self.masks.shape[0]:
            return 0
        name = min(key, key ^ self.key_of_all)
        if name in self.seen:
            return 0
        self.seen.add(name)
        cdef int v, count = 0
        for v in range(self.n):
            self.masks[self.found, v] = self.rank[self.group[v]] <= last_rank
            count += self.masks[self.found, v]
        if 2 * count > self.n:
            for v in range(self.n):
                self.masks[self.found, v] ^= 1
        if 1 < count < self.n - 1:
            self.outflows[self.found] = outflow
            self.found += 1
        return 0
