"""A parent's cheapest exchanges of two edges, in ascending order.

The first of them that links two subtours of a child joins those, so no large subtour has to be scanned. Some
would lower the parent's cost, were it not that they split it in two. A generation changes few of a member's
edges, so most of its table lasts.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport abs
from libc.string cimport memmove

import numpy as np

from memetsp.core.symmetric.child cimport port_at, port_toward, vertex_of
from memetsp.core.symmetric.lengths cimport length, short_t
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    DEPTH = 3  # how much of each list is read

cdef double MOST_CHANGE = 0.7  # in typical lengths of an edge


@cython.final
cdef class ExchangeTable:
    def __init__(self, Child child):
        self.child, self.graph = child, child.population.graph
        self.capacity = child.population.table.shape[1] - 1
        self.ceiling = <cost_t>(MOST_CHANGE * self.graph.spacing)
        self.ports = np.empty(self.capacity + 1, "i4,i4")

    cdef void refresh(self) noexcept nogil:
        """Bring the table of the parent that the child has just loaded up to date."""
        cdef node_t parent = self.child.parent, untabled = self.child.population.untabled[parent], k, port
        cdef const short_t* added = &self.child.population.added[parent, 0]
        self.all, self.count = &self.child.population.table[parent, 0], self.child.population.tabled[parent]
        for port in range(2 * self.child.n if untabled < 0 else 0):
            scan_port(self, port, True)
        for k in range(untabled):
            port = port_toward(self.child, added[2 * k], added[2 * k + 1])
            scan_port(self, port, False)
            scan_port(self, port ^ 1, False)
        find_ports(self)
        self.child.population.tabled[parent], self.child.population.untabled[parent] = self.count, 0


cdef inline void find_ports(ExchangeTable self) noexcept nogil:
    """Keep only the exchanges whose two edges the parent still has."""
    cdef node_t k, count = 0, v, x, first, second
    cdef uint64_t vertices
    for k in range(self.count):
        vertices = self.all[k].vertices
        v, x = vertices >> 32 & 0xFFFF, vertices & 0xFFFF
        first = port_toward(self.child, vertices >> 48, v)
        second = port_toward(self.child, vertices >> 16 & 0xFFFF, x)
        self.all[count], self.ports[count] = self.all[k], Ports(first, second)
        count += (vertex_of(self.child, first ^ 1) == v) & (vertex_of(self.child, second ^ 1) == x)
    self.count = count


cdef inline void scan_port(ExchangeTable self, node_t port, bint scans_all) noexcept nogil:
    """If all ports are scanned, an exchange is left to be found from the better of its two new edges."""
    cdef node_t n = self.child.n, u = vertex_of(self.child, port), v = vertex_of(self.child, port ^ 1)
    cdef node_t first = u * self.graph.width, count = 0, slot, apart, k, w, x, back
    cdef node_t[DEPTH] ends
    cdef cost_t dropped = length(self.child.lengths, u, v), opened, change, reach = UNREACHABLE
    cdef cost_t ceiling = self.all[self.count - 1].change if self.count == self.capacity else self.ceiling
    if scans_all:
        reach = dropped - self.graph.price[u] - self.graph.price[v] + ceiling // 2
    for slot in range(first, first + DEPTH):
        w = ends[count] = self.graph.ends[slot]
        apart = abs(self.child.position[w] - (port >> 1))
        count += (apart > NEAR) & (apart < n - NEAR) & (self.graph.reduced[slot] < reach)
    for k in range(count):
        w = ends[k]
        opened = length(self.child.lengths, u, w) - dropped
        for back in range(2):
            x = vertex_of(self.child, port_at(self.child, self.child.position[w], back) ^ 1)
            change = opened + length(self.child.lengths, v, x) - length(self.child.lengths, w, x)
            if change < ceiling:
                insert(self, Exchange(change, least_form(u, v, w, x)))


cdef inline uint64_t least_form(uint64_t u, uint64_t v, uint64_t w, uint64_t x) noexcept nogil:
    """The same, from whichever of its four ports an exchange was found."""
    return min(
        u << 48 | v << 32 | w << 16 | x, v << 48 | u << 32 | x << 16 | w,
        w << 48 | x << 32 | u << 16 | v, x << 48 | w << 32 | v << 16 | u,
    )


cdef void insert(ExchangeTable self, Exchange new) noexcept nogil:
    """Unless it is there already. A full table loses its last."""
    cdef node_t low = 0, places = self.count + 1, half
    cdef Exchange middle
    while places > 1:
        half = places >> 1
        middle = self.all[low + half - 1]
        low += half & -(
            (middle.change < new.change) | ((middle.change == new.change) & (middle.vertices < new.vertices))
        )
        places -= half
    if low == self.count or self.all[low].vertices != new.vertices:
        memmove(&self.all[low + 1], &self.all[low], (self.count - low) * sizeof(Exchange))
        self.all[low], self.count = new, min(self.count + 1, self.capacity)
