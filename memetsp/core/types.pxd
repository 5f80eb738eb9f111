from libc.stdint cimport int32_t, int64_t

ctypedef int32_t node_t  # a vertex, a position in a tour, or a small count
ctypedef int64_t cost_t  # the caller keeps n * |cost| within 2^58, so sums of reduced costs fit too

cdef extern from *:
    """
    #define MEMETSP_UNREACHABLE ((int64_t)1 << 62)
    """
    const cost_t UNREACHABLE "MEMETSP_UNREACHABLE"  # above every sum, with room to add one more
