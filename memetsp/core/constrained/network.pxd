cimport cython
from libc.stdint cimport uint8_t

from memetsp.core.constrained.graph cimport Graph
from memetsp.core.types cimport cost_t, node_t

# When service may start at a vertex. See timetable.py.
ctypedef struct Stop:
    cost_t earliest, latest, due, late_cost
    cost_t first_window, end_window

ctypedef struct Window:
    cost_t opens, closes, late_cost, next_step


@cython.final
cdef class Network:
    cdef readonly node_t n
    cdef readonly object arcs  # those that tightening left, as flags
    cdef readonly Graph graph
    cdef readonly double density  # the share of the pairs of vertices, 0 aside, whose order is settled
    cdef readonly bint is_timed, has_penalties
    cdef readonly bint has_optional  # vertices that a tour may leave out
    cdef bint has_windows  # other than the deadline for the return. Known only if it has penalties
    cdef readonly bint is_paired  # pairs are the main rule, and the costs are like those of a map
    cdef readonly bint has_steps  # several windows, or a price for lateness
    cdef readonly bint has_late_costs, counts_legs
    cdef cost_t arc_price, finish_price  # what a unit on an arc, and of the finish, adds to the objective

    # An arc's reduced cost is its cost less the prices of its row and its column. A tour costs `offset` plus
    # `arc_price` times its reduced cost, waiting and penalties aside. No arc of the graph has a negative one.
    # An arc that tightening removed keeps its own, since partial and late tours use it. One that never
    # existed has `barrier`.
    cdef const cost_t[:, ::1] reduced_cost, reduced_into  # [tail, head] and [head, tail]
    cdef readonly cost_t offset
    cdef cost_t barrier

    # The heads of each vertex's cheapest arcs in the graph, cheapest first.
    cdef const node_t[:, ::1] near
    cdef const node_t[::1] near_count
    cdef const node_t[::1] partner  # a vertex that a given precedence ties this one to, or 0

    # A vertex that is left out adds its prize to the cost, and saves the prices of its row and column.
    cdef const uint8_t[::1] is_required, is_possible
    cdef const cost_t[::1] prize, dual  # both are 0 for a required vertex
    cdef cost_t total_prize
    cdef const node_t[::1] optional  # those that are possible, with the most prize for their duration first

    # The usual cost and time of a good arc, and what of that time another arc might save. Then the usual
    # prize and late cost, or 0. Temperatures and penalties are multiples of these.
    cdef readonly double usual_cost, usual_time, usual_detour, usual_prize, usual_late_cost

    # Only where is_timed. No path is quicker than `soonest`, and no arc into a vertex than `least_time`.
    cdef const cost_t[:, ::1] time, soonest
    cdef const cost_t[::1] least_time  # it is 0 for a vertex that may be left out
    cdef const cost_t[::1] duration  # no path takes less than the sum of these over its inner vertices
    cdef const node_t[::1] by_deadline  # the required vertices other than 0, by their latest times
    cdef const Stop* stops
    cdef const Window* windows  # NULL if there are none
    cdef object memory  # owns `stops` and `windows`
    cdef cost_t departure, total_least_time
    cdef readonly cost_t time_allowed  # from leaving vertex 0 to being back


cdef inline cost_t reduced_prize(Network network, node_t vertex) noexcept nogil:
    """What leaving the vertex out adds to a cost that holds the offset. It is not negative."""
    return network.prize[vertex] - network.arc_price * network.dual[vertex]
