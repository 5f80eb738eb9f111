# Sets of small numbers, such as vertices, 64 to a word.

from libc.stdint cimport uint64_t
from libc.string cimport memcmp

from memetsp.core.types cimport node_t

ctypedef uint64_t word_t

cdef extern from * nogil:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int memetsp_lowest_bit(uint64_t word) {
        unsigned long index;
        _BitScanForward64(&index, word);
        return (int)index;
    }
    #else
    #define memetsp_lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit "memetsp_lowest_bit"(word_t word)  # of a word that is not 0


cdef inline int count_bits(word_t word) noexcept nogil:
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline bint has(const word_t* members, node_t vertex) noexcept nogil:
    return (members[vertex >> 6] >> (vertex & 63)) & 1


cdef inline void flip(word_t* members, node_t vertex) noexcept nogil:
    members[vertex >> 6] ^= <word_t>1 << (vertex & 63)


cdef inline bint is_subset(const word_t* part, const word_t* whole, node_t words) noexcept nogil:
    cdef node_t k
    for k in range(words):
        if part[k] & ~whole[k]:
            return False
    return True


cdef inline bint is_same(const word_t* one, const word_t* other, node_t words) noexcept nogil:
    return memcmp(one, other, words * sizeof(word_t)) == 0


cdef inline bint intersect(const word_t* one, const word_t* other, node_t words) noexcept nogil:
    cdef node_t k
    for k in range(words):
        if one[k] & other[k]:
            return True
    return False
