"""The priority queue of the assignment solver. Its operations are inline, in the .pxd."""

cimport cython

from memetsp.core.arena cimport Arena


@cython.final
cdef class Heap:
    def __init__(self, Arena arena, node_t capacity):
        self.items, self.keys = arena.nodes(capacity), arena.costs(capacity)
        self.slot = arena.nodes_of(capacity, -1)
