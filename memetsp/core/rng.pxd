# SplitMix64. A stream is named by numbers, so a piece of work draws the same values on any thread.

from libc.stdint cimport uint64_t

from memetsp.core.types cimport node_t

ctypedef struct Rng:
    uint64_t state


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline Rng stream(uint64_t seed, uint64_t number) noexcept nogil:
    cdef Rng rng
    rng.state = scramble(scramble(seed + 0x9E3779B97F4A7C15ULL) + number)
    return rng


cdef inline uint64_t draw(Rng* rng) noexcept nogil:
    rng.state += 0x9E3779B97F4A7C15ULL
    return scramble(rng.state)


cdef inline node_t below(Rng* rng, node_t count) noexcept nogil:
    return <node_t>(((draw(rng) >> 32) * <uint64_t>count) >> 32)


cdef inline bint chance(Rng* rng, double probability) noexcept nogil:
    return (draw(rng) >> 11) < probability * 9007199254740992.0
