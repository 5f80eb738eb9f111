cimport cython

from memetsp.core.neighbours cimport Neighbours, reduced_cost
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Tour:
    cdef Neighbours lists
    cdef node_t n
    cdef readonly cost_t cost
    cdef node_t[::1] succ, pred
    cdef cost_t[::1] leg  # the reduced cost of the arc that leaves each vertex
    cdef node_t[::1] order, position  # inverse to each other, and starting anywhere in the tour
    cdef node_t[::1] moved
    cdef cost_t[::1] scratch

    cdef void adopt_successors(self) noexcept nogil
    cdef void number(self) noexcept nogil
    cdef void swap_segments(self, node_t a, node_t b, node_t c) noexcept nogil


cdef inline node_t steps(Tour tour, node_t start, node_t end) noexcept nogil:
    """How many arcs lead from start to end."""
    cdef node_t difference = tour.position[end] - tour.position[start]
    return difference + (tour.n if difference < 0 else 0)


cdef inline void link(Tour tour, node_t tail, node_t head) noexcept nogil:
    """Change one arc and the cost. `order` and `position` are left to the caller."""
    cdef cost_t leg = reduced_cost(tour.lists, tail, head)
    tour.cost += leg - tour.leg[tail]
    tour.succ[tail], tour.pred[head], tour.leg[tail] = head, tail, leg
