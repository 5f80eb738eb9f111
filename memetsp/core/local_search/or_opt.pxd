from memetsp.core.neighbours cimport Neighbours
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    MOST_SWAPS = 4  # in a chain

# A swap cuts the path before `first` and before `second`, which stand at these places of it, and puts the
# last part in the middle. The path's reduced cost is then `credit` less than the tour's.
ctypedef struct Swap:
    node_t first, second, first_place, second_place
    cost_t credit


cdef class OrOpt:
    cdef Tour tour
    cdef Neighbours lists
    cdef node_t[::1] awake, stack  # the vertices from which a chain is still to be tried
    cdef node_t stacked

    # The chain in hand. The tour, cut before `start`, is a path, and stays as it is until a chain pays.
    cdef node_t start, length, most_swaps
    cdef Swap[MOST_SWAPS] swaps
    cdef node_t[::1] is_cut  # by tail: whether the chain has dropped that arc of the tour

    cdef void improve_everywhere(self) noexcept nogil
    cdef void descend(self) noexcept nogil
    cdef cost_t improve_from(self, node_t end) noexcept nogil


cdef inline void wake(OrOpt self, node_t v) noexcept nogil:
    if not self.awake[v]:
        self.awake[v], self.stack[self.stacked] = 1, v
        self.stacked += 1
