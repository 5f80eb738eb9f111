"""How many members use each edge, which gives the population's entropy."""

cimport cython
from libc.math cimport log

import numpy as np

from memetsp.core.symmetric.population cimport SymmetricPopulation


@cython.final
cdef class EdgeCounts:
    def __init__(self, SymmetricPopulation population):
        cdef node_t n = population.n, size = population.size, member, at, k
        cdef double before = 0, after
        self.uses = np.zeros(n * SLOTS, np.uint16)
        self.rise = np.empty(2 * size + 1)  # a member's two edges at a vertex may share a slot
        with nogil:
            for k in range(2 * size + 1):
                after = -(k + 1) * log((k + 1) / <double>size)
                self.rise[k], before = after - before, after
            for member in range(size):
                for at in range(n):
                    self.uses[slot_of(population.order[member, at], population.order[member, at + 1])] += 1
