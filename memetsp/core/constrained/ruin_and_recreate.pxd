cimport cython

from memetsp.core.bitset cimport word_t
from memetsp.core.constrained.graph cimport Graph
from memetsp.core.constrained.insertion cimport Insertion
from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.timed_tour cimport TimedTour
from memetsp.core.rng cimport Rng
from memetsp.core.types cimport node_t


@cython.final
cdef class RuinAndRecreate:
    cdef Network network
    cdef Graph graph
    cdef TimedTour tour
    cdef Insertion insertion
    cdef Rng rng

    # The vertices that wait for insertion. Those taken out stay in the tour's order until recreate().
    cdef node_t[::1] removed, is_removed
    cdef node_t removed_count
    cdef node_t forced  # one of them that goes in whether it pays or not, or 0

    cdef node_t[::1] focus  # if there are any such vertices, each ruin is centred on one
    cdef node_t focus_count

    cdef word_t[::1] kept  # the vertices that remove_conflicts() has passed

    cdef void focus_on(self, node_t vertex) noexcept nogil
    cdef void ruin(self) noexcept nogil
    cdef void remove(self, node_t vertex) noexcept nogil
    cdef void remove_conflicts(self, node_t first, node_t last) noexcept nogil
    cdef void remove_partners(self) noexcept nogil
    cdef void cancel(self) noexcept nogil
    cdef void recreate(self) noexcept nogil
