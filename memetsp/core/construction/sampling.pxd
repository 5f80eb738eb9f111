from memetsp.core.rng cimport Rng
from memetsp.core.tour cimport Tour


cdef void follow_odds(Tour tour, bint undirected, Rng* rng) noexcept nogil
