cimport cython
from libc.math cimport log
from memetsp.core.local_search cimport LocalSearch, wake
from memetsp.core.population cimport Population
from memetsp.core.neighbours cimport Neighbours
from memetsp.core.rng cimport Rng, stream, below, draw
from memetsp.core.tour cimport Tour, steps
from memetsp.core.search cimport Search
from memetsp.core.types cimport node_t, cost_t
import os
cdef int KK = int(os.environ.get("KK", 4)), KW = int(os.environ.get("KW", 5)), KT = int(os.environ.get("KT", 0))
cdef double TEMP = float(os.environ.get("TEMP", 4))

@cython.final
cdef class Kicks:
    cdef Tour tour
    cdef LocalSearch ls
    cdef Population keep
    cdef Search search
    cdef Rng rng
    def __init__(self, Neighbours lists, order):
        self.search = lists.search
        self.tour = Tour(lists, order)
        self.ls = LocalSearch(self.tour)
        self.keep = Population(lists, 0)
        self.rng = stream(self.search.next_seed(), 0)
        self.ls.three_opt_along_lists()
        self.search.record(&self.tour.succ[0], self.tour.cost)

    def vertices(self):
        return self.keep.vertices(0)

    def run(self, int count):
        cdef int k
        cdef node_t v, a, b, c, n = self.tour.n
        cdef double temp
        with nogil:
            self.keep.store(0, self.tour)
            for k in range(count):
                if self.search.reason or (k & 31 == 0 and self.search.must_stop()):
                    break
                v = below(&self.rng, n)
                for _ in range(KK):
                    a = v
                    b = self.walk(a)
                    c = self.walk(b)
                    if a == b or b == c or a == c:
                        continue
                    if steps(self.tour, a, b) > steps(self.tour, a, c):
                        b, c = c, b
                    self.tour.swap_segments(a, b, c)
                    wake(self.ls, a); wake(self.ls, b); wake(self.ls, c)
                    v = self.walk(c)
                self.ls.descend()
                temp = TEMP * (self.search.best_cost - self.search.lower_bound) / n
                if self.tour.cost <= self.keep.cost[0] - temp * log((below(&self.rng, 1000000) + 1) * 1e-6):
                    self.keep.store(0, self.tour)
                    self.search.record(&self.tour.succ[0], self.tour.cost)
                else:
                    self.keep.load(0, self.tour)

    cdef node_t walk(self, node_t v) noexcept nogil:
        for _ in range(1 + below(&self.rng, KW)):
            v = self.tour.lists.heads[v * self.tour.lists.width + below(&self.rng, self.tour.lists.width)]
            if KT == 0:
                v = self.tour.pred[v]
        return v
