"""Branch and bound on the assignment relaxation. Zhang's heuristic dives by the same steps.

A node's cycle with the fewest free arcs a1..ak gives k children. Child i bans ai and locks a1..a(i-1),
and costs one augmenting path from its parent's prices.
"""

cimport cython

from memetsp.core.sorting cimport sort_by_key
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    MAX_DEPTH = 500  # of the whole tree, which recurses
    WIDTH = 16  # of the assignment's lists, which are not renewed while branching
    STACK_ROOM = 16  # for each vertex: free arcs of the open nodes,
    TRAIL_ROOM = 48  # and saved changes. A search that needs more gives up.
    SLOW_PATHS = 500  # above so many vertices, the clock is read before each path search


@cython.final
cdef class BranchAndBound:
    def __init__(self, Patching patching):
        cdef Search search = patching.search
        cdef node_t n = search.n, stack = STACK_ROOM * n, trail = TRAIL_ROOM * n, row
        self.search, self.patching, self.assignment, self.n = search, patching, patching.assignment, n
        self.seen = search.arena.nodes(n)
        self.assignment.make_lists(WIDTH)
        with nogil:
            for row in range(n):
                if row & 63 == 63 and search.must_stop():
                    break
                self.assignment.renew(row)
        self.assignment.ban_head, self.assignment.next_ban = (
            search.arena.nodes(4 * n + MAX_DEPTH), search.arena.nodes(4 * n + MAX_DEPTH)
        )
        self.tails, self.ranking = search.arena.nodes(stack), search.arena.nodes(stack)
        self.child_cost = search.arena.costs(stack)
        self.saved_row, self.saved_succ = search.arena.nodes(trail), search.arena.nodes(trail)
        self.saved_row_price, self.saved_column_price = search.arena.costs(trail), search.arena.costs(trail)

    def exhaust(self, int64_t work, cost_t ceiling):
        """Search the nodes below the ceiling depth first, for about so much work.

        If that was enough, the bound rises to the ceiling or the best tour's cost, and the result is True.
        """
        cdef bint complete
        self.work_limit, self.ceiling = self.assignment.work + work, ceiling
        with nogil:
            complete = self.explore(0, 0)
        if complete:
            self.search.bound(min(ceiling, self.search.best_cost))
        return complete

    cdef bint explore(self, node_t first, node_t depth) noexcept nogil:
        """Whether everything below this node was searched. Its part of the stack begins at `first`."""
        cdef node_t count, k, child, tail, head, saved = self.saved
        cdef cost_t cost = self.assignment.cost
        cdef bint complete = True
        if (
            self.assignment.work > self.work_limit or self.search.must_stop() or depth == MAX_DEPTH
            or first + self.n > self.tails.shape[0] or saved + self.n >= self.saved_row.shape[0]
        ):
            return False
        count = self.choose_cycle(first)
        if count < 0:
            self.search.record(&self.assignment.succ[0], cost)
            return True
        self.rank_children(first, count, min(self.ceiling, self.search.best_cost))
        for k in range(count):
            child = self.ranking[first + k]
            if self.child_cost[first + child] >= min(self.ceiling, self.search.best_cost) or not complete:
                break
            tail = self.tails[first + child]
            head = self.assignment.succ[tail]
            self.lock(first, child, True)
            if self.reroute(tail, self.child_cost[first + child] + 1):
                self.save_reached(tail, head)
                self.assignment.augment(tail)
                complete = self.explore(first + count, depth + 1)
                self.restore(saved, cost)
            self.lift_ban(tail)
            self.lock(first, child, False)
        return complete and not self.search.reason()  # a stop cuts path searches short

    cdef node_t choose_cycle(self, node_t first) noexcept nogil:
        """Stack the free arcs of the cycle that has the fewest, and count them: -1 if it is a tour."""
        cdef node_t start, v, free, fewest = self.n + 1, chosen = 0, cycles = 0
        self.seen[:] = 0
        for start in range(self.n):
            if self.seen[start]:
                continue
            v, free = start, 0
            while not self.seen[v]:
                self.seen[v] = 1
                free += 1 - self.assignment.locked[v]
                v = self.assignment.succ[v]
            cycles += 1
            if free < fewest:
                fewest, chosen = free, start
        self.assignment.work += self.n
        if cycles == 1:
            return -1
        v, free = chosen, 0
        while free < fewest:
            if not self.assignment.locked[self.assignment.succ[v]]:
                self.tails[first + free] = v
                free += 1
            v = self.assignment.succ[v]
        return fewest

    cdef void rank_children(self, node_t first, node_t count, cost_t limit) noexcept nogil:
        cdef node_t child, tail, head
        for child in range(count):
            tail = self.tails[first + child]
            head = self.assignment.succ[tail]
            self.ranking[first + child], self.child_cost[first + child] = child, UNREACHABLE
            if self.reroute(tail, limit):
                self.child_cost[first + child] = self.assignment.cost + self.assignment.shortest
                self.assignment.succ[tail], self.assignment.pred[head] = head, tail
            self.lift_ban(tail)
            self.assignment.locked[head] = 1
        self.lock(first, count, False)
        sort_by_key(&self.ranking[first], count, &self.child_cost[first])

    cdef void lock(self, node_t first, node_t count, bint locked) noexcept nogil:
        cdef node_t k
        for k in range(first, first + count):
            self.assignment.locked[self.assignment.succ[self.tails[k]]] = locked

    cdef bint reroute(self, node_t tail, cost_t limit) noexcept nogil:
        """Ban the arc that leaves `tail`, and look for an assignment below `limit` without it.

        If there is one, the arc stays out of the matching and the path is ready to be taken.
        """
        cdef node_t head = self.assignment.succ[tail], ban = self.ban_count
        self.assignment.ban_head[ban], self.assignment.next_ban[ban] = head, self.assignment.first_ban[tail]
        self.assignment.first_ban[tail] = ban
        self.ban_count += 1
        self.assignment.succ[tail] = self.assignment.pred[head] = -1
        if not (self.n > SLOW_PATHS and self.search.must_stop()):
            if self.assignment.find_path(tail, limit - self.assignment.cost):
                return True
        self.assignment.succ[tail], self.assignment.pred[head] = head, tail
        return False

    cdef void lift_ban(self, node_t tail) noexcept nogil:
        self.ban_count -= 1
        self.assignment.first_ban[tail] = self.assignment.next_ban[self.ban_count]

    cdef void save(self, node_t row, node_t column) noexcept nogil:
        self.saved_row[self.saved], self.saved_succ[self.saved] = row, column
        self.saved_row_price[self.saved] = self.assignment.row_price[row]
        self.saved_column_price[self.saved] = self.assignment.column_price[column]
        self.saved += 1

    cdef void save_reached(self, node_t tail, node_t head) noexcept nogil:
        """Save all that taking the path from `tail` to `head` can change."""
        cdef node_t k, column
        self.save(tail, head)
        for k in range(self.assignment.reached_count):
            column = self.assignment.reached[k]
            if column != head and self.assignment.distance[column] <= self.assignment.shortest:
                self.save(self.assignment.pred[column], column)

    cdef void restore(self, node_t saved, cost_t cost) noexcept nogil:
        cdef node_t row, column
        while self.saved > saved:
            self.saved -= 1
            row, column = self.saved_row[self.saved], self.saved_succ[self.saved]
            self.assignment.succ[row], self.assignment.pred[column] = column, row
            self.assignment.row_price[row] = self.saved_row_price[self.saved]
            self.assignment.column_price[column] = self.saved_column_price[self.saved]
        self.assignment.cost = cost
