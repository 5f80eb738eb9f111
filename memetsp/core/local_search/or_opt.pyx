"""Local search of variable depth: chains of segment swaps along the lists, after Lin and Kernighan.

Dropping an arc leaves a path. Its end takes a new arc to `first`, and the vertex before `first` takes one to
a `second` that lies further on. That is a path again, which is closed if it pays and extended otherwise.
"""

from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.tour cimport steps

cdef enum:  # how much of their lists the later swaps of a chain read
    FIRST_WIDTH = 5
    SECOND_WIDTH = 10


cdef class OrOpt:
    def __init__(self, Tour tour):
        self.tour, self.lists, self.most_swaps = tour, tour.lists, MOST_SWAPS
        self.awake = self.lists.search.arena.nodes_of(tour.n, 0)
        self.stack = self.lists.search.arena.nodes(tour.n)
        self.is_cut = self.lists.search.arena.nodes_of(tour.n, 0)

    def improve(self):
        with nogil:
            self.improve_everywhere()

    cdef void improve_everywhere(self) noexcept nogil:
        self.awake[:] = 1
        self.stack[:] = self.tour.order
        self.stacked = self.tour.n
        self.descend()

    cdef void descend(self) noexcept nogil:
        """Try a chain from each vertex that is awake. A chain that is made wakes the vertices it touches."""
        cdef node_t end, looks = 0
        cdef cost_t gain, before
        while self.stacked > 0:
            looks += 1
            if looks & 127 == 0 and self.lists.search.must_stop():
                return
            self.stacked -= 1
            end = self.stack[self.stacked]
            self.awake[end], self.start, before = 0, self.tour.succ[end], self.tour.cost
            self.is_cut[end] = 1
            gain = self.improve_from(end)
            self.is_cut[end] = 0
            assert self.tour.cost == before - gain

    cdef cost_t improve_from(self, node_t end) noexcept nogil:
        """Make a chain that pays, if one is found, and return its gain."""
        cdef cost_t gain = swap_on(self, end, self.tour.leg[end], 0)
        if gain > 0:
            make_swaps(self, end)
        return gain


cdef cost_t swap_on(OrOpt self, node_t end, cost_t credit, node_t depth) noexcept nogil:
    """The gain of a chain that goes on from `depth` swaps, or 0.

    If no swap closes with a gain, the one with the most credit is extended, and at depth 0 the next one too.
    """
    cdef node_t width = self.lists.width, slot, other, first, second, place, later, tail, last
    cdef cost_t opened, reach, closed, best = 0
    cdef Swap onward = Swap(0, 0, 0, 0, 0), spare = onward
    for slot in range(end * width, end * width + (min(width, FIRST_WIDTH) if depth else width)):
        opened = credit - self.lists.reduced[slot]
        if opened <= best:
            break
        first = self.lists.heads[slot]
        tail, place = self.tour.pred[first], place_of(self, first, depth)
        if self.is_cut[tail]:
            continue
        opened += self.tour.leg[tail]
        for other in range(tail * width, tail * width + (min(width, SECOND_WIDTH) if depth else width)):
            reach = opened - self.lists.reduced[other]
            if reach <= best:
                break
            second = self.lists.heads[other]
            last, later = self.tour.pred[second], place_of(self, second, depth)
            if later <= place or self.is_cut[last]:
                continue
            reach += self.tour.leg[last]
            closed = reach - reduced_cost(self.lists, last, self.start)
            if closed > best:
                best, self.length = closed, depth + 1
                self.swaps[depth] = Swap(first, second, place, later, reach)
            if reach > spare.credit:
                spare = Swap(first, second, place, later, reach)
                if reach > onward.credit:
                    onward, spare = spare, onward
    if best == 0 and depth + 1 < self.most_swaps:
        best = follow(self, onward, depth)
        if best == 0 and depth == 0:
            best = follow(self, spare, depth)
    return best


cdef cost_t follow(OrOpt self, Swap swap, node_t depth) noexcept nogil:
    if swap.credit == 0:
        return 0
    cdef node_t tail = self.tour.pred[swap.first], last = self.tour.pred[swap.second]
    self.swaps[depth] = swap
    self.is_cut[tail] = self.is_cut[last] = 1
    cdef cost_t gain = swap_on(self, last, swap.credit, depth + 1)
    self.is_cut[tail] = self.is_cut[last] = 0
    return gain


cdef void make_swaps(OrOpt self, node_t end) noexcept nogil:
    cdef node_t k, tail, last
    wake(self, end)
    for k in range(self.length):
        tail, last = self.tour.pred[self.swaps[k].first], self.tour.pred[self.swaps[k].second]
        self.tour.swap_segments(end, tail, last)
        wake(self, tail)
        wake(self, last)
        end = last


cdef inline node_t place_of(OrOpt self, node_t v, node_t depth) noexcept nogil:
    """Where a vertex stands after so many swaps. Masks stand in for branches that cannot be predicted."""
    cdef node_t n = self.tour.n, place = steps(self.tour, self.start, v), k, first, second
    for k in range(depth):
        first, second = self.swaps[k].first_place, self.swaps[k].second_place
        place += ((n - second) & -(place >= first)) - ((n - first) & -(place >= second))
    return place
