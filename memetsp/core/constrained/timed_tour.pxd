cimport cython

from memetsp.core.constrained.network cimport Network
from memetsp.core.types cimport cost_t, node_t

# A tour that reaches a vertex late goes back in time to its latest start, and pays for that "time warp"
# (Nagata, Braysy and Dullaert 2010). One delay is then paid for once, and joining two parts takes O(1).
ctypedef struct Visit:
    cost_t weight, reverse_weight, time  # of the arc that leaves the vertex
    cost_t skew  # what reversing the tour up to here would add to its weight
    cost_t start, warp_before  # when service starts, and the warp up to and including this vertex
    cost_t deadline, warp_after  # the last arrival that adds no warp, and the warp that follows even so
    cost_t first_finish, last_finish  # when the tour ends after an early arrival, and after a late one

# A vehicle part of the way along a tour that is being tried.
ctypedef struct Vehicle:
    node_t vertex
    cost_t start, warp


@cython.final
cdef class TimedTour:
    cdef Network network
    cdef node_t size  # vertices in the tour, which is fewer than n while it is being rebuilt
    cdef node_t[::1] order  # order[0] and order[size] are vertex 0
    cdef node_t[::1] position  # like `skew`, `weight` and `barriers`, it is valid after number()
    cdef node_t[::1] moved  # scratch space for swap_segments()
    cdef Visit* visits  # by vertex. Vertex 0 has the start of the tour and the deadline of its end
    cdef object memory  # owns `visits`

    cdef readonly cost_t weight, warp, finish
    cdef node_t barriers  # arcs that do not exist
    cdef public double warp_penalty, finish_penalty  # in weight, for each unit of time

    cdef void copy(self, TimedTour other) noexcept nogil
    cdef void link(self, node_t first, node_t last) noexcept nogil
    cdef void number(self) noexcept nogil
    cdef void insert(self, node_t vertex, node_t after) noexcept nogil
    cdef void swap_segments(self, node_t i, node_t j, node_t k) noexcept nogil
    cdef void reverse(self, node_t i, node_t j) noexcept nogil
    cdef bint is_better(self, TimedTour other) noexcept nogil
    cdef double excess_over(self, TimedTour other) noexcept nogil


cdef inline node_t successor(TimedTour tour, node_t vertex) noexcept nogil:
    return tour.order[tour.position[vertex] + 1]


cdef inline Vehicle vehicle_at(TimedTour tour, node_t vertex) noexcept nogil:
    cdef Vehicle vehicle
    vehicle.vertex = vertex
    vehicle.start, vehicle.warp = tour.visits[vertex].start, tour.visits[vertex].warp_before
    return vehicle


cdef inline void drive(TimedTour tour, Vehicle* vehicle, node_t vertex) noexcept nogil:
    cdef cost_t arrival = vehicle.start + tour.network.time[vehicle.vertex, vertex]
    cdef cost_t start = max(arrival, tour.network.earliest[vertex])
    vehicle.vertex, vehicle.start = vertex, min(start, tour.network.latest[vertex])
    vehicle.warp += start - vehicle.start


cdef inline cost_t finish_after(const Visit* visit, cost_t arrival) noexcept nogil:
    return max(visit.first_finish, visit.last_finish - max(visit.deadline - arrival, 0))


cdef inline double added_penalty(TimedTour tour, const Vehicle* vehicle, node_t vertex) noexcept nogil:
    """What the penalties gain if the vehicle drives to the vertex, and follows the tour from there."""
    cdef const Visit* visit = &tour.visits[vertex]
    cdef cost_t arrival = vehicle.start + tour.network.time[vehicle.vertex, vertex]
    cdef cost_t warp = vehicle.warp + max(arrival - visit.deadline, 0) + visit.warp_after
    cdef double penalty = tour.warp_penalty * (warp - tour.warp)
    if tour.network.minimize_finish:
        penalty += tour.finish_penalty * (finish_after(visit, arrival) - tour.finish)
    return penalty
