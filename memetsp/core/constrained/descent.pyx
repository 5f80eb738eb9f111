"""Local search under rules: swap two neighbouring segments, or reverse one, while that makes the tour better.

Moves are found along the neighbour lists by their cost alone, in O(1) each. Only one that saves cost is
checked against the precedences and the windows, by a drive that ends at the first obstacle. While a tour
pays for lateness a move may add some cost too, and tangents to the late costs rule most such moves out.
"""

cimport cython

from memetsp.core.constrained.timed_tour cimport Visit, added_penalty, least_late_cost, vehicle_at
from memetsp.core.constrained.vehicle cimport Vehicle, arrive
from memetsp.core.types cimport cost_t

import numpy as np

cdef double LEAST_GAIN = 0.5  # below a unit of cost, and above the rounding of penalties
cdef double ALLOWANCE = 1.7  # usual costs
cdef enum:
    ARCS_PER_LOOK = 16  # at the clock


@cython.final
cdef class Descent:
    def __init__(self, TimedTour tour, StoppingCriterion stopping):
        self.tour, self.network, self.graph, self.stopping = tour, tour.network, tour.network.graph, stopping
        self.awake, self.is_awake = np.zeros((2, self.network.n), np.int32)
        self.allowance = <cost_t>(ALLOWANCE * self.network.usual_cost)

    def improve(self):
        """Look at every vertex of the tour."""
        cdef node_t vertex
        with nogil:
            for vertex in range(self.network.n):
                self.wake(vertex)
            self.descend()

    cdef void wake(self, node_t vertex) noexcept nogil:
        if not self.is_awake[vertex] and self.tour.position[vertex] >= 0:
            self.is_awake[vertex], self.awake[self.awake_count] = True, vertex
            self.awake_count += 1

    cdef void descend(self) noexcept nogil:
        cdef node_t vertex, tried = 0
        while self.awake_count:
            self.awake_count -= 1
            vertex = self.awake[self.awake_count]
            self.is_awake[vertex] = False
            if self.tour.position[vertex] >= 0:
                replace_arc(self, vertex)
            tried += 1
            if tried % ARCS_PER_LOOK == 0 and self.stopping.must_stop():
                return


cdef void replace_arc(Descent self, node_t a) noexcept nogil:
    """Make the first improving move that gives `a` a cheaper arc. The arcs cut leave positions i, j and k."""
    cdef const node_t* order = &self.tour.order[0]
    cdef const node_t* position = &self.tour.position[0]
    cdef const Visit* visits = self.tour.visits
    cdef node_t n = self.tour.size, i = position[a], j, k, b, c, slot, other, head
    cdef const cost_t* into_next = &self.network.reduced_into[order[i + 1], 0]
    cdef const cost_t* from_b
    cdef const node_t* near_b
    # A move that gains more than 3 * least has an order of its arcs in which each keeps up its share of that.
    cdef cost_t opened, dearest, gain, least = -self.allowance if self.tour.late_cost else 0
    cdef bint is_in_order
    for slot in range(self.network.near_count[a]):
        head = self.network.near[a, slot]
        opened = visits[a].cost - self.network.reduced_cost[a, head]
        if opened <= least:
            break
        j = position[head]
        if j < 0:
            continue
        if try_reversal(self, min(i, j), max(i, j)):
            return
        j = j - 1 if head else n - 1
        if i and try_reversal(self, min(i - 1, j), max(i - 1, j)):
            return
        b = order[j]
        opened += visits[b].cost
        near_b, from_b = &self.network.near[b, 0], &self.network.reduced_cost[b, 0]
        dearest = opened - 2 * least
        for other in range(self.network.near_count[b]):
            head = near_b[other]
            if from_b[head] >= dearest:
                break
            k = position[head] - 1 if head else n - 1
            c = order[max(k, 0)]
            gain = opened - from_b[head] + visits[c].cost - into_next[c]
            # The cuts must come round in this order. A branch on that alone could not be predicted.
            is_in_order = (k >= 0) & ((i < j) + (j < k) + (k < i) == 2)
            if is_in_order & (gain > 3 * least) and (
                try_swap(self, i, j, k, gain) if i < j < k
                else try_swap(self, j, k, i, gain) if j < k < i
                else try_swap(self, k, i, j, gain)
            ):
                return


cdef bint try_swap(Descent self, node_t i, node_t j, node_t k, cost_t gain) noexcept nogil:
    cdef const node_t* order = &self.tour.order[0]
    cdef Vehicle vehicle
    if self.tour.late_cost and not may_swap_pay(self.tour, i, j, k, gain):
        return False
    if self.graph.side[order[i + 1], order[k]] or has_precedence(self, i + 1, j, j + 1, k):
        return False
    if self.network.is_timed:
        vehicle = vehicle_at(self.tour, i, self.network.has_steps)
        if not (follow(self, &vehicle, j + 1, k, 1, gain) and follow(self, &vehicle, i + 1, j, 1, gain)):
            return False
        if gain - added_penalty(self.tour, &vehicle, k + 1, gain, self.network.has_steps) < LEAST_GAIN:
            return False
    self.wake(order[i])
    self.wake(order[j])
    self.wake(order[k])
    self.tour.swap_segments(i, j, k)
    complete_move(self.tour, i, k, gain)
    return True


