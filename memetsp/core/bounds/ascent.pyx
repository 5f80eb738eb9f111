"""Lagrangian ascent toward the Held-Karp bound, by the volume algorithm on 1-arborescences.

The steps see a few arcs of each vertex. A pass over the whole matrix then turns their duals into a bound
that is valid for all arcs, in exact integers, and chooses the arcs anew by reduced cost.
"""

cimport cython
from libc.math cimport pow

import numpy as np

from memetsp.core.bounds.entry_prices cimport EntryPrices
from memetsp.core.bounds.preconditioning cimport precondition
from memetsp.core.matrix cimport arc_cost, priced_row
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.shortlist cimport least_of_every, shortlist

from memetsp.core.matrix import cost_range

cdef double MEMORY = 0.04  # the weight of the last step in an arc's share
cdef double UNUSED = 0.01  # a far arc with a smaller share makes way for another
cdef double CLUSTER_SHARE = 0.15  # how much the clusters weigh in a step, against the single vertices
cdef double LEAST_BLEND = 0.22, MOST_BLEND = 0.6  # the weight of a new subgradient in the direction, at first
cdef double AGEING = 60  # after so many steps those weights have halved, since a ridge needs a long mean

# The step factor is the share of the gap that a step aims to close. It grows after a step that gains while
# the direction still holds, and shrinks after those that do not gain.
cdef double FIRST_FACTOR = 0.15, LEAST_FACTOR = 1e-4, MOST_FACTOR = 2, GROWTH = 1.2, SHRINKAGE = 0.6

cdef enum:
    STEPS_PER_FAILURE = 15  # at first one such step is enough, and one more after each so many steps,
    MOST_FAILURES = 2  # but no more than this many times the age
    FAR_ARCS = 2  # of each vertex. Its best arcs may all stay in its cluster, whose prices then run off.
    MOST_PASSES = 5  # over the matrix after one climb
    TOLERANCE = 8  # passes end once the true bound lags the sparse one by less than the gap over this


