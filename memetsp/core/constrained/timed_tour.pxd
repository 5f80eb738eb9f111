cimport cython
from libc.math cimport INFINITY

from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.vehicle cimport Vehicle, arrive
from memetsp.core.types cimport cost_t, node_t

# With one hard window for each vertex, these say in O(1) what joining two parts of a tour does to its times.
# With more than that they give an estimate, which is on the low side.
ctypedef struct Visit:
    cost_t cost, reverse_cost, time  # of the arc that leaves the vertex. Costs are reduced ones
    cost_t skew  # what reversing the tour up to here would add to its cost
    cost_t start, warp_before  # when service starts, and the warp up to and including this vertex
    cost_t deadline, warp_after  # the last arrival that adds no warp, and the warp that follows even so
    cost_t first_finish, last_finish  # when the tour ends after an early arrival, and after a late one

# Only where the network has steps. All but the arrival are sums up to and including a position.
ctypedef struct Progress:
    cost_t arrival, waited, late_cost
    cost_t slope  # what a unit of delay would add to the late cost


@cython.final
cdef class TimedTour:
    cdef Network network
    cdef node_t size  # vertices in the tour, which may be fewer than n
    cdef node_t[::1] order  # order[0] and order[size] are vertex 0
    cdef node_t[::1] position  # -1 if not in the tour. It is valid after link()
    cdef node_t[::1] moved  # scratch space for swap_segments()
    cdef node_t[::1] gaps  # the vertices behind which remove_all() last took some out
    cdef node_t gap_count
    cdef Visit* visits  # by vertex. Vertex 0 has the start of the tour and the deadline of its end
    cdef Progress* progress  # by position
    cdef object memory  # owns both

    cdef readonly cost_t warp, finish, late_cost

    # These three are valid after number().
    cdef readonly cost_t reduced_cost  # with the duals of the optional vertices that it visits
    cdef readonly cost_t forgone  # the prizes of the vertices that it leaves out
    cdef node_t barriers  # arcs that do not exist

    cdef public double warp_penalty, finish_penalty  # in reduced cost, for each unit of time
    cdef double warp_price  # from which the three others follow. See pricing.pyx
    cdef public double penalty_factor  # in reduced cost, for each unit of late cost and of prizes forgone

    cdef void copy(self, TimedTour other) noexcept nogil
    cdef void link(self, node_t first, node_t last) noexcept nogil
    cdef void number(self) noexcept nogil
    cdef void insert(self, node_t vertex, node_t after) noexcept nogil
    cdef void remove(self, node_t place) noexcept nogil
    cdef void remove_all(self, const node_t* vertices, node_t count) noexcept nogil
    cdef void swap_segments(self, node_t i, node_t j, node_t k) noexcept nogil
    cdef void reverse(self, node_t i, node_t j) noexcept nogil
    cdef bint is_better(self, TimedTour other) noexcept nogil
    cdef double excess_over(self, TimedTour other) noexcept nogil


cdef inline node_t successor(TimedTour tour, node_t vertex) noexcept nogil:
    return tour.order[tour.position[vertex] + 1]


cdef inline node_t arc_into(TimedTour tour, node_t vertex) noexcept nogil:
    """The position that it leaves."""
    return (tour.position[vertex] if vertex else tour.size) - 1


cdef inline Vehicle vehicle_at(TimedTour tour, node_t place, bint has_steps) noexcept nogil:
    """`has_steps` is the network's, here and below: see arrive()."""
    cdef Vehicle vehicle
    vehicle.vertex = tour.order[place]
    vehicle.start, vehicle.warp = tour.visits[vehicle.vertex].start, tour.visits[vehicle.vertex].warp_before
    vehicle.late_cost = tour.progress[place].late_cost if has_steps else 0
    return vehicle


cdef inline cost_t finish_after(const Visit* visit, cost_t arrival) noexcept nogil:
    return max(visit.first_finish, visit.last_finish - max(visit.deadline - arrival, 0))


cdef inline double least_late_cost(TimedTour tour, node_t first, node_t last, cost_t arrival) noexcept nogil:
    """Of these positions, after another arrival at the first. It is a tangent to convex late costs."""
    cdef const Progress* before = &tour.progress[first - 1]
    cdef const Progress* end = &tour.progress[last]
    cdef cost_t delay = arrival - tour.progress[first].arrival
    if delay > 0:
        delay = max(delay - (end.waited - before.waited), 0)
    elif delay and tour.network.windows != NULL:  # it may catch an earlier window
        return 0
    return max(end.late_cost - before.late_cost + <double>delay * (end.slope - before.slope), 0)


cdef inline double added_penalty(
    TimedTour tour, const Vehicle* vehicle, node_t place, double most, bint has_steps
) noexcept nogil:
    """What the penalties gain if the vehicle drives to this position, and follows the tour from there.

    Where that is more than `most`, so is the answer, but it may not be exact.
    """
    cdef const Visit* visit = &tour.visits[tour.order[place]]
    cdef cost_t arrival = vehicle.start + tour.network.time[vehicle.vertex, tour.order[place]]
    cdef cost_t warp = vehicle.warp + max(arrival - visit.deadline, 0) + visit.warp_after
    cdef double penalty = tour.warp_penalty * (warp - tour.warp)
    if tour.network.finish_price:
        penalty += tour.finish_penalty * (finish_after(visit, arrival) - tour.finish)
    if not has_steps:
        return penalty
    return follow_home(tour, vehicle[0], place, arrival, (most - penalty) / tour.penalty_factor)


cdef inline double guess_late_cost(TimedTour tour, const Vehicle* vehicle, node_t place) noexcept nogil:
    """In O(1), and on the low side: the tour's late cost if the vehicle follows it from this position."""
    cdef cost_t arrival = vehicle.start + tour.network.time[vehicle.vertex, tour.order[place]]
    return vehicle.late_cost + least_late_cost(tour, place, tour.size, arrival)


cdef inline double follow_home(
    TimedTour tour, Vehicle vehicle, node_t place, cost_t arrival, double most_late_cost
) noexcept nogil:
    """It ends where the vehicle is back on the tour's own schedule, or sure to add too much late cost."""
    cdef const Visit* visit
    cdef cost_t finish = tour.finish
    while True:
        if (
            vehicle.late_cost - tour.late_cost + least_late_cost(tour, place, tour.size, arrival)
            > most_late_cost
        ):
            return INFINITY
        arrive(tour.network, &vehicle, tour.order[place], arrival, True)
        if place == tour.size:
            finish = vehicle.start
            break
        visit = &tour.visits[vehicle.vertex]
        if vehicle.start == visit.start:
            vehicle.warp += tour.warp - visit.warp_before
            vehicle.late_cost += tour.late_cost - tour.progress[place].late_cost
            break
        arrival = vehicle.start + visit.time
        place += 1
    return (
        tour.warp_penalty * (vehicle.warp - tour.warp)
        + tour.finish_penalty * (finish - tour.finish)
        + tour.penalty_factor * (vehicle.late_cost - tour.late_cost)
    )
