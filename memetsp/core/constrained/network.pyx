"""A tightened problem, in the forms that kernels read. Threads share it, and nothing writes to it."""

cimport cython

from memetsp.core.shortlist cimport shortlist
from memetsp.core.types cimport UNREACHABLE

from fractions import Fraction
from math import inf

import numpy as np

NEIGHBOURS = 16  # in a list: more than plain search needs, since rules forbid many of the moves
USUAL_ARCS = 5  # so many of each vertex's cheapest arcs count as good ones
SPARSE = 0.05  # a density below which precedences leave a vertex most places
PAIRED_SHARE = 0.5  # of the vertices have exactly one precedence. By chance, at most 1 in e would
LARGEST_TOTAL = 2**60  # of a tour of barriers, so that sums of a few such fit 64 bits


@cython.final
cdef class Network:
    """Needs four vertices. For exact search, the prices must leave no negative reduced cost."""

    def __init__(self, domains, row_prices, column_prices):
        problem = domains.problem
        self.n, self.arcs = problem.n, domains.arcs
        self.graph = Graph(domains.arcs, domains.order, problem.needs[~problem.required[problem.needs[:, 0]]])
        self.density = 2 * np.count_nonzero(domains.order.before) / ((problem.n - 1) * (problem.n - 2))
        self.is_timed, self.has_penalties = problem.times is not None, problem.has_penalties
        self.counts_legs, self.arc_price = problem.counts_legs, problem.arc_price
        self.finish_price = problem.finish_price if problem.minimize_finish else 0
        self.offset = problem.base_cost + problem.arc_price * (sum(row_prices) + sum(column_prices))

        costs = np.where(problem.arcs, domains.arc_costs - np.c_[row_prices] - np.array(column_prices), 0)
        largest = max(int(costs.max()), -int(costs.min()))
        # Where there is room, one barrier outweighs any difference between two tours without one.
        enough = LARGEST_TOTAL if problem.has_penalties else 2 * problem.n * largest
        self.barrier = max(min(enough, LARGEST_TOTAL // problem.n), largest) + 1
        costs[~problem.arcs] = self.barrier
        self.reduced_cost, self.reduced_into = np.ascontiguousarray(costs), np.ascontiguousarray(costs.T)

        arcs = domains.arcs.copy()
        arcs[0, 0] = False
        near = cheapest(np.where(arcs, costs, self.barrier), min(NEIGHBOURS, problem.n - 1))
        is_arc = np.take_along_axis(arcs, near, axis=1)
        tails, ranks = np.nonzero(is_arc[:, :USUAL_ARCS])
        good = tails, near[tails, ranks]
        self.near, self.near_count = near, is_arc.sum(axis=1, dtype=np.int32)
        self.usual_cost = usual(costs[good])
        self.partner = partners(problem)

        read_windows(self, domains)
        if self.is_timed:
            read_times(self, domains, good)
        read_prizes(self, domains, row_prices, column_prices)
        self.is_paired = (
            np.count_nonzero(np.bincount(problem.pairs.ravel()) == 1) >= PAIRED_SHARE * self.n
            and self.density < SPARSE
            and not (self.has_optional or self.has_steps)
            and (not self.is_timed or is_one_deadline(domains.timetable, self.departure))
            and has_districts(costs, near[:, :USUAL_ARCS])
        )


cdef void read_windows(Network self, domains):
    table = domains.timetable
    ranges = table.first_window[:self.n], table.first_window[1:]
    cdef const cost_t[:, ::1] windows = table.windows
    cdef cost_t[:, ::1] stops = np.column_stack(
        [domains.earliest, domains.latest, table.due, table.late_cost, *ranges]
    )
    self.departure, stops[0, 0] = domains.earliest[0], -UNREACHABLE  # which leaves stops[0] to the return
    self.memory, self.stops = (stops, windows), <const Stop*>&stops[0, 0]
    self.windows = <const Window*>&windows[0, 0] if len(windows) else NULL
    self.time_allowed = domains.latest[0] - domains.earliest[0]
    if not self.has_penalties:
        return
    self.has_windows = (table.earliest > self.departure).any() or (table.latest[1:] < table.latest[0]).any()
    late_costs = np.concatenate([table.late_cost, table.windows[:, 2]])
    self.has_late_costs = (late_costs > 0).any()
    self.has_steps = self.has_late_costs or len(windows)
    self.usual_late_cost = usual(late_costs) if self.has_late_costs else 0


cdef void read_times(Network self, domains, good):
    times, required = domains.times, domains.problem.required
    self.time, self.soonest = np.ascontiguousarray(times), np.ascontiguousarray(domains.soonest)
    self.usual_time = usual(times[good])
    longest = times.max()
    least_time = times.min(axis=0, where=domains.arcs, initial=longest)
    self.least_time, self.total_least_time = least_time * required, least_time[required].sum()
    others = np.flatnonzero(required)[1:]
    self.by_deadline = others[np.argsort(domains.latest[others], kind="stable")].astype(np.int32)
    if self.has_penalties:
        excess = times - least_time
        least_excess = excess.min(axis=1, where=domains.arcs, initial=longest)
        self.duration = least_time + least_excess
        detours = excess[good] - least_excess[good[0]]
        self.usual_detour = usual(detours) if self.counts_legs else self.usual_cost


cdef void read_prizes(Network self, domains, row_prices, column_prices):
    required, prizes = domains.problem.required, domains.problem.prizes
    self.is_required, self.is_possible = required.view(np.uint8), domains.possible.view(np.uint8)
    self.has_optional = self.has_penalties and not required.all()
    self.prize = self.dual = prizes
    self.optional = np.empty(0, np.int32)
    if not self.has_optional:
        return
    self.total_prize, self.dual = prizes.sum(), np.add(row_prices, column_prices) * ~required
    optional = np.flatnonzero(domains.possible & ~required).tolist()
    self.usual_prize = usual(prizes[optional]) if prizes[optional].any() else 0
    if self.is_timed:
        # Exact fractions, since a bound rests on this order.
        optional.sort(key=lambda vertex: duration_per_prize(self, vertex))
    self.optional = np.array(optional, np.int32)


cdef object duration_per_prize(Network self, node_t vertex):
    prize = reduced_prize(self, vertex)
    return Fraction(self.duration[vertex], prize) if prize else inf


cdef object cheapest(costs, width):
    """Ties go to the first head after the tail, so that equal rows get different lists."""
    near = np.empty((len(costs), width), np.int32)
    cdef const cost_t[:, ::1] rows = np.ascontiguousarray(costs)
    cdef node_t[:, ::1] heads = near
    cdef cost_t[::1] values = np.empty(width, np.int64)
    cdef node_t tail, n = len(costs)
    for tail in range(n):
        shortlist(&rows[tail, 0], n, tail, width, &heads[tail, 0], &values[0])
    return near


cdef double usual(values):
    """The mean, with the highest tenth held down so that a few huge values do not set the scale."""
    values = np.sort(values[values > 0])
    return np.minimum(values, values[len(values) * 9 // 10]).mean() if len(values) else 1


cdef bint is_one_deadline(table, departure):
    """Whether all windows are open from the start, and close at much the same time."""
    allowed = table.latest[1:] - departure
    return (table.earliest <= departure).all() and allowed.min() >= 0.9 * allowed.max()


cdef bint has_districts(costs, near):
    """Whether a neighbour's neighbour is far nearer than just any vertex, as on a map."""
    tails, heads = np.arange(len(near)).repeat(near.shape[1]), near[near.ravel(), near.shape[1] - 1]
    tails, heads = tails[tails != heads], heads[tails != heads]
    return 1.5 * np.median(costs[tails, heads]) < np.median(costs[tails, np.roll(heads, len(heads) // 2)])


cdef object partners(problem):
    """Where precedences outnumber the vertices, no single one says much, and none is named."""
    partner = np.zeros(problem.n, np.int32)
    if len(problem.pairs) <= problem.n:
        for first, second in problem.pairs.tolist():
            partner[first], partner[second] = second, first
    return partner
