"""A Lagrangian relaxation in which each family chooses its own periods, as in Wagner and Whitin (1958).

Deadlines cut a tour into periods. In each, the tour leads from the family that it carries in to the one that
it carries out, and with shortcuts it enters no family twice. Three rules are priced instead of kept:
that the work up to a deadline fits, that a family is left as often as entered, and that one is carried.
"""

cimport cython
from libc.math cimport INFINITY

from memetsp.core.types cimport node_t

import numpy as np


@cython.final
cdef class LotSizing:
    """Prices and slopes have a row for each period, with columns for the families, carrying and time."""

    cdef node_t families, periods
    cdef const double[:, ::1] costs, times, work
    cdef const unsigned char[:, ::1] is_due
    cdef const double[::1] room
    cdef double[::1] time_price, best  # by period
    cdef double[::1] entry, carry  # by period: what each way of being present costs the family at hand
    cdef node_t[::1] source, since  # by period: the family that it is entered from, and its last presence

    def __init__(self, costs, times, work, is_due, room):
        """costs, times: the least between families. The last row is the start, and the last column the end.
        work, is_due: by period and family, the time of the jobs that are due then, and whether there are any.
        room: the time from the start to the end of each period. The last period has no end.
        """
        self.costs, self.times, self.work, self.is_due, self.room = costs, times, work, is_due, room
        self.periods, self.families = work.shape
        self.time_price, self.best, self.entry, self.carry = np.zeros((4, self.periods + 1))
        self.source, self.since = np.zeros((2, self.periods), np.int32)

    def value(self, const double[:, ::1] prices, double[:, ::1] slopes):
        """A lower bound for any prices, if none of time is negative. `slopes` gets a subgradient."""
        cdef node_t period, family, last = 0, end = self.families, final = self.periods - 1
        cdef double value = 0, used = 0
        slopes[:, :] = 0
        self.time_price[final] = 0
        for period in range(final - 1, -1, -1):
            self.time_price[period] = self.time_price[period + 1] + prices[period, end + 1]
            value -= prices[period, end + 1] * self.room[period]
        for family in range(self.families):
            price_presence(self, prices, family)
            value += choose_periods(self, family) + book_periods(self, family, slopes)
            if self.costs[family, end] + prices[final, family] < self.costs[last, end] + prices[final, last]:
                last = family
        slopes[final, last] += 1
        for period in range(self.periods):
            value += prices[period, end]
            slopes[period, end] += 1
            used += slopes[period, end + 1]
            slopes[period, end + 1] = used - self.room[period] if period < final else 0
        return value + self.costs[last, end] + prices[final, last]


cdef void price_presence(LotSizing self, const double[:, ::1] prices, node_t family) noexcept:
    cdef node_t period, other, start = self.families
    cdef double cost, least
    for period in range(self.periods):
        least = INFINITY
        for other in range(self.families):
            cost = self.costs[other, family] + self.time_price[period] * self.times[other, family]
            if other != family and cost + prices[period, other] < least:
                least, self.source[period] = cost + prices[period, other], other
        self.entry[period] = least - prices[period, family]
        if period:
            cost = prices[period - 1, family]
        else:
            cost = self.costs[start, family] + self.time_price[0] * self.times[start, family]
        self.carry[period] = cost - prices[period, family] - prices[period, start]


cdef double choose_periods(LotSizing self, node_t family) noexcept:
    """The least cost of doing each job in a period of presence. A presence that earns counts as free."""
    cdef node_t last, first
    cdef double work, cost
    for last in range(self.periods):  # best[k] covers the first k periods
        self.best[last + 1], self.since[last] = INFINITY if self.is_due[last, family] else self.best[last], -1
        work = 0
        for first in range(last, -1, -1):
            work += self.work[first, family]
            cost = max(min(self.entry[first], self.carry[first]), 0) + self.time_price[first] * work
            if self.best[first] + cost < self.best[last + 1]:
                self.best[last + 1], self.since[last] = self.best[first] + cost, first
    return self.best[self.periods]


cdef double book_periods(LotSizing self, node_t family, double[:, ::1] slopes) noexcept:
    """Add the choice to the slopes, with each period's own use of time. Returns what presences earn."""
    cdef node_t period, first = self.periods, start = self.families, time = self.families + 1
    cdef double earned = 0
    cdef bint by_entry
    for period in range(self.periods - 1, -1, -1):
        if first > period and self.since[period] >= 0:
            first = self.since[period]
        if first <= period:
            slopes[first, time] += self.work[period, family]
        by_entry = self.entry[period] < self.carry[period]
        if self.entry[period] < 0 or (first == period and by_entry):
            slopes[period, self.source[period]] += 1
            slopes[period, family] -= 1
            slopes[period, time] += self.times[self.source[period], family]
        if self.carry[period] < 0 or (first == period and not by_entry):
            slopes[period, family] -= 1
            slopes[period, start] -= 1
            if period:
                slopes[period - 1, family] += 1
            else:
                slopes[0, time] += self.times[start, family]
        earned += min(self.entry[period], 0) + min(self.carry[period], 0)
    return earned
