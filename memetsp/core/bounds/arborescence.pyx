"""The cheapest 1-arborescence of a sparse graph, by Edmonds' contractions in Tarjan's order.

Every vertex takes one arc, and from every vertex those arcs lead to vertex 0. A tour is such a structure.
"""

cimport cython

from memetsp.core.search cimport Search
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    NEW
    ON_PATH
    ROOTED
    OVERRULED  # left by the arc of a larger set


@cython.final
cdef class Arborescence:
    def __init__(self, Search search, node_t width):
        cdef node_t n = search.n
        self.n, self.width = n, width
        self.heads, self.costs = search.arena.nodes(n * width), search.arena.costs(n * width)
        self.priced = search.arena.costs(n * width)
        self.used, self.arc = search.arena.nodes_of(n * width, 0), search.arena.nodes(n)
        self.succ, self.parent = search.arena.nodes(n), search.arena.nodes(2 * n)
        self.dual = search.arena.costs(2 * n)
        self.leader, self.ring = search.arena.nodes(n), search.arena.nodes(n)
        self.outermost, self.size = search.arena.nodes(n), search.arena.nodes(n)
        self.heap, self.state = search.arena.nodes(2 * n), search.arena.nodes(2 * n)
        self.exit_tail, self.exit_head = search.arena.nodes(2 * n), search.arena.nodes(2 * n)
        self.path, self.left, self.right = search.arena.nodes(n), search.arena.nodes(n), search.arena.nodes(n)
        self.arc_cost, self.key = search.arena.costs(n), search.arena.costs(n)
        self.pending = search.arena.costs(n)

    cdef cost_t span(self, const cost_t* price) noexcept nogil:
        """The least total of cost - price[head]. Vertex 0 must be reachable from every vertex."""
        cdef node_t v, slot, best, group, following, member, depth
        cdef cost_t total = 0, least, value
        self.spans += 1
        for v in range(self.n):
            least, best = UNREACHABLE, 0
            for slot in range(v * self.width, (v + 1) * self.width):
                value = self.priced[slot] = self.costs[slot] - price[self.heads[slot]]
                best = slot if value < least else best
                least = min(least, value)
            self.succ[v] = self.exit_head[v] = self.heads[best]
            self.arc[v], self.used[best] = best, self.spans
            self.arc_cost[v] = self.dual[v] = least
            self.key[v] = self.pending[v] = 0
            self.leader[v] = self.ring[v] = self.outermost[v] = self.heap[v] = self.exit_tail[v] = v
            self.size[v] = 1
            self.left[v] = self.right[v] = self.parent[v] = -1
            self.state[v] = NEW
        self.state[0], self.set_count = ROOTED, self.n

        for v in range(1, self.n):
            group, depth = v, 0
            while self.state[group] == NEW:
                self.state[group], self.path[depth] = ON_PATH, group
                depth += 1
                following = self.outermost[self.leader[self.exit_head[group]]]
                if self.state[following] != ON_PATH:
                    group = following
                    continue
                group, member = self.set_count, -1
                self.set_count += 1
                self.state[group] = NEW
                self.parent[group] = self.heap[group] = -1
                while member != following:
                    depth -= 1
                    member = self.path[depth]
                    self.parent[member] = group
                    unite(self, self.exit_tail[member], self.exit_tail[following])
                    self.heap[group] = merge(self, self.heap[group], self.heap[member])
                self.outermost[self.leader[self.exit_tail[following]]] = group
                self.leave(group)
            for slot in range(depth):
                self.state[self.path[slot]] = ROOTED
        self.expand()
        for group in range(self.set_count):
            total += self.dual[group]
        return total

    cdef void leave(self, node_t group) noexcept nogil:
        """Find the cheapest arc out of a new set, and take its cost off all the others."""
        cdef node_t v = self.heap[group], own = self.leader[v], slot, rest, best
        cdef cost_t least, value
        while self.leader[self.succ[v]] == own:
            hand_down(self, v)
            rest = merge(self, self.left[v], self.right[v])
            least, best = UNREACHABLE, 0
            for slot in range(v * self.width, (v + 1) * self.width):  # no branch: it could not be predicted
                value = self.priced[slot]
                value += (UNREACHABLE - value) & -<cost_t>(self.leader[self.heads[slot]] == own)
                best = slot if value < least else best
                least = min(least, value)
            if least < UNREACHABLE:
                self.succ[v], self.arc[v] = self.heads[best], best
                self.key[v] += least - self.arc_cost[v]
                self.arc_cost[v], self.left[v], self.right[v] = least, -1, -1
                rest = merge(self, rest, v)
            v = rest
        self.heap[group], self.exit_tail[group], self.exit_head[group] = v, v, self.succ[v]
        self.dual[group], self.used[self.arc[v]] = self.key[v], self.spans
        self.pending[v] -= self.key[v]
        self.key[v] = 0

    cdef void expand(self) noexcept nogil:
        cdef node_t group, inner
        for group in range(self.set_count - 1, -1, -1):
            if self.state[group] == OVERRULED:
                continue
            inner = self.exit_tail[group]
            self.succ[inner] = self.exit_head[group]
            while inner != group:
                self.state[inner] = OVERRULED
                inner = self.parent[inner]


cdef inline void unite(Arborescence self, node_t a, node_t b) noexcept nogil:
    """Give the sets of two vertices one leader, the larger one's."""
    a, b = self.leader[a], self.leader[b]
    if a == b:
        return
    if self.size[a] < self.size[b]:
        a, b = b, a
    cdef node_t v = b
    for _ in range(self.size[b]):
        self.leader[v], v = a, self.ring[v]
    self.ring[a], self.ring[b] = self.ring[b], self.ring[a]
    self.size[a] += self.size[b]


cdef inline void hand_down(Arborescence self, node_t v) noexcept nogil:
    """Add to the keys of v's children what is owed to all below it."""
    cdef cost_t amount = self.pending[v]
    if amount == 0:
        return
    self.pending[v] = 0
    if self.left[v] >= 0:
        self.key[self.left[v]] += amount
        self.pending[self.left[v]] += amount
    if self.right[v] >= 0:
        self.key[self.right[v]] += amount
        self.pending[self.right[v]] += amount


cdef inline node_t merge(Arborescence self, node_t a, node_t b) noexcept nogil:
    cdef node_t root, following
    cdef node_t* hook = &root
    while a >= 0 and b >= 0:
        if self.key[b] < self.key[a]:
            a, b = b, a
        hand_down(self, a)
        hook[0], following = a, self.right[a]
        self.right[a] = self.left[a]
        hook, a = &self.left[a], following
    hook[0] = max(a, b)
    return root
