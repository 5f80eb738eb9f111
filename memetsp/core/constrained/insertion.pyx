"""Put a vertex where it adds least. One that may be left out goes in, and stays, only if that pays."""

cimport cython
from libc.math cimport INFINITY

from memetsp.core.constrained.places cimport Span, allowed_span, detour, detour_at_once, list_near_places
from memetsp.core.constrained.timed_tour cimport Visit, added_penalty, guess_late_cost, vehicle_at
from memetsp.core.constrained.vehicle cimport Vehicle, arrive, drive
from memetsp.core.rng cimport chance
from memetsp.core.types cimport UNREACHABLE

import numpy as np

cdef double BLINK = 0.02  # the chance of overlooking a better place
cdef double TIE = 0.5  # the chance of overlooking a place that is just as good
cdef double FULL_SCAN = 0.1  # the chance of trying all places, where those beside neighbours would do
cdef enum:
    FEW_PLACES = 64  # are always all tried
    MOST_ABSENT = 100  # more than a ruin takes. A tour that is still being built lacks too many neighbours
    LARGEST_GROUP = 16  # that is inserted on trial

ctypedef struct Choice:
    double added
    node_t place  # or -1


@cython.final
cdef class Insertion:
    """Its owner sets `rng`. After insertions, the owner numbers the tour."""

    def __init__(self, TimedTour tour, StoppingCriterion stopping):
        self.stopping = stopping
        self.tour, self.network, self.graph = tour, tour.network, tour.network.graph
        self.is_local = not (self.network.density or self.network.has_windows or self.network.has_steps)
        self.partner_cost = np.zeros(self.network.n, np.int64)
        self.group, self.is_in_group = np.zeros((2, self.network.n), np.int32)

    cdef double insert(self, node_t vertex, node_t partner, double most) noexcept nogil:
        """Insert at the best place that the precedences allow, minding a partner that is to follow, if not 0.

        Returns what that adds. If no place adds `most` or less, the tour stays as it is.
        """
        cdef Span span = allowed_span(self.tour, vertex)
        cdef Choice best
        best.added, best.place = most, span.first if most == INFINITY else -1
        cdef bint is_local = self.network.is_paired and self.network.n - self.tour.size <= MOST_ABSENT
        is_local |= self.is_local and most < INFINITY
        if is_local and self.tour.size > FEW_PLACES and not chance(self.rng, FULL_SCAN):
            try_near_places(self, vertex, partner, span, &best)
            if most == INFINITY and 2 * best.added > self.network.barrier:  # it would take a missing arc
                try_all_places(self, vertex, partner, span, &best)
        else:
            try_all_places(self, vertex, partner, span, &best)
        if best.place < 0:
            return INFINITY
        self.tour.insert(vertex, best.place)
        return best.added - self.partner_cost[best.place] if partner else best.added

    cdef void insert_optional(self, node_t vertex, bint is_forced) noexcept nogil:
        """Insert it with all that it needs, if that adds no more than their prizes."""
        cdef node_t* group = &self.group[0]
        cdef node_t size = gather_group(self, vertex), k, partner = 0
        cdef double most = INFINITY if is_forced else 0, added
        if size > LARGEST_GROUP and not is_forced:
            return
        for k in range(size):
            most += self.tour.penalty_factor * self.network.prize[group[k]] - self.network.dual[group[k]]
        if not is_forced:
            most = min(most, self.network.barrier / 2.0)
        if size > 1 and self.graph.side[group[0], group[1]]:
            if self.graph.side[group[0], group[1]] < 0:
                group[0], group[1] = group[1], group[0]
            partner = group[1]
        for k in range(size):
            added = self.insert(group[k], 0 if k else partner, most)
            if self.tour.position[group[k]] < 0:
                self.tour.remove_all(group, k)
                return
            if not is_forced:
                most -= added

    cdef bint is_needed(self, node_t vertex) noexcept nogil:
        """Whether an optional vertex is one that another in the tour needs."""
        cdef node_t slot
        for slot in range(self.graph.first_dependant[vertex], self.graph.first_dependant[vertex + 1]):
            if self.tour.position[self.graph.dependants[slot]] >= 0:
                return True
        return False

    cdef bint drop_unprofitable(self) noexcept nogil:
        """Take out the vertex whose going gains most, again and again. False if none gains."""
        cdef node_t size = self.tour.size, place = least_profitable(self)
        while place:
            self.tour.remove(place)
            place = least_profitable(self)
        if self.tour.size < size:
            self.tour.number()
        return self.tour.size < size


