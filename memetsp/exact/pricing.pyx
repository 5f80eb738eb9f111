"""Lower bounds and reduced costs from any multipliers, in exact arithmetic.

For multipliers y, a tour x costs y.(Ax) + (c - yA).x. The rows' limits bound the first term and the
negative reduced costs bound the second, so poor multipliers give a weak bound but never a wrong one.

Multipliers come as up to four layers of doubles whose exact sum is meant; in a layer the n out-degree
equations come first, then the n in-degree equations, then the rows. Each is below 2**94 units, which
leaves room for 2**33 terms in a sum. Bounds are Python integers, in units of 1 / UNIT.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from memetsp.exact.rows cimport NO_LIMIT, Row
from memetsp.exact.wide cimport (
    FRACTION_BITS,
    Wide,
    from_double,
    from_integer,
    is_negative,
    is_zero,
    minus,
    plus,
    times,
    to_double,
    to_python,
)

UNIT = 1 << FRACTION_BITS
WIDE = np.dtype([("high", np.uint64), ("low", np.uint64)])


cdef Wide[::1] add_layers(layers):
    cdef Wide[::1] total = np.zeros(len(layers[len(layers) - 1]), WIDE)
    cdef const double[::1] layer
    cdef Py_ssize_t k
    for layer in layers:
        for k in range(layer.shape[0]):
            total[k] = plus(total[k], from_double(layer[k]))
    return total


def price(
    const int[::1] tails,
    const int[::1] heads,
    const int64_t[::1] costs,
    const unsigned char[::1] alive,
    list rows,
    layers,
):
    """A bound on the tours that keep to the living arcs and satisfy the rows, and every arc's reduced cost.

    A layer may stop short, but not the last.
    """
    cdef Wide[::1] y = add_layers(layers), reduced = np.empty(costs.shape[0], WIDE)
    cdef Py_ssize_t n = (y.shape[0] - len(rows)) // 2, a, k, r
    cdef Wide bound = from_integer(0), dual
    cdef Row row
    cdef int limit
    for k in range(2 * n):
        bound = plus(bound, y[k])
    for a in range(costs.shape[0]):
        reduced[a] = minus(from_integer(costs[a]), plus(y[tails[a]], y[n + heads[a]]))
    for r, row in enumerate(rows):
        dual = y[2 * n + r]
        limit = row.upper if is_negative(dual) else row.lower
        if is_zero(dual) or abs(limit) == NO_LIMIT:
            continue
        bound = plus(bound, times(dual, limit))
        for k in range(row.arcs.shape[0]):
            a = row.arcs[k]
            reduced[a] = minus(reduced[a], times(dual, row.weights[k]))
    result = np.empty(costs.shape[0])
    cdef double[::1] rounded = result
    for a in range(costs.shape[0]):
        rounded[a] = to_double(reduced[a])
        if alive[a] and is_negative(reduced[a]):
            bound = plus(bound, reduced[a])
    return to_python(bound), result


@cython.final
cdef class MatrixPricer:
    """Prices the whole matrix, some of its rows at a time, against degree equations and subtour rows."""

    # An arc that leaves a set pays the set's multiplier: it is charged for each set that holds its
    # tail, in y[tail], and refunded for each that holds its head too.
    cdef Wide[::1] y
    cdef Wide[::1] refund
    cdef const unsigned char[:, ::1] inside
    cdef const Py_ssize_t[::1] starts  # set s is members[starts[s]:starts[s + 1]]
    cdef const Py_ssize_t[::1] members
    cdef readonly object bound  # valid once every row of the matrix has been priced, once

    def __init__(self, sets, layers):
        self.y = add_layers(layers)
        self.inside = sets
        self.starts = np.concatenate([[0], np.cumsum(np.count_nonzero(sets, axis=1))]).astype(np.intp)
        cdef Py_ssize_t n = sets.shape[1], s, k
        self.members = np.flatnonzero(sets) % n
        self.refund = np.empty(n, WIDE)
        cdef Wide bound = from_integer(0)
        for k in range(self.y.shape[0]):
            if k >= 2 * n and is_negative(self.y[k]):
                self.y[k] = from_integer(0)
            bound = plus(bound, self.y[k])
        self.bound = to_python(bound)
        for s in range(self.inside.shape[0]):
            for k in range(self.starts[s], self.starts[s + 1]):
                self.y[self.members[k]] = plus(self.y[self.members[k]], self.y[2 * n + s])

    def price(self, const int64_t[:, ::1] block, Py_ssize_t first):
        """The reduced costs of the matrix's rows from `first` on, with infinity on the diagonal."""
        cdef Py_ssize_t n = block.shape[1], tail, head, s, k
        result = np.full((block.shape[0], n), np.inf)
        cdef double[:, ::1] rounded = result
        cdef Wide shortfall = from_integer(0), reduced
        with nogil:
            for tail in range(first, first + block.shape[0]):
                for head in range(n):
                    self.refund[head] = from_integer(0)
                for s in range(self.inside.shape[0]):
                    if self.inside[s, tail] and not is_zero(self.y[2 * n + s]):
                        for k in range(self.starts[s], self.starts[s + 1]):
                            head = self.members[k]
                            self.refund[head] = plus(self.refund[head], self.y[2 * n + s])
                for head in range(n):
                    if head != tail:
                        reduced = plus(from_integer(block[tail - first, head]), self.refund[head])
                        reduced = minus(reduced, plus(self.y[tail], self.y[n + head]))
                        rounded[tail - first, head] = to_double(reduced)
                        if is_negative(reduced):
                            shortfall = plus(shortfall, reduced)
        self.bound += to_python(shortfall)
        return result
