"""A tour that is being worked on."""

cimport cython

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
        cdef node_t third = n - first - second, k, at, v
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
        for k in range(first + second):
            self.moved[k + second if k < first else k - first] = self.order[at]
            at = at + 1 if at + 1 < n else 0
        at = self.position[after_a]
        for k in range(first + second):
            v = self.moved[k]
            self.order[at], self.position[v] = v, at
            at = at + 1 if at + 1 < n else 0
