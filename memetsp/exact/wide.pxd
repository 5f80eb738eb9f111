# Signed 128-bit fixed-point numbers in portable C. Every operation but the two conversions is exact.

from libc.math cimport fabs, floor
from libc.stdint cimport int64_t, uint64_t

cdef enum:
    FRACTION_BITS = 30

ctypedef struct Wide:  # two's complement: (high * 2**64 + low) / 2**FRACTION_BITS
    uint64_t high
    uint64_t low


cdef inline bint is_negative(Wide a) noexcept nogil:
    return a.high >> 63


cdef inline bint is_zero(Wide a) noexcept nogil:
    return (a.high | a.low) == 0


cdef inline Wide plus(Wide a, Wide b) noexcept nogil:
    a.low += b.low
    a.high += b.high + (a.low < b.low)
    return a


cdef inline Wide minus(Wide a, Wide b) noexcept nogil:
    a.high -= b.high + (a.low < b.low)
    a.low -= b.low
    return a


cdef inline Wide negated(Wide a) noexcept nogil:
    return minus(from_integer(0), a)


cdef inline Wide times(Wide a, int factor) noexcept nogil:
    cdef uint64_t size = factor if factor >= 0 else -factor
    cdef uint64_t carry = ((a.low >> 32) * size + (((a.low << 32) >> 32) * size >> 32)) >> 32
    a.high = a.high * size + carry
    a.low *= size
    return a if factor >= 0 else negated(a)


cdef inline Wide from_integer(int64_t value) noexcept nogil:
    cdef Wide a
    a.low = <uint64_t>value << FRACTION_BITS
    a.high = <uint64_t>value >> (64 - FRACTION_BITS)
    if value < 0:
        a.high -= <uint64_t>1 << FRACTION_BITS
    return a


cdef inline Wide from_double(double value) noexcept nogil:
    # The nearest number, or zero for one that is not finite or could make a sum overflow.
    cdef double size = fabs(value)
    if not size < <double>(<int64_t>1 << 62):
        return from_integer(0)
    cdef Wide fraction
    fraction.high = 0
    fraction.low = <uint64_t><int64_t>((size - floor(size)) * (1 << FRACTION_BITS) + 0.5)
    cdef Wide a = plus(from_integer(<int64_t>size), fraction)
    return a if value >= 0 else negated(a)


cdef inline double to_double(Wide a) noexcept nogil:
    # The sign is exact and the relative error is below 2**-51.
    cdef double unit = 1.0 / (1 << FRACTION_BITS)
    if is_negative(a):
        a = negated(a)
        unit = -unit
    return (<double><int64_t>a.high * 18446744073709551616.0 + <double>a.low) * unit


cdef inline object to_python(Wide a):
    # In units of 2**-FRACTION_BITS.
    return (<object><int64_t>a.high << 64) + <object>a.low
