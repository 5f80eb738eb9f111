"""Ruin and recreate: take some vertices out of a tour, and put each back where it adds least.

Removing strings near one another, and overlooking a place now and then, follow Christiaens and Vanden Berghe
(2020). A ruin may instead move a whole segment, and take out the vertices whose precedences that breaks.
"""

cimport cython
from libc.math cimport INFINITY

from memetsp.core.bitset cimport flip, intersect
from memetsp.core.constrained.timed_tour cimport Vehicle, added_penalty, vehicle_at, drive
from memetsp.core.rng cimport below, chance, stream
from memetsp.core.types cimport UNREACHABLE

import numpy as np

cdef enum:
    # A ruin removes some nine vertices on average. Twice as many gain no more in equal time.
    MOST_STRINGS = 3
    LONGEST_STRING = 8
    LONGEST_SEGMENT = 30  # that is moved, and half the longest that is reversed

cdef double SEGMENT_SHARE = 0.4  # of ruins. Strings alone seldom change the order of whole districts
cdef double PARTNER_SHARE = 0.5  # of ruins also remove partners, without which a vertex cannot move far
cdef double BLINK = 0.02  # the chance of overlooking a better place
cdef double TIE = 0.5  # the chance of overlooking a place that is just as good


@cython.final
cdef class RuinAndRecreate:
    def __init__(self, TimedTour tour, seed):
        self.tour, self.network, self.graph = tour, tour.network, tour.network.graph
        self.rng = stream(seed, 0)
        self.removed, self.is_removed, self.focus = np.zeros((3, self.network.n), np.int32)
        self.kept = np.zeros(self.graph.words, np.uint64)
        self.partner_weight = np.zeros(self.network.n, np.int64)

    cdef void focus_on(self, node_t vertex) noexcept nogil:
        self.focus[self.focus_count] = vertex
        self.focus_count += 1

    cdef void ruin(self) noexcept nogil:
        cdef node_t vertex = choose_centre(self), k
        if chance(&self.rng, SEGMENT_SHARE):
            move_segment(self, vertex)
        else:
            remove_string(self, vertex)
            for _ in range(below(&self.rng, MOST_STRINGS)):
                remove_string(self, any_neighbour(self, vertex))
        if chance(&self.rng, PARTNER_SHARE):
            for k in range(self.removed_count):
                self.remove(self.network.partner[self.removed[k]])
        self.close_gaps()

    cdef void remove(self, node_t vertex) noexcept nogil:
        if vertex and not self.is_removed[vertex]:
            self.is_removed[vertex], self.removed[self.removed_count] = True, vertex
            self.removed_count += 1

    cdef void remove_conflicts(self, node_t first, node_t last) noexcept nogil:
        """Of each pair in these positions that is in the wrong order, remove the earlier or the later."""
        cdef bint forwards = below(&self.rng, 2)
        cdef const word_t* rivals
        cdef node_t step, vertex
        self.kept[:] = 0
        for step in range(last - first + 1):
            vertex = self.tour.order[first + step if forwards else last - step]
            rivals = &self.graph.descendants[vertex, 0] if forwards else &self.graph.ancestors[vertex, 0]
            if intersect(rivals, &self.kept[0], self.graph.words):
                self.remove(vertex)
            else:
                flip(&self.kept[0], vertex)

    cdef void close_gaps(self) noexcept nogil:
        cdef node_t* order = &self.tour.order[0]
        cdef node_t place, size = 1, first = self.tour.size, last = 0
        for place in range(1, self.tour.size + 1):
            if self.is_removed[order[place]]:
                first, last = min(first, size - 1), size - 1
            else:
                order[size] = order[place]
                size += 1
        self.tour.size = size - 1
        if self.removed_count:
            self.tour.link(first, last)

    cdef void recreate(self) noexcept nogil:
        """Insert in random order, except that partners go in together."""
        cdef node_t slot, vertex, partner
        while self.removed_count:
            slot = below(&self.rng, self.removed_count)
            vertex, partner = self.removed[slot], self.network.partner[self.removed[slot]]
            self.removed_count -= 1
            self.removed[slot] = self.removed[self.removed_count]
            if not self.is_removed[vertex]:
                continue
            if self.is_removed[partner]:
                if self.graph.side[vertex, partner] < 0:
                    vertex, partner = partner, vertex
                insert(self, vertex, partner)
                vertex = partner
            insert(self, vertex, 0)
        self.tour.number()


