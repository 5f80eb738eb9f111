"""The second half of edge assembly: join a child's subtours, each time by exchanging two edges.

Plain merging joins the smallest subtour first, and gives a child up once it costs too much. Thorough merging
takes the cheapest join of any two subtours first, which may well lower the cost.
"""

cimport cython

import numpy as np

from memetsp.core.genetic.exchanges cimport Exchange, ExchangeTables, add
from memetsp.core.genetic.offspring cimport connect, entry_port, port_reduced_cost, segment_start, vertex_of

cdef enum:  # of thorough merging
    MOST_SUBTOURS = 16  # a child with more is merged plainly: it seldom wins, and the work is quadratic
    SMALL = 6  # a subtour of up to so many vertices is always scanned, since the table leaves near edges out
    LEAST_WIDTH = 5  # so much of a list is read, whatever its arcs cost


@cython.final
cdef class SubtourMerger:
    def __init__(self, Offspring child, node_t width, ExchangeTables tables):
        self.child, self.exchanges = child, Exchanges(child, tables)
        self.width, self.thorough = min(width, child.lists.width), tables is not None
        self.course, self.root = np.empty(child.n + 1, np.uint16), child.lists.search.arena.nodes(child.n)
        self.tails = child.lists.search.arena.nodes(child.n)
        self.scanned = child.lists.search.arena.costs_of(child.n, 0)
        self.joins = child.lists.search.arena.nodes(self.exchanges.capacity)

    cdef bint merge(self, cost_t limit) noexcept nogil:
        """Make the traced child a tour that costs less than `limit`, or give up with False."""
        cdef node_t left = self.child.subtour_count - 1, smallest
        cdef bint thorough = self.thorough and left < MOST_SUBTOURS
        cdef cost_t hope = self.exchanges.least if thorough else 0  # of one join
        if left == 0 or self.child.cost + left * hope >= limit:
            return left == 0 and self.child.cost < limit
        mark_courses(self)
        self.exchanges.count, self.join_count = self.exchanges.tabled, 0
        if thorough:
            gather_joins(self, limit - self.child.cost - (left - 1) * hope)
        for left in range(left, 0, -1):
            self.best, self.change = -1, limit - self.child.cost
            if self.change < 0:  # the later joins will save no more than this one
                self.change //= left
            choose_join(self)
            smallest = smallest_subtour(self)
            if self.change > 0 or (thorough and self.child.size[smallest] <= SMALL):
                scan_subtour(self, smallest)
            if self.best < 0:
                return False
            join(self, self.exchanges.all[self.best])
        return self.child.cost < limit


cdef void mark_courses(SubtourMerger self) noexcept nogil:
    cdef node_t n = self.child.n, segment, start = 0, end
    for segment in range(self.child.segment_count + 1):
        end = self.child.cuts[segment] + 1 if segment < self.child.segment_count else n + 1
        fill(&self.course[start], end - start, self.child.course[segment if end <= n else 0])
        start = end
    for segment in range(self.child.subtour_count):
        self.root[segment] = segment


cdef inline void fill(uint16_t* values, node_t count, uint16_t value) noexcept nogil:
    cdef node_t k
    for k in range(count):
        values[k] = value


cdef inline node_t subtour_of(SubtourMerger self, node_t port) noexcept nogil:
    return self.root[self.course[(port + 1) >> 1] >> 1]


cdef inline bint is_tail(SubtourMerger self, node_t port) noexcept nogil:
    """Whether the child, as it now runs, leaves by this port."""
    cdef node_t course = self.course[(port + 1) >> 1]
    return (port ^ course ^ self.child.flipped[course >> 1]) & 1 == 0


cdef void gather_joins(SubtourMerger self, cost_t ceiling) noexcept nogil:
    """The parent's exchanges that link two subtours, and those that drop one of the child's new edges."""
    cdef node_t k, count = 0, port
    cdef const Exchange* table = self.exchanges.all
    for k in range(self.exchanges.tabled):
        self.joins[count] = k
        count += self.course[table[k].tail >> 1] ^ self.course[table[k].head >> 1] > 1
    self.join_count = count
    for k in range(self.child.segment_count):
        for port in range(2 * self.child.cuts[k], 2 * self.child.cuts[k] + 1 + self.child.undirected):
            if is_tail(self, port):
                gather_at(self, port, ceiling)


