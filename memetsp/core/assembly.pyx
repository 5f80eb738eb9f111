"""Edge assembly crossover: give parent A one AB-cycle of B's arcs, then join the subtours, smallest first.

A child is laid over A and taken off again, so it costs time for its smaller subtours and not for n.
"""

cimport cython

from memetsp.core.neighbours cimport weight
from memetsp.core.search cimport Search
from memetsp.core.tour cimport link
from memetsp.core.types cimport UNREACHABLE

import os
cdef int PRUNE = int(os.environ.get("PRUNE", 0))

@cython.final
cdef class Assembly:
    def __init__(self, Population population):
        cdef Search search = population.search
        cdef node_t n = search.n
        self.population, self.lists, self.n = population, population.lists, n
        self.cycles, self.child = ABCycles(search), Tour(population.lists)
        self.changed, self.is_changed = search.arena.nodes(n), search.arena.nodes_of(n, 0)
        self.cuts, self.segment_after = search.arena.nodes(n), search.arena.nodes(n)
        self.subtour_of, self.subtour_size = search.arena.nodes(n), search.arena.nodes(n)
        self.members, self.inside = search.arena.nodes(n), search.arena.nodes(n)

    def children(self, node_t a, node_t b):
        """The tour and the foreseen cost of each child of two members."""
        found = []
        for cycle in range(self.pair(a, b)):
            self.assemble(cycle, UNREACHABLE)
            found.append((self.child.vertices(), self.child.cost))
            self.revert()
        return found

    cdef node_t pair(self, node_t a, node_t b) noexcept nogil:
        """Take up two parents, and count their AB-cycles."""
        self.a, self.b = a, b
        self.cycles.find(self.population, a, b)
        if self.cycles.count > 0:
            self.population.load(a, self.child)
            self.inside[:] = 0
            self.stamp = 0
        return self.cycles.count

    cdef bint assemble(self, node_t cycle, cost_t limit) noexcept nogil:
        """Make the cycle's child. False if the subtours came to cost `limit` before all were joined."""
        cdef node_t k, tail, smallest, other, old_head, left
        for k in range(self.cycles.start[cycle], self.cycles.start[cycle + 1]):
            tail = self.cycles.tails[k]
            lay(self, tail, self.population.succ[self.b * self.n + tail], self.population.leg[self.b * self.n + tail])
        self.child.cost += self.cycles.change[cycle]
        self.find_subtours(cycle)
        for left in range(self.subtour_count, 1, -1):
            if self.child.cost >= limit:
                return False
            smallest = 0
            for k in range(1, self.subtour_count):
                if self.subtour_size[k] < self.subtour_size[smallest]:
                    smallest = k
            self.gather(smallest)
            self.join_change = limit - self.child.cost if limit < UNREACHABLE else UNREACHABLE
            self.join_tail = -1
            if not self.join_along_lists():
                self.join_anywhere()
            if self.join_tail < 0:
                return False
            if left > 2:
                other = self.subtour_at(self.join_head)
                self.subtour_size[other] += self.subtour_size[smallest]
                self.subtour_size[smallest] = self.n
                for k in range(self.segment_count):
                    if self.subtour_of[k] == smallest:
                        self.subtour_of[k] = other
            tail, old_head = self.child.pred[self.join_head], self.child.succ[self.join_tail]
            lay(self, self.join_tail, self.join_head, weight(self.lists, self.join_tail, self.join_head))
            lay(self, tail, old_head, weight(self.lists, tail, old_head))
            self.child.cost += self.join_change
        return True

    cdef void revert(self) noexcept nogil:
        cdef node_t k, tail, head, in_a = self.a * self.n
        for k in range(self.changed_count):
            tail = self.changed[k]
            head = self.population.succ[in_a + tail]
            self.child.succ[tail], self.child.pred[head] = head, tail
            self.child.leg[tail], self.is_changed[tail] = self.population.leg[in_a + tail], 0
        self.changed_count, self.child.cost = 0, self.population.cost[self.a]

    cdef void find_subtours(self, node_t cycle) noexcept nogil:
        cdef node_t count = self.cycles.start[cycle + 1] - self.cycles.start[cycle], k, slot, at, segment, size
        if count * count > 8 * self.n:  # a pass over the tour then beats sorting
            slot = 0
            for at in range(self.n):
                if self.is_changed[self.child.order[at]]:
                    self.cuts[slot] = at
                    slot += 1
        else:
            for k in range(count):
                at, slot = self.child.position[self.changed[k]], k
                while slot > 0 and self.cuts[slot - 1] > at:
                    self.cuts[slot] = self.cuts[slot - 1]
                    slot -= 1
                self.cuts[slot] = at
        for k in range(count):
            at = self.cuts[k] + 1 if self.cuts[k] + 1 < self.n else 0
            self.segment_after[self.child.order[at]] = k + 1 if k + 1 < count else 0
            self.subtour_of[k] = -1
        self.segment_count, self.subtour_count = count, 0
        for k in range(count):
            segment, size = k, 0
            while self.subtour_of[segment] < 0:
                self.subtour_of[segment] = self.subtour_count
                size += self.cuts[segment] - (self.cuts[segment - 1] if segment else self.cuts[count - 1] - self.n)
                segment = self.segment_after[self.child.succ[self.child.order[self.cuts[segment]]]]
            if size:
                self.subtour_size[self.subtour_count] = size
                self.subtour_count += 1

    cdef void gather(self, node_t subtour) noexcept nogil:
        cdef node_t segment, at, v, count = 0, start = self.cuts[self.segment_count - 1] + 1 - self.n
        self.stamp += 1
        for segment in range(self.segment_count):
            if self.subtour_of[segment] == subtour:
                for at in range(start, self.cuts[segment] + 1):
                    v = self.child.order[at + self.n if at < 0 else at]
                    self.members[count], self.inside[v] = v, self.stamp
                    count += 1
            start = self.cuts[segment] + 1
        self.member_count = count

    cdef bint join_along_lists(self) noexcept nogil:
        """Look for a cheaper join among the members' lists. False if no list leads out of the subtour."""
        cdef node_t k, slot, tail, head, other, width = self.lists.width, stamp = self.stamp
        cdef cost_t change, leg, best = self.join_change
        cdef bint leads_out = False
        for k in range(self.member_count):
            tail = self.members[k]
            leg = self.child.leg[tail]
            for slot in range(tail * width, (tail + 1) * width):
                if PRUNE and leads_out and self.lists.weights[slot] - leg >= best:
                    break
                head = self.lists.heads[slot]
                if self.inside[head] == stamp:
                    continue
                leads_out, other = True, self.child.pred[head]
                change = self.lists.weights[slot] - leg - self.child.leg[other]
                if change < best:  # no weight is negative, so the matrix need not be read otherwise
                    change += weight(self.lists, other, self.child.succ[tail])
                    if change < best:
                        best, self.join_tail, self.join_head = change, tail, head
        self.join_change = best
        return leads_out

    cdef void join_anywhere(self) noexcept nogil:
        """Look for a cheaper join that drops the subtour's heaviest arc."""
        cdef node_t k, head, other, tail = self.members[0]
        cdef cost_t change
        for k in range(self.member_count):
            if self.child.leg[self.members[k]] > self.child.leg[tail]:
                tail = self.members[k]
        for head in range(self.n):
            if self.inside[head] == self.stamp:
                continue
            other = self.child.pred[head]
            change = weight(self.lists, tail, head) - self.child.leg[tail] - self.child.leg[other]
            if change < self.join_change:
                change += weight(self.lists, other, self.child.succ[tail])
                if change < self.join_change:
                    self.join_change, self.join_tail, self.join_head = change, tail, head

    cdef node_t subtour_at(self, node_t v) noexcept nogil:
        cdef node_t segment = 0
        while segment < self.segment_count and self.cuts[segment] < self.child.position[v]:
            segment += 1
        return self.subtour_of[segment if segment < self.segment_count else 0]


cdef inline void lay(Assembly self, node_t tail, node_t head, cost_t leg) noexcept nogil:
    if not self.is_changed[tail]:
        self.is_changed[tail], self.changed[self.changed_count] = 1, tail
        self.changed_count += 1
    self.child.succ[tail], self.child.pred[head], self.child.leg[tail] = head, tail, leg