cdef void try_all_places(
    Insertion self, node_t vertex, node_t partner, Span span, Choice* best
) noexcept nogil:
    if partner:
        price_partner(self, vertex, partner, span.first)
    if self.network.has_steps:
        if not self.stopping.must_stop():  # a place may take O(n) to judge
            if self.tour.late_cost and not partner:
                try_likeliest_place(self, vertex, span.first, span.end, best)
            try_places(self, vertex, partner, span.first, span.end, best, True)
    elif partner:
        try_places(self, vertex, partner, span.first, span.end, best, False)
    else:
        try_places(self, vertex, 0, span.first, span.end, best, False)


cdef void try_near_places(
    Insertion self, node_t vertex, node_t partner, Span span, Choice* best
) noexcept nogil:
    """The place that promises most is tried first, which rules out most of the others."""
    cdef node_t* places = &self.near_places[0]
    cdef cost_t* least_added = &self.least_added[0]
    cdef node_t k, for_partner = 0, likeliest = 0
    cdef cost_t cheapest = UNREACHABLE, least = UNREACHABLE, added
    if partner:  # the vertex may go to the partner's places too, right before it
        for_partner = list_near_places(self.tour, partner, Span(span.first, self.tour.size), places)
        for k in range(for_partner):
            self.partner_detour[k] = detour(self.tour, partner, places[k])
            cheapest = min(cheapest, self.partner_detour[k])
    cdef node_t count = for_partner + list_near_places(self.tour, vertex, span, places + for_partner)
    for k in range(count):
        added = detour(self.tour, vertex, places[k])
        if partner:
            added += min(detour_at_once(self.tour, vertex, partner, places[k]), cheapest)
        least_added[k] = added = added if places[k] < span.end else UNREACHABLE
        likeliest, least = k if added < least else likeliest, min(added, least)
    if least > best.added:
        return
    try_near_place(self, vertex, partner, places[likeliest], for_partner, best)
    for k in range(count):
        if (least_added[k] <= best.added) & (places[k] != places[likeliest]) & (places[k] < span.end):
            try_near_place(self, vertex, partner, places[k], for_partner, best)


cdef inline void try_near_place(
    Insertion self, node_t vertex, node_t partner, node_t place, node_t for_partner, Choice* best
) noexcept nogil:
    cdef node_t k
    cdef cost_t least, later
    if partner:
        least = detour_at_once(self.tour, vertex, partner, place)
        for k in range(for_partner):
            later = self.partner_detour[k]
            least = min(least, later if self.near_places[k] > place else UNREACHABLE)
        self.partner_cost[place] = least
    try_places(self, vertex, partner, place, place + 1, best, False)


cdef inline void try_places(
    Insertion self, node_t vertex, node_t partner, node_t first, node_t end, Choice* best, bint has_steps
) noexcept nogil:
    """Callers pass constants where they can, and get a loop without those cases."""
    cdef const node_t* order = &self.tour.order[0]
    cdef const Visit* visits = self.tour.visits
    cdef const cost_t* cost_into = &self.network.reduced_into[vertex, 0]
    cdef const cost_t* cost_from = &self.network.reduced_cost[vertex, 0]
    cdef Py_ssize_t place
    cdef node_t tail
    cdef double added, least = best.added
    cdef Vehicle vehicle
    for place in range(first, end):
        tail = order[place]
        added = cost_into[tail] + cost_from[order[place + 1]] - visits[tail].cost
        if partner:
            added += self.partner_cost[place]
        if added > least:
            continue
        if self.network.is_timed:
            vehicle = vehicle_at(self.tour, place, has_steps)
            arrive(self.network, &vehicle, vertex, vehicle.start + self.network.time[tail, vertex], has_steps)
            added += added_penalty(self.tour, &vehicle, place + 1, least - added, has_steps)
        if added <= least and not chance(self.rng, BLINK if added < least else TIE):
            least = added
            best.added, best.place = added, place


