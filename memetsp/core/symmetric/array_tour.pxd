# A tour as an order and its inverse. It has no direction, so a reversal may take the shorter side.

from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.types cimport node_t

ctypedef struct ArrayTour:
    short_t* order
    short_t* position
    node_t n


cdef inline node_t wrapped(node_t at, node_t n) noexcept nogil:
    """A position that may be up to one round too low or too high."""
    return at + (n & -(at < 0)) - (n & -(at >= n))


cdef inline node_t edge_between(ArrayTour tour, node_t u, node_t v) noexcept nogil:
    """Edge p lies between the positions p and p + 1."""
    cdef node_t low = min(tour.position[u], tour.position[v]), high = max(tour.position[u], tour.position[v])
    return low if high - low == 1 else high


cdef inline void reverse(ArrayTour tour, node_t a, node_t b, node_t c, node_t d) noexcept nogil:
    """Reverse the stretch from b to c, which lies between a and d."""
    cdef node_t n = tour.n, low, high, count, run, k, u, v
    if wrapped(tour.position[a] + 1, n) != tour.position[b]:
        a, b, c, d = d, c, b, a
    low, high = tour.position[b], tour.position[c]
    count = wrapped(high - low, n) + 1
    if 2 * count > n:
        low, high, count = tour.position[d], tour.position[a], n - count
    count >>= 1
    while count:
        run = min(count, n - low, high + 1)  # so far neither side wraps around
        for k in range(run):
            u, v = tour.order[low + k], tour.order[high - k]
            tour.order[low + k], tour.order[high - k] = v, u
            tour.position[v], tour.position[u] = low + k, high - k
        count, low, high = count - run, wrapped(low + run, n), wrapped(high - run, n)
