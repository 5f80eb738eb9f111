cimport cython

from memetsp.core.constrained.graph cimport Graph
from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.places cimport MOST_NEAR_PLACES
from memetsp.core.constrained.timed_tour cimport TimedTour
from memetsp.core.rng cimport Rng
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Insertion:
    cdef StoppingCriterion stopping
    cdef Network network
    cdef Graph graph
    cdef TimedTour tour
    cdef Rng* rng
    cdef bint is_local  # whether no rule can drive a vertex away from its neighbours
    cdef cost_t[::1] partner_cost  # by position: what inserting the partner there or later adds
    cdef node_t[::1] group, is_in_group  # a vertex, and all that it needs and the tour lacks

    # The places near a partner and then those near the vertex, with what each adds at least.
    cdef node_t[2 * MOST_NEAR_PLACES] near_places
    cdef cost_t[2 * MOST_NEAR_PLACES] least_added
    cdef cost_t[MOST_NEAR_PLACES] partner_detour

    cdef double insert(self, node_t vertex, node_t partner, double most) noexcept nogil
    cdef void insert_optional(self, node_t vertex, bint is_forced) noexcept nogil
    cdef bint is_needed(self, node_t vertex) noexcept nogil
    cdef bint drop_unprofitable(self) noexcept nogil
