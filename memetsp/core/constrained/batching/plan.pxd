cimport cython

from memetsp.core.types cimport cost_t, node_t

ctypedef struct Lot:  # a row of `Lots.table`
    cost_t family, duration, earliest, latest
    double late_cost, prize  # negative where lateness, or leaving the lot out, is forbidden

ctypedef struct Place:  # a lot where it stands
    node_t lot
    node_t tighter, back_tighter  # the last place before this one with less of each slack
    cost_t time  # from the start of the lot before
    cost_t start, slack, back_slack  # when it starts: how long before its latest, and after its earliest
    # Sums up to here. `lateness` is that which is forbidden, and `tardiness` the rest, times its price.
    cost_t wait
    double cost, prizes, lateness, tardiness

ctypedef struct Batch:  # a longest run of lots of one family
    node_t first  # its first place
    node_t tail, head  # the lots that the changeover into it joins
    node_t previous, next  # the batches of its family before and after it, or 0
    double changeover

cdef enum:
    MOST_PIECES = 6

# Another plan, as runs of this one's places. The first starts at place 0, and the last ends at `end`.
ctypedef struct Move:
    node_t count
    node_t[MOST_PIECES] first
    node_t[MOST_PIECES] stop  # one past the last
    node_t dropped  # the place that no piece holds, or 0


@cython.final
cdef class Plan:
    cdef node_t size  # lots
    cdef const Lot[::1] lots
    cdef const double[:, ::1] costs
    cdef const cost_t[:, ::1] times
    cdef const node_t[:, ::1] pairs
    cdef double finish_cost, barrier
    cdef bint counts_legs, may_wait
    cdef double[::1] late_cost  # by lot: its own, or else the penalty that annealing has set

    cdef node_t end  # the place of the last lot. The lots that are left out stand after it
    cdef Place* places
    cdef node_t batch_count  # the start is batch 0, and the end is batch `batch_count`
    cdef Batch* batches
    cdef double time_cost  # of all lateness and waiting. Annealing minimises this plus the end's `cost`

    cdef node_t[::1] order, position, last_batch  # scratch space
    cdef object memory  # owns `places` and `batches`

    cdef bint is_within(self, const Move* move, double allowance) noexcept nogil
    cdef bint make(self, const Move* move) noexcept nogil
    cdef void price_time(self) noexcept nogil
    cdef double violation(self) noexcept nogil
    cdef double objective(self) noexcept nogil


cdef inline void add_piece(Move* move, node_t first, node_t stop) noexcept nogil:
    if first < stop:
        move.first[move.count], move.stop[move.count] = first, stop
        move.count += 1


cdef inline double added_cost(Plan plan, const Move* move) noexcept nogil:
    """What the move adds in `Lots.costs`."""
    cdef const Place* tail = &plan.places[move.stop[0] - 1]
    cdef const Place* head
    cdef double cost = tail.cost - plan.places[plan.end].cost
    cdef node_t piece
    for piece in range(1, move.count):
        head = &plan.places[move.first[piece]]
        cost += plan.costs[tail.lot, head.lot] - head.cost
        tail = &plan.places[move.stop[piece] - 1]
        cost += tail.cost
    return cost
