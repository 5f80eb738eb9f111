"""The paper's two mutations, each one step of random descent.

A short new arc is drawn at random, and the best move that adds it is found. The first such move that
improves the tour is made, or after a few tries the least harmful. A mutation returns the change of cost
that it foresaw. The tour's lists must hold at least two vertices.
"""

from memetsp.core.local_search.three_opt cimport Cut, best_cut
from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.rng cimport below, stream
from memetsp.core.tour cimport link, steps
from memetsp.core.types cimport UNREACHABLE, node_t

cdef enum:
    NEAR = 8  # a new successor is drawn from so many of the nearest; 3 did no better
    DRAWS = 30  # in search of a new arc no longer than the old one: a good tour has few
    TRIES = 4  # moves to choose from; 1 found fewer optima in the same time, and 12 no more

# Exchanging the successors of a and b splits the tour in two cycles, and those of c and d joins them.
ctypedef struct Bridge:
    node_t a, b, c, d
    cost_t change


def mutate(Tour tour, bint bridge, seed):
    cdef Rng rng = stream(seed, 0)
    return bridge_randomly(tour, &rng) if bridge else swap_random_segments(tour, &rng)


cdef cost_t swap_random_segments(Tour tour, Rng* rng) noexcept nogil:
    """3-opt: draw i1 and i3, and take the best i5."""
    cdef node_t i1, i3, best_i1 = 0, best_i3 = 0
    cdef Cut cut, best = Cut(-1, UNREACHABLE)
    for _ in range(TRIES):
        draw_arc(tour, rng, &i1, &i3)
        cut = best_cut(tour, i1, i3)
        if cut.change < best.change:
            best, best_i1, best_i3 = cut, i1, i3
        if best.change < 0:
            break
    tour.swap_segments(best_i1, tour.pred[best_i3], best.i6)
    return best.change


cdef cost_t bridge_randomly(Tour tour, Rng* rng) noexcept nogil:
    """4-opt, the double bridge: draw a and b, and take the best c and d."""
    if tour.n < 4:
        return 0
    cdef node_t tail, head
    cdef Bridge bridge, best = Bridge(0, 0, 0, 0, UNREACHABLE)
    for _ in range(TRIES):
        draw_arc(tour, rng, &tail, &head)
        bridge = best_bridge(tour, tail, tour.pred[head])
        if bridge.change < best.change:
            best = bridge
        if best.change < 0:
            break
    exchange(tour, best.a, best.b)
    exchange(tour, best.c, best.d)
    tour.number()
    return best.change


cdef void draw_arc(Tour tour, Rng* rng, node_t* tail, node_t* head) noexcept nogil:
    """An arc to a near successor that the tour does not use, if possible no longer than the one it does."""
    cdef node_t first, slot, count = min(NEAR, tour.lists.width - 1)
    for _ in range(DRAWS):
        tail[0] = below(rng, tour.n)
        first = tail[0] * tour.lists.width
        slot = first + below(rng, count)
        if tour.lists.heads[slot] == tour.succ[tail[0]]:
            slot = first + count
        head[0] = tour.lists.heads[slot]
        if tour.lists.reduced[slot] <= tour.leg[tail[0]]:
            return


cdef Bridge best_bridge(Tour tour, node_t a, node_t b) noexcept nogil:
    """c goes round the shorter cycle. Its list is left where the new arc from c alone adds too much."""
    if b == tour.succ[a]:  # it would be a cycle by itself
        b = tour.succ[b]
    if 2 * steps(tour, a, b) > tour.n:
        a, b = b, a
    cdef node_t c = tour.succ[a], d = tour.succ[b], length = steps(tour, a, b), slot
    cdef Bridge best = Bridge(a, b, c, d, exchange_cost(tour, c, d))
    cdef cost_t change
    while c != b:
        for slot in range(c * tour.lists.width, (c + 1) * tour.lists.width):
            if tour.lists.reduced[slot] - tour.leg[c] >= best.change:
                break
            d = tour.pred[tour.lists.heads[slot]]
            if steps(tour, a, d) > length:
                change = exchange_cost(tour, c, d)
                if change < best.change:
                    best.c, best.d, best.change = c, d, change
        c = tour.succ[c]
    best.change += exchange_cost(tour, a, b)
    return best


cdef inline cost_t exchange_cost(Tour tour, node_t a, node_t b) noexcept nogil:
    cdef cost_t added = reduced_cost(tour.lists, a, tour.succ[b]) + reduced_cost(tour.lists, b, tour.succ[a])
    return added - tour.leg[a] - tour.leg[b]


cdef inline void exchange(Tour tour, node_t a, node_t b) noexcept nogil:
    cdef node_t after_a = tour.succ[a]
    link(tour, a, tour.succ[b])
    link(tour, b, after_a)
