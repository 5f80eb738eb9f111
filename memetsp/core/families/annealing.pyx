"""Simulated annealing of the order of the clusters, by ejection chains.

Where few changeovers are short, hardly any segment swap gives a tour with three short ones. So the tour is
cut into a path, and each step is a swap that moves the path's end and needs only two. Steps are accepted by
the rule of Metropolis, until the path can be closed at a cost that this rule accepts too.
"""

cimport cython
from libc.math cimport log, pow
from libc.stdint cimport int64_t, uint64_t

from memetsp.core.families.cluster_tour cimport ClusterTour
from memetsp.core.families.transitions cimport Transitions
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.types cimport cost_t, node_t

import numpy as np

cdef enum:
    LEVELS = 256  # of the random allowance
    LONGEST_CHAIN = 3000  # steps. A path that has not closed by then is given up

# Each step raises the price of the path's end by this many temperatures, over the number of clusters. That
# drives the end out of corners from which the path cannot close.
cdef double PUSH = 0.3
cdef double MARGIN = 1.5  # temperatures. A swap is not priced if its estimate is so far above the allowance


@cython.final
cdef class OrderAnnealing:
    """`prices` says what it should cost to leave each cluster. A path is charged that for its end.

    Temperatures, prices and costs are in the unit of the transitions.
    """

    cdef Transitions arcs
    cdef ClusterTour tour, path
    cdef double[::1] price
    cdef double temperature
    cdef double[LEVELS] allowance  # quantiles of the exponential distribution
    cdef Rng rng
    cdef node_t[::1] best
    cdef readonly cost_t best_cost

    def __init__(self, Transitions arcs, order, prices, uint64_t seed):
        cdef node_t level
        self.arcs, self.price, self.rng = arcs, np.array(prices, float), stream(seed, 0)
        self.best = np.array(order, np.int32)
        self.tour, self.path = ClusterTour(arcs, self.best), ClusterTour(arcs, self.best)
        self.best_cost = self.tour.cycle_cost()
        for level in range(LEVELS):
            self.allowance[level] = -log((level + 0.5) / LEVELS)

    def best_order(self):
        return np.array(self.best)

    def run(self, int64_t steps, double hot, double cold):
        """Cool from one temperature to the other in about so many steps."""
        cdef int64_t taken = 0, next_look = 0
        with nogil:
            while taken < steps:
                if taken >= next_look:
                    if self.arcs.clusters.search.must_stop():
                        break
                    self.temperature = hot * pow(cold / hot, taken / <double>steps)
                    next_look = taken + LONGEST_CHAIN
                self.path.copy(self.tour, below(&self.rng, self.tour.count))
                taken += self.run_chain()

    cdef node_t run_chain(self) noexcept nogil:
        """Returns the number of its steps."""
        cdef node_t step
        for step in range(1, LONGEST_CHAIN + 1):
            if self.try_swap() and self.try_closing():
                return step
        return LONGEST_CHAIN

    cdef inline bint try_swap(self) noexcept nogil:
        cdef node_t end = self.path.order[self.path.count - 1], first_arc = self.draw_arc(end)
        cdef node_t first = self.arcs.heads[first_arc]
        self.price[end] += PUSH * self.temperature / self.path.count
        if self.path.position[first] == 0:
            return False
        cdef node_t second_arc = self.draw_arc(self.path.order[self.path.position[first] - 1])
        cdef node_t second = self.arcs.heads[second_arc]
        if self.path.position[second] <= self.path.position[first]:
            return False
        cdef double allowed = self.draw_allowance() + self.price[end]
        allowed -= self.price[self.path.order[self.path.position[second] - 1]]
        cdef cost_t estimate = self.arcs.estimates[first_arc] - self.arcs.estimates[self.path.arc_into[first]]
        estimate += self.arcs.estimates[second_arc] - self.arcs.estimates[self.path.arc_into[second]]
        if estimate > allowed + MARGIN * self.temperature:
            return False
        if self.path.price_swap(first_arc, second_arc) > allowed:
            return False
        self.path.swap(first_arc, second_arc)
        return True

    cdef bint try_closing(self) noexcept nogil:
        cdef node_t arc = self.arcs.arc_between(self.path.order[self.path.count - 1], self.path.order[0])
        cdef cost_t cost
        if arc < 0 or self.path.cost + self.path.price_closing(arc) - self.tour.cost > self.draw_allowance():
            return False
        self.path.close(arc)
        self.tour.copy(self.path, 0)
        if self.tour.cost < self.best_cost and (cost := self.tour.cycle_cost()) < self.best_cost:
            self.best_cost = cost
            self.best[:] = self.tour.order
        return True

    cdef inline node_t draw_arc(self, node_t tail) noexcept nogil:
        cdef node_t first = self.arcs.first_arc[tail]
        return first + below(&self.rng, self.arcs.first_arc[tail + 1] - first)

    cdef inline double draw_allowance(self) noexcept nogil:
        return self.temperature * self.allowance[below(&self.rng, LEVELS)]
