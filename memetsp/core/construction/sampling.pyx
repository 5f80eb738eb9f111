"""A random tour near the solution of the relaxation: arcs are drawn by the odds in the lists.

The tour grows as a set of paths, with its own arrays as scratch. position[v] is the other end of the path
that v ends, and a path may be entered where pred[v] is -1. If direction is ignored, succ[v] and pred[v] are
just the two neighbours of v, of which succ[v] is filled first.
"""

from memetsp.core.construction.first_tours cimport shuffle
from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.rng cimport below
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef enum:
    QUIT = 300  # the odds of ending a path, against those of its arcs
    DETOUR = 90  # of 256 neighbours that are passed over: with fewer, the tours are too much alike


cdef void follow_odds(Tour tour, bint undirected, Rng* rng) noexcept nogil:
    cdef node_t k, v
    shuffle(tour, rng)
    for v in range(tour.n):
        tour.succ[v], tour.pred[v], tour.position[v] = -1, -1, v
    for k in range(tour.n):
        v = tour.order[k]
        while v >= 0 and is_open(tour, v, undirected):
            v = extend_by_odds(tour, v, undirected, rng)
    extend_greedily(tour, undirected, rng)
    join_paths(tour)
    tour.adopt_successors()


cdef inline node_t extend_by_odds(Tour tour, node_t v, bint undirected, Rng* rng) noexcept nogil:
    """Draw an arc from v and return its head, or -1 if the path is to end there."""
    cdef node_t width = tour.lists.width, slot, total = QUIT, chosen = -1
    for slot in range(v * width, (v + 1) * width):
        if tour.lists.odds[slot] and may_follow(tour, v, tour.lists.heads[slot]):
            total += tour.lists.odds[slot]
            if below(rng, total) < tour.lists.odds[slot]:
                chosen = tour.lists.heads[slot]
    if chosen >= 0:
        attach(tour, v, chosen, undirected)
    return chosen


cdef void extend_greedily(Tour tour, bint undirected, Rng* rng) noexcept nogil:
    """Every open end tries its first neighbour, then those still open try their second, and so on."""
    cdef node_t width = tour.lists.width, left = tour.n, place, count, k, v, head
    for place in range(width):
        count, left = left, 0
        for k in range(count):
            v = tour.order[left] = tour.order[k]
            head = tour.lists.heads[v * width + place]
            if is_open(tour, v, undirected) and may_follow(tour, v, head) and below(rng, 256) >= DETOUR:
                attach(tour, v, head, undirected)
            left += is_open(tour, v, undirected)


cdef void join_paths(Tour tour) noexcept nogil:
    """Run along a path, go on to the nearest entry of another, and so set every successor."""
    cdef node_t entries = 0, count, k, v, last, following
    cdef cost_t least
    for v in range(tour.n):
        tour.order[entries] = v
        entries += tour.pred[v] < 0
    cdef node_t start = tour.order[0], entry = start
    while entries:
        v, last = entry, -1
        while v >= 0:
            following = tour.succ[v] + tour.pred[v] - last
            tour.succ[v], last, v = following, v, following
        tour.position[entry] = tour.position[last] = -1
        count, entries, least, entry = entries, 0, UNREACHABLE, start
        for k in range(count):
            v = tour.order[entries] = tour.order[k]
            if tour.position[v] >= 0:
                entries += 1
                if reduced_cost(tour.lists, last, v) < least:
                    least, entry = reduced_cost(tour.lists, last, v), v
        tour.succ[last] = entry


cdef inline bint is_open(Tour tour, node_t v, bint undirected) noexcept nogil:
    """Whether a path may go on from v."""
    return (tour.pred[v] if undirected else tour.succ[v]) < 0


cdef inline bint may_follow(Tour tour, node_t tail, node_t head) noexcept nogil:
    return tour.pred[head] < 0 and tour.position[tail] != head


cdef inline void attach(Tour tour, node_t tail, node_t head, bint undirected) noexcept nogil:
    cdef node_t first = tour.position[tail], last = tour.position[head]
    tour.position[first], tour.position[last] = last, first
    if undirected:
        tour.pred[tail], tour.succ[tail] = tour.succ[tail], head
        tour.pred[head], tour.succ[head] = tour.succ[head], tail
    else:
        tour.succ[tail], tour.pred[head] = head, tail
