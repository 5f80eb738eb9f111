cimport cython

from memetsp.core.matrix cimport arc_cost
from memetsp.core.search cimport Search
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Clusters:
    cdef Search search
    cdef readonly node_t count

    # Cluster f holds the pieces first[f] .. first[f + 1] - 1. A piece is a fixed path, mostly of one vertex.
    cdef node_t[::1] first, first_vertex, last_vertex

    # The tables of paths, one after the other. That from piece a to piece b is at row[a] + b.
    cdef cost_t[::1] tables
    cdef Py_ssize_t[::1] row


cdef inline node_t size_of(Clusters self, node_t cluster) noexcept nogil:
    return self.first[cluster + 1] - self.first[cluster]


cdef inline cost_t inside(Clusters self, node_t entry, node_t exit) noexcept nogil:
    """The way through a cluster, or NO_PATH."""
    return self.tables[self.row[entry] + exit]


cdef inline cost_t across(Clusters self, node_t exit, node_t entry) noexcept nogil:
    """The arc from one cluster to another."""
    return arc_cost(self.search.matrix, self.last_vertex[exit], self.first_vertex[entry])
