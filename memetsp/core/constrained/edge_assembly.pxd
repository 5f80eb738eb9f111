cimport cython

from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.timed_tour cimport TimedTour
from memetsp.core.rng cimport Rng
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class EdgeAssembly:
    cdef Network network
    cdef TimedTour receiver, donor

    # An arc of the receiver is named by the position of its tail.
    # E-set s gives up the arcs arcs[start[s] : start[s + 1]] for the donor's arcs from the same tails.
    cdef node_t[::1] start, arcs
    cdef node_t[::1] is_pending  # the donor lacks the arc, and no E-set has it yet

    # The child. From the tail of arc k it goes to the head of arc follows[k], and `leads` is the inverse.
    cdef node_t[::1] follows, leads
    cdef node_t[::1] cuts  # the arcs that have been given another head, ascending
    cdef node_t[::1] rank  # of such an arc among the cuts
    cdef node_t cut_count
    cdef node_t[::1] subtour  # by position
    cdef cost_t added  # to the receiver's cost

    cdef node_t find_e_sets(self, Rng* rng) noexcept nogil
    cdef bint assemble(self, node_t e_set) noexcept nogil
    cdef void write(self, TimedTour child) noexcept nogil
