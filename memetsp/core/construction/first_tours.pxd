from memetsp.core.rng cimport Rng
from memetsp.core.tour cimport Tour


cdef void shuffle(Tour tour, Rng* rng) noexcept nogil
cdef void build_by_near_neighbours(Tour tour, Rng* rng) noexcept nogil
