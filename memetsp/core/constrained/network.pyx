"""A tightened problem, in the forms that kernels read. Threads share it, and nothing writes to it."""

cimport cython

from memetsp.core.shortlist cimport shortlist

import numpy as np

NEIGHBOURS = 16  # in a list: more than plain search needs, since rules forbid many of the moves
USUAL_ARCS = 5  # so many of each vertex's lightest arcs count as good ones
LARGEST_TOTAL = 2**60  # of a tour of barriers, so that sums of a few such fit 64 bits


@cython.final
cdef class Network:
    """Needs four vertices. For exact search, the prices must leave no remaining arc a negative weight."""

    def __init__(self, domains, row_prices, column_prices):
        problem = domains.problem
        self.n, self.arcs, self.graph = problem.n, domains.arcs, Graph(domains.arcs, domains.order)
        self.density = 2 * np.count_nonzero(domains.order.before) / ((problem.n - 1) * (problem.n - 2))
        self.is_timed, self.minimize_finish = problem.times is not None, problem.minimize_finish
        self.offset = problem.base_cost + sum(row_prices) + sum(column_prices)

        weight = np.where(problem.arcs, problem.arc_costs - np.c_[row_prices] - np.array(column_prices), 0)
        largest = max(int(weight.max()), -int(weight.min()))
        # Where there is room, one barrier outweighs any difference between two tours without one.
        self.barrier = max(min(2 * problem.n * largest, LARGEST_TOTAL // problem.n), largest) + 1
        weight[~problem.arcs] = self.barrier
        self.weight, self.weight_into = np.ascontiguousarray(weight), np.ascontiguousarray(weight.T)

        near = lightest(np.where(domains.arcs, weight, self.barrier), min(NEIGHBOURS, problem.n - 1))
        good = np.arange(problem.n)[:, None], near[:, :USUAL_ARCS]
        self.near = near
        self.near_count = np.take_along_axis(domains.arcs, near, axis=1).sum(axis=1, dtype=np.int32)
        self.usual_weight = usual(weight[good][domains.arcs[good]])
        self.partner = partners(problem)

        self.earliest, self.latest = domains.earliest, domains.latest
        self.time_allowed = self.latest[0] - self.earliest[0]
        if self.is_timed:
            self.time = np.ascontiguousarray(domains.times)
            self.soonest = np.ascontiguousarray(domains.soonest)
            self.usual_time = usual(domains.times[good][domains.arcs[good]])
            least_time = np.where(domains.arcs, domains.times, domains.times.max()).min(axis=0)
            self.least_time, self.total_least_time = least_time, least_time.sum()
            self.by_deadline = (1 + np.argsort(domains.latest[1:], kind="stable")).astype(np.int32)


cdef object lightest(weight, width):
    """Ties go to the first head after the tail, so that equal rows get different lists."""
    near = np.empty((len(weight), width), np.int32)
    cdef const cost_t[:, ::1] rows = np.ascontiguousarray(weight)
    cdef node_t[:, ::1] heads = near
    cdef cost_t[::1] values = np.empty(width, np.int64)
    cdef node_t tail, n = len(weight)
    for tail in range(n):
        shortlist(&rows[tail, 0], n, tail, width, &heads[tail, 0], &values[0])
    return near


cdef double usual(values):
    """The mean, with the highest tenth held down so that a few huge values do not set the scale."""
    values = np.sort(values[values > 0])
    return np.minimum(values, values[len(values) * 9 // 10]).mean() if len(values) else 1


cdef object partners(problem):
    """Where precedences outnumber the vertices, no single one says much, and none is named."""
    partner = np.zeros(problem.n, np.int32)
    if len(problem.pairs) <= problem.n:
        for first, second in problem.pairs.tolist():
            partner[first], partner[second] = second, first
    return partner
