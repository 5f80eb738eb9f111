"""The exchanges of two edges that would lower a parent's cost, were it not that they split it in two.

In a child they may join two subtours instead, and win back more than its AB-cycle has cost. Without them a
population keeps whatever large structure it first favours. They are found once for all children of a pair.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc

import numpy as np

from memetsp.core.arena cimport Arena
from memetsp.core.genetic.offspring cimport entry_port, vertex_of
from memetsp.core.genetic.population cimport Population

cdef enum:
    ROOM = 4  # exchanges for each vertex: half for the table, and half for a child
    LEAST_ROOM = 256  # for the vertices of a member's table. One that does not fit is made anew each time.
    DEPTH = 8  # how much of each list is read
    NEAR = 5  # edges closer than this are left out: they are most, and seldom lie in two subtours


@cython.final
cdef class ExchangeTables:
    """The exchanges of each member. A generation changes few of its edges, so most of them last."""

    def __init__(self, Population population):
        self.count = population.search.arena.nodes_of(population.size, -1)
        self.vertices = np.empty((population.size, max(population.n, LEAST_ROOM)), np.int32)
        self.succ = np.empty((population.size, population.n), np.int32)


@cython.final
cdef class Exchanges:
    def __init__(self, Offspring child, ExchangeTables tables):
        cdef Arena arena = child.lists.search.arena
        cdef node_t n = child.n
        self.child, self.tables, self.capacity = child, tables, ROOM * n
        self.all = <Exchange*>PyMem_Malloc(self.capacity * sizeof(Exchange))
        if self.all == NULL:
            raise MemoryError
        self.open_ports, self.tails, self.heads = arena.nodes(2 * n), arena.nodes(4 * n), arena.nodes(4 * n)
        self.firsts, self.seconds = arena.costs(4 * n), arena.costs(4 * n)

    def __dealloc__(self):
        PyMem_Free(self.all)

    cdef void tabulate(self) noexcept nogil:
        """Find the exchanges of the parent that the child has just loaded."""
        self.least = self.count = 0
        if self.tables.count[self.child.parent] >= 0:
            recall(self)
            scan_new_edges(self)
        else:
            scan_all_edges(self)
        self.tabled = self.count
        remember(self)


cdef void remember(Exchanges self) noexcept nogil:
    cdef node_t member = self.child.parent, n = self.child.n, k
    cdef node_t* vertices = &self.tables.vertices[member, 0]
    cdef bint fits = 4 * self.count <= self.tables.vertices.shape[1]
    self.tables.count[member] = self.count if fits else -1
    self.tables.succ[member, :] = self.child.population.succ[member * n:(member + 1) * n]
    for k in range(self.count if fits else 0):
        vertices[4 * k] = vertex_of(self.child, self.all[k].tail)
        vertices[4 * k + 1] = vertex_of(self.child, self.all[k].head)
        vertices[4 * k + 2] = vertex_of(self.child, self.all[k].old_tail)
        vertices[4 * k + 3] = vertex_of(self.child, self.all[k].old_head)


cdef void recall(Exchanges self) noexcept nogil:
    """Take those of the last table whose two edges the parent still has."""
    cdef const node_t* vertices = &self.tables.vertices[self.child.parent, 0]
    cdef node_t k, tail, old_tail
    for k in range(self.tables.count[self.child.parent]):
        tail = port_toward(self.child, vertices[4 * k], vertices[4 * k + 3])
        old_tail = port_toward(self.child, vertices[4 * k + 2], vertices[4 * k + 1])
        if tail >= 0 and old_tail >= 0:
            note(self, tail, old_tail ^ 1, change_of(self, tail, old_tail ^ 1))


cdef inline node_t port_toward(Offspring child, node_t v, node_t other) noexcept nogil:
    """The port by which the parent's edge leaves a vertex for another, or -1 if it has no such edge."""
    if child.order[child.position[v] + 1] == other:
        return 2 * child.position[v]
    return entry_port(child, v) if child.undirected and child.order[child.position[other] + 1] == v else -1


cdef void scan_new_edges(Exchanges self) noexcept nogil:
    """Add the exchanges of the edges that the parent has gained since its last table."""
    cdef node_t n = self.child.n, v, count = 0, k
    cdef const node_t* succ = &self.child.population.succ[self.child.parent * n]
    cdef const node_t* before = &self.tables.succ[self.child.parent, 0]
    for v in range(n):  # no branch: it could not be predicted
        self.tails[count] = v
        count += succ[v] != before[v]
    for k in range(count):
        v = self.tails[k]
        if not self.child.undirected:
            scan_port(self, 2 * self.child.position[v])
        elif before[succ[v]] != v:
            scan_port(self, 2 * self.child.position[v])
            scan_port(self, 2 * self.child.position[v] + 1)


