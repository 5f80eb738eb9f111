cimport cython
from libc.stdint cimport int32_t, int64_t

from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef extern from "scan.h" nogil:
    void subtract_narrow(const int32_t* row, int shift, const int64_t* price, int64_t* out, int n)
    void subtract_wide(const int64_t* row, int shift, const int64_t* price, int64_t* out, int n)
    int64_t relax_row(
        const int64_t* values, int64_t base, int64_t tail,
        const int64_t* closed, int64_t* distance, int64_t* via, int64_t* keys, int n,
    )
    int find_below(const int64_t* values, int start, int end, int64_t limit)


@cython.final
cdef class Matrix:
    # The caller's own array, in whichever width it came. Its diagonal may hold anything.
    cdef const int32_t[:, ::1] narrow
    cdef const int64_t[:, ::1] wide
    cdef bint is_wide
    cdef node_t n


cdef inline cost_t arc_cost(Matrix matrix, node_t tail, node_t head) noexcept nogil:
    return matrix.wide[tail, head] if matrix.is_wide else matrix.narrow[tail, head]


cdef inline void priced_row(
    Matrix matrix, node_t tail, int shift, const cost_t* price, cost_t* out
) noexcept nogil:
    """out[head] = cost * 2^shift - price[head], and UNREACHABLE on the diagonal. Both hold n numbers."""
    if matrix.is_wide:
        subtract_wide(&matrix.wide[tail, 0], shift, price, out, matrix.n)
    else:
        subtract_narrow(&matrix.narrow[tail, 0], shift, price, out, matrix.n)
    out[tail] = UNREACHABLE