cdef node_t choose_centre(RuinAndRecreate self) noexcept nogil:
    """Where the tour breaks a rule, half the centres are vertices at which it does."""
    cdef node_t n = self.network.n, place = 1 + below(&self.rng, n - 1), previous, vertex
    if (self.tour.warp or self.tour.barriers) and below(&self.rng, 2):
        for place in range(place, n):
            previous, vertex = self.tour.order[place - 1], self.tour.order[place]
            if self.tour.visits[vertex].warp_before > self.tour.visits[previous].warp_before:
                break
            if self.tour.visits[previous].weight == self.network.barrier:
                break
    elif self.focus_count:
        return self.focus[below(&self.rng, self.focus_count)]
    return self.tour.order[place]


cdef inline node_t any_neighbour(RuinAndRecreate self, node_t vertex) noexcept nogil:
    return self.network.near[vertex, below(&self.rng, self.network.near_count[vertex])]


cdef void remove_string(RuinAndRecreate self, node_t vertex) noexcept nogil:
    cdef node_t length = 1 + below(&self.rng, LONGEST_STRING), place
    cdef node_t first = self.tour.position[vertex] - below(&self.rng, length)
    for place in range(max(first, 1), min(first + length, self.network.n)):
        self.remove(self.tour.order[place])


cdef void move_segment(RuinAndRecreate self, node_t vertex) noexcept nogil:
    """Put a neighbour right after the vertex, by reversing what lies between or by moving a segment."""
    cdef node_t here = self.tour.position[vertex], there = self.tour.position[any_neighbour(self, vertex)]
    cdef node_t length = 1 + below(&self.rng, LONGEST_SEGMENT), first, last
    if there == 0 or there == here + 1:
        remove_string(self, vertex)
        return
    if below(&self.rng, 2) and max(here, there) - min(here, there) <= 2 * LONGEST_SEGMENT:
        first, last = min(here, there), max(here, there)
        self.tour.reverse(first, last)
    elif there > here:
        first, last = here, min(there + length, self.network.n) - 1
        self.tour.swap_segments(first, there - 1, last)
    else:
        first, last = there - 1, here
        self.tour.swap_segments(first, min(there + length, here) - 1, last)
    self.tour.link(first, last)
    self.remove_conflicts(first + 1, last)


cdef void insert(RuinAndRecreate self, node_t vertex, node_t partner) noexcept nogil:
    """Insert at the best place that the precedences allow, minding a partner that is to follow, if not 0."""
    cdef const node_t* order = &self.tour.order[0]
    cdef const signed char* side = &self.graph.side[vertex, 0]
    cdef const cost_t* weight_into = &self.network.weight_into[vertex, 0]
    cdef const cost_t* weight_from = &self.network.weight[vertex, 0]
    cdef node_t first = 0, end, place, best_place, tail, head
    cdef double added, least = INFINITY
    cdef Vehicle vehicle
    for end in range(1, self.tour.size + 1):
        if side[order[end]] > 0:
            break
        first = end if side[order[end]] else first
    if partner:
        price_partner(self, vertex, partner, first)
    best_place = first
    for place in range(first, end):
        tail, head = order[place], order[place + 1]
        added = weight_into[tail] + weight_from[head] - self.tour.visits[tail].weight
        if partner:
            added += self.partner_weight[place]
        if added > least:
            continue
        if self.network.is_timed:
            vehicle = vehicle_at(self.tour, tail)
            drive(self.tour, &vehicle, vertex)
            added += added_penalty(self.tour, &vehicle, head)
        if added <= least and not chance(&self.rng, BLINK if added < least else TIE):
            least, best_place = added, place
    self.tour.insert(vertex, best_place)
    self.is_removed[vertex] = False


cdef void price_partner(RuinAndRecreate self, node_t vertex, node_t partner, node_t first) noexcept nogil:
    cdef const cost_t* weight_into = &self.network.weight_into[partner, 0]
    cdef const cost_t* weight_from = &self.network.weight[partner, 0]
    cdef cost_t later = UNREACHABLE, at_once
    cdef node_t place, tail, head
    for place in range(self.tour.size - 1, first - 1, -1):
        tail, head = self.tour.order[place], self.tour.order[place + 1]
        at_once = weight_into[vertex] + weight_from[head] - self.network.weight[vertex, head]
        self.partner_weight[place] = min(later, at_once)
        later = min(later, weight_into[tail] + weight_from[head] - self.tour.visits[tail].weight)
