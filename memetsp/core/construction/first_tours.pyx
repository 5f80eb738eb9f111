"""First tours. The functions use the tour's own arrays as scratch, and leave a whole tour."""

from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.rng cimport below
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef enum:
    DETOUR = 110  # of 256 neighbours that are passed over: with fewer, the members are too much alike
    SLOW_SCAN = 500  # a scan of more unvisited vertices is worth a look at the clock


cdef void build_by_near_neighbours(Tour tour, Rng* rng) noexcept nogil:
    """Nearest neighbour along the lists from a random start, now and then passing a neighbour over."""
    cdef node_t n = tour.n, width = tour.lists.width, left = n, start = below(rng, n), v = start
    cdef node_t k, head, chosen, last
    cdef cost_t least
    for k in range(n):  # the first `left` of `order` are unvisited; `position` is -1 for the others
        tour.order[k] = tour.position[k] = k
    while True:
        left -= 1
        last = tour.order[left]
        tour.order[tour.position[v]], tour.position[last] = last, tour.position[v]
        tour.position[v] = -1
        if left == 0:
            break
        chosen = -1
        for k in range(v * width, (v + 1) * width):
            head = tour.lists.heads[k]
            if tour.position[head] >= 0:
                chosen = head
                if below(rng, 256) >= DETOUR:
                    break
        if chosen < 0:
            least = UNREACHABLE
            for k in range(1 if left > SLOW_SCAN and tour.lists.search.must_stop() else left):
                head = tour.order[k]
                if reduced_cost(tour.lists, v, head) < least:
                    least, chosen = reduced_cost(tour.lists, v, head), head
        tour.succ[v] = chosen
        v = chosen
    tour.succ[v] = start
    tour.adopt_successors()


cdef void shuffle(Tour tour, Rng* rng) noexcept nogil:
    """Fill `order` with a random order of the vertices."""
    cdef node_t k, slot
    for k in range(tour.n):
        slot = below(rng, k + 1)
        tour.order[k] = k
        tour.order[k], tour.order[slot] = tour.order[slot], k
