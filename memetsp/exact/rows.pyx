"""Sparse integer constraints on a list of arcs."""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from memetsp.exact.bits cimport count_bits

UNLIMITED = NO_LIMIT
MOST_SETS = 62  # in one half cut: with the two kinds of degree row they fill a 64-bit mask


@cython.final
cdef class Row:
    """A constraint: lower <= the weighted sum of some arcs' values <= upper."""

    def __init__(self, arcs, weights, int lower, int upper, members=None, bint is_branch=False):
        self.arcs = arcs
        self.weights = weights
        self.lower = lower
        self.upper = upper
        self.members = members
        self.is_branch = is_branch

    def branch(self, int lower, int upper):
        """The same sum between other limits."""
        return Row(self.arcs, self.weights, lower, upper, None, True)

    def renumbered(self, const int[::1] position):
        """This row on a shorter list, in which arc a stands at position[a], or nowhere if that is -1."""
        _, arcs, weights = assemble([self], position)
        return Row(arcs, weights.astype(np.int8), self.lower, self.upper, self.members, self.is_branch)

    def violation(self, const double[::1] x):
        """How far x lies outside the limits; negative inside them."""
        cdef double total = 0
        cdef Py_ssize_t k
        for k in range(self.arcs.shape[0]):
            total += self.weights[k] * x[self.arcs[k]]
        return max(self.lower - total, total - self.upper)

    def squared_norm(self, const int[::1] position):
        """The sum of the squared weights of the arcs whose position is not -1."""
        cdef Py_ssize_t k, total = 0
        for k in range(self.arcs.shape[0]):
            if position[self.arcs[k]] >= 0:
                total += self.weights[k] * self.weights[k]
        return total


def assemble(list rows, const int[::1] position):
    """The rows as a compressed sparse matrix (starts, columns, values), with arc a in column position[a]."""
    cdef Row row
    cdef Py_ssize_t r, k, size = 0
    for row in rows:
        for k in range(row.arcs.shape[0]):
            size += position[row.arcs[k]] >= 0
    matrix = np.zeros(len(rows) + 1, np.intc), np.empty(size, np.intc), np.empty(size)
    cdef int[::1] starts = matrix[0], columns = matrix[1]
    cdef double[::1] values = matrix[2]
    size = 0
    for r, row in enumerate(rows):
        for k in range(row.arcs.shape[0]):
            if position[row.arcs[k]] >= 0:
                columns[size] = position[row.arcs[k]]
                values[size] = row.weights[k]
                size += 1
        starts[r + 1] = size
    return matrix


def subtour_row(const int[::1] tails, const int[::1] heads, members):
    """A tour leaves the set at least once. The set is neither empty nor everything."""
    cdef const unsigned char[::1] inside = members
    found = np.empty(tails.shape[0], np.intc)
    cdef int[::1] arcs = found
    cdef int a, size = 0
    for a in range(tails.shape[0]):
        arcs[size] = a
        size += inside[tails[a]] > inside[heads[a]]
    return Row(found[:size].copy(), np.ones(size, np.int8), 1, NO_LIMIT, members.copy())


def half_cut(
    const int[::1] tails,
    const int[::1] heads,
    const int[::1] columns,
    const unsigned char[::1] degrees,
    const unsigned char[:, ::1] sets,
):
    """Half the sum of some constraints, rounded down: valid for every tour, whichever they are.

    They are the out-degree (degrees[v]) and in-degree (degrees[n + v]) equations, and for each set S,
    neither empty nor everything, "at most |S| - 1 arcs lie within S". Degree equations are then
    subtracted so as to leave few nonzeros among the arcs in `columns`.
    """
    if sets.shape[0] > MOST_SETS:
        raise ValueError(f"a half cut takes at most {MOST_SETS} sets")
    cdef int n = degrees.shape[0] // 2, v, s, a, weight, size = 0, upper = -sets.shape[0]
    # An arc is in as many of the constraints as its tail's and its head's masks have bits in common.
    cdef uint64_t[::1] as_tail = np.empty(n, np.uint64), as_head = np.empty(n, np.uint64)
    for v in range(n):
        as_tail[v] = 2 | (degrees[v] != 0)
        as_head[v] = 1 | (degrees[n + v] != 0) << 1
        upper += (degrees[v] != 0) + (degrees[n + v] != 0)
    for s in range(sets.shape[0]):
        for v in range(n):
            if sets[s, v]:
                as_tail[v] |= <uint64_t>4 << s
                as_head[v] |= <uint64_t>4 << s
                upper += 1
    upper //= 2

    cdef int[::1] shift = np.zeros(2 * n, np.intc), votes = np.zeros(2 * n, np.intc)
    for s in range(columns.shape[0]):
        a = columns[s]
        weight = count_bits(as_tail[tails[a]] & as_head[heads[a]]) >> 1
        vote(&shift[tails[a]], &votes[tails[a]], weight)
    for s in range(columns.shape[0]):
        a = columns[s]
        weight = count_bits(as_tail[tails[a]] & as_head[heads[a]]) >> 1
        vote(&shift[n + heads[a]], &votes[n + heads[a]], weight - shift[tails[a]])
    for v in range(2 * n):
        upper -= shift[v]

    found = np.empty(tails.shape[0], np.intc), np.empty(tails.shape[0], np.int8)
    cdef int[::1] arcs = found[0]
    cdef signed char[::1] weights = found[1]  # within -64 .. 64
    for a in range(tails.shape[0]):
        weight = count_bits(as_tail[tails[a]] & as_head[heads[a]]) >> 1
        weight -= shift[tails[a]] + shift[n + heads[a]]
        arcs[size] = a
        weights[size] = weight
        size += weight != 0
    return Row(found[0][:size].copy(), found[1][:size].copy(), -NO_LIMIT, upper)


cdef inline void vote(int* leader, int* lead, int value) noexcept nogil:
    # Boyer and Moore's majority vote.
    if lead[0] == 0:
        leader[0] = value
    lead[0] += 1 if leader[0] == value else -1
