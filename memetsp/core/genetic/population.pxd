cimport cython

from memetsp.core.neighbours cimport Neighbours
from memetsp.core.search cimport Search
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Population:
    cdef Search search
    cdef Neighbours lists
    cdef readonly node_t size
    cdef node_t n
    # Member m fills the slots m * n .. (m + 1) * n - 1 with its tour's arrays of the same names.
    # Two spare members follow the last one.
    cdef node_t[::1] succ, pred
    cdef cost_t[::1] leg
    cdef cost_t[::1] cost  # UNREACHABLE until the member is stored
    cdef node_t[::1] restored  # scratch: a member in the search's own numbers

    cdef void store(self, node_t member, Tour tour) noexcept nogil
    cdef void copy_arcs(self, node_t member, Tour tour) noexcept nogil
    cdef void load(self, node_t member, Tour tour) noexcept nogil
    cdef node_t best(self) noexcept nogil
    cdef void record(self, node_t member) noexcept nogil
    cdef void measure_diversity(self) noexcept nogil