cdef void gather_at(SubtourMerger self, node_t tail, cost_t ceiling) noexcept nogil:
    cdef node_t first = vertex_of(self.child, tail) * self.child.lists.width, own = subtour_of(self, tail)
    cdef node_t slot, neighbour, head
    cdef cost_t forth
    for slot in range(first, first + min(self.width, LEAST_WIDTH)):
        neighbour = self.child.lists.heads[slot]
        if subtour_of(self, 2 * self.child.position[neighbour]) == own:
            continue
        head = entry_port(self.child, neighbour)
        for _ in range(1 + self.child.undirected):
            forth = change_of(self, tail, head, self.child.lists.reduced[slot], ceiling)
            if forth < ceiling and self.exchanges.count + 2 < self.exchanges.capacity:
                self.joins[self.join_count] = self.exchanges.count
                self.join_count += 1
                add(self.exchanges, tail, head, forth)
            head = 2 * self.child.position[neighbour]


cdef inline cost_t change_of(
    SubtourMerger self, node_t tail, node_t head, cost_t reduced, cost_t ceiling
) noexcept nogil:
    """What an exchange adds, if less than the ceiling. Reduced costs are at least 0, which spares reads."""
    cdef cost_t change = reduced - self.child.leaving[tail] - self.child.leaving[self.child.mate[head]]
    if change >= ceiling:
        return change
    return change + port_reduced_cost(self.child, self.child.mate[head], self.child.mate[tail])


cdef void choose_join(SubtourMerger self) noexcept nogil:
    """Find the cheapest of the gathered joins, and drop those that are joins no more."""
    cdef node_t k, count = 0
    cdef Exchange* exchange
    for k in range(self.join_count):
        exchange = &self.exchanges.all[self.joins[k]]
        if (
            (self.child.mate[exchange.tail] == exchange.old_head)
            & (self.child.mate[exchange.head] == exchange.old_tail)
            & (subtour_of(self, exchange.tail) != subtour_of(self, exchange.head))
        ):
            consider(self, self.joins[k])
            self.joins[count] = self.joins[k]
            count += 1
    self.join_count = count


cdef inline bint consider(SubtourMerger self, node_t number) noexcept nogil:
    """Take an exchange as the best join if it is. If it links two tails or two heads, a subtour must turn."""
    cdef Exchange* exchange = &self.exchanges.all[number]
    cdef cost_t change = exchange.forth, other = exchange.back
    cdef node_t turned = -1, own, far
    if self.child.undirected:
        if not is_tail(self, exchange.tail):
            change, other = other, change
        if is_tail(self, exchange.tail) == is_tail(self, exchange.head):
            own, far = subtour_of(self, exchange.tail), subtour_of(self, exchange.head)
            change, other = change + self.child.turning_cost[far], other + self.child.turning_cost[own]
            turned, change = own if other < change else far, min(change, other)
    if change >= self.change:
        return False
    self.best, self.turned, self.change = number, turned, change
    return True


cdef node_t smallest_subtour(SubtourMerger self) noexcept nogil:
    cdef node_t subtour, smallest = self.root[0]
    for subtour in range(self.child.subtour_count):
        if self.root[subtour] == subtour and self.child.size[subtour] < self.child.size[smallest]:
            smallest = subtour
    return smallest


