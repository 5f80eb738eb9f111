"""The generations of edge assembly on symmetric costs: members pair off along a random cycle.

A pair sees the others as the generation found them. So threads can share the pairs, and the outcome does not
depend on how they do.
"""

cimport cython

from memetsp.core.genetic.pairing cimport draw_pairs
from memetsp.core.rng cimport Rng, stream
from memetsp.core.search cimport Search
from memetsp.core.symmetric.eax cimport SymmetricEax
from memetsp.core.symmetric.entropy cimport EdgeCounts, slot_of
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.symmetric.population cimport SymmetricPopulation
from memetsp.core.types cimport cost_t, node_t
from memetsp.core.work_queue cimport WorkQueue

cdef double COLD = 1e-6  # at this temperature entropy only decides between tours of the same cost


@cython.final
cdef class SymmetricGenerations:
    cdef Search search
    cdef SymmetricPopulation population
    cdef EdgeCounts counts
    cdef node_t pairs
    cdef node_t[::1] pairing  # pair p is pairing[p] and pairing[p + 1]
    cdef double temperature

    cdef readonly cost_t record  # of this population
    cdef readonly node_t stale  # generations since the record improved
    cdef readonly node_t improved  # members, in the last generation

    def __init__(self, SymmetricPopulation population):
        cdef node_t member
        self.search, self.population = population.graph.search, population
        self.counts = EdgeCounts(population)
        self.pairing = self.search.arena.nodes(population.size + 1)
        for member in range(population.size):
            self.pairing[member] = member
        self.record = population.cost[population.best()]

    def pair_off(self, double temperature):
        """Begin a generation in which a child must gain so much for each unit of entropy that it loses.

        Returns the queue of its pairs.
        """
        self.pairs = draw_pairs(self.search, &self.pairing[0], self.population.size)
        self.temperature = max(temperature, COLD)
        return WorkQueue(self.search, 0, self.pairs)

    def cross(self, SymmetricEax eax, WorkQueue queue):
        """Cross the pairs that this thread takes from the queue."""
        cdef node_t pair
        cdef Rng rng
        with nogil:
            while (pair := queue.take()) >= 0:
                rng = stream(queue.seed, pair)
                eax.cross(self.pairing[pair], self.pairing[pair + 1], self.counts, self.temperature, &rng)

    def replace(self):
        """End the generation."""
        cdef node_t member
        with nogil:
            self.stale += 1
            self.improved = 0
            for member in range(self.population.size):
                self.improved += self.population.gain[member] > 0
                self.recount(member)
                self.population.commit(member)
            member = self.population.best()
            if self.population.cost[member] < self.record:
                self.record, self.stale = self.population.cost[member], 0
                self.population.graph.record(&self.population.order[member, 0], self.record)
            self.measure_diversity()
            self.search.count(self.pairs)

    cdef void recount(self, node_t member) noexcept nogil:
        cdef const short_t* dropped = &self.population.dropped[member, 0]
        cdef const short_t* added = &self.population.added[member, 0]
        cdef node_t k
        for k in range(0, 2 * self.population.changed[member], 2):
            self.counts.uses[slot_of(dropped[k], dropped[k + 1])] -= 1
            self.counts.uses[slot_of(added[k], added[k + 1])] += 1

    cdef void measure_diversity(self) noexcept nogil:
        """Tell the search the share of vertices at which two members differ, from a few pairs."""
        cdef node_t pairs = min(self.population.size - 1, 4), member, v, different = 0
        for member in range(pairs):
            for v in range(self.population.n):
                different += self.population.beside[member, v] != self.population.beside[member + 1, v]
        self.search.diversity = different / <double>(pairs * self.population.n)
