from memetsp.core.rng cimport Rng
from memetsp.core.tour cimport Tour


cdef void shuffle(Tour tour, Rng* rng) noexcept nogil
cdef void walk_randomly(Tour tour, Rng* rng) noexcept nogil
