"""AB-cycles of two parents whose directions are ignored. Unlike the directed ones they are not unique."""

cimport cython
from libc.stdint cimport uint64_t

from memetsp.core.rng cimport draw
from memetsp.core.search cimport Search


@cython.final
cdef class UndirectedABCycles:
    def __init__(self, Search search):
        cdef node_t n = search.n
        self.n = n
        self.start, self.vertices = search.arena.nodes(n + 1), search.arena.nodes(2 * n)
        self.degree, self.ends = search.arena.nodes_of(2 * n, 0), search.arena.nodes(4 * n)
        self.place = search.arena.nodes_of(2 * n, -1)
        self.path, self.differing = search.arena.nodes(2 * n + 1), search.arena.nodes(n + 1)

    cdef void find(self, Population population, node_t a, node_t b, Rng* rng) noexcept nogil:
        cdef node_t n = population.n, parent, own, other, v, head, k, different = 0
        for parent in range(1, -1, -1):
            own, other, different = (b if parent else a) * n, (a if parent else b) * n, 0
            for v in range(n):  # no branch: it could not be predicted
                head = population.succ[own + v]
                self.differing[different] = v
                different += (head != population.succ[other + v]) & (head != population.pred[other + v])
            for k in range(different):
                v = self.differing[k]
                head = population.succ[own + v]
                attach(self, 2 * v + parent, head)
                attach(self, 2 * head + parent, v)
        decompose(self, different, rng)

    cdef void find_between(self, const uint32_t* in_a, const uint32_t* in_b, Rng* rng) noexcept nogil:
        """Each parent has the two neighbours of each vertex in one word, the lower in its high half."""
        cdef node_t v, k, different = 0, a1, a2, b1, b2, is_shared
        for v in range(self.n):
            self.differing[different] = v
            different += in_a[v] != in_b[v]
        for k in range(different):
            v = self.differing[k]
            a1, a2, b1, b2 = in_a[v] >> 16, in_a[v] & 0xFFFF, in_b[v] >> 16, in_b[v] & 0xFFFF
            is_shared = (a1 == b1) | (a1 == b2)
            self.degree[2 * v] = self.degree[2 * v + 1] = 2 - (is_shared | (a2 == b1) | (a2 == b2))
            self.ends[4 * v], self.ends[4 * v + 1] = a1 ^ ((a1 ^ a2) & -is_shared), a2
            self.ends[4 * v + 2], self.ends[4 * v + 3] = b1 ^ ((b1 ^ b2) & -((b1 == a1) | (b1 == a2))), b2
        decompose(self, different, rng)


cdef void decompose(UndirectedABCycles self, node_t different, Rng* rng) noexcept nogil:
    cdef node_t k
    self.count = self.start[0] = 0
    for k in range(different):
        while self.degree[2 * self.differing[k]]:
            alternate(self, self.differing[k], rng)


cdef inline void alternate(UndirectedABCycles self, node_t v, Rng* rng) noexcept nogil:
    """Follow A and B in turn, cutting off each cycle that closes, until the path is empty again."""
    cdef node_t length = 0, side, following, first, filled, k
    cdef uint64_t coins = draw(rng)
    while True:
        side = 2 * v + (length & 1)
        first = self.place[side]
        if first >= 0:
            filled = self.start[self.count]
            self.path[length] = v
            for k in range(first, length):
                self.place[2 * self.path[k] + (k & 1)] = -1
                self.vertices[filled] = self.path[k + (first & 1)]
                filled += 1
            self.count += 1
            self.start[self.count], length = filled, first
            if length == 0:
                return
        self.place[side], self.path[length] = length, v
        following = self.ends[2 * side + (coins & (self.degree[side] >> 1))]
        coins = coins >> 1 | coins << 63
        detach(self, side, following)
        detach(self, 2 * following + (length & 1), v)
        v, length = following, length + 1


cdef inline void attach(UndirectedABCycles self, node_t side, node_t end) noexcept nogil:
    self.ends[2 * side + self.degree[side]] = end
    self.degree[side] += 1


cdef inline void detach(UndirectedABCycles self, node_t side, node_t end) noexcept nogil:
    self.degree[side] -= 1
    self.ends[2 * side] = self.ends[2 * side + (self.ends[2 * side] == end)]
