"""Read-only access to the costs."""

cimport cython

ctypedef fused stored_t:
    int32_t
    int64_t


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


cdef void widen_range(const stored_t* values, Py_ssize_t count, cost_t* low, cost_t* high) noexcept nogil:
    cdef stored_t least = values[0], most = values[0]
    cdef Py_ssize_t k
    for k in range(count):
        least = min(least, values[k])
        most = max(most, values[k])
    low[0] = min(low[0], least)
    high[0] = max(high[0], most)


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
                widen_range(&matrix.wide[row, row + 1], n, &low, &high)
            else:
                widen_range(&matrix.narrow[row, row + 1], n, &low, &high)
    return low, high
