"""Whether a search's costs suit the kernels of this package."""

from memetsp.core.search cimport Search
from memetsp.core.symmetric.lengths cimport Lengths, length, lengths_of
from memetsp.core.types cimport cost_t, node_t

MOST_VERTICES = 2**16 - 1  # they are numbered in 16 bits

cdef enum:
    BAND = 32  # rows that are compared together, so that the columns are read a cache line at a time


def is_symmetric(Search search):
    """False too if the search stopped first."""
    cdef Lengths lengths = lengths_of(search.matrix)
    cdef node_t n = search.n, top = 0, u, v
    cdef cost_t difference = 0
    with nogil:
        while top < n and difference == 0:
            if top and top % (4 * BAND) == 0 and search.must_stop():
                break
            for u in range(top + 1, n):
                for v in range(top, min(top + BAND, u)):
                    difference |= length(lengths, u, v) ^ length(lengths, v, u)
                if difference:
                    break
            top += BAND
    return top >= n and difference == 0
