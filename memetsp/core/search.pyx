"""What every algorithm shares in one solve: the best tour and the lower bound."""

cimport cython
from libc.string cimport memcpy

from memetsp.core.matrix cimport arc_cost
from memetsp.core.stopping cimport TARGET
from memetsp.core.types cimport UNREACHABLE


@cython.final
cdef class Search(StoppingCriterion):
    """`costs` is a C-contiguous square of int32 or int64, with n * |cost| <= 2^58 off the diagonal.

    The search holds a valid tour and a valid bound from the start.
    """

    def __init__(
        self, costs, *, seed=0, threads=1, time_limit=None, cpu_clock=False, spent=0.0,
        max_iterations=None, target=None, on_progress=None,
    ):
        StoppingCriterion.__init__(
            self, seed=seed, time_limit=time_limit, cpu_clock=cpu_clock, spent=spent,
            max_iterations=max_iterations, on_progress=on_progress,
        )
        self.costs = costs
        self.matrix = Matrix(costs)
        self.arena = Arena()
        self.n = self.matrix.n
        self.threads = threads
        self.target = -UNREACHABLE if target is None else max(-UNREACHABLE, min(target, UNREACHABLE))
        self.phase = "setup"
        self.improvements = []
        self.best_cost, self.lower_bound = UNREACHABLE, -(<cost_t>1 << 58)
        self.best_succ = self.arena.nodes(self.n)

        cdef node_t[::1] in_order = self.arena.nodes(self.n)
        cdef node_t v
        for v in range(self.n):
            in_order[v] = v + 1
        in_order[self.n - 1] = 0
        self.record(&in_order[0], price(self.matrix, &in_order[0]))
        if self.n <= 2:
            self.bound(self.best_cost)
        self.count(0)  # a limit of no iterations is reached at once

    cdef bint record(self, const node_t* succ, cost_t cost) noexcept nogil:
        """Keep the tour if it is the best so far."""
        assert cost == price(self.matrix, succ)
        if cost >= self.best_cost:
            return False
        memcpy(&self.best_succ[0], succ, self.n * sizeof(node_t))
        self.best_cost = cost
        if self.waiting == MOST_WAITING:
            with gil:
                self.flush()
        self.waiting_seconds[self.waiting], self.waiting_costs[self.waiting] = self.elapsed(), cost
        self.waiting += 1
        self.bound(self.lower_bound)
        if cost <= self.target:
            self.halt(TARGET)
        return True

    cdef void bound(self, cost_t value) noexcept nogil:
        """No tour costs less than `value`. It is not clamped, so a wrong one shows and proves nothing."""
        self.lower_bound = max(self.lower_bound, value)
        assert self.lower_bound <= self.best_cost
        if self.lower_bound == self.best_cost:
            self.halt_as_optimal()

    cdef void flush(self) noexcept:
        cdef int k
        for k in range(self.waiting):
            self.improvements.append((self.waiting_seconds[k], self.waiting_costs[k]))
        self.waiting = 0

    @property
    def history(self):
        """(seconds, cost) of each best tour so far."""
        self.flush()
        return self.improvements

    def best_tour(self):
        return order_of(&self.best_succ[0], self.n)

    def reversed_cost(self):
        """What the best tour costs the other way round."""
        cdef cost_t total = 0
        cdef node_t v
        for v in range(self.n if self.n > 1 else 0):
            total += arc_cost(self.matrix, self.best_succ[v], v)
        return total

    def offer(self, tour):
        """Price the tour, and keep it if it is the best so far."""
        cdef node_t[::1] succ = successors_of(self, tour)
        return self.record(&succ[0], price(self.matrix, &succ[0]))

    def raise_bound(self, bound):
        if bound > self.best_cost:
            raise AssertionError(f"the bound {bound} exceeds a tour's cost, {self.best_cost}")
        self.bound(max(self.lower_bound, bound))

    def aside(self, costs=None, seed=0):
        """A search that stops when this one does but keeps its own tour and bound, for another thread.

        It may have other costs.
        """
        cdef Search other = Search(self.costs if costs is None else costs, seed=seed)
        other.parent = self
        return other


cdef list order_of(const node_t* succ, node_t n):
    cdef list order = [0]
    cdef node_t v = 0
    for _ in range(n - 1):
        v = succ[v]
        order.append(v)
    return order


cdef node_t[::1] successors_of(Search search, object order):
    cdef node_t[::1] succ = search.arena.nodes_of(search.n, -1)
    cdef Py_ssize_t tail = order[search.n - 1] if len(order) == search.n else -1, head
    for head in order:
        if not 0 <= tail < search.n or succ[tail] >= 0:
            break
        succ[tail] = head
        tail = head
    else:
        if len(order) == search.n:
            return succ
    raise ValueError("a tour must hold each vertex once")


cdef cost_t price(Matrix matrix, const node_t* succ) noexcept nogil:
    cdef cost_t total = 0
    cdef node_t v
    if matrix.n > 1:
        for v in range(matrix.n):
            total += arc_cost(matrix, v, succ[v])
    return total
