"""Ruin and recreate: take some vertices out of a tour, and put each back where it adds least.

Removing strings near one another, and overlooking a place now and then, follow Christiaens and Vanden Berghe
(2020). A ruin may instead move a whole segment, and take out the vertices whose precedences that breaks.
Vertices that the tour leaves out compete with the removed ones.
"""

cimport cython
from libc.math cimport INFINITY

from memetsp.core.bitset cimport flip, intersect
from memetsp.core.constrained.timed_tour cimport Visit
from memetsp.core.rng cimport below, chance, stream
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport cost_t

import numpy as np

cdef enum:
    # A ruin removes some nine vertices on average. Twice as many gain no more in equal time.
    MOST_STRINGS = 3
    LONGEST_STRING = 8
    LONGEST_LATE_STRING = 4  # while the tour pays for lateness, which makes insertion and descent dearer
    MOST_PAIRED_STRINGS = 2
    LONGEST_PAIRED_STRING = 24  # among pairs, a string must hold both ends of some for its course to change
    LONGEST_SEGMENT = 30  # that is moved, and half the longest that is reversed
    MOST_NEARBY = 20  # left-out vertices that a ruin invites
    DRAWS_FROM_ANYWHERE = 5

cdef double SEGMENT_SHARE = 0.4  # of ruins. Strings alone seldom change the order of whole districts
cdef double PARTNER_SHARE = 0.5  # of ruins also remove partners, without which a vertex cannot move far
cdef double PAIRED_PARTNER_SHARE = 0.8
cdef double MOST_SKEW = 10  # usual costs

# Where vertices may be left out
cdef double FORCING_SHARE = 0.4  # of ruins force one in
cdef double LONG_STRING_SHARE = 0.05  # of strings may be as long as a segment, so that a district can go
cdef double INVITATION = 0.3  # the chance of each left-out neighbour of a removed vertex


@cython.final
cdef class RuinAndRecreate:
    def __init__(self, TimedTour tour, StoppingCriterion stopping, seed):
        self.tour, self.network, self.graph = tour, tour.network, tour.network.graph
        self.rng = stream(seed, 0)
        self.removed, self.is_removed, self.focus = np.zeros((3, self.network.n), np.int32)
        self.kept = np.zeros(self.graph.words, np.uint64)
        self.insertion = Insertion(tour, stopping)
        self.insertion.rng = &self.rng

    cdef void focus_on(self, node_t vertex) noexcept nogil:
        self.focus[self.focus_count] = vertex
        self.focus_count += 1

    cdef void ruin(self) noexcept nogil:
        cdef node_t vertex = choose_centre(self)
        if self.network.has_optional and chance(&self.rng, FORCING_SHARE):
            force_one(self)
        elif chance(&self.rng, SEGMENT_SHARE):
            move_segment(self, vertex)
        else:
            remove_string(self, vertex)
            for _ in range(below(&self.rng, MOST_PAIRED_STRINGS if self.network.is_paired else MOST_STRINGS)):
                remove_string(self, any_neighbour(self, vertex))
        if chance(&self.rng, PAIRED_PARTNER_SHARE if self.network.is_paired else PARTNER_SHARE):
            self.remove_partners()
            remove_dependants(self)
        if self.network.has_optional:
            invite_others(self)

    cdef void remove(self, node_t vertex) noexcept nogil:
        if vertex and not self.is_removed[vertex] and self.network.is_possible[vertex]:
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

    cdef void remove_partners(self) noexcept nogil:
        """Of the vertices removed so far."""
        cdef node_t k
        for k in range(self.removed_count):
            self.remove(self.network.partner[self.removed[k]])

    cdef void cancel(self) noexcept nogil:
        """Leave the removed vertices where they are."""
        while self.removed_count:
            self.removed_count -= 1
            self.is_removed[self.removed[self.removed_count]] = False

    cdef void recreate(self) noexcept nogil:
        """Insert in random order, except that partners go in together."""
        cdef node_t slot, vertex, partner
        self.tour.remove_all(&self.removed[0], self.removed_count)
        if self.forced:
            self.insertion.insert_optional(self.forced, True)
        while self.removed_count:
            slot = choose_next(self)
            vertex, partner = self.removed[slot], self.network.partner[self.removed[slot]]
            self.removed_count -= 1
            self.removed[slot], self.is_removed[vertex] = self.removed[self.removed_count], False
            if self.tour.position[vertex] >= 0:
                continue
            if not self.network.is_required[vertex]:
                self.insertion.insert_optional(vertex, self.insertion.is_needed(vertex))
                continue
            if self.tour.position[partner] < 0 and self.network.is_required[partner]:
                if self.graph.side[vertex, partner] < 0:
                    vertex, partner = partner, vertex
                self.insertion.insert(vertex, partner, INFINITY)
                vertex = partner
            self.insertion.insert(vertex, 0, INFINITY)
        self.forced = 0
        self.tour.number()


