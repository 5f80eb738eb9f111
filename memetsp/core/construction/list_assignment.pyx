"""A tour from the assignment on each vertex's cheapest arcs, patched. It reads a matrix once, where it lies.

It suits random costs, where short lists hold the best arcs and nearest neighbours are several times too dear.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport node_t

import numpy as np

ctypedef fused number:
    int32_t
    int64_t
    float
    double

cdef enum:
    WIDTH = 12  # of a list
    BIDS_PER_VERTEX = 200  # at most, for one increment
    SHORT_CYCLE = 32  # its few listed arcs would seldom have a cheap partner, so all arcs are tried


def patched_list_assignment(const number[:, :] costs, StoppingCriterion stopping, rows, columns):
    """An order from vertex 0, or None if it had to stop. The last two are `nearest_neighbour`'s `ends`."""
    if abs(costs.strides[0]) < abs(costs.strides[1]):  # columns are then far quicker to read than rows
        order = patched_list_assignment(np.asarray(costs).T, stopping, columns, rows)
        return order and [0, *order[:0:-1]]
    cdef node_t n = len(rows), vertex = 0
    cdef Arcs arcs = Arcs(rows, columns)
    if not fill(arcs, costs, stopping):
        return None
    arcs.assign()
    patch(arcs, costs)
    order = []
    for _ in range(n):
        order.append(vertex)
        vertex = arcs.succ[vertex]
    return order


@cython.final
cdef class Arcs:
    """The lists, cheapest first and filled up with infinite costs, and the arcs that are chosen."""

    cdef node_t n
    cdef node_t[::1] rows, columns, succ, pred
    cdef node_t[:, ::1] heads
    cdef double[:, ::1] listed

    def __init__(self, rows, columns):
        self.n, self.rows, self.columns = len(rows), np.array(rows, np.int32), np.array(columns, np.int32)
        self.heads, self.listed = np.zeros((self.n, WIDTH), np.int32), np.full((self.n, WIDTH), np.inf)
        self.succ, self.pred = np.full((2, self.n), -1, np.int32)

    cdef assign(self):
        """By Bertsekas's auction. Vertices that find their lists too dear are then paired as they come."""
        listed = np.asarray(self.listed)
        spans = np.ptp(listed[np.isfinite(listed[:, WIDTH - 1])], axis=1)
        cdef double span = (np.median(spans) if len(spans) else 0) or 1
        self.bid(np.zeros(self.n), span / 200, 20 * span)
        succ, pred = np.asarray(self.succ), np.asarray(self.pred)
        tails, heads = np.flatnonzero(succ < 0), np.flatnonzero(pred < 0)
        succ[tails], pred[heads] = heads, tails

    cdef void bid(self, double[::1] price, double increment, double patience) noexcept:
        cdef node_t first, tail, head, k
        cdef int64_t bids_left = <int64_t>BIDS_PER_VERTEX * self.n
        cdef double least, second, value
        for first in range(self.n):
            tail = first
            while tail >= 0 and bids_left > 0:
                head, bids_left = -1, bids_left - 1
                least = second = self.listed[tail, 0] + patience
                for k in range(WIDTH):
                    value = self.listed[tail, k] + price[self.heads[tail, k]]
                    if value < least:
                        head, least, second = self.heads[tail, k], value, least
                    elif value < second:
                        second = value
                if head < 0:
                    break
                price[head] += second - least + increment
                self.succ[tail] = head
                self.pred[head], tail = tail, self.pred[head]
                if tail >= 0:
                    self.succ[tail] = -1


cdef inline double cost_of(Arcs arcs, const number[:, :] costs, node_t tail, node_t head) noexcept:
    cdef node_t row = arcs.rows[tail], column = arcs.columns[head]
    if tail == head:
        return 0  # a cycle that is yet to be patched
    return 0 if row >= costs.shape[0] or column >= costs.shape[0] else <double>costs[row, column]


cdef bint fill(Arcs arcs, const number[:, :] costs, StoppingCriterion stopping) noexcept:
    """Each row is read from its own vertex on, so that ties do not give all rows the same list."""
    cdef node_t n = arcs.n, tail, head
    cdef const node_t* columns = &arcs.columns[0]
    cdef node_t row, first = columns[0] >= costs.shape[0], begin, end, part
    cdef double dearest
    for tail in range(n):
        if tail & 15 == 0 and stopping.must_stop():
            return False
        if (row := arcs.rows[tail]) >= costs.shape[0]:
            continue
        dearest = INFINITY
        for part in range(2):
            begin, end = first if part else tail + 1, tail if part else n
            for head in range(begin, end):
                if costs[row, columns[head]] < dearest:
                    dearest = enlist(arcs, tail, head, costs[row, columns[head]])
    return True


cdef double enlist(Arcs arcs, node_t tail, node_t head, double cost) noexcept:
    """Returns the cost of the list's last arc."""
    cdef node_t k = WIDTH - 1
    while k > 0 and arcs.listed[tail, k - 1] > cost:
        arcs.heads[tail, k], arcs.listed[tail, k] = arcs.heads[tail, k - 1], arcs.listed[tail, k - 1]
        k -= 1
    arcs.heads[tail, k], arcs.listed[tail, k] = head, cost
    return arcs.listed[tail, WIDTH - 1]


cdef patch(Arcs arcs, const number[:, :] costs):
    """Join each cycle, longest first, to the one that grows, by the cheapest exchange of two successors."""
    cdef node_t n = arcs.n, tail, head, other, k, best_tail, best_head
    cdef unsigned char[::1] is_joined = np.zeros(n, np.uint8)
    cdef double added, least
    cdef bint is_short
    cycles = sorted(list_cycles(arcs.succ), key=len, reverse=True)
    for index, cycle in enumerate(cycles):
        least, best_tail, best_head, is_short = INFINITY, cycle[0], cycles[0][0], len(cycle) <= SHORT_CYCLE
        is_short &= index < SHORT_CYCLE
        for tail in cycle if index else ():
            for k in range(n if is_short else WIDTH):
                head = k if is_short else arcs.heads[tail, k]
                if is_joined[head]:
                    other = arcs.pred[head]
                    added = cost_of(arcs, costs, tail, head) - cost_of(arcs, costs, tail, arcs.succ[tail])
                    added += cost_of(arcs, costs, other, arcs.succ[tail]) - cost_of(arcs, costs, other, head)
                    if added < least:
                        least, best_tail, best_head = added, tail, head
        if index:
            other, head = arcs.pred[best_head], arcs.succ[best_tail]
            arcs.succ[best_tail], arcs.pred[best_head] = best_head, best_tail
            arcs.succ[other], arcs.pred[head] = head, other
        for tail in cycle:
            is_joined[tail] = True


cdef list list_cycles(const node_t[::1] succ):
    cdef unsigned char[::1] is_seen = np.zeros(len(succ), np.uint8)
    cdef node_t first, vertex
    cycles = []
    for first in range(len(succ)):
        if not is_seen[first]:
            cycles.append([])
            vertex = first
            while not is_seen[vertex]:
                cycles[len(cycles) - 1].append(vertex)
                is_seen[vertex], vertex = True, succ[vertex]
    return cycles
