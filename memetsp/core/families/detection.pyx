"""Where a tour changes from one family to another, by the matrix alone.

Two products of a family have nearly the same row, but for a constant such as a processing time. So along a
fair tour, the rows of neighbours differ either a little or a lot, with nothing in between.
"""

from memetsp.core.matrix cimport arc_cost
from memetsp.core.search cimport Search
from memetsp.core.sorting cimport sort_by_key
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef enum:
    NEAR = 4  # the columns that are read: so many beside each of the two vertices in the tour,
    SPREAD = 24  # and so many from all over it
    LEAST_RUNS = 4

cdef double LEAST_GAP = 1.6  # the factor between the largest small difference and the smallest large one
cdef double GAP_BY_RUNS = 10  # or this over their number, since a few remote stops open a gap too
cdef double NEGLIGIBLE = 0.1  # of the largest differences. It is added to all, or any gap above 0 would do

# Of the vertices half a tour apart. If more are alike, a few odd rows have cut up what is no family at all,
# as where a problem of arc routing was turned into an ATSP.
cdef double MOST_ALIKE = 0.2
cdef double ALIKE = 0.8  # of the smallest large difference


def find_changeovers(Search search, tour, node_t most):
    """The places in the tour at which a run of one family begins. Empty unless up to `most` runs show."""
    cdef node_t n = search.n, place, count
    cdef node_t[::1] order = search.arena.nodes(n), ranking = search.arena.nodes(n)
    cdef cost_t[::1] differences = search.arena.costs(n)
    for place in range(n):
        order[place], ranking[place] = tour[place], place
    with nogil:
        for place in range(n):
            differences[place] = difference(search, order, (place + n - 1) % n, place)
        sort_by_key(&ranking[0], n, &differences[0])
        count = count_large(differences, ranking, min(most, n - 1))
        if count and share_alike(search, order, differences, differences[ranking[n - count]]) > MOST_ALIKE:
            count = 0
    return sorted([ranking[place] for place in range(n - count, n)])


cdef node_t count_large(const cost_t[::1] values, const node_t[::1] ranking, node_t most) noexcept nogil:
    """How many values lie above the widest gap, or 0 if none is wide enough."""
    cdef node_t n = values.shape[0], count, best = 0
    cdef double widest = LEAST_GAP, gap, floor
    for count in range(LEAST_RUNS, most + 1):
        floor = max(NEGLIGIBLE * values[ranking[n - LEAST_RUNS]], 1.0)
        gap = (values[ranking[n - count]] + floor) / (values[ranking[n - count - 1]] + floor)
        if gap > max(widest, GAP_BY_RUNS / count):
            widest, best = gap, count
    return best


cdef double share_alike(
    Search search, const node_t[::1] tour, const cost_t[::1] differences, cost_t large
) noexcept nogil:
    """Of the vertices that are half a tour apart, without counting those of one run as alike."""
    cdef node_t n = search.n, half = n // 2, place, changes = 0, all_changes = 0, alike = 0
    for place in range(n):
        all_changes += differences[place] >= large
        changes += 0 < place <= half and differences[place] >= large
    for place in range(half):  # `changes` counts those between the two
        if 0 < changes < all_changes:
            alike += difference(search, tour, place, place + half) < ALIKE * large
        changes += (differences[(place + half + 1) % n] >= large) - (differences[place + 1] >= large)
    return alike / <double>half


cdef cost_t difference(Search search, const node_t[::1] tour, node_t place, node_t later) noexcept nogil:
    """The range of the differences between the rows at two places.

    Arcs that cost more than a whole tour are not read, since they stand for missing ones.
    """
    cdef node_t n = search.n, one = tour[place], other = tour[later], k, column
    cdef cost_t low = UNREACHABLE, high = -UNREACHABLE, limit = max(search.best_cost, -search.best_cost)
    cdef cost_t first, second
    for k in range(-NEAR, NEAR + SPREAD):
        if k < NEAR:
            column = tour[(place + k + NEAR * n if k < 0 else later + k + 1) % n]
        else:
            column = tour[(k - NEAR) * n // SPREAD]
        first, second = arc_cost(search.matrix, one, column), arc_cost(search.matrix, other, column)
        if column != one and column != other and max(first, second) <= limit:
            low, high = min(low, first - second), max(high, first - second)
    return high - low if low <= high else 0
