"""The candidate edges of each vertex: those that the ascent has used most, and then the alpha-nearest."""

cimport cython
from libc.math cimport sqrt

import numpy as np

from memetsp.core.symmetric.ascent cimport OneTreeAscent
from memetsp.core.symmetric.lengths cimport length, lengths_of

cdef double RARE = 0.01  # an edge with a smaller share counts as unused

# Each pair is for a variety of 0 and of 1.
cdef double[2] SETTLED = [0.4, 0.75]  # an edge with a larger share is settled
cdef double[2] FIDELITY = [0.75, 0.4]  # the odds of an edge whose share is 1
cdef double[2] STRAYING = [0, 0.1]  # those of an unused edge
cdef double[2] SECOND_CHANCE = [0.9, 0.55]

cdef enum:
    DRAWN = 3  # so many of a vertex's nearest edges may go into a first tour, though unused


@cython.final
cdef class Graph:
    """From an ascent that has climbed. A tour on it is an order that ends with its first vertex again.

    With more `variety`, from 0 to 1, first tours keep less closely to the ascent's solution.
    """

    def __init__(self, OneTreeAscent ascent, double variety=0):
        cdef node_t n = ascent.n, width = ascent.width, v, slot
        assert width <= MOST_WIDTH
        self.search, self.numbering, self.n, self.width = ascent.search, ascent.numbering, n, width
        self.matrix, self.lengths = ascent.matrix, lengths_of(ascent.matrix)
        self.price = ascent.whole_prices(0)
        self.ends, self.reduced = self.search.arena.nodes(n * width), self.search.arena.costs(n * width)
        self.settled, self.succ = self.search.arena.nodes_of(n, 0), self.search.arena.nodes(n)
        self.variety, self.second_chance = variety, odds_of(between(SECOND_CHANCE, variety))
        self.edges = np.empty(ascent.tree.count + DRAWN * n, "i4,i4,i4")
        cdef node_t[::1] filled = self.search.arena.nodes_of(n, 0)
        self.edges = self.edges[:add_nearest(self, ascent.nearest, filled, add_used(self, ascent, filled))]
        for v in range(n):
            for slot in range(v * width, (v + 1) * width):
                self.reduced[slot] = length(self.lengths, v, self.ends[slot])
                self.reduced[slot] -= self.price[v] + self.price[self.ends[slot]]
        self.spacing = 1 + (self.search.best_cost - n * ascent.floor) // n

    def of(self, node_t vertex):
        return list(self.ends[vertex * self.width:(vertex + 1) * self.width])

    cdef short_t[::1] own_order(self, order):
        order = np.append(order, order[0])
        if self.numbering is not None:
            order = np.asarray(self.numbering.number)[order]
        return order.astype(np.uint16)

    cdef list search_order(self, const short_t[::1] order):
        vertices = np.asarray(order[:self.n])
        if self.numbering is not None:
            vertices = np.asarray(self.numbering.original)[vertices]
        return vertices.tolist()

    cdef void record(self, const short_t* order, cost_t cost) noexcept nogil:
        """Offer the search a tour."""
        cdef node_t at
        if cost >= self.search.best_cost:
            return
        for at in range(self.n):
            if self.numbering is None:
                self.succ[order[at]] = order[at + 1]
            else:
                self.succ[self.numbering.original[order[at]]] = self.numbering.original[order[at + 1]]
        self.search.record(&self.succ[0], cost)


cdef inline double between(const double* ends, double share) noexcept:
    return ends[0] + share * (ends[1] - ends[0])


cdef inline node_t odds_of(double probability) noexcept:
    return <node_t>(CERTAIN * probability)


cdef node_t add_used(Graph self, OneTreeAscent ascent, node_t[::1] filled) except -1:
    """Begin the lists and the edges to draw, and count the latter."""
    shares = np.asarray(ascent.share)
    used = np.flatnonzero(shares > RARE)
    cdef Py_ssize_t[::1] ranked = used[np.argsort(-shares[used], kind="stable")]
    cdef node_t k, u, v
    cdef double share
    for k in range(ranked.shape[0]):
        u, v, share = ascent.tree.ends[ranked[k], 0], ascent.tree.ends[ranked[k], 1], ascent.share[ranked[k]]
        append(self, u, v, filled)
        append(self, v, u, filled)
        self.settled[u] += share > between(SETTLED, self.variety)
        self.settled[v] += share > between(SETTLED, self.variety)
        self.edges[k] = Edge(u, v, odds_of(between(FIDELITY, self.variety) * sqrt(share)))
    return ranked.shape[0]


cdef node_t add_nearest(Graph self, const node_t[:, ::1] nearest, node_t[::1] filled, node_t count) except -1:
    """Fill the lists, and count the edges to draw."""
    cdef node_t k, v
    for k in range(self.width):
        for v in range(self.n):
            if append(self, v, nearest[v, k], filled) and k < DRAWN:
                self.edges[count] = Edge(v, nearest[v, k], odds_of(between(STRAYING, self.variety)))
                count += 1
    return count


cdef inline bint append(Graph self, node_t v, node_t end, node_t[::1] filled) noexcept nogil:
    """Add an end to the list of v, if it is new and there is room."""
    cdef node_t first = v * self.width, slot
    cdef bint is_new = filled[v] < self.width
    for slot in range(first, first + filled[v]):
        is_new &= self.ends[slot] != end
    if is_new:
        self.ends[first + filled[v]] = end
        filled[v] += 1
    return is_new
