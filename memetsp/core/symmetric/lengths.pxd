# A symmetric matrix as the inner loops read it. They take a copy, which the compiler keeps in registers.

from libc.stdint cimport int32_t, int64_t, uint16_t

from memetsp.core.matrix cimport Matrix
from memetsp.core.types cimport cost_t

ctypedef uint16_t short_t  # a vertex or a position, where many tours must fit in the cache

ctypedef struct Lengths:
    const void* cells
    size_t n
    bint is_wide


cdef inline Lengths lengths_of(Matrix matrix) noexcept nogil:
    if matrix.is_wide:
        return Lengths(&matrix.wide[0, 0], matrix.n, True)
    return Lengths(&matrix.narrow[0, 0], matrix.n, False)


cdef inline cost_t length(Lengths lengths, size_t u, size_t v) noexcept nogil:
    assert u < lengths.n and v < lengths.n
    if lengths.is_wide:
        return (<const int64_t*>lengths.cells)[u * lengths.n + v]
    return (<const int32_t*>lengths.cells)[u * lengths.n + v]
