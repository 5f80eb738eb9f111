cimport cython

from memetsp.core.families.transitions cimport Transitions, excess_t
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class ClusterTour:
    cdef Transitions arcs
    cdef node_t count
    cdef node_t[::1] order, position  # inverse to each other
    cdef node_t[::1] arc_into  # by cluster

    # By cluster: how much dearer each exit is to reach than its cheapest, and how much dearer that is than
    # the cheapest exit of the cluster before. The rises add up to `cost`.
    cdef excess_t[:, ::1] labels
    cdef cost_t[::1] rise
    cdef cost_t cost

    # The same after the change that was last priced, for the clusters that it touches.
    cdef excess_t[:, ::1] new_labels
    cdef cost_t[::1] new_rise
    cdef node_t[::1] touched
    cdef node_t touched_count

    cdef node_t[::1] moved

    cdef void copy(self, ClusterTour other, node_t start) noexcept nogil
    cdef cost_t price_swap(self, node_t first_arc, node_t second_arc) noexcept nogil
    cdef void swap(self, node_t first_arc, node_t second_arc) noexcept nogil
    cdef cost_t price_closing(self, node_t arc) noexcept nogil
    cdef void close(self, node_t arc) noexcept nogil
    cdef cost_t cycle_cost(self) noexcept nogil
