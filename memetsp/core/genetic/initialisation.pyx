"""One thread's tools for making the members of `auto`."""

cimport cython

from memetsp.core.construction.first_tours cimport build_by_near_neighbours
from memetsp.core.construction.sampling cimport follow_odds
from memetsp.core.genetic.population cimport Population
from memetsp.core.local_search.or_opt cimport OrOpt
from memetsp.core.rng cimport Rng, stream
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport node_t
from memetsp.core.work_queue cimport WorkQueue

from memetsp.core.local_search.lin_kernighan import LinKernighan

cdef enum:
    IGNORING_ODDS = 4  # one member in so many ignores the odds, which alone would miss too many good arcs


@cython.final
cdef class Initialiser:
    cdef Population population
    cdef Tour tour
    cdef OrOpt chains
    cdef bint reversing

    def __init__(self, Population population, bint reversing):
        self.population, self.tour, self.reversing = population, Tour(population.lists), reversing
        self.chains = LinKernighan(self.tour, deep=False) if reversing else OrOpt(self.tour)

    def build(self, WorkQueue queue):
        """Give each member in the queue a quick random tour, improved by local search."""
        cdef node_t member
        cdef Rng rng
        with nogil:
            while (member := queue.take()) >= 0:
                rng = stream(queue.seed, member)
                if self.tour.lists.has_odds and member % IGNORING_ODDS:
                    follow_odds(self.tour, self.reversing, &rng)
                else:
                    build_by_near_neighbours(self.tour, &rng)
                self.chains.improve_everywhere()
                self.population.store(member, self.tour)
