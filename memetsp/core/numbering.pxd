cimport cython

from memetsp.core.matrix cimport Matrix
from memetsp.core.types cimport node_t


@cython.final
cdef class Numbering:
    cdef node_t[::1] original, number  # inverse to each other: the search's vertex of a number, and back
    cdef Matrix matrix  # the costs by the new numbers

    cdef node_t[::1] apply(self, const node_t[::1] original_succ)
    cdef void restore(self, const node_t* succ, node_t* original_succ) noexcept nogil
