"""Make a change of edges in the best tour, though it was found for an earlier one."""

from memetsp.core.matrix cimport arc_cost
from memetsp.core.search cimport Search
from memetsp.core.types cimport cost_t, node_t


def splice(Search search, dropped, added):
    """Exchange edges, given as pairs of vertices in either order. Each vertex gains as many as it loses.

    If the best tour has all that are dropped, and the outcome is a tour, the search is offered its cheaper
    direction. Returns whether that was the best so far.
    """
    cdef node_t n = search.n, v, a, b, last, length = 0
    cdef node_t[::1] neighbours = search.arena.nodes(2 * n)  # two slots for each vertex
    cdef node_t[::1] succ = search.arena.nodes(n), pred = search.arena.nodes(n)
    cdef cost_t forth = 0, back = 0
    for v in range(n):
        neighbours[2 * v], neighbours[2 * search.best_succ[v] + 1] = search.best_succ[v], v
    for a, b in dropped:
        if not (replace(neighbours, a, b, -1) and replace(neighbours, b, a, -1)):
            return False
    for a, b in added:
        replace(neighbours, a, -1, b)
        replace(neighbours, b, -1, a)
    v, last = 0, neighbours[1]
    while length == 0 or v != 0:
        succ[v], pred[v] = neighbours[2 * v] + neighbours[2 * v + 1] - last, last
        forth += arc_cost(search.matrix, v, succ[v])
        back += arc_cost(search.matrix, v, last)
        v, last, length = succ[v], v, length + 1
    return length == n and search.record(&succ[0] if forth <= back else &pred[0], min(forth, back))


cdef bint replace(node_t[::1] neighbours, node_t v, node_t old, node_t new) noexcept:
    cdef node_t slot = 2 * v + (neighbours[2 * v] != old)
    if neighbours[slot] != old:
        return False
    neighbours[slot] = new
    return True