cdef void scan_subtour(SubtourMerger self, node_t subtour) noexcept nogil:
    """Look for a cheaper join along the lists of a subtour's vertices, and anywhere if none leads out.

    Once some list is known to lead out, each is left where its arc alone adds more than the best join.
    """
    cdef const node_t* heads = &self.child.lists.heads[0]
    cdef const cost_t* reduced = &self.child.lists.reduced[0]
    cdef node_t count = list_tails(self, subtour), stride = self.child.lists.width, width = self.width
    cdef node_t least = LEAST_WIDTH if self.thorough else 0, k, tail, first, slot
    cdef cost_t freed
    cdef bint leads_out = False
    for k in range(count):
        tail = self.tails[k]
        first, freed = vertex_of(self.child, tail) * stride, self.child.leaving[tail]
        for slot in range(first, first + width):
            if reduced[slot] - freed >= self.change and slot >= first + least and leads_out:
                break
            if self.scanned[heads[slot]] != self.scans:
                leads_out = True
                try_joins(self, tail, heads[slot], reduced[slot])
    if not leads_out:
        scan_anywhere(self, count)


cdef inline node_t list_tails(SubtourMerger self, node_t subtour) noexcept nogil:
    """Mark a subtour's vertices as scanned, list the ports by which it leaves them, and count those."""
    cdef node_t n = self.child.n, segment, course, against, at, position, count = 0
    self.scans += 1
    for segment in range(self.child.segment_count):
        course = self.child.course[segment]
        if self.root[course >> 1] != subtour:
            continue
        against = (course ^ self.child.flipped[course >> 1]) & 1
        for at in range(segment_start(self.child, segment), self.child.cuts[segment] + 1):
            position = at + n if at < 0 else at
            self.scanned[self.child.order[position]] = self.scans
            self.tails[count] = 2 * (position or n) - 1 if against else 2 * position
            count += 1
    return count


cdef void scan_anywhere(SubtourMerger self, node_t count) noexcept nogil:
    """Look for a cheaper join that drops the arc of greatest reduced cost from the listed tails."""
    cdef node_t k, position, tail = self.tails[0]
    cdef cost_t reduced
    for k in range(count):
        if self.child.leaving[self.tails[k]] > self.child.leaving[tail]:
            tail = self.tails[k]
    for position in range(self.child.n):
        if self.scanned[self.child.order[position]] != self.scans:
            reduced = port_reduced_cost(self.child, tail, 2 * position)
            try_joins(self, tail, self.child.order[position], reduced)


cdef inline void try_joins(
    SubtourMerger self, node_t tail, node_t neighbour, cost_t reduced
) noexcept nogil:
    """Each is tried in the first free place of the exchanges. The best so far moves to the last."""
    cdef node_t head = entry_port(self.child, neighbour), trial = self.exchanges.count
    cdef cost_t forth
    for _ in range(1 + self.child.undirected):
        forth = change_of(self, tail, head, reduced, self.change)
        if forth < self.change:
            add(self.exchanges, tail, head, forth)
            self.exchanges.count = trial
            if consider(self, trial):
                self.best = self.exchanges.capacity - 1
                self.exchanges.all[self.best] = self.exchanges.all[trial]
        head = 2 * self.child.position[neighbour]


cdef void join(SubtourMerger self, Exchange exchange) noexcept nogil:
    cdef node_t own = subtour_of(self, exchange.tail), far = subtour_of(self, exchange.head), subtour
    if self.turned >= 0:
        self.child.turning_cost[self.turned] = -self.child.turning_cost[self.turned]
    for subtour in range(self.child.subtour_count):
        self.child.flipped[subtour] ^= self.root[subtour] == self.turned
        self.root[subtour] = far if self.root[subtour] == own else self.root[subtour]
    cdef cost_t skew = exchange.back - exchange.forth
    self.child.turning_cost[far] += self.child.turning_cost[own]
    self.child.turning_cost[far] += skew if is_tail(self, exchange.tail) else -skew
    self.child.size[far] += self.child.size[own]
    self.child.cost += self.change
    cdef cost_t first = port_reduced_cost(self.child, exchange.tail, exchange.head)
    cdef cost_t dropped = self.child.leaving[exchange.tail] + self.child.leaving[exchange.old_tail]
    connect(self.child, exchange.tail, exchange.head, first)
    connect(self.child, exchange.old_tail, exchange.old_head, exchange.forth + dropped - first)
