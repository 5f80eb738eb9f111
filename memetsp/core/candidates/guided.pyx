"""Neighbour lists guided by the ascent, for costs on which the assignment's prices mislead."""

from libc.math cimport pow

from memetsp.core.bounds.ascent cimport Ascent
from memetsp.core.neighbours cimport Neighbours
from memetsp.core.search cimport Search
from memetsp.core.types cimport node_t

cdef double RARE = 0.01  # an arc with a smaller share counts as unused
cdef double SHARPNESS = 0.75  # the odds are the share to this power, which gives the rarer arcs a chance too


def guided_lists(Search search, Ascent ascent, node_t width):
    """Up to half of each list: the arcs that the ascent has used, then the best under its duals.

    Those reach across clusters, but among ties they are arbitrary, so the arcs of least reduced cost fill
    the rest. None if the search stopped first.
    """
    cdef Neighbours lists = Neighbours(search, width)
    cdef node_t n = lists.n, room = (lists.width + 1) // 2, v
    cdef node_t[::1] wanted = search.arena.nodes(room)
    for v in range(n):
        lists.column_price[v] = ascent.price[v] >> ascent.shift
    if not lists.fill():
        return None
    lists.odds, lists.has_odds = search.arena.nodes_of(n * lists.width, 0), True
    with nogil:
        for v in range(n):
            lists.admit(v, &wanted[0], choose_heads(ascent, v, &wanted[0], room))
            set_odds(lists, ascent, v)
    return lists


cdef node_t choose_heads(Ascent ascent, node_t v, node_t* wanted, node_t room) noexcept nogil:
    """Write the successors that the list of v must hold, and count them."""
    cdef node_t count = 0, arc, k
    for arc in range(v * ascent.tree.width, (v + 1) * ascent.tree.width):
        if ascent.share[arc] > RARE and count < room:
            wanted[count] = ascent.tree.heads[arc]
            count += 1
    for k in range(min(room - count, ascent.listed)):
        wanted[count] = ascent.best_heads[v * ascent.listed + k]
        count += 1
    return count


cdef void set_odds(Neighbours lists, Ascent ascent, node_t v) noexcept nogil:
    cdef node_t arc, slot
    for arc in range(v * ascent.tree.width, (v + 1) * ascent.tree.width):
        if ascent.share[arc] > RARE:
            for slot in range(v * lists.width, (v + 1) * lists.width):
                if lists.heads[slot] == ascent.tree.heads[arc]:
                    lists.odds[slot] = <node_t>(1000 * pow(ascent.share[arc], SHARPNESS))
