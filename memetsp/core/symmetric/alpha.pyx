"""The minimum 1-tree on the whole matrix, and each vertex's alpha-nearest edges (Helsgaun 2000).

A 1-tree is a spanning tree of the vertices from 1 on, with two edges at vertex 0. An edge weighs its length
less the prices of its ends, and its alpha is what the minimum 1-tree would gain if it had to hold that edge.
"""

from libc.math cimport pow

import numpy as np

from memetsp.core.matrix cimport Matrix, find_below, priced_row, relax_row
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.shortlist cimport least_of_every, shortlist
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef cost_t FAR = UNREACHABLE // 4  # above every weight

cdef enum:
    LEAST_STRIDE = 8


def alpha_nearest(Search search, Matrix matrix, int shift, const cost_t[::1] price, node_t width):
    """A lower bound, each vertex's nearest ends, and a remote one. None if the search stopped first.

    The prices and the bound count in units of 2^-shift.
    """
    cdef node_t n = matrix.n, k, v
    cdef node_t[::1] order = search.arena.nodes(n)
    cdef cost_t[::1] key = search.arena.costs(n), ordered_price = search.arena.costs(n)
    cdef cost_t[::1] row = search.arena.costs(n), discount = search.arena.costs(n)
    cdef cost_t[::1] alphas = search.arena.costs(width)
    cdef node_t[:, ::1] nearest = np.empty((n, width), np.int32)
    if not grow_tree(search, matrix, shift, price, order, key):
        return None
    cdef cost_t bound, second
    cdef node_t[::1] remote = np.empty(n, np.int32)
    cdef Rng rng = stream(search.next_seed(), 0)
    with nogil:
        priced_row(matrix, 0, shift, &price[0], &row[0])
        shortlist(&row[0], n, 0, width, &nearest[0, 0], &alphas[0])
        remote[0] = remote_end(&row[0], n, &rng)
        bound, second = alphas[0] + alphas[1], alphas[1]
        for k in range(1, n):
            ordered_price[k] = price[order[k]]
            bound += key[k] + 2 * ordered_price[k]
        for k in range(1, n):
            if k & 63 == 63 and search.must_stop():
                break
            v = order[k]
            discount[0], discount[v] = second, 0
            spread(&order[0], &key[0], &ordered_price[0], n, k, &discount[0])
            priced_row(matrix, v, shift, &discount[0], &row[0])
            shortlist(&row[0], n, v, width, &nearest[v, 0], &alphas[0])
            remote[v] = remote_end(&row[0], n, &rng)
    return None if search.finished() else (bound, np.asarray(nearest), np.asarray(remote))


cdef bint grow_tree(
    Search search, Matrix matrix, int shift, const cost_t[::1] price, node_t[::1] order, cost_t[::1] key
):
    """Prim's algorithm: from place 1 on, write each vertex and the weight of the edge that brought it in."""
    cdef node_t n = matrix.n, v = 1, k
    cdef cost_t[::1] row = search.arena.costs(n), via = search.arena.costs(n), keys = search.arena.costs(n)
    cdef cost_t[::1] closed = search.arena.costs_of(n, 0), distance = search.arena.costs_of(n, 3 * FAR)
    cdef cost_t least = FAR
    with nogil:
        closed[0] = UNREACHABLE
        for k in range(1, n):
            if k & 63 == 63 and search.must_stop():
                return False
            order[k], key[k], closed[v] = v, least - FAR, UNREACHABLE
            if k + 1 < n:
                priced_row(matrix, v, shift, &price[0], &row[0])
                least = relax_row(&row[0], FAR - price[v], v, &closed[0], &distance[0], &via[0], &keys[0], n)
                v = find_below(&keys[0], 0, n, least + 1)
    return True


cdef inline void spread(
    const node_t* order, const cost_t* key, const cost_t* price, node_t n, node_t place, cost_t* discount
) noexcept nogil:
    """For each other vertex: its price, plus the heaviest edge on the tree's path from this place to it.

    In Prim's order, that edge is the largest key between the two.
    """
    cdef cost_t heaviest = -FAR
    cdef node_t at
    for at in range(place + 1, n):
        heaviest = max(heaviest, key[at])
        discount[order[at]] = heaviest + price[at]
    heaviest = -FAR
    for at in range(place - 1, 0, -1):
        heaviest = max(heaviest, key[at + 1])
        discount[order[at]] = heaviest + price[at]


cdef inline node_t remote_end(const cost_t* row, node_t n, Rng* rng) noexcept nogil:
    """The row's best among every so many, so that edges of all lengths come up.

    A vertex's nearest edges may all stay in its cluster, whose prices then run off.
    """
    cdef node_t stride = <node_t>(LEAST_STRIDE * pow(n / (4.0 * LEAST_STRIDE), below(rng, 256) / 256.0))
    stride = min(stride, n // 2)
    return least_of_every(row, n, below(rng, stride), stride)
