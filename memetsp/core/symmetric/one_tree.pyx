"""The minimum 1-tree of a sparse graph, by Boruvka's rounds, whose loops need no branch to be predicted."""

cimport cython
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

import numpy as np

cdef enum:
    PLACE_MASK = 0xFFFFFF  # bits of a double that are 0 once it has been a float

ctypedef union Bits:
    double value
    uint64_t word


@cython.final
cdef class OneTree:
    """The graph must hold a tour. `ends` is sorted, with the lower end of each edge first."""

    def __init__(self, node_t n, ends, lengths):
        self.n, self.count, self.ends, self.lengths = n, len(ends), ends, lengths
        self.special = np.count_nonzero(ends[:, 0] == 0)
        self.chosen, self.parent = np.empty(n + 1, np.int32), np.empty(2 * n, np.int32)
        self.gap, self.reach, self.best = np.empty(2 * n), np.empty(2 * n), np.empty(n)
        self.hook, self.renamed = np.empty(n, np.int32), np.empty(n, np.int32)
        self.links = np.empty(self.count, "i4,i4,i4,f4")

    def edges(self, const double[::1] price):
        """The weight of the minimum 1-tree under these prices, and the numbers of its edges."""
        return self.span(&price[0]), list(self.chosen[:self.n])

    cdef double span(self, const double* price) noexcept nogil:
        """Choose the edges, and return their weight."""
        cdef node_t count = self.count - self.special, components = self.n, first = 0, chosen = 2, k, edge
        cdef Link* links = &self.links[0]
        cdef double total = 0
        choose_special(self, price)
        self.best[:] = INFINITY
        self.reach[:self.n] = -INFINITY
        for k in range(count):
            edge = self.special + k
            links[k] = Link(self.ends[edge, 0], self.ends[edge, 1], edge, weight(self, edge, price))
            offer(&self.best[0], links[k], k)
        while components > 1:
            chosen = hook_up(self, first, components, chosen)
            first, components = first + components, name_roots(self, first, components)
            count = contract(self, count, components)
        self.set_count = first + 1
        self.parent[0], self.parent[first], self.gap[first] = -1, -1, 0
        for k in range(self.n):
            total += weight(self, self.chosen[k], price)
        return total


cdef inline double weight(OneTree self, node_t edge, const double* price) noexcept nogil:
    return self.lengths[edge] - price[self.ends[edge, 0]] - price[self.ends[edge, 1]]


cdef inline void choose_special(OneTree self, const double* price) noexcept nogil:
    cdef double least = INFINITY, second = INFINITY, value
    cdef node_t edge
    for edge in range(self.special):
        value = weight(self, edge, price)
        if value < least:
            least, second, self.chosen[0], self.chosen[1] = value, least, edge, self.chosen[0]
        elif value < second:
            second, self.chosen[1] = value, edge


cdef inline void offer(double* best, Link link, node_t place) noexcept nogil:
    """The place also breaks ties, so no round closes a cycle.

    No key is subnormal, since another library may have set the processor to read those as 0.
    """
    cdef Bits key
    key.value = link.weight + DBL_MIN
    key.word |= place
    best[link.u] = key.value if key.value < best[link.u] else best[link.u]
    best[link.v] = key.value if key.value < best[link.v] else best[link.v]


cdef inline node_t hook_up(OneTree self, node_t first, node_t components, node_t chosen) noexcept nogil:
    """Each component takes its lightest link. Of two that take the same, the lower is their root.

    This round's components are the sets from `first` on. The first round leaves vertex 0 out.
    """
    cdef node_t own, other
    cdef Bits key, others
    cdef Link link
    cdef bint is_root
    for own in range(first == 0, components):
        key.value = self.best[own]
        link = self.links[key.word & PLACE_MASK]
        other = link.u ^ link.v ^ own
        others.value = self.best[other]
        is_root = (others.word == key.word) & (own < other)
        self.hook[own], self.chosen[chosen] = other ^ ((own ^ other) & -is_root), link.edge
        chosen += 1 - is_root
        self.gap[first + own] = max(link.weight - self.reach[first + own], 0)
        self.reach[first + own] = link.weight
    return chosen


cdef inline node_t name_roots(OneTree self, node_t first, node_t components) noexcept nogil:
    """Number the next round's components, and count them."""
    cdef node_t* hook = &self.hook[0]
    cdef node_t own, root, roots = 0, following = first + components
    for own in range(first == 0, components):
        self.renamed[own] = roots
        roots += hook[own] == own
    self.reach[following:following + roots] = -INFINITY
    for own in range(first == 0, components):
        root = hook[hook[hook[own]]]
        while hook[root] != root:
            root = hook[root]
        hook[own] = root
        self.renamed[own] = self.renamed[root]
        root = self.parent[first + own] = following + self.renamed[root]
        self.reach[root] = max(self.reach[root], self.reach[first + own])
    return roots


cdef inline node_t contract(OneTree self, node_t count, node_t components) noexcept nogil:
    """Keep the links between two of the new components, and count them."""
    cdef Link* links = &self.links[0]
    cdef const node_t* renamed = &self.renamed[0]
    cdef node_t k, kept = 0
    cdef Link link
    for k in range(count):
        link = links[k]
        link.u, link.v = renamed[link.u], renamed[link.v]
        links[kept] = link
        kept += link.u != link.v
    self.best[:components] = INFINITY
    for k in range(kept):
        offer(&self.best[0], links[k], k)
    return kept
