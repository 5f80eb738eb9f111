cimport cython

from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Arena:
    # The unused ends of the current blocks. A block lives as long as any slice of it.
    cdef node_t[::1] node_block
    cdef cost_t[::1] cost_block
    cdef Py_ssize_t nodes_left, costs_left

    cdef node_t[::1] nodes(self, Py_ssize_t count)
    cdef cost_t[::1] costs(self, Py_ssize_t count)
    cdef node_t[::1] nodes_of(self, Py_ssize_t count, node_t value)
    cdef cost_t[::1] costs_of(self, Py_ssize_t count, cost_t value)
