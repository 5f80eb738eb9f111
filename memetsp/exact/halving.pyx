"""Sums of constraints: their odd coefficients on a few arcs, and the cut that halving one gives on all."""

import numpy as np

from libc.stdint cimport INT8_MAX, int64_t, uint64_t

from memetsp.core.bitset cimport count_bits
from memetsp.exact.rows cimport NO_LIMIT, Row

# Cuts of cuts can grow without end. These limits keep every sum of them from overflowing.
cdef enum:
    MOST_SUMMANDS = 64  # sets, and cuts. A vertex's sets also fit one word
    LARGEST_SHIFT = 65536


def odd_coefficients(
    const int[::1] tails,
    const int[::1] heads,
    const int[::1] position,
    const double[::1] values,
    const unsigned char[:, ::1] sets,
    list cuts,
):
    """For each set's subtour constraint and then each cut, what `parity.odd_sums` needs to know of it.

    That is (slacks, odd sides, starts, variables). Variable k goes from tails[k] to heads[k], and has the
    cuts' coefficient of the arc a with position[a] == k. Cuts count as they were before their `shift`.
    """
    cdef int n = sets.shape[1], count = sets.shape[0] + len(cuts), c, k, v, upper, size = 0
    cdef int[::1] odd_sides = np.empty(count, np.intc), starts = np.zeros(count + 1, np.intc)
    cdef int[::1] variables = np.empty(count * len(values) + 1, np.intc)
    cdef int[::1] weights = np.empty(len(values), np.intc)
    cdef double[::1] slacks = np.empty(count)
    cdef const unsigned char* inside
    cdef double total
    cdef Row cut
    for c in range(count):
        if c < sets.shape[0]:
            inside, upper = &sets[c, 0], -1
            for v in range(n):
                upper += inside[v]
            for k in range(values.shape[0]):
                weights[k] = inside[tails[k]] & inside[heads[k]]
        else:
            cut = cuts[c - sets.shape[0]]
            upper = cut.upper
            for v in range(2 * n):
                upper += cut.shift[v]
            for k in range(values.shape[0]):
                weights[k] = cut.shift[tails[k]] + cut.shift[n + heads[k]]
            for k in range(cut.arcs.shape[0]):
                if position[cut.arcs[k]] >= 0:
                    weights[position[cut.arcs[k]]] += cut.weights[k]
        total = 0
        for k in range(values.shape[0]):
            if weights[k]:
                total += weights[k] * values[k]
                variables[size] = k
                size += weights[k] & 1
        slacks[c], odd_sides[c], starts[c + 1] = upper - total, upper & 1, size
    return np.asarray(slacks), np.asarray(odd_sides), np.asarray(starts), np.asarray(variables)[:size]


def zero_half_cut(
    const int[::1] tails,
    const int[::1] heads,
    const int[::1] columns,
    const unsigned char[::1] degrees,
    const unsigned char[:, ::1] sets,
    list cuts,
    bint is_symmetric,
):
    """Half the sum of some constraints, rounded down: valid for every tour, whichever they are.

    They are the out-degree (degrees[v]) and in-degree (degrees[n + v]) equations, earlier zero-half cuts,
    and for each set S, neither empty nor everything, "at most |S| - 1 arcs lie within S". Degree equations
    are then subtracted so as to leave few nonzeros among the arcs in `columns`.
    None if its numbers would be too large for a row.
    """
    if max(sets.shape[0], len(cuts)) > MOST_SUMMANDS:
        raise ValueError("too many constraints for one zero-half cut")
    cdef int n = degrees.shape[0] // 2, v, s, a, k
    cdef int64_t upper = -sets.shape[0]
    cdef int[::1] weights = np.zeros(tails.shape[0], np.intc), times = np.empty(2 * n, np.intc)
    cdef uint64_t[::1] sets_of = np.zeros(n, np.uint64)
    cdef Row cut
    for v in range(2 * n):
        times[v] = degrees[v]
    for cut in cuts:
        upper += cut.upper
        for k in range(cut.arcs.shape[0]):
            weights[cut.arcs[k]] += cut.weights[k]
        for v in range(2 * n):
            times[v] += cut.shift[v]
    for v in range(2 * n):
        upper += times[v]
    for s in range(sets.shape[0]):
        for v in range(n):
            sets_of[v] |= <uint64_t>sets[s, v] << s
            upper += sets[s, v]
    for a in range(tails.shape[0]):
        weights[a] += times[tails[a]] + times[n + heads[a]]
        if sets_of[tails[a]] & sets_of[heads[a]]:
            weights[a] += count_bits(sets_of[tails[a]] & sets_of[heads[a]])
        weights[a] >>= 1
    cut = sparse_row(tails, heads, weights, upper >> 1, commonest_weights(n, tails, heads, columns, weights))
    if cut is not None:
        cut.is_symmetric = is_symmetric
    return cut


cdef Row sparse_row(
    const int[::1] tails, const int[::1] heads, const int[::1] weights, int64_t upper, const int[::1] shift
):
    """The row less shift[v] times each degree equation, or None if its numbers are too large."""
    found = np.empty(tails.shape[0], np.intc), np.empty(tails.shape[0], np.int8)
    cdef int[::1] arcs = found[0]
    cdef signed char[::1] shifted = found[1]
    cdef int n = shift.shape[0] // 2, a, v, weight, size = 0
    for a in range(tails.shape[0]):
        weight = weights[a] - shift[tails[a]] - shift[n + heads[a]]
        if abs(weight) > INT8_MAX:
            return None
        arcs[size], shifted[size] = a, weight
        size += weight != 0
    for v in range(2 * n):
        if abs(shift[v]) > LARGEST_SHIFT:
            return None
        upper -= shift[v]
    if not -NO_LIMIT < upper < NO_LIMIT:
        return None
    cdef Row row = Row(found[0][:size].copy(), found[1][:size].copy(), -NO_LIMIT, upper)
    row.shift = shift
    return row


cdef int[::1] commonest_weights(
    int n, const int[::1] tails, const int[::1] heads, const int[::1] columns, const int[::1] weights
):
    """For each tail the weight that most of its columns have, and then for each head what most have left."""
    cdef int[::1] leaders = np.zeros(2 * n, np.intc), leads = np.zeros(2 * n, np.intc)
    cdef int k, a
    for k in range(columns.shape[0]):
        a = columns[k]
        vote(&leaders[tails[a]], &leads[tails[a]], weights[a])
    for k in range(columns.shape[0]):
        a = columns[k]
        vote(&leaders[n + heads[a]], &leads[n + heads[a]], weights[a] - leaders[tails[a]])
    return leaders


cdef inline void vote(int* leader, int* lead, int value) noexcept nogil:
    # Boyer and Moore's majority vote.
    if lead[0] == 0:
        leader[0] = value
    lead[0] += 1 if leader[0] == value else -1
