# Where a vertex may go. A place is the position after which it goes.

from memetsp.core.bitset cimport lowest_bit, word_t
from memetsp.core.constrained.timed_tour cimport TimedTour
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    NEIGHBOURS = 16  # beside which a vertex is tried
    MOST_GAPS = 12
    MOST_NEAR_PLACES = 2 + 2 * NEIGHBOURS + MOST_GAPS

ctypedef struct Span:
    node_t first, end  # the places first .. end - 1


cdef inline cost_t detour(TimedTour tour, node_t vertex, node_t place) noexcept nogil:
    cdef node_t tail = tour.order[place], head = tour.order[place + 1]
    cdef cost_t through = tour.network.reduced_into[vertex, tail] + tour.network.reduced_cost[vertex, head]
    return through - tour.visits[tail].cost


cdef inline cost_t detour_at_once(TimedTour tour, node_t vertex, node_t partner, node_t place) noexcept nogil:
    """What the partner adds, right after a vertex that goes to this place."""
    cdef node_t head = tour.order[place + 1]
    cdef cost_t added = tour.network.reduced_cost[partner, head] - tour.network.reduced_cost[vertex, head]
    return tour.network.reduced_into[partner, vertex] + added


cdef inline Span allowed_span(TimedTour tour, node_t vertex) noexcept nogil:
    """The places that the precedences allow."""
    if not tour.network.density:
        return Span(0, tour.size)
    return span_by_precedences(tour, vertex) if tour.network.is_paired else span_by_tour(tour, vertex)


cdef inline Span span_by_tour(TimedTour tour, node_t vertex) noexcept nogil:
    cdef const node_t* order = &tour.order[0]
    cdef const signed char* side = &tour.network.graph.side[vertex, 0]
    cdef node_t first = 0, end = tour.size
    for end in range(1, tour.size + 1):
        if side[order[end]] > 0:
            break
        first = end if side[order[end]] else first
    return Span(first, end)


cdef inline Span span_by_precedences(TimedTour tour, node_t vertex) noexcept nogil:
    """It is quicker where a vertex has few."""
    cdef const word_t* ancestors = &tour.network.graph.ancestors[vertex, 0]
    cdef const word_t* descendants = &tour.network.graph.descendants[vertex, 0]
    cdef node_t k, place, first = 0, end = tour.size
    cdef word_t word
    for k in range(tour.network.graph.words):
        word = ancestors[k]
        while word:
            first = max(first, tour.position[64 * k + lowest_bit(word)])
            word &= word - 1
        word = descendants[k]
        while word:
            place = tour.position[64 * k + lowest_bit(word)]
            end = place if 0 < place < end else end
            word &= word - 1
    return Span(first, end)


cdef inline node_t list_near_places(TimedTour tour, node_t vertex, Span span, node_t* places) noexcept nogil:
    """Within the span: its ends, both sides of each neighbour, and among pairs the tour's gaps.

    Returns their number. Long strings leave long arcs, which may pass close by a vertex.
    """
    cdef const node_t* position = &tour.position[0]
    cdef const node_t* near = &tour.network.near[vertex, 0]
    cdef node_t k, count = 2
    places[0], places[1] = span.first, span.end - 1
    for k in range(min(tour.network.near_count[vertex], NEIGHBOURS)):
        count = add_place(places, count, position[near[k]], span)
        count = add_place(places, count, position[near[k]] - 1, span)
    for k in range(min(tour.gap_count, MOST_GAPS) if tour.network.is_paired else 0):
        count = add_place(places, count, position[tour.gaps[k]], span)
    return count


cdef inline node_t add_place(node_t* places, node_t count, node_t place, Span span) noexcept nogil:
    """If it is in the span. A branch here could not be predicted."""
    places[count] = place
    return count + (<unsigned int>(place - span.first) < <unsigned int>(span.end - span.first))
