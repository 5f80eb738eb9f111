"""An order of lots, which prices the moves that cut it into pieces and join them anew."""

cimport cython
from libc.math cimport floor

from memetsp.core.types cimport UNREACHABLE

import numpy as np


@cython.final
cdef class Plan:
    """It keeps the precedences, but may be late."""

    def __init__(self, lots, order):
        """`order` runs from the first lot to the last, and lacks those that are left out."""
        cdef unsigned char[::1] places = np.zeros(len(lots) * sizeof(Place), np.uint8)
        cdef unsigned char[::1] batches = np.zeros(len(lots) * sizeof(Batch), np.uint8)
        self.memory = places, batches
        self.places, self.batches = <Place*>&places[0], <Batch*>&batches[0]
        self.size, self.lots, self.costs, self.times = len(lots), lots.table, lots.costs, lots.times
        self.pairs, self.finish_cost, self.barrier = lots.pairs, lots.jobs.finish_cost, lots.jobs.barrier
        self.counts_legs = lots.jobs.problem.counts_legs
        self.may_wait = (lots.table["earliest"] > self.lots[0].earliest).any()
        self.late_cost = np.maximum(lots.table["late_cost"], 0)
        self.position = np.zeros(self.size, np.int32)
        self.last_batch = np.zeros(lots.jobs.families.count, np.int32)
        is_left_out = np.ones(self.size, bool)
        is_left_out[order] = False
        self.order, self.end = np.r_[order, np.flatnonzero(is_left_out)].astype(np.int32), len(order) - 1
        self.places[0].start = self.lots[0].earliest
        self.places[0].slack = self.places[0].back_slack = -UNREACHABLE
        adopt_order(self, 1)

    cdef bint is_within(self, const Move* move, double allowance) noexcept nogil:
        """Whether the move adds at most so much to `time_cost`."""
        cdef const Place* tail = &self.places[move.dropped]
        if move.dropped:
            allowance += self.late_cost[tail.lot] * max(-tail.slack, 0)
            allowance += self.finish_cost * (tail.wait - (tail - 1).wait)
        tail = &self.places[move.stop[0] - 1]
        cdef cost_t start = tail.start, arrival
        cdef node_t piece, first, last
        for piece in range(1, move.count):
            first, last = move.first[piece], move.stop[piece] - 1
            arrival = start + self.times[tail.lot, self.places[first].lot]
            tail = &self.places[last]
            if not self.may_wait or is_rigid(self, first, last, arrival - self.places[first].start):
                start = tail.start + arrival - self.places[first].start
                allowance -= added_by_shift(self, first, last, start - tail.start)
            else:
                start = arrival
                allowance -= added_by_arrival(self, first, last, &start)
            if allowance + self.time_cost < 0:
                return False
        return allowance >= 0

    cdef bint make(self, const Move* move) noexcept nogil:
        """False if that would break a precedence. The plan then stays as it is."""
        cdef node_t piece, place, lot, pair, count = 0
        for lot in range(self.size):
            self.position[lot] = self.size
        for piece in range(move.count):
            for place in range(move.first[piece], move.stop[piece]):
                lot = self.places[place].lot
                self.order[count], self.position[lot] = lot, count
                count += 1
        for pair in range(self.pairs.shape[0]):
            if self.position[self.pairs[pair, 0]] > self.position[self.pairs[pair, 1]]:
                return False
        self.end = count - 1
        if count < self.size:
            for lot in range(self.size):
                if self.position[lot] == self.size:
                    self.order[count] = lot
                    count += 1
        adopt_order(self, move.stop[0])
        return True

    cdef void price_time(self) noexcept nogil:
        """Call this after a change of `late_cost`."""
        cdef node_t index = self.end
        self.time_cost = self.finish_cost * self.places[index].wait
        while index:
            if self.places[index].slack < 0:
                self.time_cost -= self.late_cost[self.places[index].lot] * self.places[index].slack
                index -= 1
            else:
                index = self.places[index].tighter

    cdef double violation(self) noexcept nogil:
        """The forbidden lateness, plus the number of missing arcs."""
        return self.places[self.end].lateness + floor(self.places[self.end].cost / self.barrier + 0.5)

    cdef double objective(self) noexcept nogil:
        """The problem's own, but for a constant."""
        cdef const Place* end = &self.places[self.end]
        if self.counts_legs:
            return end.cost + end.tardiness
        return self.finish_cost * end.start + end.tardiness - end.prizes