@cython.final
cdef class Ascent:
    def __init__(self, Search search, EntryPrices start, node_t width):
        cdef node_t n = search.n, v
        self.search, self.n = search, n
        self.listed = min(width, n - 1)
        self.tree = Arborescence(search, self.listed + FAR_ARCS + 1)
        self.tree.heads[:] = -1
        self.best_heads = search.arena.nodes(n * self.listed)
        self.best_values = search.arena.costs(self.listed)
        low, high = cost_range(search.costs)
        largest = max(-low, high, 1)
        self.shift = max(0, min(12, 57 - (largest * n).bit_length()))
        self.price_limit = 4 * largest << self.shift
        self.price, self.trial_price = search.arena.costs(n), search.arena.costs(n)
        self.direction, self.degree = np.zeros(n), search.arena.nodes(n)
        self.move = np.zeros(2 * n)
        self.share = np.zeros(n * self.tree.width)
        self.leaves, self.run_start = search.arena.nodes(n), search.arena.nodes(2 * n)
        self.run_length, self.run_filled = search.arena.nodes(2 * n), search.arena.nodes(2 * n)
        self.depth, self.discount = search.arena.costs(2 * n), search.arena.costs(n)
        self.row_values = search.arena.costs(n)
        self.step_factor = FIRST_FACTOR
        self.tree.set_count = n
        for v in range(n):
            self.price[v] = start.price[v] * (<cost_t>1 << self.shift)
            self.tree.parent[v], self.tree.dual[v] = -1, 0

    def climb(self, int steps):
        """Take so many steps, then raise the search's bound. False if the search stopped first."""
        cdef node_t v
        cdef cost_t unit = <cost_t>1 << self.shift
        with nogil:
            if self.steps == 0:
                self.price_all_arcs()
            for v in range(self.n):
                put_arc(self, (v + 1) * self.tree.width - 1, v, self.search.best_succ[v])
            if self.steps == 0:
                self.settle()
                for v in range(self.n):
                    self.direction[v] = 1 - self.degree[v]
            if not self.search.reason():
                self.value = self.evaluate(&self.price[0])
            for _ in range(steps):
                if self.search.must_stop() or self.value > (self.search.best_cost - 1) * unit:
                    break
                self.step()
            self.steps += max(steps, 1)
            self.settle()
        return not self.search.reason()

    cdef void settle(self) noexcept nogil:
        """Bring in arcs until the sparse graph's value at the best prices is near the true one."""
        cdef cost_t bound
        for _ in range(MOST_PASSES):
            if self.search.reason():
                return
            self.value = self.evaluate(&self.price[0])
            bound = self.price_all_arcs()
            if self.value - bound <= gap_of(self) // TOLERANCE:
                return

    cdef cost_t evaluate(self, const cost_t* price) noexcept nogil:
        cdef cost_t value = self.tree.span(price)
        cdef node_t v, entered = 0
        self.degree[:] = 0
        for v in range(self.n):
            value += price[v]
            entered += self.degree[self.tree.succ[v]] == 0
            self.degree[self.tree.succ[v]] += 1
        if entered == self.n:
            self.search.record(&self.tree.succ[0], value >> self.shift)
        return value

    cdef void step(self) noexcept nogil:
        cdef node_t v, slot
        cdef double norm = 1e-9, length, move, slope, along = 0, square = 0, blend
        cdef double age = 1 + self.taken / AGEING
        self.taken += 1
        for v in range(self.n):
            norm += self.direction[v] * self.direction[v]
        length = self.step_factor * gap_of(self)
        length /= precondition(
            self.n, self.tree.set_count, &self.tree.parent[0], &self.tree.dual[0], &self.direction[0],
            CLUSTER_SHARE, &self.move[0],
        )
        for v in range(self.n):
            move = max(-self.price_limit, min(length * self.move[v], self.price_limit))
            self.trial_price[v] = max(-self.price_limit, min(self.price[v] + <cost_t>move, self.price_limit))
        cdef cost_t value = self.evaluate(&self.trial_price[0])

        for v in range(self.n):
            slope = 1 - self.degree[v]
            along += slope * self.direction[v]
            square += slope * slope
        blend = (norm - along) / (norm - 2 * along + square)  # gives the shortest mean
        blend = max(LEAST_BLEND / age, min(blend, MOST_BLEND / age))
        for v in range(self.n):
            self.direction[v] += blend * (1 - self.degree[v] - self.direction[v])
        for slot in range(self.n * self.tree.width):
            self.share[slot] *= 1 - MEMORY
        for v in range(self.n):
            slot = v * self.tree.width
            while self.tree.heads[slot] != self.tree.succ[v]:
                slot += 1
            self.share[slot] += MEMORY

        if value > self.value:
            self.value, self.failures = value, 0
            self.price[:] = self.trial_price
            if along > 0:
                self.step_factor = min(self.step_factor * GROWTH, MOST_FACTOR)
        else:
            self.failures += 1
            if self.failures > min(self.taken // STEPS_PER_FAILURE, MOST_FAILURES * age):
                self.failures, self.step_factor = 0, max(self.step_factor * SHRINKAGE, LEAST_FACTOR)

    cdef void lay_out_sets(self) noexcept nogil:
        cdef node_t group, parent, filled = 0
        for group in range(self.tree.set_count):
            self.run_length[group] = group < self.n
        for group in range(self.tree.set_count):
            if self.tree.parent[group] >= 0:
                self.run_length[self.tree.parent[group]] += self.run_length[group]
        for group in range(self.tree.set_count - 1, -1, -1):
            parent = self.tree.parent[group]
            if parent < 0:
                self.run_start[group], self.depth[group] = filled, self.tree.dual[group]
                filled += self.run_length[group]
            else:
                self.run_start[group] = self.run_filled[parent]
                self.depth[group] = self.depth[parent] + self.tree.dual[group]
                self.run_filled[parent] += self.run_length[group]
            self.run_filled[group] = self.run_start[group]
            if group < self.n:
                self.leaves[self.run_start[group]] = group

    cdef void shift_discount(self, node_t group, cost_t amount) noexcept nogil:
        cdef node_t k
        if amount != 0:
            for k in range(self.run_start[group], self.run_start[group] + self.run_length[group]):
                self.discount[self.leaves[k]] += amount

    cdef cost_t price_all_arcs(self) noexcept nogil:
        """An arc pays the duals of the sets that it leaves: all around its tail, less those around both ends.

        Each vertex's own dual is then moved until its cheapest arc costs 0, which makes the duals feasible.
        """
        cdef node_t k, v, group
        cdef cost_t total = 0
        self.lay_out_sets()
        self.discount[:] = self.price
        for group in range(self.tree.set_count):
            total += self.tree.dual[group]
        for k in range(self.n):
            if k & 63 == 63 and self.search.must_stop():
                return 0
            v = self.leaves[k]
            group = self.tree.parent[v]
            while group >= 0 and self.run_start[group] == k:
                self.shift_discount(group, -self.tree.dual[group])
                group = self.tree.parent[group]

            priced_row(self.search.matrix, v, self.shift, &self.discount[0], &self.row_values[0])
            shortlist(
                &self.row_values[0], self.n, v, self.listed,
                &self.best_heads[v * self.listed], &self.best_values[0],
            )
            total += self.best_values[0] - self.depth[v] + self.price[v]
            self.admit(v)

            group = self.tree.parent[v]
            while group >= 0 and self.run_start[group] + self.run_length[group] == k + 1:
                self.shift_discount(group, self.tree.dual[group])
                group = self.tree.parent[group]
        self.search.bound(-(-total >> self.shift))
        return total

    cdef void admit(self, node_t tail) noexcept nogil:
        """Put the row's best arcs into the graph, in place of those that were used longest ago."""
        cdef node_t first = tail * self.tree.width, k, head, slot, oldest
        cdef bint is_empty = self.tree.heads[first] < 0
        for k in range(self.listed if is_empty else (self.listed + 1) // 2):
            head, oldest = self.best_heads[tail * self.listed + k], first
            for slot in range(first, first + self.listed):
                if self.tree.heads[slot] == head:
                    oldest = slot
                    break
                if self.tree.used[slot] < self.tree.used[oldest]:
                    oldest = slot
            put_arc(self, oldest, tail, head)
            self.tree.used[oldest] = self.tree.spans + 1
        for slot in range(first + self.listed, first + self.listed + FAR_ARCS):
            if self.share[slot] < UNUSED:
                put_arc(self, slot, tail, far_head(self, stream(slot, self.steps)))


cdef inline cost_t gap_of(Ascent self) noexcept nogil:
    return self.search.best_cost * (<cost_t>1 << self.shift) - self.value


cdef node_t far_head(Ascent self, Rng rng) noexcept nogil:
    """The row's best head among every so many, from 4 to n / 2, so that arcs of all lengths come up."""
    cdef node_t stride = <node_t>(4 * pow(self.n / 8.0, below(&rng, 256) / 256.0))
    stride = max(1, min(stride, self.n // 2))
    return least_of_every(&self.row_values[0], self.n, below(&rng, stride), stride)


cdef inline void put_arc(Ascent self, node_t slot, node_t tail, node_t head) noexcept nogil:
    if self.tree.heads[slot] != head:
        self.tree.heads[slot], self.share[slot] = head, 0
    self.tree.costs[slot] = arc_cost(self.search.matrix, tail, head) * (<cost_t>1 << self.shift)
