"""A tour's shortcuts, kept by the vertex that they enter.

A shortcut is an arc of less reduced cost than the tour's own from the same tail. A good tour has few.
"""

cimport cython

from memetsp.core.arena cimport Arena


@cython.final
cdef class Shortcuts:
    def __init__(self, Tour tour):
        cdef Arena arena = tour.lists.search.arena
        cdef node_t slots = tour.n * tour.lists.width, items = tour.n + 1 + slots, slot
        self.tour, self.count = tour, arena.nodes(tour.n)
        self.next, self.previous, self.tail = arena.nodes(items), arena.nodes(items), arena.nodes(items)
        for slot in range(slots):
            self.tail[tour.n + 1 + slot] = slot // tour.lists.width

    cdef void collect(self) noexcept nogil:
        """Begin anew with the tour as it is."""
        cdef node_t v
        for v in range(self.tour.n + 1):
            self.next[v] = self.previous[v] = v
        for v in range(self.tour.n):
            self.count[v] = 0
            self.update(v)

    cdef void update(self, node_t tail) noexcept nogil:
        """The tour's arc from this tail has changed."""
        cdef node_t n = self.tour.n, width = self.tour.lists.width, first = tail * width, slot = first, item
        for item in range(n + 1 + first, n + 1 + first + self.count[tail]):
            self.next[self.previous[item]] = self.next[item]
            self.previous[self.next[item]] = self.previous[item]
        if self.tour.lists.reduced[first + width - 1] < self.tour.leg[tail]:
            join(self, n + 1 + first, n)
            slot += 1
        else:
            while self.tour.lists.reduced[slot] < self.tour.leg[tail]:
                join(self, n + 1 + slot, self.tour.lists.heads[slot])
                slot += 1
        self.count[tail] = slot - first


cdef inline void join(Shortcuts self, node_t item, node_t ring) noexcept nogil:
    cdef node_t after = self.next[ring]
    self.next[item], self.previous[item] = after, ring
    self.next[ring] = self.previous[after] = item
