"""Sparse integer constraints on a list of arcs."""

import numpy as np

cimport cython
from libc.math cimport sqrt

UNLIMITED = NO_LIMIT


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
        self.shift = None

    def __len__(self):
        return self.arcs.shape[0]

    @property
    def is_zero_half(self):
        return self.shift is not None

    def branch(self, int lower, int upper):
        """The same sum between other limits."""
        return Row(self.arcs, self.weights, lower, upper, None, True)

    def renumbered(self, const int[::1] position):
        """This row on a shorter list, in which arc a stands at position[a], or nowhere if that is -1."""
        _, arcs, weights = assemble([self], position)
        weights = weights.astype(np.int8)
        cdef Row row = Row(arcs, weights, self.lower, self.upper, self.members, self.is_branch)
        row.shift, row.is_symmetric = self.shift, self.is_symmetric
        return row

    cpdef double violation(self, const double[::1] x):
        """How far x lies outside the limits; negative inside them."""
        cdef double total = 0
        cdef Py_ssize_t k
        for k in range(self.arcs.shape[0]):
            total += self.weights[k] * x[self.arcs[k]]
        return max(self.lower - total, total - self.upper)

    def depth(self, const double[::1] x, const int[::1] position):
        """About the distance from x to the row, along the arcs whose position is not -1. 0 if x keeps it."""
        cdef double violation = self.violation(x)
        if violation <= 0:
            return 0.0
        cdef Py_ssize_t k, squares = 1
        for k in range(self.arcs.shape[0]):
            if position[self.arcs[k]] >= 0:
                squares += self.weights[k] * self.weights[k]
        return violation / sqrt(squares)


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
