cimport cython

from memetsp.core.types cimport node_t

ctypedef struct Link:  # an edge between two components of the forest
    node_t u, v, edge
    float weight


@cython.final
cdef class OneTree:
    cdef node_t n

    # The graph. Its first `special` edges are those at vertex 0.
    cdef node_t count, special
    cdef node_t[:, ::1] ends
    cdef double[::1] lengths

    # The answer: its n edges, and the components by which it grew. Sets 0 .. n - 1 are the single vertices,
    # and the last is the whole tree. A set's parent is the next larger one that holds it, or -1. Its `reach`
    # is the weight of the edge by which it was left, and its `gap` how far that exceeds that of its parts.
    cdef node_t[::1] chosen, parent
    cdef double[::1] reach, gap
    cdef node_t set_count

    # By component of the present round: the weight of its lightest link, with that link's place in the last
    # bits; the component that it joins; and its number in the next round.
    cdef double[::1] best
    cdef node_t[::1] hook, renamed
    cdef Link[::1] links

    cdef double span(self, const double* price) noexcept nogil
