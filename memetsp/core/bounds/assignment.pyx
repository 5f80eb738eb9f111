"""The assignment problem with its duals, by shortest augmenting paths.

Dijkstra's search reads a short list of each row, and the whole row only when the list cannot rule
the rest out. That is exact, needs O(n) memory, and on most matrices reads each row a few times in all.
Where the lists seldom suffice, as with many ties and on flow shops, it reads whole rows instead.
"""

cimport cython

from memetsp.core.heap cimport empty, pop, push
from memetsp.core.matrix cimport arc_cost, find_below, priced_row, relax_row, subtract_wide
from memetsp.core.shortlist cimport shortlist
from memetsp.core.types cimport UNREACHABLE

cdef extern from "extremes.h" nogil:
    void add_negative(const cost_t* values, cost_t* sums, int n)

cdef enum:
    WIDTH = 8  # of a row's list, and half of that
    SMALL = 64  # below so many vertices, where a whole row is soon read
    WORK_PER_LOOK = 50_000  # between two looks at the clock, and ten times that within one path search
    LISTS_PER_ROW = 5  # the lists pay while so many of them are read for each whole row


@cython.final
cdef class Assignment:
    """The cheapest way to give each vertex a successor other than itself. Needs n >= 3."""

    def __init__(self, Search search):
        cdef node_t n = search.n
        self.search, self.matrix, self.n = search, search.matrix, n
        self.make_lists(WIDTH // 2 if n < SMALL else WIDTH)
        self.succ, self.pred = search.arena.nodes_of(n, -1), search.arena.nodes_of(n, -1)
        self.row_price, self.column_price = search.arena.costs(n), search.arena.costs(n)
        self.locked, self.first_ban = search.arena.nodes_of(n, 0), search.arena.nodes_of(n, -1)
        self.heap = Heap(search.arena, 2 * n)
        self.distance = search.arena.costs_of(n, UNREACHABLE)
        self.row_distance, self.row_values = search.arena.costs(n), search.arena.costs(n)
        self.excess, self.free = search.arena.costs(n), search.arena.nodes(n)
        self.via, self.reached = search.arena.costs(n), search.arena.nodes(n)
        self.closed = search.arena.costs(n)
        self.renewed = search.arena.nodes_of(n, 0)

    def solve(self):
        """Solve, and raise the search's lower bound. False if the search stopped first."""
        with nogil:
            self.solved = self.price_columns() and self.match_all()
        return self.solved

    def solution(self):
        """Each vertex's successor, the row prices and the column prices."""
        return list(self.succ), list(self.row_price), list(self.column_price)

    cdef void make_lists(self, node_t width):
        self.width = min(width, self.n - 1)
        self.near = self.search.arena.nodes(self.n * self.width)
        self.near_cost = self.search.arena.costs(self.n * self.width)
        self.floor = self.search.arena.costs(self.n * self.width)

    cdef bint price_columns(self) noexcept nogil:
        cdef node_t n = self.n, row, column
        for column in range(n):
            self.column_price[column] = arc_cost(self.matrix, column == 0, column)
        for row in range(n):
            if row & 63 == 63 and self.search.must_stop():
                return False
            priced_row(self.matrix, row, 0, &self.column_price[0], &self.row_values[0])
            add_negative(&self.row_values[0], &self.column_price[0], n)
        for column in range(n):
            self.cost += self.column_price[column]
        self.search.bound(self.cost)
        return True

    cdef bint match_all(self) noexcept nogil:
        """Throughout, `cost` is the sum of the prices, and so a lower bound."""
        cdef node_t n = self.n, row, column, slot
        for row in range(n):
            if row & 63 == 63 and self.search.must_stop():
                return False
            self.renew(row)
            self.row_price[row] = self.floor[row * self.width]
            self.cost += self.row_price[row]
            for slot in range(row * self.width, (row + 1) * self.width):
                column = self.near[slot]
                if self.floor[slot] == self.row_price[row] and self.pred[column] < 0:
                    self.succ[row], self.pred[column] = column, row
                    break
        return self.match_the_rest()

    cdef bint match_the_rest(self) noexcept nogil:
        cdef node_t n = self.n, row, column, slot
        cdef int64_t next_look = 0
        cdef bint is_dense
        for column in range(n):
            self.free[self.free_count] = column
            self.free_count += self.pred[column] < 0
        for row in range(n):
            if self.succ[row] >= 0:
                continue
            if self.work >= next_look:
                next_look = self.work + WORK_PER_LOOK
                self.search.bound(self.cost)
                if self.search.must_stop():
                    return False
            is_dense = LISTS_PER_ROW * self.row_scans > self.list_scans + n // 3
            if not (self.find_path_densely(row) if is_dense else self.find_path(row, UNREACHABLE)):
                return False
            self.augment(row)
            slot, self.free_count = 0, self.free_count - 1
            while self.free[slot] != self.sink:
                slot += 1
            self.free[slot] = self.free[self.free_count]
        self.distance[:] = UNREACHABLE
        self.search.bound(self.cost)
        return True

    cdef void renew(self, node_t row) noexcept nogil:
        """Choose the row's list by the present prices."""
        cdef node_t first = row * self.width, slot
        priced_row(self.matrix, row, 0, &self.column_price[0], &self.row_values[0])
        shortlist(&self.row_values[0], self.n, row, self.width, &self.near[first], &self.floor[first])
        for slot in range(first, first + self.width):
            self.near_cost[slot] = self.floor[slot] + self.column_price[self.near[slot]]
        self.work += self.n // 4

    cdef bint find_path(self, node_t source, cost_t limit) noexcept nogil:
        """Find the cheapest way to match a free row, if that adds less than `limit`.

        The matching and its prices stay as they are. `shortest` is what the path adds.
        """
        cdef node_t k, item
        cdef cost_t key
        cdef int64_t next_look = self.work + 10 * WORK_PER_LOOK
        for k in range(self.reached_count):
            self.distance[self.reached[k]] = UNREACHABLE
        empty(self.heap)
        self.reached_count, self.sink, self.shortest = 0, -1, limit
        self.searches += not self.solved
        self.row_distance[source] = 0
        self.scan_near(source)
        while self.heap.size > 0 and self.heap.keys[0] < self.shortest:
            key = self.heap.keys[0]
            item = pop(self.heap)
            if item < self.n:
                self.row_distance[self.pred[item]] = key
                self.scan_near(self.pred[item])
                continue
            self.scan_rest(item - self.n)
            if self.work >= next_look:
                next_look = self.work + 10 * WORK_PER_LOOK
                if self.search.must_stop():
                    return False
        return self.sink >= 0

    cdef void scan_near(self, node_t row) noexcept nogil:
        cdef cost_t base = self.row_distance[row] - self.row_price[row]
        cdef node_t first = row * self.width, slot, column
        for slot in range(first, first + self.width):
            if base + self.floor[slot] >= self.shortest:
                break
            column = self.near[slot]
            relax(self, row, column, base + self.near_cost[slot] - self.column_price[column])
        else:
            base += self.floor[first + self.width - 1]
            push(self.heap, self.n + row, max(base, self.row_distance[row]))
        self.work += 8 + slot - first
        self.list_scans += 1

    cdef void scan_rest(self, node_t row) noexcept nogil:
        self.row_scans += 1
        if not self.solved and self.renewed[row] != self.searches:
            self.renewed[row] = self.searches
            self.renew(row)
            self.scan_near(row)
            return
        cdef cost_t base = self.row_distance[row] - self.row_price[row]
        cdef cost_t limit = self.shortest - base
        cdef cost_t* values = &self.row_values[0]
        cdef node_t column
        priced_row(self.matrix, row, 0, &self.column_price[0], &self.row_values[0])
        if self.reached_count * 2 > self.n:  # then few arcs shorten a path, and otherwise few are in reach
            subtract_wide(&self.row_values[0], 0, &self.distance[0], &self.excess[0], self.n)
            values, limit = &self.excess[0], -base
        column = find_below(values, 0, self.n, limit)
        while column < self.n:
            if column != row:
                relax(self, row, column, base + self.row_values[column])
            column = find_below(values, column + 1, self.n, limit)
        self.work += self.n // 2

    cdef bint find_path_densely(self, node_t source) noexcept nogil:
        """As find_path with no limit and no constraints, by whole rows. A free column wins a tie."""
        cdef node_t n = self.n, row = source, column = source, k
        self.distance[:] = UNREACHABLE
        self.closed[:] = 0
        self.reached_count, self.shortest = 0, 0
        while self.reached_count & 127 < 127 or not self.search.must_stop():
            priced_row(self.matrix, row, 0, &self.column_price[0], &self.row_values[0])
            self.row_values[row] = UNREACHABLE + self.row_price[row] - self.shortest
            self.shortest = relax_row(
                &self.row_values[0], self.shortest - self.row_price[row], row,
                &self.closed[0], &self.distance[0], &self.via[0], &self.excess[0], n,
            )
            self.work += n // 4
            for k in range(self.free_count):
                if self.distance[self.free[k]] == self.shortest:
                    self.sink = self.free[k]
                    return True
            column = find_below(&self.excess[0], column, n, self.shortest + 1)
            if column == n:
                column = find_below(&self.excess[0], 0, n, self.shortest + 1)
            self.closed[column], self.reached[self.reached_count] = UNREACHABLE, column
            self.reached_count += 1
            row = self.pred[column]
        return False

    cdef void augment(self, node_t source) noexcept nogil:
        """Take the path that find_path found."""
        cdef node_t k, column, row
        cdef cost_t slack
        for k in range(self.reached_count):
            column = self.reached[k]
            slack = self.shortest - self.distance[column]
            if slack > 0:
                self.column_price[column] -= slack
                self.row_price[self.pred[column]] += slack
        self.row_price[source] += self.shortest
        self.cost += self.shortest
        column = self.sink
        while column >= 0:
            row = <node_t>self.via[column]
            self.pred[column] = row
            self.succ[row], column = column, self.succ[row]


cdef inline void relax(Assignment self, node_t row, node_t column, cost_t distance) noexcept nogil:
    if distance >= min(self.distance[column], self.shortest) or self.locked[column]:
        return
    cdef node_t ban = self.first_ban[row]
    while ban >= 0:
        if self.ban_head[ban] == column:
            return
        ban = self.next_ban[ban]
    if self.distance[column] == UNREACHABLE:
        self.reached[self.reached_count] = column
        self.reached_count += 1
    self.distance[column], self.via[column] = distance, row
    if self.pred[column] < 0:
        self.sink, self.shortest = column, distance
    else:
        push(self.heap, column, distance)
