from memetsp.core.rng cimport Rng
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport node_t


cdef void insert_randomly(Tour tour, Rng* rng) noexcept nogil
cdef void walk_randomly(Tour tour, Rng* rng) noexcept nogil
cdef void follow_odds(Tour tour, const node_t* heads, const node_t* odds, node_t width, Rng* rng) noexcept nogil
