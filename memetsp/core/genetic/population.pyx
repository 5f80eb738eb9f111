"""The members of a genetic algorithm."""

cimport cython
from libc.string cimport memcpy

from memetsp.core.types cimport UNREACHABLE


@cython.final
cdef class Population:
    def __init__(self, Neighbours lists, node_t size):
        self.search, self.lists, self.n, self.size = lists.search, lists, lists.n, size
        cdef Py_ssize_t slots = <Py_ssize_t>(size + 2) * self.n
        self.succ, self.pred = self.search.arena.nodes(slots), self.search.arena.nodes(slots)
        self.leg, self.restored = self.search.arena.costs(slots), self.search.arena.nodes(self.n)
        self.cost = self.search.arena.costs_of(size + 2, UNREACHABLE)

    def put(self, node_t member, Tour tour):
        self.store(member, tour)

    def vertices(self, node_t member):
        return self.lists.order_of(&self.succ[member * self.n])

    def costs(self):
        return [self.cost[member] for member in range(self.size)]

    def offer_best(self):
        """Offer the best member to the search."""
        cdef node_t member = self.best()
        if self.cost[member] < UNREACHABLE:
            self.record(member)

    cdef void store(self, node_t member, Tour tour) noexcept nogil:
        cdef node_t first = member * self.n
        memcpy(&self.succ[first], &tour.succ[0], self.n * sizeof(node_t))
        memcpy(&self.pred[first], &tour.pred[0], self.n * sizeof(node_t))
        memcpy(&self.leg[first], &tour.leg[0], self.n * sizeof(cost_t))
        self.cost[member] = tour.cost

    cdef void copy_arcs(self, node_t member, Tour tour) noexcept nogil:
        """As `load`, but the tour is left without its order and positions."""
        cdef node_t first = member * self.n
        memcpy(&tour.succ[0], &self.succ[first], self.n * sizeof(node_t))
        memcpy(&tour.pred[0], &self.pred[first], self.n * sizeof(node_t))
        memcpy(&tour.leg[0], &self.leg[first], self.n * sizeof(cost_t))
        tour.cost = self.cost[member]

    cdef void load(self, node_t member, Tour tour) noexcept nogil:
        self.copy_arcs(member, tour)
        tour.number()

    cdef node_t best(self) noexcept nogil:
        cdef node_t member, best = 0
        for member in range(1, self.size):
            if self.cost[member] < self.cost[best]:
                best = member
        return best

    cdef void record(self, node_t member) noexcept nogil:
        if self.lists.numbering is None:
            self.search.record(&self.succ[member * self.n], self.cost[member])
        elif self.cost[member] < self.search.best_cost:
            self.lists.numbering.restore(&self.succ[member * self.n], &self.restored[0])
            self.search.record(&self.restored[0], self.cost[member])

    cdef void measure_diversity(self) noexcept nogil:
        """Tell the search the share of arcs on which two members differ, from a few pairs."""
        cdef node_t pairs = min(self.size - 1, 8), slot, different = 0
        for slot in range(pairs * self.n):
            different += self.succ[slot] != self.succ[slot + self.n]
        self.search.diversity = different / <double>(pairs * self.n)
