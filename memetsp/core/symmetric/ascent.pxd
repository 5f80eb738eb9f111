cimport cython

from memetsp.core.matrix cimport Matrix
from memetsp.core.numbering cimport Numbering
from memetsp.core.search cimport Search
from memetsp.core.symmetric.one_tree cimport OneTree
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class OneTreeAscent:
    cdef Search search
    cdef Numbering numbering  # if there is one, the ascent goes by its numbers
    cdef Matrix matrix
    cdef node_t n, width
    cdef readonly int steps

    cdef OneTree tree
    cdef object keys  # of its edges, ascending: the lower end times 2^16, plus the higher
    cdef double[::1] share  # by edge: its running mean use, which nears the LP's solution
    cdef object nearest, remote  # by vertex: the ends of its edges that the last pass chose

    # The steps count lengths from `floor`, so that a large common part takes no precision from them.
    # A pass rounds the prices to multiples of 2^-shift.
    cdef cost_t floor
    cdef int shift
    cdef double price_limit
    cdef double[::1] price, trial_price
    cdef double value  # of the best prices, on the sparse graph

    cdef double[::1] slope  # the last subgradient: 2 less the degree
    cdef double[::1] direction  # a running mean of the subgradients
    cdef double[::1] move  # that direction, preconditioned
    cdef double step_factor
    cdef int failures

    cdef object whole_prices(self, int shift)
