"""A random tour near the solution of the relaxation: greedy matching on edges drawn by their odds."""

cimport cython

from memetsp.core.rng cimport below
from memetsp.core.symmetric.graph cimport CERTAIN, Edge
from memetsp.core.symmetric.lengths cimport length
from memetsp.core.types cimport UNREACHABLE, cost_t


@cython.final
cdef class Greedy:
    def __init__(self, Graph graph):
        self.graph = graph
        self.degree, self.far_end = graph.search.arena.nodes(graph.n), graph.search.arena.nodes(graph.n)
        self.beside = graph.search.arena.nodes(2 * graph.n)
        self.drawn = graph.search.arena.nodes(len(graph.edges) + graph.n)

    cdef void build(self, short_t* order, Rng* rng) noexcept nogil:
        cdef node_t count = 0, chance = self.graph.second_chance, k
        cdef Edge edge
        self.degree[:] = 0
        self.beside[:] = -1
        for k in range(self.graph.n):
            self.far_end[k] = k
        for k in range(self.graph.edges.shape[0]):
            self.drawn[count] = k
            count += below(rng, CERTAIN) < self.graph.edges[k].odds
        attach_drawn(self, count)
        count = 0
        for k in range(self.graph.edges.shape[0]):
            edge, self.drawn[count] = self.graph.edges[k], k
            count += is_open(self, edge.u) & is_open(self, edge.v) & (below(rng, CERTAIN) < chance)
        attach_drawn(self, count)
        join_paths(self, order, rng)


cdef inline bint is_open(Greedy self, node_t v) noexcept nogil:
    return self.degree[v] < 2


cdef inline void attach_drawn(Greedy self, node_t count) noexcept nogil:
    cdef node_t k, u, v, first, last
    for k in range(count):
        u, v = self.graph.edges[self.drawn[k]].u, self.graph.edges[self.drawn[k]].v
        if is_open(self, u) & is_open(self, v) & (self.far_end[u] != v):
            first, last = self.far_end[u], self.far_end[v]
            self.far_end[first], self.far_end[last] = last, first
            self.beside[2 * u + self.degree[u]], self.beside[2 * v + self.degree[v]] = v, u
            self.degree[u] += 1
            self.degree[v] += 1


cdef void join_paths(Greedy self, short_t* order, Rng* rng) noexcept nogil:
    """Run along a path, go on to the nearest end of another, and so write the order."""
    cdef node_t n = self.graph.n, at = 0, count = 0, v, last
    for v in range(n):
        self.drawn[count] = v
        count += is_open(self, v)
    v = self.drawn[below(rng, count)]
    while True:
        self.degree[v], last = 2, -1
        while v >= 0:
            order[at] = v
            at += 1
            v, last = self.beside[2 * v] + self.beside[2 * v + 1] - last, v
        self.degree[last] = 2
        if at == n:
            return
        v = nearest_end(self, last, &count)


cdef inline node_t nearest_end(Greedy self, node_t v, node_t* count) noexcept nogil:
    """Among the candidates if one is open, and otherwise among the `count` ends, whose list is pruned."""
    cdef node_t k, end, nearest = -1, left = 0
    cdef cost_t least = UNREACHABLE, reduced
    for k in range(v * self.graph.width, (v + 1) * self.graph.width):
        if is_open(self, self.graph.ends[k]):
            return self.graph.ends[k]
    for k in range(count[0]):
        end = self.drawn[left] = self.drawn[k]
        left += is_open(self, end)
    count[0] = left
    for k in range(left):
        end = self.drawn[k]
        reduced = length(self.graph.lengths, v, end) - self.graph.price[end]
        nearest, least = end if reduced < least else nearest, min(least, reduced)
    return nearest
