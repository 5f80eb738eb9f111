cimport cython

from memetsp.core.matrix cimport Matrix, arc_cost
from memetsp.core.numbering cimport Numbering
from memetsp.core.search cimport Search
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Neighbours:
    cdef Search search
    cdef Matrix matrix
    cdef readonly node_t n, width

    # If there is one, these lists and the tours on them go by its numbers. Orders keep the search's own.
    cdef Numbering numbering

    # An arc's reduced cost is its cost less the prices of its row and its column. None is negative,
    # and every tour costs `offset` more than the sum of its reduced costs.
    cdef cost_t[::1] row_price, column_price
    cdef cost_t offset

    # The list of v fills the slots v * width .. (v + 1) * width - 1, by ascending reduced cost.
    cdef node_t[::1] heads
    cdef cost_t[::1] reduced

    # In lists that the ascent guides: the odds, out of 1000, with which to build each arc into a first tour.
    cdef bint has_odds
    cdef node_t[::1] odds

    cdef bint fill(self)
    cdef list order_of(self, const node_t* succ)
    cdef void admit(self, node_t tail, const node_t* wanted, node_t count) noexcept nogil


cdef inline cost_t reduced_cost(Neighbours lists, node_t tail, node_t head) noexcept nogil:
    return arc_cost(lists.matrix, tail, head) - lists.row_price[tail] - lists.column_price[head]
