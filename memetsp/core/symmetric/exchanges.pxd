cimport cython

from memetsp.core.symmetric.child cimport Child
from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.symmetric.population cimport Exchange
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    NEAR = 5  # edges closer than this are left out: they are most, and seldom lie in two subtours

ctypedef struct Ports:  # of an exchange, at u and at w
    node_t first, second


@cython.final
cdef class ExchangeTable:
    cdef Child child
    cdef Graph graph
    # The table of the child's parent. It has one spare place, and its exchanges add less than `ceiling`.
    cdef Exchange* all
    cdef node_t count, capacity
    cdef cost_t ceiling
    cdef Ports[::1] ports

    cdef void refresh(self) noexcept nogil
