"""Edge assembly crossover: give parent A one AB-cycle of B's arcs, and join the subtours that this leaves.

On nearly symmetric costs good tours share roads but not their directions, so there the AB-cycles ignore
direction. Each subtour then runs the cheaper way round, and is still priced exactly.
"""

cimport cython

from memetsp.core.genetic.exchanges cimport ExchangeTables
from memetsp.core.genetic.offspring cimport connect, entry_port, port_reduced_cost
from memetsp.core.rng cimport stream
from memetsp.core.types cimport UNREACHABLE


@cython.final
cdef class Eax:
    """One thread's tools for the crossover. Subtours are joined along the first `width` of each list.

    With `tables`, which the threads share, they are joined thoroughly.
    """

    def __init__(
        self, Population population, node_t width, bint undirected=False, ExchangeTables tables=None
    ):
        self.population, self.child = population, Offspring(population, undirected)
        self.merger, self.brood = SubtourMerger(self.child, width, tables), Brood(self.child)
        if undirected:
            self.undirected_cycles = UndirectedABCycles(population.search)
        else:
            self.directed_cycles = ABCycles(population.search)

    def children(self, node_t a, node_t b):
        """The new arcs and the foreseen cost of each child of two members."""
        cdef Rng rng = stream(self.population.search.next_seed(), 0)
        cdef node_t n = self.population.n, count
        cdef node_t[::1] arcs = self.population.search.arena.nodes(2 * n)
        cdef cost_t[::1] legs = self.population.search.arena.costs(n)
        found = []
        for cycle in range(self.pair(a, b, &rng)):
            if self.assemble(cycle, UNREACHABLE // 2):
                foreseen = self.child.cost
                self.child.trace()
                count = self.child.list_arcs(&arcs[0], &arcs[n], &legs[0])
                assert self.child.cost <= foreseen
                found.append(({arcs[k]: arcs[n + k] for k in range(count)}, self.child.cost))
            self.child.revert(0)
        return found

    cdef node_t pair(self, node_t a, node_t b, Rng* rng) noexcept nogil:
        """Take up two parents, and count their AB-cycles."""
        self.a, self.b, self.loaded = a, b, False
        if self.child.undirected:
            self.undirected_cycles.find(self.population, a, b, rng)
            return self.undirected_cycles.count
        self.directed_cycles.find(self.population, a, b)
        return self.directed_cycles.count

    cdef bint assemble(self, node_t cycle, cost_t limit) noexcept nogil:
        """Make the cycle's child, if it costs less than `limit`. Either way it must be reverted."""
        if not (self.child.undirected or self.merger.thorough):
            if self.population.cost[self.a] + self.directed_cycles.change[cycle] >= limit:
                return False
        if not self.loaded:
            self.child.load(self.a)
            if self.merger.thorough:
                self.merger.exchanges.tabulate()
            self.loaded = True
        if self.child.undirected:
            lay_undirected(self, cycle)
        else:
            lay_directed(self, cycle)
        self.child.trace()
        return self.merger.merge(limit)


cdef inline void lay_directed(Eax self, node_t cycle) noexcept nogil:
    cdef node_t k, tail, head, in_b = self.b * self.population.n
    for k in range(self.directed_cycles.start[cycle], self.directed_cycles.start[cycle + 1]):
        tail = self.directed_cycles.tails[k]
        head = entry_port(self.child, self.population.succ[in_b + tail])
        connect(self.child, 2 * self.child.position[tail], head, self.population.leg[in_b + tail])


cdef inline void lay_undirected(Eax self, node_t cycle) noexcept nogil:
    """Each of B's edges links the end of one dropped edge of A to the start of the next."""
    cdef node_t first = self.undirected_cycles.start[cycle], end = self.undirected_cycles.start[cycle + 1], k
    cdef node_t last = port_toward(self, end - 2) ^ 1, port
    for k in range(first, end, 2):
        port = port_toward(self, k)
        connect(self.child, last, port, port_reduced_cost(self.child, last, port))
        last = port ^ 1


cdef inline node_t port_toward(Eax self, node_t place) noexcept nogil:
    """The port by which A's edge leaves this place of the cycles for the next."""
    cdef node_t v = self.undirected_cycles.vertices[place], at = self.child.position[v]
    if self.child.order[at + 1] == self.undirected_cycles.vertices[place + 1]:
        return 2 * at
    return entry_port(self.child, v)
