"""Cheap arrays. A small solve needs a hundred of them, and NumPy would take longer than the search."""

cimport cython

import numpy as np

cdef enum:
    BLOCK = 8192  # numbers: a small solve then needs only a few blocks
    CACHE_LINE = 16  # kept free after each array, since neighbouring ones may belong to other threads


@cython.final
cdef class Arena:
    """Hands out slices of larger blocks. `nodes` and `costs` leave them uninitialised."""

    cdef node_t[::1] nodes(self, Py_ssize_t count):
        if count > BLOCK // 2:
            return np.empty(count, np.int32)
        if count + CACHE_LINE > self.nodes_left:
            self.node_block, self.nodes_left = np.empty(BLOCK, np.int32), BLOCK
        self.nodes_left -= count + CACHE_LINE
        return self.node_block[self.nodes_left:self.nodes_left + count]

    cdef cost_t[::1] costs(self, Py_ssize_t count):
        if count > BLOCK // 2:
            return np.empty(count, np.int64)
        if count + CACHE_LINE > self.costs_left:
            self.cost_block, self.costs_left = np.empty(BLOCK, np.int64), BLOCK
        self.costs_left -= count + CACHE_LINE
        return self.cost_block[self.costs_left:self.costs_left + count]

    cdef node_t[::1] nodes_of(self, Py_ssize_t count, node_t value):
        cdef node_t[::1] array = self.nodes(count)
        array[:] = value
        return array

    cdef cost_t[::1] costs_of(self, Py_ssize_t count, cost_t value):
        cdef cost_t[::1] array = self.costs(count)
        array[:] = value
        return array
