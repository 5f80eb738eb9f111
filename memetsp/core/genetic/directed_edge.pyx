"""Directed edge crossover: the edge recombination of Whitley et al. (1989), for arcs.

The child keeps every arc common to the parents. It walks from one shared path to the next along an arc of
either parent, drawn at random. Where both lead back into the walk, it takes the cheapest arc that does not.
"""

cimport cython

from memetsp.core.genetic.crossover cimport Crossover
from memetsp.core.genetic.population cimport Population
from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.tour cimport link
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef enum:
    PATH_WORK = 8  # units of work for each shared path


@cython.final
cdef class DirectedEdgeCrossover(Crossover):
    cdef Rng rng
    # The first vertices of the shared paths that the walk has yet to enter, and each one's place among them.
    # An arc of only one parent always leads to a first vertex, whose place is -1 once it is entered.
    cdef node_t[::1] waiting, place
    cdef node_t count

    def __init__(self, Population population):
        cdef Search search = population.search
        Crossover.__init__(self, population)
        self.rng = stream(search.next_seed(), 0)
        self.waiting, self.place = search.arena.nodes(search.n), search.arena.nodes(search.n)

    cdef int recombine(self, node_t a, node_t b) except -1 nogil:
        cdef node_t n = self.child.n, v, start, head
        cdef const node_t* in_a = &self.population.succ[a * n]
        cdef const node_t* in_b = &self.population.succ[b * n]
        self.population.copy_arcs(a, self.child)
        self.count = 0
        for v in range(n):
            self.waiting[self.count], self.place[in_a[v]] = in_a[v], self.count
            self.count += in_a[v] != in_b[v]
        self.work = 2 * n + PATH_WORK * self.count
        if self.count == 0:
            return True
        v = start = self.waiting[below(&self.rng, self.count)]
        while self.count:
            self.enter(v)
            while in_a[v] == in_b[v]:
                v = in_a[v]
            head = self.choose(v, in_a[v], in_b[v]) if self.count else start
            link(self.child, v, head)
            v = head
        return True

    cdef void enter(self, node_t first) noexcept nogil:
        self.count -= 1
        cdef node_t moved = self.waiting[self.count]
        self.waiting[self.place[first]], self.place[moved] = moved, self.place[first]
        self.place[first] = -1

    cdef node_t choose(self, node_t tail, node_t one, node_t other) noexcept nogil:
        """The next path to enter, where the parents go on to `one` and `other`."""
        cdef node_t k, best = 0
        cdef cost_t least = UNREACHABLE
        if self.place[one] >= 0 and (self.place[other] < 0 or below(&self.rng, 2)):
            return one
        if self.place[other] >= 0:
            return other
        self.work += self.count
        for k in range(self.count):
            if reduced_cost(self.child.lists, tail, self.waiting[k]) < least:
                best, least = self.waiting[k], reduced_cost(self.child.lists, tail, self.waiting[k])
        return best
