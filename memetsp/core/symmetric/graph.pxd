cimport cython

from memetsp.core.matrix cimport Matrix
from memetsp.core.numbering cimport Numbering
from memetsp.core.search cimport Search
from memetsp.core.symmetric.lengths cimport Lengths, short_t
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    MOST_WIDTH = 16
    CERTAIN = 1 << 16  # the odds of an edge that is always drawn

ctypedef struct Edge:
    node_t u, v, odds


@cython.final
cdef class Graph:
    cdef Search search
    cdef readonly node_t n, width
    cdef Numbering numbering  # if there is one, the graph and its tours go by its numbers
    cdef Matrix matrix
    cdef Lengths lengths
    cdef cost_t[::1] price  # an edge's reduced length is its length less the prices of its two ends

    # The candidates of v fill the slots v * width .. (v + 1) * width - 1, the most promising first.
    # The first settled[v] of them are so likely that no search for a move begins by dropping one.
    cdef node_t[::1] ends, settled
    cdef cost_t[::1] reduced

    cdef cost_t spacing  # a typical length of an edge, less any part that all edges have
    cdef Edge[::1] edges  # from which first tours are drawn, the most promising first
    cdef node_t second_chance  # the odds of an edge whose ends are still open after the first draw
    cdef double variety
    cdef node_t[::1] succ  # scratch

    cdef short_t[::1] own_order(self, order)
    cdef list search_order(self, const short_t[::1] order)
    cdef void record(self, const short_t* order, cost_t cost) noexcept nogil
