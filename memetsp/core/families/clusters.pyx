"""A clustered ATSP: the tour enters each cluster once, and a table gives the cost of each way through it."""

cimport cython

from memetsp.core.types cimport UNREACHABLE

import numpy as np

cdef enum:
    ENTRY
    EXIT


@cython.final
cdef class Clusters:
    """`tables` has a square for each cluster, by entry and exit. The pieces are numbered on through all."""

    def __init__(self, Search search, tables, first_vertices, last_vertices):
        sizes = np.array([len(table) for table in tables], np.intp)
        first, lengths = np.append(0, sizes.cumsum()), sizes.repeat(sizes)
        self.search, self.count, self.first = search, len(tables), first.astype(np.int32)
        self.first_vertex, self.last_vertex = np.array([first_vertices, last_vertices], np.int32)
        self.tables = np.concatenate([table.ravel() for table in tables])
        self.row = lengths.cumsum() - lengths - first[:self.count].repeat(sizes)

    def spreads(self, cost_t limit):
        """What a choice at random costs more than the best, on average: of the exit for a given entry, and of
        the next cluster's entry for a given exit. Choices that add over `limit` are left out.
        """
        cdef double exits = 0, entries = 0
        cdef node_t f, g, piece, other
        cdef cost_t[::1] choices = np.empty(np.diff(self.first).max(), np.int64)
        for f in range(self.count):
            g = (f + 1) % self.count
            for piece in range(self.first[f], self.first[f + 1]):
                exits += mean_excess(&self.tables[self.row[piece] + self.first[f]], size_of(self, f), limit)
                for other in range(size_of(self, g)):
                    choices[other] = across(self, piece, self.first[g] + other)
                entries += mean_excess(&choices[0], size_of(self, g), limit)
        return exits / self.first[self.count], entries / self.first[self.count]

    def contracted(self):
        """The costs between clusters: the best arc, with what its ends add to the best way through each.

        The rows are incomplete if the search stopped first.
        """
        cdef node_t pieces = self.first[self.count], f, g, a, b
        cdef cost_t[::1] entering = np.empty(pieces, np.int64), leaving = np.empty(pieces, np.int64)
        cdef cost_t[::1] reach = np.empty(pieces, np.int64)
        cdef cost_t[:, ::1] costs = np.zeros((self.count, self.count), np.int64)
        cdef cost_t least
        with nogil:
            for f in range(self.count):
                price_ends(self, f, &entering[0], &leaving[0])
            for f in range(self.count):
                if f & 7 == 7 and self.search.must_stop():
                    break
                reach[:] = UNREACHABLE
                for b in range(self.first[f], self.first[f + 1]):
                    for a in range(pieces):
                        if not self.first[f] <= a < self.first[f + 1]:
                            reach[a] = min(reach[a], leaving[b] + across(self, b, a))
                for g in range(self.count):
                    least = UNREACHABLE
                    for a in range(self.first[g], self.first[g + 1]):
                        least = min(least, reach[a] + entering[a])
                    costs[f, g] = least if g != f else 0
        return np.asarray(costs)

    def best_ends(self, const node_t[::1] order):
        """By cluster: its entry and exit in the cheapest tour of this order, counted from its first piece.

        That takes a shortest path round the tour for each exit of the smallest cluster.
        """
        order = np.roll(order, -1 - np.diff(self.first)[order].argmin())
        cdef node_t last = order[self.count - 1], anchor, best = 0, place, piece, f
        cdef cost_t[:, ::1] reach = np.empty((2, self.first[self.count]), np.int64)
        cdef node_t[:, ::1] source = np.empty((2, self.first[self.count]), np.int32)
        cdef node_t[:, ::1] ends = np.empty((self.count, 2), np.int32)
        cdef cost_t least = UNREACHABLE
        with nogil:
            for anchor in range(self.first[last], self.first[last + 1]):
                go_round(self, order, anchor, reach, source)
                if reach[EXIT, anchor] < least:
                    least, best = reach[EXIT, anchor], anchor
            go_round(self, order, best, reach, source)
            piece = best
            for place in range(self.count - 1, -1, -1):
                f = order[place]
                ends[f, ENTRY], ends[f, EXIT] = source[EXIT, piece] - self.first[f], piece - self.first[f]
                piece = source[ENTRY, source[EXIT, piece]]
        return np.asarray(ends)


cdef double mean_excess(const cost_t* values, node_t count, cost_t limit) noexcept nogil:
    cdef cost_t least = UNREACHABLE
    cdef double total = 0
    cdef node_t k, counted = 0
    for k in range(count):
        least = min(least, values[k])
    for k in range(count):
        if values[k] - least <= limit:
            total, counted = total + (values[k] - least), counted + 1
    return total / counted


cdef void price_ends(Clusters self, node_t f, cost_t* entering, cost_t* leaving) noexcept nogil:
    """What each entry and each exit adds to the best way through a cluster."""
    cdef cost_t least = UNREACHABLE
    cdef node_t a, b
    for a in range(self.first[f], self.first[f + 1]):
        entering[a] = leaving[a] = UNREACHABLE
        for b in range(self.first[f], self.first[f + 1]):
            entering[a] = min(entering[a], inside(self, a, b))
            leaving[a] = min(leaving[a], inside(self, b, a))
        least = min(least, entering[a])
    for a in range(self.first[f], self.first[f + 1]):
        entering[a] -= least
        leaving[a] -= least


cdef void go_round(
    Clusters self, const node_t[::1] order, node_t anchor, cost_t[:, ::1] reach, node_t[:, ::1] source
) noexcept nogil:
    """The cheapest way from this exit of the last cluster to each entry and exit, and the piece before it."""
    cdef node_t start = anchor, end = anchor + 1, place, f, a, b
    reach[EXIT, anchor] = 0
    for place in range(self.count):
        f = order[place]
        for a in range(self.first[f], self.first[f + 1]):
            reach[ENTRY, a] = UNREACHABLE
            for b in range(start, end):
                if reach[EXIT, b] + across(self, b, a) < reach[ENTRY, a]:
                    reach[ENTRY, a], source[ENTRY, a] = reach[EXIT, b] + across(self, b, a), b
        start, end = self.first[f], self.first[f + 1]
        for b in range(start, end):
            reach[EXIT, b] = UNREACHABLE
            for a in range(start, end):
                if reach[ENTRY, a] + inside(self, a, b) < reach[EXIT, b]:
                    reach[EXIT, b], source[EXIT, b] = reach[ENTRY, a] + inside(self, a, b), a