cdef inline void scan_port(Exchanges self, node_t tail) noexcept nogil:
    cdef node_t n = self.child.n, width = self.child.lists.width, first = vertex_of(self.child, tail) * width
    cdef node_t slot, neighbour, apart, head
    cdef cost_t change
    for slot in range(first, first + min(width, DEPTH)):
        neighbour = self.child.lists.heads[slot]
        apart, head = abs(self.child.position[neighbour] - (tail >> 1)), entry_port(self.child, neighbour)
        for _ in range(1 + self.child.undirected):
            change = self.child.lists.reduced[slot] - self.child.leaving[tail] - self.child.leaving[head ^ 1]
            if (change < 0) & (apart > NEAR) & (apart < n - NEAR):
                change += port_reduced_cost(self.child, head ^ 1, tail ^ 1)
                if change < 0 and not is_tabled(self, tail, head):
                    note(self, tail, head, change)
            head = 2 * self.child.position[neighbour]


cdef inline bint is_tabled(Exchanges self, node_t tail, node_t head) noexcept nogil:
    """Whether the table has this exchange, from whichever of its four ports it was found."""
    cdef node_t k
    cdef Exchange* known
    for k in range(self.count):
        known = &self.all[k]
        if tail == known.tail or tail == known.old_head:
            if head == (known.head if tail == known.tail else known.old_tail):
                return True
        elif tail == known.head or tail == known.old_tail:
            if head == (known.tail if tail == known.head else known.old_head):
                return True
    return False


cdef inline cost_t change_of(Exchanges self, node_t tail, node_t head) noexcept nogil:
    cdef cost_t added = port_reduced_cost(self.child, tail, head)
    added += port_reduced_cost(self.child, head ^ 1, tail ^ 1)
    return added - self.child.leaving[tail] - self.child.leaving[head ^ 1]


cdef inline void note(Exchanges self, node_t tail, node_t head, cost_t change) noexcept nogil:
    if 2 * self.count < self.capacity:
        self.least = min(self.least, change)
        add(self, tail, head, change)


cdef void scan_all_edges(Exchanges self) noexcept nogil:
    """One of the two new arcs has less reduced cost than the one it replaces, so little of a list is read.

    All lists are read one place at a time. The loops then have no branch that could not be predicted,
    and their reads of the matrix overlap.
    """
    cdef node_t step = 1 if self.child.undirected else 2, ports = 2 * self.child.n // step, place, k
    for k in range(ports):
        self.open_ports[k] = k * step
    for place in range(min(self.child.lists.width, DEPTH)):
        ports = keep_open(self, ports, place)
        keep_gainful(self, pair_up(self, ports, place))


cdef inline node_t keep_open(Exchanges self, node_t count, node_t place) noexcept nogil:
    """Keep and count the ports whose arc at this place of the list has less reduced cost than their own."""
    cdef node_t width = self.child.lists.width, k, port, slot, left = 0
    for k in range(count):
        port = self.open_ports[left] = self.open_ports[k]
        slot = vertex_of(self.child, port) * width + place
        left += self.child.lists.reduced[slot] < self.child.leaving[port]
    return left


cdef inline node_t pair_up(Exchanges self, node_t count, node_t place) noexcept nogil:
    """Note the exchanges that those arcs begin, and count them.

    Of the two directions of an exchange, that one is taken in which its earlier edge is not reversed.
    """
    cdef node_t n = self.child.n, width = self.child.lists.width, k, tail, head, slot, at, apart, found = 0
    cdef bint is_far, undirected = self.child.undirected
    cdef cost_t first
    for k in range(count):
        tail = self.open_ports[k]
        slot = vertex_of(self.child, tail) * width + place
        at = self.child.position[self.child.lists.heads[slot]]
        first = self.child.lists.reduced[slot] - self.child.leaving[tail]
        apart, head = abs(at - (tail >> 1)), 2 * (at if at else n) - 1
        is_far = (apart > NEAR) & (apart < n - NEAR)
        self.tails[found], self.heads[found], self.firsts[found] = tail, head, first
        found += is_far & ((tail & 1 == 0) | (head < tail))
        if undirected:
            self.tails[found], self.heads[found], self.firsts[found] = tail, 2 * at, first
            found += is_far & (tail & 1 == 0) & (tail < 2 * at)
    return found


cdef inline void keep_gainful(Exchanges self, node_t count) noexcept nogil:
    """An exchange whose second arc adds less than its first is left to be found from there."""
    cdef node_t k, tail, head
    cdef cost_t change
    for k in range(count):
        tail, head = self.tails[k], self.heads[k]
        self.seconds[k] = port_reduced_cost(self.child, head ^ 1, tail ^ 1) - self.child.leaving[head ^ 1]
    for k in range(count):
        tail, head, change = self.tails[k], self.heads[k], self.firsts[k] + self.seconds[k]
        if (change < 0) & (self.seconds[k] + (tail < head) > self.firsts[k]):
            note(self, tail, head, change)
