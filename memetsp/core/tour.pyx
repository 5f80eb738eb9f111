"""A tour that is being worked on."""

cimport cython
from libc.string cimport memcpy

from memetsp.core.search cimport successors_of


@cython.final
cdef class Tour:
    def __init__(self, Neighbours lists, order=None):
        cdef node_t n = lists.n
        self.lists, self.n = lists, n
        self.succ = lists.search.arena.nodes(n) if order is None else successors_of(lists.search, order)
        self.pred, self.leg = lists.search.arena.nodes(n), lists.search.arena.costs(n)
        self.order, self.position = lists.search.arena.nodes(n), lists.search.arena.nodes(n)
        self.moved, self.scratch = lists.search.arena.nodes(n), lists.search.arena.costs(n)
        if order is not None:
            if lists.numbering is not None:
                self.succ = lists.numbering.apply(self.succ)
            self.adopt_successors()

    def vertices(self):
        return self.lists.order_of(&self.succ[0])

    cdef void adopt_successors(self) noexcept nogil:
        """Derive everything else from `succ`."""
        cdef node_t v
        self.cost = self.lists.offset
        for v in range(self.n):
            self.leg[v] = 0
            link(self, v, self.succ[v])
        self.number()

    cdef void number(self) noexcept nogil:
        """Derive `order` and `position` from `succ`."""
        cdef node_t v = 0, k
        for k in range(self.n):
            self.order[k], self.position[v] = v, k
            v = self.succ[v]
            assert (v == 0) == (k == self.n - 1)

    cdef void swap_segments(self, node_t a, node_t b, node_t c) noexcept nogil:
        """Cut the arcs that leave a, b and c, which lie in that order, and rejoin without reversing.

        Swapping any two of the three segments gives the same tour, so the longest one stays in place.
        """
        cdef node_t n = self.n, first = steps(self, a, b), second = steps(self, b, c)
        cdef node_t third = n - first - second, k, at
        assert first > 0 and second > 0 and third > 0
        if first >= second and first >= third:
            a, b, c, first, second = b, c, a, second, third
        elif second >= third:
            a, b, c, first, second = c, a, b, third, first
        cdef node_t after_a = self.succ[a], after_b = self.succ[b], after_c = self.succ[c]
        link(self, a, after_b)
        link(self, c, after_a)
        link(self, b, after_c)

        at = self.position[after_a]
        read_order(self, at, first, &self.moved[second])
        read_order(self, self.position[after_b], second, &self.moved[0])
        k = min(first + second, n - at)
        write_order(self, at, k, &self.moved[0])
        write_order(self, 0, first + second - k, &self.moved[k])


cdef inline void read_order(Tour self, node_t at, node_t count, node_t* vertices) noexcept nogil:
    """So many vertices from this position on, which may wrap around."""
    cdef node_t unwrapped = min(count, self.n - at)
    memcpy(vertices, &self.order[at], unwrapped * sizeof(node_t))
    if unwrapped < count:
        memcpy(vertices + unwrapped, &self.order[0], (count - unwrapped) * sizeof(node_t))


cdef inline void write_order(Tour self, node_t at, node_t count, const node_t* vertices) noexcept nogil:
    cdef node_t k
    for k in range(count):
        self.order[at + k], self.position[vertices[k]] = vertices[k], at + k
