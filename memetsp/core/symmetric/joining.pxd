cimport cython
from libc.stdint cimport uint8_t

from memetsp.core.symmetric.child cimport Child
from memetsp.core.symmetric.exchanges cimport ExchangeTable
from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.types cimport cost_t, node_t

# Pairing two ports of a child, and their two mates, adds `change`.
ctypedef struct Join:
    cost_t change
    node_t first, second, first_mate, second_mate


@cython.final
cdef class Joiner:
    cdef Child child
    cdef Graph graph
    cdef ExchangeTable table
    cdef uint8_t[::1] label  # by position, up to n: its subtour

    cdef Join[::1] gathered  # the joins that drop one of the child's new edges, and so are in no table
    cdef node_t gathered_count
    cdef Join best  # so far. Its first port is -1 if there is none, and its change is then the most allowed.

    cdef bint join_all(self) noexcept nogil


cdef inline cost_t hope_of(Joiner self) noexcept nogil:
    """The least that one join is expected to add."""
    return min(self.table.all[0].change, 0) if self.table.count else 0
