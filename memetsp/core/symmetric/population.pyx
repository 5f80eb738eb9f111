"""The members of edge assembly on symmetric costs."""

cimport cython
from libc.string cimport memcpy

import numpy as np

from memetsp.core.rng cimport Rng, stream
from memetsp.core.symmetric.greedy cimport Greedy
from memetsp.core.symmetric.lengths cimport length
from memetsp.core.symmetric.lin_kernighan cimport LinKernighan
from memetsp.core.types cimport UNREACHABLE
from memetsp.core.work_queue cimport WorkQueue

cdef enum:
    LEAST_TABLE = 20  # a member tables so many exchanges,
    VERTICES_PER_EXCHANGE = 3  # and one more for each so many vertices


@cython.final
cdef class SymmetricPopulation:
    def __init__(self, Graph graph, node_t size):
        cdef node_t n = graph.n
        self.graph, self.size, self.n = graph, size, n
        self.order, self.position = np.empty((size, n + 1), np.uint16), np.empty((size, n), np.uint16)
        self.dropped, self.added = np.empty((2, size, 2 * n), np.uint16)
        self.changed, self.tabled, self.untabled = np.zeros((3, size), np.int32)
        self.table = np.empty((size, LEAST_TABLE + n // VERTICES_PER_EXCHANGE), "i8,u8")
        self.cost, self.gain = np.full(size, UNREACHABLE, np.int64), np.zeros(size, np.int64)
        self.beside = np.empty((size, n), np.uint32)

    def put(self, node_t member, order):
        cdef short_t[::1] own = self.graph.own_order(order)
        self.store(member, &own[0])

    def vertices(self, node_t member):
        return self.graph.search_order(self.order[member])

    def costs(self):
        return [self.cost[member] for member in range(self.size)]

    def offer_best(self):
        """Offer the best member to the search."""
        cdef node_t member = self.best()
        self.graph.record(&self.order[member, 0], self.cost[member])

    cdef void store(self, node_t member, const short_t* order) noexcept nogil:
        cdef node_t n = self.n, at, last = order[n - 1]
        cdef cost_t cost = 0
        memcpy(&self.order[member, 0], order, (n + 1) * sizeof(short_t))
        for at in range(n):
            self.position[member, order[at]] = at
            self.beside[member, order[at]] = packed(last, order[at + 1])
            cost += length(self.graph.lengths, order[at], order[at + 1])
            last = order[at]
        self.cost[member], self.tabled[member], self.untabled[member] = cost, 0, -1

    cdef void commit(self, node_t member) noexcept nogil:
        """Let the others see the member's last change."""
        cdef const short_t* order = &self.order[member, 0]
        cdef node_t k, v, at
        for k in range(2 * self.changed[member]):
            v = self.added[member, k]
            at = self.position[member, v]
            self.beside[member, v] = packed(order[(at if at else self.n) - 1], order[at + 1])
        self.cost[member] -= self.gain[member]
        self.gain[member] = self.changed[member] = 0

    cdef node_t best(self) noexcept nogil:
        cdef node_t member, best = 0
        for member in range(1, self.size):
            best = member if self.cost[member] < self.cost[best] else best
        return best


@cython.final
cdef class SymmetricInitialiser:
    """One thread's tools for making the members."""

    cdef SymmetricPopulation population
    cdef Greedy greedy
    cdef LinKernighan chains

    def __init__(self, SymmetricPopulation population):
        self.population, self.greedy = population, Greedy(population.graph)
        self.chains = LinKernighan(population.graph)

    def build(self, WorkQueue queue):
        """Give each member in the queue a random greedy tour, improved by local search."""
        cdef node_t member
        cdef Rng rng
        with nogil:
            while (member := queue.take()) >= 0:
                rng = stream(queue.seed, member)
                self.greedy.build(&self.chains.order[0], &rng)
                self.chains.improve()
                self.population.store(member, &self.chains.order[0])


cdef inline uint32_t packed(uint32_t u, uint32_t v) noexcept nogil:
    return min(u, v) << 16 | max(u, v)
