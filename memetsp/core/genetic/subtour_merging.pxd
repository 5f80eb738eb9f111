cimport cython
from libc.stdint cimport uint16_t

from memetsp.core.genetic.exchanges cimport Exchanges
from memetsp.core.genetic.offspring cimport Offspring
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class SubtourMerger:
    cdef Offspring child
    cdef Exchanges exchanges
    cdef node_t width  # how much of each list to read
    cdef bint thorough  # whether the parent's exchanges are tabled, to look for joins that pay

    cdef uint16_t[::1] course  # by position, up to n: that of its segment
    cdef node_t[::1] root  # by subtour: the one that it is now part of. Size and turning cost are the root's.

    cdef node_t[::1] joins  # the exchanges that may still join two subtours
    cdef node_t join_count

    # The subtour in hand: the ports that leave its vertices, which scanned[vertex] == scans marks.
    cdef node_t[::1] tails
    cdef cost_t[::1] scanned
    cdef cost_t scans

    # The cheapest join so far, or -1, and what it adds. It may need the subtour `turned` to be reversed.
    cdef node_t best, turned
    cdef cost_t change

    cdef bint merge(self, cost_t limit) noexcept nogil