cdef inline bint may_swap_pay(TimedTour tour, node_t i, node_t j, node_t k, cost_t gain) noexcept nogil:
    """By the late costs alone. Each segment is taken to lose all its waiting, and the tour its warp."""
    cdef const node_t* order = &tour.order[0]
    cdef cost_t advanced = tour.visits[order[i]].start + tour.network.time[order[i], order[j + 1]]
    cdef cost_t delayed = advanced + busy_time(tour, j + 1, k) + tour.network.time[order[k], order[i + 1]]
    cdef cost_t rest = delayed + busy_time(tour, i + 1, j) + tour.network.time[order[j], order[k + 1]]
    cdef double saved = gain + tour.warp_penalty * tour.warp
    saved += tour.finish_penalty * max(tour.progress[k + 1].arrival - rest, 0)
    cdef double most = tour.late_cost - tour.progress[i].late_cost + saved / tour.penalty_factor
    most -= least_late_cost(tour, j + 1, k, advanced) + least_late_cost(tour, k + 1, tour.size, rest)
    if least_late_cost(tour, i + 1, j, delayed) >= most:
        return False
    # The tangent misses the vertices that the delay makes late.
    cdef Vehicle vehicle
    cdef node_t place
    vehicle.warp = vehicle.late_cost = 0
    for place in range(i + 1, j + 1):
        arrive(tour.network, &vehicle, order[place], delayed, True)
        if vehicle.late_cost >= most:
            return False
        delayed = vehicle.start + tour.visits[vehicle.vertex].time
    return True


cdef inline cost_t busy_time(TimedTour tour, node_t first, node_t last) noexcept nogil:
    cdef cost_t waited = tour.progress[last].waited - tour.progress[first - 1].waited
    return tour.visits[tour.order[last]].start - tour.progress[first].arrival - waited


cdef inline bint try_reversal(Descent self, node_t i, node_t j) noexcept nogil:
    if j - i < 2:
        return False
    cdef const node_t* order = &self.tour.order[0]
    cdef node_t before = order[i], first = order[i + 1], last = order[j], after = order[j + 1]
    cdef cost_t gain = (
        self.tour.visits[before].cost + self.tour.visits[last].cost
        - self.network.reduced_cost[before, last] - self.network.reduced_cost[first, after]
        - (self.tour.visits[last].skew - self.tour.visits[first].skew)
    )
    cdef Vehicle vehicle
    if gain <= 0 or self.graph.side[first, last] or has_precedence(self, i + 1, j, i + 1, j):
        return False
    if self.network.is_timed:
        vehicle = vehicle_at(self.tour, i, self.network.has_steps)
        if not follow(self, &vehicle, j, i + 1, -1, gain):
            return False
        if gain - added_penalty(self.tour, &vehicle, j + 1, gain, self.network.has_steps) < LEAST_GAIN:
            return False
    self.wake(before)
    self.wake(first)
    self.wake(last)
    self.tour.reverse(i, j)
    complete_move(self.tour, i, j, gain)
    return True


cdef inline void complete_move(TimedTour tour, node_t first, node_t last, cost_t gain) noexcept nogil:
    cdef cost_t predicted = tour.reduced_cost - gain
    tour.link(first, last)
    tour.number()
    assert tour.reduced_cost == predicted


cdef bint has_precedence(
    Descent self, node_t first, node_t last, node_t later_first, node_t later_last
) noexcept nogil:
    """Whether a vertex in one range of positions must precede one in a later range, which it touches."""
    cdef node_t place, slot, vertex
    if last - first <= later_last - later_first:
        for place in range(first, last + 1):
            vertex = self.tour.order[place]
            for slot in range(self.graph.first_successor[vertex], self.graph.first_successor[vertex + 1]):
                if later_first <= self.tour.position[self.graph.successors[slot]] <= later_last:
                    return True
    else:
        for place in range(later_last, later_first - 1, -1):
            vertex = self.tour.order[place]
            for slot in range(self.graph.first_predecessor[vertex], self.graph.first_predecessor[vertex + 1]):
                if first <= self.tour.position[self.graph.predecessors[slot]] <= last:
                    return True
    return False


cdef inline bint follow(
    Descent self, Vehicle* vehicle, node_t first, node_t last, node_t step, cost_t gain
) noexcept nogil:
    """Drive along these positions. False as soon as warp or lateness costs more than the move gains."""
    if self.network.has_steps:
        return follow_with(self.tour, vehicle, first, last, step, gain, True)
    return follow_with(self.tour, vehicle, first, last, step, gain, False)


cdef inline bint follow_with(
    TimedTour tour, Vehicle* vehicle, node_t first, node_t last, node_t step, cost_t gain, bint has_steps
) noexcept nogil:
    cdef double most_gain = gain + tour.penalty_factor * tour.late_cost if has_steps else gain
    cdef double most_warp = tour.warp + most_gain / tour.warp_penalty
    cdef double most_late_cost = most_warp * tour.warp_penalty / tour.penalty_factor if has_steps else 0
    cdef Vehicle moving = vehicle[0]  # a copy that stays in registers
    cdef node_t vertex
    cdef cost_t arrival
    while first != last + step:
        vertex = tour.order[first]
        arrival = moving.start + tour.network.time[moving.vertex, vertex]
        arrive(tour.network, &moving, vertex, arrival, has_steps)
        if moving.warp > most_warp or (has_steps and moving.late_cost > most_late_cost):
            return False
        first += step
    vehicle[0] = moving
    return True
