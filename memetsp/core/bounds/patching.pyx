"""Karp's patching: join the cycles of an assignment into a tour, two arcs at a time."""

cimport cython

from memetsp.core.matrix cimport arc_cost, find_below, priced_row
from memetsp.core.search cimport order_of
from memetsp.core.sorting cimport sort_by_key
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    SLOW_JOINS = 500  # above so many vertices, a join is worth a look at the clock


@cython.final
cdef class Patching:
    def __init__(self, Assignment assignment):
        cdef Search search = assignment.search
        cdef node_t n = search.n
        self.search, self.assignment, self.n = search, assignment, n
        self.succ, self.pred, self.leg = search.arena.nodes(n), search.arena.nodes(n), search.arena.costs(n)
        self.cycle_of, self.cycles = search.arena.nodes(n), search.arena.nodes(n)
        self.length = search.arena.costs(n)
        self.refund, self.row_values = search.arena.costs(n), search.arena.costs(n)

    def count_cycles(self):
        self.find_cycles()
        return self.cycle_count

    def tour(self, bint longest_first):
        """The patched tour, which the search is offered too. None if the search stopped first."""
        cdef bint done
        with nogil:
            done = self.patch(longest_first, UNREACHABLE)
        return order_of(&self.succ[0], self.n) if done else None

    cdef bint patch(self, bint longest_first, cost_t limit) noexcept nogil:
        """Whether that gave a tour below `limit`. It gives up as soon as the joins have cost too much.

        Longest first, the cycles join the longest one in turn. Otherwise the shortest joins any other.
        """
        cdef node_t k, shortest, cycle, joined
        self.find_cycles()
        for k in range(self.cycle_count):
            self.open_cycle(self.cycles[k], not longest_first or k == self.cycle_count - 1)
        while self.cycle_count > 1:
            if longest_first:
                self.cycle_count -= 1
                cycle = self.cycles[self.cycle_count - 1]
            else:
                shortest = 0
                for k in range(self.cycle_count):
                    if self.length[self.cycles[k]] < self.length[self.cycles[shortest]]:
                        shortest = k
                self.cycle_count -= 1
                cycle, self.cycles[shortest] = self.cycles[shortest], self.cycles[self.cycle_count]
            joined = self.join(cycle)
            if joined < 0 or self.cost >= limit:
                return False
        self.search.record(&self.succ[0], self.cost)
        return self.cost < limit

    cdef void find_cycles(self) noexcept nogil:
        cdef node_t first, v
        self.succ[:] = self.assignment.succ
        self.pred[:] = self.assignment.pred
        self.leg[:] = 0
        self.cycle_of[:] = -1
        self.cost, self.cycle_count = self.assignment.cost, 0
        for first in range(self.n):
            if self.cycle_of[first] >= 0:
                continue
            self.cycles[self.cycle_count], self.length[first] = first, 0
            self.cycle_count += 1
            v = first
            while self.cycle_of[v] < 0:
                self.cycle_of[v] = first
                self.length[first] += 1
                v = self.succ[v]
        sort_by_key(&self.cycles[0], self.cycle_count, &self.length[0])

    cdef void open_cycle(self, node_t cycle, bint is_open) noexcept nogil:
        cdef node_t v = cycle
        for _ in range(self.length[cycle]):
            self.refund[v] = refund_of(self, v) if is_open else -UNREACHABLE
            v = self.succ[v]

    cdef node_t join(self, node_t cycle) noexcept nogil:
        """Join the cycle to an open one by the cheapest exchange, and name that one: -1 if stopped."""
        cdef node_t tail = cycle, head, best_tail = -1, best_head = -1, other, old_head, k
        cdef cost_t best = UNREACHABLE // 2, base, change
        self.open_cycle(cycle, False)
        for k in range(self.length[cycle]):
            if self.n > SLOW_JOINS and k & 63 == 0 and self.search.must_stop():
                return -1
            priced_row(self.search.matrix, tail, 0, &self.refund[0], &self.row_values[0])
            base = self.assignment.row_price[tail] + self.leg[tail]
            # The second new arc has a reduced cost of 0 or more, unless branching has banned it.
            head = find_below(&self.row_values[0], 0, self.n, best + base)
            while head < self.n:
                change = self.row_values[head] - base + reduced(self, self.pred[head], self.succ[tail])
                if change < best:
                    best, best_tail, best_head = change, tail, head
                head = find_below(&self.row_values[0], head + 1, self.n, best + base)
            self.assignment.work += self.n // 4
            tail = self.succ[tail]
            if best <= 0:
                break

        other = self.cycle_of[best_head]
        self.open_cycle(cycle, True)
        for _ in range(self.length[cycle]):
            self.cycle_of[tail] = other
            tail = self.succ[tail]
        self.length[other] += self.length[cycle]
        self.length[cycle] = 0
        tail, old_head = self.pred[best_head], self.succ[best_tail]
        link(self, best_tail, best_head)
        link(self, tail, old_head)
        self.cost += best
        return other


cdef inline cost_t reduced(Patching self, node_t tail, node_t head) noexcept nogil:
    return (
        arc_cost(self.search.matrix, tail, head)
        - self.assignment.row_price[tail] - self.assignment.column_price[head]
    )


cdef inline cost_t refund_of(Patching self, node_t head) noexcept nogil:
    return self.assignment.column_price[head] + self.leg[self.pred[head]]


cdef inline void link(Patching self, node_t tail, node_t head) noexcept nogil:
    self.succ[tail], self.pred[head], self.leg[tail] = head, tail, reduced(self, tail, head)
    self.refund[head] = refund_of(self, head)
