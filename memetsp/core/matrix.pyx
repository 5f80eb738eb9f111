"""Read-only access to the costs."""

cimport cython
from libc.string cimport memcmp

import numpy as np

cdef extern from "extremes.h" nogil:
    void range_narrow(const int32_t* values, int n, cost_t* low, cost_t* high)
    void range_wide(const int64_t* values, int n, cost_t* low, cost_t* high)

ctypedef fused given:
    int32_t
    int64_t
    float
    double

ctypedef fused integer:
    int32_t
    int64_t

SUM_LIMIT = 2**58  # of n * |cost|, which leaves the kernels room for sums and differences of tours


@cython.final
cdef class Matrix:
    def __init__(self, costs):
        self.is_wide = costs.itemsize == 8
        if self.is_wide:
            self.wide = costs
        else:
            self.narrow = costs
        self.n = len(costs)
        if self.n == 0 or costs.shape[1] != self.n:
            raise ValueError("the costs must be a square of at least one row")


def cost_range(costs):
    """The least and the greatest cost off the diagonal: (0, 0) for a single vertex."""
    cdef Matrix matrix = Matrix(costs)
    cdef node_t n = matrix.n, row
    if n == 1:
        return 0, 0
    cdef cost_t low = arc_cost(matrix, 0, 1), high = low
    with nogil:
        for row in range(n - 1):  # n cells lie between one diagonal cell and the next
            if matrix.is_wide:
                range_wide(&matrix.wide[row, row + 1], n, &low, &high)
            else:
                range_narrow(&matrix.narrow[row, row + 1], n, &low, &high)
    return low, high


def finite_range(const integer[:, ::1] bits, integer infinity):
    """Of floats read as integers, off the diagonal: the least, the greatest, and the greatest below infinity.

    The last is right only if none has a sign or is NaN, and is negative if all are infinite.
    """
    cdef node_t n = bits.shape[0], row, k
    cdef integer[::1] finite = np.empty(n, np.int32 if integer is int32_t else np.int64)
    cdef const integer* cells
    cdef int sign = 8 * sizeof(integer) - 1
    cdef cost_t low = bits[0, 1], high = low, unused = 0, highest_finite = -1, row_high
    with nogil:
        for row in range(n - 1):
            cells, row_high = &bits[row, row + 1], -1
            widen_range(cells, n, &low, &row_high)
            high = max(high, row_high)
            if row_high < infinity:
                highest_finite = max(highest_finite, row_high)
                continue
            for k in range(n):  # all ones from infinity on, without a branch
                finite[k] = cells[k] | ((infinity - 1 - (cells[k] & infinity)) >> sign)
            widen_range(&finite[0], n, &unused, &highest_finite)
    return low, high, highest_finite


cdef inline void widen_range(const integer* values, int n, cost_t* low, cost_t* high) noexcept nogil:
    if integer is int32_t:
        range_narrow(values, n, low, high)
    else:
        range_wide(values, n, low, high)


def are_multiples(const double[:, :] costs, double denominator):
    """Whether each is the float nearest to a whole number, below 2^51, over the denominator.

    The cells of a row must be adjacent.
    """
    cdef Py_ssize_t row, column, width = costs.shape[1]
    cdef double[::1] rounded = np.empty(width)
    cdef const double* cells
    cdef double whole = 1.5 * 2.0**52  # a sum with this has no bits left for a fraction
    for row in range(costs.shape[0]):
        cells = &costs[row, 0]
        for column in range(width):  # without a branch or a call, so that the compiler takes several at once
            rounded[column] = (cells[column] * denominator + whole - whole) / denominator
        if memcmp(cells, &rounded[0], width * sizeof(double)):
            return False
    return True


def copy_scaled(
    const given[:, :] costs, const Py_ssize_t[::1] rows, const Py_ssize_t[::1] columns, double factor,
    double offset, integer[:, ::1] out,
):
    """Write these rows and columns. A float counts as `factor` times it plus `offset`, rounded towards 0.

    What lies on the diagonal, or in a row or column beyond the last, counts as 0.
    """
    cdef Py_ssize_t i, j, height = rows.shape[0], width = columns.shape[0]
    with nogil:
        if costs.strides[1] <= costs.strides[0]:
            for i in range(height):
                for j in range(width):
                    out[i, j] = <integer>scaled(costs, rows[i], columns[j], factor, offset)
        else:
            for j in range(width):
                for i in range(height):
                    out[i, j] = <integer>scaled(costs, rows[i], columns[j], factor, offset)


cdef inline int64_t scaled(
    const given[:, :] costs, Py_ssize_t row, Py_ssize_t column, double factor, double offset
) noexcept nogil:
    if row == column or row == costs.shape[0] or column == costs.shape[0]:
        return 0
    if given is float or given is double:
        return <int64_t>(costs[row, column] * factor + offset)
    else:
        return costs[row, column]


def submatrix(costs, const Py_ssize_t[::1] rows, const Py_ssize_t[::1] columns):
    """A copy of these rows and columns. NumPy takes several times as long, and holds the GIL meanwhile."""
    cdef Matrix matrix = Matrix(costs)
    cdef Py_ssize_t row, column
    cdef int32_t[:, ::1] narrow
    cdef int64_t[:, ::1] wide
    chosen = np.empty((len(rows), len(columns)), costs.dtype)
    if matrix.is_wide:
        wide = chosen
    else:
        narrow = chosen
    with nogil:
        for row in range(rows.shape[0]):
            for column in range(columns.shape[0]):
                if matrix.is_wide:
                    wide[row, column] = matrix.wide[rows[row], columns[column]]
                else:
                    narrow[row, column] = matrix.narrow[rows[row], columns[column]]
    return chosen