cdef void try_likeliest_place(
    Insertion self, node_t vertex, node_t first, node_t end, Choice* best
) noexcept nogil:
    """By a guess at the late costs. What it truly adds spares most other places a drive to the tour's end."""
    cdef const node_t* order = &self.tour.order[0]
    cdef node_t place, likeliest = first
    cdef double guess, least = INFINITY, extra, added = 0
    cdef Vehicle vehicle, reached = vehicle_at(self.tour, first, True)
    for place in range(first, end):
        extra = detour(self.tour, vertex, place)
        vehicle = vehicle_at(self.tour, place, True)
        drive(self.network, &vehicle, vertex)
        guess = extra + self.tour.penalty_factor * guess_late_cost(self.tour, &vehicle, place + 1)
        guess += self.tour.warp_penalty * (vehicle.warp - self.tour.visits[order[place]].warp_before)
        if guess < least:
            least, likeliest, reached, added = guess, place, vehicle, extra
    added += added_penalty(self.tour, &reached, likeliest + 1, best.added - added, True)
    if added < best.added:
        best.added, best.place = added, likeliest


cdef node_t least_profitable(Insertion self) noexcept nogil:
    """Its position, or 0 if all pay."""
    cdef const node_t* order = &self.tour.order[0]
    cdef node_t place, vertex, worst = 0
    cdef double gain, most = 0
    cdef bint has_time_to_gain = self.tour.warp or self.tour.late_cost or self.network.finish_price
    cdef Vehicle vehicle
    for place in range(1, self.tour.size):
        vertex = order[place]
        if self.network.is_required[vertex]:
            continue
        gain = (
            self.tour.visits[order[place - 1]].cost + self.tour.visits[vertex].cost
            + self.network.dual[vertex] - self.network.reduced_cost[order[place - 1], order[place + 1]]
        ) - self.tour.penalty_factor * self.network.prize[vertex]
        if self.network.is_timed and (has_time_to_gain or gain > most):
            vehicle = vehicle_at(self.tour, place - 1, self.network.has_steps)
            gain -= added_penalty(self.tour, &vehicle, place + 1, gain - most, self.network.has_steps)
        if gain > most and not self.is_needed(vertex):
            most, worst = gain, place
    return worst


cdef node_t gather_group(Insertion self, node_t vertex) noexcept nogil:
    """Returns its size."""
    cdef node_t size = 1, k = 0, slot, other
    self.group[0], self.is_in_group[vertex] = vertex, True
    while k < size:
        for slot in range(self.graph.first_need[self.group[k]], self.graph.first_need[self.group[k] + 1]):
            other = self.graph.needs[slot]
            if self.tour.position[other] < 0 and not self.is_in_group[other]:
                self.group[size], self.is_in_group[other] = other, True
                size += 1
        k += 1
    for k in range(size):
        self.is_in_group[self.group[k]] = False
    return size


cdef void price_partner(Insertion self, node_t vertex, node_t partner, node_t first) noexcept nogil:
    cdef const cost_t* cost_into = &self.network.reduced_into[partner, 0]
    cdef const cost_t* cost_from = &self.network.reduced_cost[partner, 0]
    cdef cost_t later = UNREACHABLE, at_once
    cdef node_t place, tail, head
    for place in range(self.tour.size - 1, first - 1, -1):
        tail, head = self.tour.order[place], self.tour.order[place + 1]
        at_once = cost_into[vertex] + cost_from[head] - self.network.reduced_cost[vertex, head]
        self.partner_cost[place] = min(later, at_once)
        later = min(later, cost_into[tail] + cost_from[head] - self.tour.visits[tail].cost)