cdef inline node_t choose_next(RuinAndRecreate self) noexcept nogil:
    """A slot of `removed`. Where vertices compete for room, it is the one of two that is worth more."""
    cdef node_t slot = below(&self.rng, self.removed_count)
    if not self.network.has_optional or self.network.is_required[self.removed[slot]]:
        return slot
    cdef node_t other = below(&self.rng, self.removed_count), rival = self.removed[other]
    if self.network.is_required[rival] or self.network.prize[rival] > self.network.prize[self.removed[slot]]:
        return other
    return slot


cdef node_t choose_centre(RuinAndRecreate self) noexcept nogil:
    """Where the tour breaks a rule, half the centres are vertices at which it does."""
    cdef node_t n = self.tour.size, place = 1 + below(&self.rng, n - 1), previous, vertex
    if (self.tour.warp or self.tour.barriers) and below(&self.rng, 2):
        for place in range(place, n):
            previous, vertex = self.tour.order[place - 1], self.tour.order[place]
            if self.tour.visits[vertex].warp_before > self.tour.visits[previous].warp_before:
                break
            if self.tour.visits[previous].cost == self.network.barrier:
                break
    elif self.focus_count:
        return self.focus[below(&self.rng, self.focus_count)]
    return self.tour.order[place]


cdef inline node_t any_neighbour(RuinAndRecreate self, node_t vertex) noexcept nogil:
    return self.network.near[vertex, below(&self.rng, self.network.near_count[vertex])]


cdef void remove_string(RuinAndRecreate self, node_t vertex) noexcept nogil:
    cdef node_t longest = LONGEST_LATE_STRING if self.tour.late_cost else LONGEST_STRING
    if self.network.is_paired:
        longest = LONGEST_PAIRED_STRING
    elif self.network.has_optional and chance(&self.rng, LONG_STRING_SHARE):
        longest = LONGEST_SEGMENT
    cdef node_t length = 1 + below(&self.rng, longest), place
    if self.tour.position[vertex] < 0:
        self.remove(vertex)
        return
    cdef node_t first = self.tour.position[vertex] - below(&self.rng, length)
    for place in range(max(first, 1), min(first + length, self.tour.size)):
        self.remove(self.tour.order[place])


cdef inline bint is_reversible(RuinAndRecreate self, node_t first, node_t last) noexcept nogil:
    """Under late costs, the descent that mends a segment which is far dearer backwards takes too long."""
    cdef const Visit* visits = self.tour.visits
    cdef cost_t skew = visits[self.tour.order[last]].skew - visits[self.tour.order[first + 1]].skew
    return not self.network.has_late_costs or skew < MOST_SKEW * self.network.usual_cost


cdef void move_segment(RuinAndRecreate self, node_t vertex) noexcept nogil:
    """Put a neighbour right after the vertex, by reversing what lies between or by moving a segment."""
    cdef node_t here = self.tour.position[vertex], there = self.tour.position[any_neighbour(self, vertex)]
    cdef node_t length = 1 + below(&self.rng, LONGEST_SEGMENT), first, last
    if here < 0 or there <= 0 or there == here or there == here + 1:
        remove_string(self, vertex)
        return
    first, last = min(here, there), max(here, there)
    if below(&self.rng, 2) and last - first <= 2 * LONGEST_SEGMENT and is_reversible(self, first, last):
        self.tour.reverse(first, last)
    elif there > here:
        first, last = here, min(there + length, self.tour.size) - 1
        self.tour.swap_segments(first, there - 1, last)
    else:
        first, last = there - 1, here
        self.tour.swap_segments(first, min(there + length, here) - 1, last)
    self.tour.link(first, last)
    self.remove_conflicts(first + 1, last)


cdef void remove_dependants(RuinAndRecreate self) noexcept nogil:
    """Without this, what they need must go back in."""
    cdef node_t k = 0, slot, vertex
    while k < self.removed_count:
        vertex = self.removed[k]
        for slot in range(self.graph.first_dependant[vertex], self.graph.first_dependant[vertex + 1]):
            if self.tour.position[self.graph.dependants[slot]] >= 0:
                self.remove(self.graph.dependants[slot])
        k += 1


cdef void invite_others(RuinAndRecreate self) noexcept nogil:
    """Let vertices that the tour leaves out compete for the room: those nearby, and a few from anywhere."""
    cdef node_t k, slot, vertex, other, most = self.removed_count + MOST_NEARBY
    for k in range(self.removed_count):
        vertex = self.removed[k]
        for slot in range(self.network.near_count[vertex]):
            other = self.network.near[vertex, slot]
            if self.removed_count < most and self.tour.position[other] < 0 and chance(&self.rng, INVITATION):
                self.remove(other)
    for _ in range(DRAWS_FROM_ANYWHERE):
        other = below(&self.rng, self.network.n)
        if self.tour.position[other] < 0:
            self.remove(other)


cdef void force_one(RuinAndRecreate self) noexcept nogil:
    """A district that is far from the tour pays only as a whole, so its first vertex must be forced in."""
    cdef node_t vertex = 0
    for _ in range(DRAWS_FROM_ANYWHERE):
        vertex = below(&self.rng, self.network.n)
        if self.tour.position[vertex] < 0 and self.network.is_possible[vertex]:
            self.forced = vertex
            self.remove(vertex)
            break
    for _ in range(below(&self.rng, MOST_STRINGS)):
        remove_string(self, any_neighbour(self, vertex))
