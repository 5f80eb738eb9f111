"""First tours for nearly symmetric costs, from the symmetric problem whose edges cost the cheaper way.

Its kernels are far quicker and search deeper. They cannot see a direction, so each tour is then turned its
cheaper way round, and improved under the true costs.
"""

cimport cython

import numpy as np

from memetsp.core.genetic.population cimport Population
from memetsp.core.local_search.or_opt cimport OrOpt
from memetsp.core.matrix cimport Matrix, arc_cost
from memetsp.core.neighbours cimport Neighbours
from memetsp.core.rng cimport Rng, stream
from memetsp.core.search cimport Search
from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.symmetric.greedy cimport Greedy
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.symmetric.lin_kernighan cimport LinKernighan
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport cost_t, node_t
from memetsp.core.work_queue cimport WorkQueue

from memetsp.core.local_search import lin_kernighan as directed


def relax(Neighbours lists):
    """A search on that problem, in the numbers of the lists. It holds the best tour of theirs."""
    cdef Matrix matrix = lists.matrix
    costs = np.asarray(matrix.wide) if matrix.is_wide else np.asarray(matrix.narrow)
    cdef Search search = lists.search.aside(np.minimum(costs, costs.T, order="C"), lists.search.next_seed())
    cdef Tour best = Tour(lists, lists.search.best_tour())
    search.offer(np.asarray(best.order).tolist())
    return search


@cython.final
cdef class RelaxedInitialiser:
    """One thread's tools. The graph is that of `relax` on the population's lists."""

    cdef Population population
    cdef Greedy greedy
    cdef LinKernighan chains
    cdef Tour tour
    cdef OrOpt directed_chains

    def __init__(self, Population population, Graph graph):
        self.population, self.greedy, self.chains = population, Greedy(graph), LinKernighan(graph)
        self.tour = Tour(population.lists)
        self.directed_chains = directed.LinKernighan(self.tour, deep=False)

    def build(self, WorkQueue queue):
        """Make the members that this thread takes from the queue."""
        cdef node_t member
        cdef Rng rng
        with nogil:
            while (member := queue.take()) >= 0:
                rng = stream(queue.seed, member)
                self.greedy.build(&self.chains.order[0], &rng)
                self.chains.improve()
                orient(self.tour, &self.chains.order[0])
                self.directed_chains.improve_everywhere()
                self.population.store(member, self.tour)


cdef void orient(Tour tour, const short_t* order) noexcept nogil:
    cdef node_t at, back
    cdef cost_t skew = 0
    for at in range(tour.n):
        skew += arc_cost(tour.lists.matrix, order[at + 1], order[at])
        skew -= arc_cost(tour.lists.matrix, order[at], order[at + 1])
    back = skew < 0
    for at in range(tour.n):
        tour.succ[order[at + back]] = order[at + 1 - back]
    tour.adopt_successors()
