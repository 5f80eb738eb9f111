"""Iterated local search: a few random segment swaps close together, then 3-opt from where they were."""

cimport cython
from libc.math cimport log

from memetsp.core.local_search cimport LocalSearch, wake
from memetsp.core.population cimport Population
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.tour cimport Tour, steps
from memetsp.core.types cimport node_t

cdef int SWAPS = 4  # in a kick: 3-opt mostly undoes fewer
cdef int HOPS = 5
cdef double WARMTH = 4  # the mean worsening that is accepted, in mean weights of an arc


@cython.final
cdef class Kicks:
    cdef Search search
    cdef Tour tour
    cdef LocalSearch local_search
    cdef Population accepted  # of one member
    cdef Rng rng

    def __init__(self, Tour tour):
        self.search, self.tour = tour.lists.search, tour
        self.local_search, self.accepted = LocalSearch(tour), Population(tour.lists, 1)
        self.rng = stream(self.search.next_seed(), 0)

    def run(self, node_t count):
        """Kick so many times. The search is offered every tour."""
        cdef node_t k
        cdef double tolerance, allowed
        with nogil:
            self.local_search.three_opt_along_lists()
            self.accept()
            tolerance = WARMTH * (self.tour.cost - self.tour.lists.offset) / self.tour.n
            for k in range(count):
                if self.search.reason or (k & 15 == 15 and self.search.must_stop()):
                    break
                self.kick()
                self.local_search.descend()
                allowed = tolerance * log(1024.0 / (1 + below(&self.rng, 1024)))
                if self.tour.cost - self.accepted.cost[0] <= allowed:
                    self.accept()
                else:
                    self.accepted.load(0, self.tour)

    cdef void accept(self) noexcept nogil:
        self.accepted.store(0, self.tour)
        self.accepted.record(0)

    cdef void kick(self) noexcept nogil:
        cdef node_t a = below(&self.rng, self.tour.n), b, c
        for _ in range(SWAPS):
            b = self.nearby(a)
            c = self.nearby(b)
            if a != b and b != c and c != a:
                if steps(self.tour, a, b) > steps(self.tour, a, c):
                    b, c = c, b
                self.tour.swap_segments(a, b, c)
                wake(self.local_search, a)
                wake(self.local_search, b)
                wake(self.local_search, c)
            a = self.nearby(c)

    cdef node_t nearby(self, node_t v) noexcept nogil:
        """A random walk. Each hop goes to a vertex whose successor would suit the present one too."""
        cdef node_t width = self.tour.lists.width
        for _ in range(1 + below(&self.rng, HOPS)):
            v = self.tour.pred[self.tour.lists.heads[v * width + below(&self.rng, width)]]
        return v