cdef inline bint is_rigid(Plan self, node_t first, node_t last, cost_t shift) noexcept nogil:
    """Whether none of these places waits, before the shift or after it."""
    if self.places[last].wait != self.places[first - 1].wait:
        return False
    while last >= first and (shift < 0 or last > self.end):  # a left-out lot may start too early
        if self.places[last].back_slack + shift < 0:
            return False
        last = self.places[last].back_tighter
    return True


cdef inline cost_t added_lateness(const Place* place, cost_t shift) noexcept nogil:
    return max(shift - place.slack, 0) - max(-place.slack, 0)


cdef inline double added_by_shift(Plan self, node_t first, node_t last, cost_t shift) noexcept nogil:
    """It looks at little more than the lots that are late, before the shift or after it."""
    cdef cost_t enough = max(shift, 0)
    cdef const Place* place
    cdef double added = 0
    while last >= first and shift:
        place = &self.places[last]
        if place.slack < enough:
            added += self.late_cost[place.lot] * added_lateness(place, shift)
            last -= 1
        else:
            last = place.tighter
    return added


cdef inline double added_by_arrival(Plan self, node_t first, node_t last, cost_t* time) noexcept nogil:
    """`time` comes as the arrival at the first place, and goes as the start at the last."""
    cdef cost_t arrival = time[0], start = 0, wait = 0
    cdef const Place* place = &self.places[first]
    cdef double added = 0
    cdef node_t index
    for index in range(first, last + 1):
        place = &self.places[index]
        start = max(arrival, place.start - place.back_slack)
        wait += start - arrival
        if start == place.start:  # and so the rest is as it was
            start = self.places[last].start
            break
        added += self.late_cost[place.lot] * added_lateness(place, start - place.start)
        if index < last:
            arrival = start + place[1].time
    time[0] = start
    return added + self.finish_cost * (wait - place.wait + self.places[first - 1].wait)


cdef void adopt_order(Plan self, node_t changed) noexcept nogil:
    """Fill the places from `order`, which is new from this place on."""
    cdef node_t index
    cdef Place* place
    time_places(self, changed)
    for index in range(self.end + 1, self.size):  # as a piece, such a lot has so far cost nothing
        place = &self.places[index]
        place.lot, place.wait = self.order[index], self.places[self.end].wait
        place.start, place.slack = self.lots[place.lot].latest, 0
        place.back_slack = place.start - self.lots[place.lot].earliest
        place.tighter = place.back_tighter = 0
    find_batches(self)
    self.price_time()


cdef void time_places(Plan self, node_t first) noexcept nogil:
    cdef Place* place
    cdef const Place* before
    cdef const Lot* lot
    cdef cost_t arrival, late
    cdef node_t index, other
    for index in range(first, self.end + 1):
        before, place = &self.places[index - 1], &self.places[index]
        place.lot = self.order[index]
        lot = &self.lots[place.lot]
        place.time = self.times[before.lot, place.lot]
        arrival = before.start + place.time
        place.start = max(arrival, lot.earliest)
        place.slack, place.back_slack = lot.latest - place.start, place.start - lot.earliest
        place.cost = before.cost + self.costs[before.lot, place.lot]
        place.wait, late = before.wait + place.start - arrival, max(-place.slack, 0)
        place.lateness = before.lateness + late * (lot.late_cost < 0)
        place.tardiness = before.tardiness + late * max(lot.late_cost, 0)
        place.prizes = before.prizes + max(lot.prize, 0)
        other = index - 1
        while self.places[other].slack >= place.slack:
            other = self.places[other].tighter
        place.tighter, other = other, index - 1
        while self.may_wait and self.places[other].back_slack >= place.back_slack:
            other = self.places[other].back_tighter
        place.back_tighter = other


cdef void find_batches(Plan self) noexcept nogil:
    cdef node_t index, count = 0, previous
    cdef cost_t family, last_family = 0
    cdef Batch* batch
    cdef const Place* place
    for index in range(1, self.end + 1):
        family = self.lots[self.places[index].lot].family
        self.batches[count + 1].first = index  # kept only if a batch starts here, which saves a branch
        count += (family != last_family) | (index == self.end)
        last_family = family
    self.batch_count = count
    self.last_batch[:] = 0
    for index in range(1, count + 1):
        batch = &self.batches[index]
        place = &self.places[batch.first]
        batch.tail, batch.head, batch.changeover = (place - 1).lot, place.lot, place.cost - (place - 1).cost
        family = self.lots[place.lot].family
        previous, self.last_batch[family] = self.last_batch[family], index
        batch.previous, batch.next = previous, 0
        self.batches[previous].next = index
