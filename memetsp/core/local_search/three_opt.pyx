"""3-opt without reversal, in the paper's names.

A move drops (i1,i2), (i4,i3), (i6,i5) and adds (i1,i3), (i4,i5), (i6,i2). The arc (i1,i3) closes the
cycle i3 .. i1, and i5 is a vertex of that cycle.
"""

cimport cython

from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.sorting cimport sort_by_key
from memetsp.core.tour cimport steps
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    SHORT_CYCLE = 8  # up to this many arcs, trying them all is quicker than finding the few that can pay
    SLOW_MOVES = 1000  # above so many vertices, the clock is read before each move


@cython.final
cdef class ThreeOpt:
    def __init__(self, Tour tour):
        self.tour, self.lists, self.shortcuts = tour, tour.lists, Shortcuts(tour)
        self.awake = self.lists.search.arena.nodes(tour.n)
        self.queue = self.lists.search.arena.nodes(tour.n)
        self.key = self.lists.search.arena.costs(tour.n)

    def improve(self):
        with nogil:
            self.three_opt()

    cdef void three_opt(self) noexcept nogil:
        """The paper's descent: the longest arcs first, first improvement, and don't-look bits."""
        cdef node_t k, v, count
        self.shortcuts.collect()
        self.awake[:] = 1
        while True:
            count = 0
            for v in range(self.tour.n):
                self.queue[count], self.key[v] = v, -self.tour.leg[v] - self.lists.row_price[v]
                count += self.awake[v] & (self.shortcuts.count[v] > 0)
            if count == 0:
                return
            sort_by_key(&self.queue[0], count, &self.key[0])
            for k in range(count):
                if (k & 127 == 0 or self.tour.n > SLOW_MOVES) and self.lists.search.must_stop():
                    return
                if not self.improve_arc(self.queue[k]):
                    self.awake[self.queue[k]] = 0

    cdef bint improve_arc(self, node_t i1) noexcept nogil:
        """Make the best move of the nearest i3 that has an improving one."""
        cdef node_t slot, i3, i4
        cdef cost_t before = self.tour.cost
        cdef Cut cut
        for slot in range(i1 * self.lists.width, (i1 + 1) * self.lists.width):
            if self.lists.reduced[slot] >= self.tour.leg[i1]:
                break
            i3 = self.lists.heads[slot]
            i4 = self.tour.pred[i3]
            cut = self.improving_cut(i1, i3, self.lists.reduced[slot] - self.tour.leg[i1] - self.tour.leg[i4])
            if cut.change < 0:
                self.tour.swap_segments(i1, i4, cut.i6)
                assert self.tour.cost == before + cut.change
                renew(self, i1)
                renew(self, i4)
                renew(self, cut.i6)
                return True
        return False

    cdef Cut improving_cut(self, node_t i1, node_t i3, cost_t opened) noexcept nogil:
        """As good as `best_cut` if that improves the tour, but without walking round the cycle.

        `opened` is the change from adding (i1,i3) and dropping (i1,i2) and (i4,i3). Either (i6,i2) is a
        shortcut, or it adds at least what (i6,i5) saves, and then the reduced cost of (i4,i5) must be below
        -opened.
        """
        cdef node_t i2 = self.tour.succ[i1], i4 = self.tour.pred[i3], length = steps(self.tour, i3, i1)
        cdef node_t slot = i4 * self.lists.width, i6
        cdef Cut cut = Cut(-1, 0)
        if length <= SHORT_CYCLE or opened + self.lists.reduced[slot + self.lists.width - 1] < 0:
            return best_cut(self.tour, i1, i3)
        consider_ring(self, &cut, i2, i1, i3, opened)
        consider_ring(self, &cut, self.tour.n, i1, i3, opened)
        while opened + self.lists.reduced[slot] < cut.change:
            i6 = self.tour.pred[self.lists.heads[slot]]
            if steps(self.tour, i3, i6) < length:
                consider(&cut, self.tour, i2, i6, opened + self.lists.reduced[slot])
            slot += 1
        assert cut.change == min(best_cut(self.tour, i1, i3).change, 0)
        return cut


cdef Cut best_cut(Tour tour, node_t i1, node_t i3) noexcept nogil:
    """The best move that adds (i1,i3), over every i5 of the cycle. It may worsen the tour."""
    cdef node_t i2 = tour.succ[i1], i4 = tour.pred[i3], i6 = i3
    cdef cost_t opened = reduced_cost(tour.lists, i1, i3) - tour.leg[i1] - tour.leg[i4]
    cdef Cut cut = Cut(-1, UNREACHABLE)
    while i6 != i1:
        consider(&cut, tour, i2, i6, opened + reduced_cost(tour.lists, i4, tour.succ[i6]))
        i6 = tour.succ[i6]
    return cut


cdef inline void renew(ThreeOpt self, node_t tail) noexcept nogil:
    """The arc from this tail is new."""
    self.awake[tail] = self.awake[self.tour.succ[tail]] = 1
    self.shortcuts.update(tail)


cdef inline void consider_ring(
    ThreeOpt self, Cut* best, node_t ring, node_t i1, node_t i3, cost_t opened
) noexcept nogil:
    """Try as i6 each tail in that ring of shortcuts."""
    cdef node_t i2 = self.tour.succ[i1], i4 = self.tour.pred[i3], length = steps(self.tour, i3, i1)
    cdef node_t item = self.shortcuts.next[ring], i6
    while item != ring:
        i6, item = self.shortcuts.tail[item], self.shortcuts.next[item]
        if steps(self.tour, i3, i6) < length:
            consider(best, self.tour, i2, i6, opened + reduced_cost(self.lists, i4, self.tour.succ[i6]))


cdef inline void consider(Cut* best, Tour tour, node_t i2, node_t i6, cost_t change) noexcept nogil:
    """`change` counts all but the arcs that leave i6."""
    change += reduced_cost(tour.lists, i6, i2) - tour.leg[i6]
    if change < best.change:
        best.i6, best.change = i6, change
