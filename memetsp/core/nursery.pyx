"""One thread's tools for making and improving members."""

cimport cython

from memetsp.core.chains cimport Chains
from memetsp.core.construction cimport follow_odds, insert_randomly, walk_randomly
from memetsp.core.local_search cimport LocalSearch
from memetsp.core.population cimport Population
from memetsp.core.rng cimport Rng, stream
from memetsp.core.tickets cimport Tickets
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport node_t

from memetsp.core.reversing_chains import ReversingChains


@cython.final
cdef class Nursery:
    """Each method treats the members whose tickets it can take."""

    cdef Population population
    cdef Tour tour
    cdef LocalSearch local_search
    cdef Chains chains

    def __init__(self, Population population, bint reversing):
        self.population, self.tour = population, Tour(population.lists)
        self.local_search = LocalSearch(self.tour)
        self.chains = (ReversingChains if reversing else Chains)(self.tour)

    def insert(self, Tickets tickets):
        """Random insertion."""
        cdef node_t member
        cdef Rng rng
        with nogil:
            while (member := tickets.take()) >= 0:
                rng = stream(tickets.seed, member)
                insert_randomly(self.tour, &rng)
                self.population.store(member, self.tour)

    def improve(self, Tickets tickets):
        """The paper's 3-opt."""
        cdef node_t member
        with nogil:
            while (member := tickets.take()) >= 0:
                self.population.load(member, self.tour)
                self.local_search.three_opt()
                self.population.store(member, self.tour)

    def walk(self, Tickets tickets):
        """A quick random tour, improved by chains.

        Where the lists have odds, half of the members follow them: alone, they would miss too many good arcs.
        """
        cdef node_t member
        cdef Rng rng
        with nogil:
            while (member := tickets.take()) >= 0:
                rng = stream(tickets.seed, member)
                if self.tour.lists.has_odds and member & 1:
                    follow_odds(self.tour, &rng)
                else:
                    walk_randomly(self.tour, &rng)
                self.chains.improve_everywhere()
                self.population.store(member, self.tour)
