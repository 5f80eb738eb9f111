"""The tour that local search works on. It keeps the precedences, but may be late or lack vertices."""

cimport cython
from libc.string cimport memcpy, memmove

from memetsp.core.constrained.network cimport Stop
from memetsp.core.types cimport UNREACHABLE

import numpy as np


@cython.final
cdef class TimedTour:
    def __init__(self, Network network):
        cdef size_t visits = network.n * sizeof(Visit)
        cdef unsigned char[::1] memory = np.zeros(
            visits + (network.has_steps * network.n + 1) * sizeof(Progress), np.uint8
        )
        self.network, self.memory = network, memory
        self.visits, self.progress = <Visit*>&memory[0], <Progress*>&memory[visits]
        self.order, self.position, self.moved, self.gaps = np.zeros((4, network.n + 1), np.int32)
        self.visits[0].start, self.visits[0].deadline = network.departure, network.stops[0].latest
        self.visits[0].first_finish, self.visits[0].last_finish = -UNREACHABLE, network.stops[0].latest
        self.penalty_factor = 1

    def load(self, vertices):
        """Take an order that starts at vertex 0."""
        cdef node_t place
        self.size = len(vertices)
        self.position[:] = -1
        for place in range(self.size):
            self.order[place] = vertices[place]
        self.order[self.size] = 0
        self.link(0, self.size - 1)
        self.number()

    def __len__(self):
        return self.size

    def vertices(self):
        return np.asarray(self.order)[:self.size].tolist()

    def distance(self, TimedTour other):
        """How many of this tour's arcs the other lacks."""
        cdef node_t place, vertex, count = 0
        for place in range(self.size):
            vertex = self.order[place]
            count += other.position[vertex] < 0 or successor(other, vertex) != self.order[place + 1]
        return count

    def displacement(self, TimedTour other):
        """How far the vertices' positions differ, on average. Unlike `distance`, it hardly counts details."""
        cdef const node_t* here = &self.position[0]
        cdef const node_t* there = &other.position[0]
        cdef node_t vertex, n = self.network.n
        cdef cost_t total = 0
        for vertex in range(n):
            total += max(here[vertex] - there[vertex], there[vertex] - here[vertex])
        return <double>total / n

    def __lt__(self, TimedTour other):
        return self.is_better(other)

    cdef void copy(self, TimedTour other) noexcept nogil:
        """Take all but the penalties."""
        cdef node_t n = self.network.n
        memcpy(&self.order[0], &other.order[0], (n + 1) * sizeof(node_t))
        memcpy(&self.position[0], &other.position[0], n * sizeof(node_t))
        memcpy(self.visits, other.visits, n * sizeof(Visit))
        self.size, self.barriers = other.size, other.barriers
        self.reduced_cost, self.warp, self.finish = other.reduced_cost, other.warp, other.finish
        self.late_cost, self.forgone = other.late_cost, other.forgone
        if self.network.has_steps:
            memcpy(self.progress, other.progress, (other.size + 1) * sizeof(Progress))

    cdef void link(self, node_t first, node_t last) noexcept nogil:
        """Read the arcs that leave the positions first .. last, and carry their times through the tour."""
        cdef node_t place, tail, head
        for place in range(first, last + 1):
            tail, head = self.order[place], self.order[place + 1]
            self.position[tail] = place
            self.visits[tail].cost = self.network.reduced_cost[tail, head]
            self.visits[tail].reverse_cost = self.network.reduced_into[tail, head]
            if self.network.is_timed:
                self.visits[tail].time = self.network.time[tail, head]
        if self.network.is_timed:
            if self.network.has_steps:
                time_steps(self, first)
            else:
                time_forwards(self, first, last)
            time_backwards(self, first, last)

    cdef void number(self) noexcept nogil:
        cdef node_t place, barriers = 0
        cdef cost_t cost = 0, skew = 0, barrier = self.network.barrier, forgone = self.network.total_prize
        cdef Visit* visit
        for place in range(self.size):
            visit = &self.visits[self.order[place]]
            visit.skew = skew
            skew += visit.reverse_cost - visit.cost
            cost += visit.cost
            barriers += visit.cost == barrier
        if self.network.has_optional:
            for place in range(self.size):
                cost += self.network.dual[self.order[place]]
                forgone -= self.network.prize[self.order[place]]
        self.reduced_cost, self.barriers, self.forgone = cost, barriers, forgone

    cdef void insert(self, node_t vertex, node_t after) noexcept nogil:
        cdef node_t* gap = &self.order[after + 1]
        memmove(gap + 1, gap, (self.size - after) * sizeof(node_t))
        gap[0] = vertex
        shift_positions(self, after, 1)
        self.size += 1
        self.link(after, after + 1)

    cdef void remove(self, node_t place) noexcept nogil:
        cdef node_t* gap = &self.order[place]
        self.position[gap[0]] = -1
        memmove(gap, gap + 1, (self.size - place) * sizeof(node_t))
        shift_positions(self, place, -1)
        self.size -= 1
        self.link(place - 1, place - 1)

    cdef void remove_all(self, const node_t* vertices, node_t count) noexcept nogil:
        """Those that the tour lacks are passed over. The caller numbers it."""
        cdef node_t* order = &self.order[0]
        cdef node_t* position = &self.position[0]
        cdef node_t k, place, vertex, first = self.size, size, gaps = 0
        for k in range(count):
            if position[vertices[k]] >= 0:
                first, position[vertices[k]] = min(first, position[vertices[k]]), -1
        size = first
        for place in range(first, self.size):
            vertex = order[place]
            if position[vertex] >= 0:
                order[size], position[vertex] = vertex, size
                size += 1
            elif not gaps or self.gaps[gaps - 1] != order[size - 1]:
                self.gaps[gaps] = order[size - 1]
                gaps += 1
        self.size, order[size], self.gap_count = size, 0, gaps
        if not self.network.is_timed:
            for k in range(gaps):
                self.link(position[self.gaps[k]], position[self.gaps[k]])
        elif gaps:
            self.link(first - 1, position[self.gaps[gaps - 1]])

    cdef void swap_segments(self, node_t i, node_t j, node_t k) noexcept nogil:
        """The positions i + 1 .. j change places with j + 1 .. k. The caller links them."""
        memcpy(&self.moved[0], &self.order[i + 1], (j - i) * sizeof(node_t))
        memmove(&self.order[i + 1], &self.order[j + 1], (k - j) * sizeof(node_t))
        memcpy(&self.order[i + 1 + k - j], &self.moved[0], (j - i) * sizeof(node_t))

    cdef void reverse(self, node_t i, node_t j) noexcept nogil:
        """Reverse the positions i + 1 .. j. The caller links them."""
        cdef node_t step
        for step in range((j - i) // 2):
            self.order[i + 1 + step], self.order[j - step] = self.order[j - step], self.order[i + 1 + step]

    cdef bint is_better(self, TimedTour other) noexcept nogil:
        """Keeping the rules comes first."""
        if self.barriers != other.barriers:
            return self.barriers < other.barriers
        if self.warp != other.warp:
            return self.warp < other.warp
        cdef cost_t excess = self.late_cost - other.late_cost + self.forgone - other.forgone
        excess += self.network.finish_price * (self.finish - other.finish)
        excess += self.network.counts_legs * (self.reduced_cost - other.reduced_cost)
        return excess < 0 if excess else self.reduced_cost < other.reduced_cost

    cdef double excess_over(self, TimedTour other) noexcept nogil:
        """How much worse this tour is than the other, by this one's penalties."""
        return (
            (self.reduced_cost - other.reduced_cost)
            + self.warp_penalty * (self.warp - other.warp)
            + self.finish_penalty * (self.finish - other.finish)
            + self.penalty_factor * (self.late_cost - other.late_cost + self.forgone - other.forgone)
        )


cdef inline void shift_positions(TimedTour tour, node_t beyond, node_t step) noexcept nogil:
    """By vertex rather than by position, so that the compiler can take several at once."""
    cdef node_t* position = &tour.position[0]
    cdef node_t vertex, n = tour.network.n
    for vertex in range(n):
        position[vertex] += step if position[vertex] > beyond else 0


cdef void time_forwards(TimedTour tour, node_t first, node_t last) noexcept nogil:
    """Beyond the changed positions, it ends where the times are as they were."""
    cdef Visit* visit = &tour.visits[tour.order[first]]
    cdef Vehicle vehicle = vehicle_at(tour, first, False)
    cdef node_t place
    for place in range(first + 1, tour.size):
        arrive(tour.network, &vehicle, tour.order[place], vehicle.start + visit.time, False)
        visit = &tour.visits[vehicle.vertex]
        if place > last and vehicle.start == visit.start and vehicle.warp == visit.warp_before:
            return
        visit.start, visit.warp_before = vehicle.start, vehicle.warp
    arrive(tour.network, &vehicle, 0, vehicle.start + visit.time, False)
    tour.finish, tour.warp = vehicle.start, vehicle.warp


cdef void time_steps(TimedTour tour, node_t first) noexcept nogil:
    """The same with the tour's progress, which is kept by position and so changes up to the end."""
    cdef Visit* visit = &tour.visits[tour.order[first]]
    cdef Vehicle vehicle = vehicle_at(tour, first, True)
    cdef Progress progress = tour.progress[first]
    cdef const Stop* stop
    cdef node_t place
    for place in range(first + 1, tour.size + 1):
        progress.arrival = vehicle.start + visit.time
        arrive(tour.network, &vehicle, tour.order[place], progress.arrival, True)
        visit, stop = &tour.visits[vehicle.vertex], &tour.network.stops[vehicle.vertex]
        progress.waited += max(vehicle.start - progress.arrival, 0)
        progress.slope += stop.late_cost * (vehicle.start > stop.due)
        progress.late_cost = vehicle.late_cost
        tour.progress[place] = progress
        if place < tour.size:
            visit.start, visit.warp_before = vehicle.start, vehicle.warp
    tour.finish, tour.warp, tour.late_cost = vehicle.start, vehicle.warp, vehicle.late_cost


cdef void time_backwards(TimedTour tour, node_t first, node_t last) noexcept nogil:
    cdef Visit* following = &tour.visits[tour.order[last + 1]]
    cdef Visit* visit
    cdef cost_t deadline = following.deadline, warp = following.warp_after, in_time
    cdef node_t place, vertex
    for place in range(last, 0, -1):
        vertex = tour.order[place]
        visit = &tour.visits[vertex]
        in_time = min(deadline - visit.time, tour.network.stops[vertex].latest)
        deadline = max(in_time, tour.network.stops[vertex].earliest)
        warp += deadline - in_time
        if tour.network.finish_price:
            visit.first_finish = finish_after(following, tour.network.stops[vertex].earliest + visit.time)
            visit.last_finish = finish_after(following, deadline + visit.time)
        elif place < first and deadline == visit.deadline and warp == visit.warp_after:
            return
        visit.deadline, visit.warp_after, following = deadline, warp, visit
