"""Local search of variable depth, after Lin and Kernighan. The first steps of a chain may be any 3-opt move.

A step is only worked out on the places of the path, so a chain that does not pay has nothing to undo.
Candidates are sifted by counting rather than by branches, which could not be predicted.
"""

cimport cython
from libc.stdlib cimport abs

import numpy as np

from memetsp.core.symmetric.array_tour cimport edge_between, reverse, wrapped
from memetsp.core.symmetric.lengths cimport length
from memetsp.core.types cimport UNREACHABLE

cdef enum:
    WIDTH = 6
    THREE_OPT_STEPS = 2  # later steps are plain reversals
    FIRST_TRIES = 2  # first steps that are extended. Of each later choice only the best is.
    RESERVE_RANK = 3  # a chain goes on only if its credit pays for more than so many of its end's candidates
    MOST_CHOICES = WIDTH * (1 + 2 * WIDTH) + 1

# A vertex on the path: its place, and the way in the tour's order, 1 or -1, in which the path goes on.
ctypedef struct Spot:
    node_t place, onward

# The steps that may follow a chain. Each is written to the first free place, and counted if it is of use.
ctypedef struct Choices:
    Step[MOST_CHOICES] steps
    node_t count


@cython.final
cdef class LinKernighan:
    def __init__(self, Graph graph):
        cdef node_t n = graph.n
        self.graph, self.width = graph, min(WIDTH, graph.width)
        self.order, self.position = np.empty(n + 1, np.uint16), np.empty(n, np.uint16)
        self.tour = ArrayTour(&self.order[0], &self.position[0], n)
        self.awake, self.queue = graph.search.arena.nodes(n), graph.search.arena.nodes(n)
        self.is_cut = graph.search.arena.nodes_of(n, 0)
        reduced = np.sort(np.asarray(graph.reduced).reshape(n, -1)[:, :self.width])
        self.reserve = reduced[:, min(RESERVE_RANK, self.width - 1)].copy()

    def improved(self, order):
        self.order[:] = self.graph.own_order(order)
        self.improve()
        return self.graph.search_order(self.order)

    cdef void improve(self) noexcept nogil:
        """Try chains on `order` from every vertex. One that is made wakes the vertices that it touches."""
        cdef node_t n = self.tour.n, at, end, looks = 0
        for at in range(n):
            self.position[self.order[at]], self.queue[at], self.awake[at] = at, self.order[at], 1
        self.head, self.waiting = 0, n
        while self.waiting:
            looks += 1
            if looks & 511 == 0 and self.graph.search.must_stop():
                break
            end = self.queue[self.head]
            self.head, self.waiting, self.awake[end] = wrapped(self.head + 1, n), self.waiting - 1, 0
            if finds_chain(self, end, 0) or finds_chain(self, end, -1):
                make_steps(self, end)
        self.order[n] = self.order[0]


cdef inline cost_t reduced_length(LinKernighan self, node_t u, node_t v) noexcept nogil:
    return length(self.graph.lengths, u, v) - self.graph.price[u] - self.graph.price[v]


cdef inline bint finds_chain(LinKernighan self, node_t end, node_t against) noexcept nogil:
    """Whether a chain pays that begins by dropping the edge on one side of this vertex."""
    cdef node_t at = self.position[end], first = end * self.graph.width, settled = self.graph.settled[end]
    self.against, self.origin = against, wrapped(at + (against | 1), self.tour.n)
    self.start = self.order[self.origin]
    if (settled > 0) & (self.graph.ends[first] == self.start):
        return False
    if (settled > 1) & (self.graph.ends[first + 1] == self.start):
        return False
    cdef node_t edge = self.origin if against else at
    self.is_cut[edge] = 1
    cdef bint pays = extend(self, end, reduced_length(self, end, self.start), 0)
    self.is_cut[edge] = 0
    return pays


cdef bint extend(LinKernighan self, node_t end, cost_t credit, node_t depth) noexcept nogil:
    """Whether a chain pays that goes on from `depth` steps."""
    cdef node_t first = end * self.graph.width, here = self.position[end], count = 0, slot, apart, k, joined
    cdef node_t[WIDTH] slots
    cdef Choices choices
    cdef Spot spot
    cdef cost_t left
    choices.count = 0
    for slot in range(first, first + self.width):
        slots[count], joined = slot, self.graph.ends[slot]
        apart = self.position[joined] - here
        count += (self.graph.reduced[slot] < credit) & (joined != self.start) & (abs(apart) != 1)
    for k in range(count):
        joined, left = self.graph.ends[slots[k]], credit - self.graph.reduced[slots[k]]
        spot = spot_of(self, joined, depth)
        if spot.place >= self.tour.n - 2:
            continue
        if closes_reversal(self, &choices, joined, spot, left) or (
            depth < THREE_OPT_STEPS and closes_three_opt(self, &choices, joined, spot, left, depth)
        ):
            self.steps[depth], self.step_count = choices.steps[choices.count], depth + 1
            return True
    return depth + 1 < MOST_STEPS and follow_best(self, &choices, depth)


cdef inline bint closes_reversal(
    LinKernighan self, Choices* choices, node_t joined, Spot spot, cost_t credit
) noexcept nogil:
    cdef node_t edge, freed = next_to(self, joined, spot.onward, &edge)
    credit += reduced_length(self, joined, freed)
    choices.steps[choices.count] = Step(
        credit, REVERSAL, spot.place + 1, self.tour.n, joined, freed, 0, freed
    )
    return closes(self, choices, freed, credit, 1 - self.is_cut[edge])


cdef inline bint closes_three_opt(
    LinKernighan self, Choices* choices, node_t joined, Spot spot, cost_t credit, node_t depth
) noexcept nogil:
    """Dropping the edge before `joined` leaves a cycle, which the next new edge must open again."""
    cdef node_t edge, freed = next_to(self, joined, -spot.onward, &edge)
    if self.is_cut[edge]:
        return False
    cdef node_t first = freed * self.graph.width, count = 0, slot, k, swaps, other, end, is_free
    cdef node_t[WIDTH] slots
    cdef Spot inner
    cdef cost_t left
    credit += reduced_length(self, joined, freed)
    for slot in range(first, first + self.width):
        slots[count], inner = slot, spot_of(self, self.graph.ends[slot], depth)
        count += (self.graph.reduced[slot] < credit) & (inner.place > spot.place)
    for k in range(count):
        other = self.graph.ends[slots[k]]
        inner = spot_of(self, other, depth)
        for swaps in range(2):
            end = next_to(self, other, -inner.onward if swaps else inner.onward, &edge)
            left = credit - self.graph.reduced[slots[k]] + reduced_length(self, other, end)
            choices.steps[choices.count] = Step(
                left, SEGMENT_SWAP if swaps else TWO_REVERSALS, spot.place, inner.place + 1 - swaps,
                joined, freed, other, end,
            )
            is_free = (1 - self.is_cut[edge]) & (inner.place < self.tour.n - 1)
            if closes(self, choices, end, left, is_free):
                return True
    return False


cdef inline bint closes(
    LinKernighan self, Choices* choices, node_t end, cost_t credit, node_t is_valid
) noexcept nogil:
    """Whether the step just written pays if the path is closed. If not, it may be kept as a choice.

    A step that is not valid may end at `start`. The diagonal may hold anything, so it must enter no sum.
    """
    cdef cost_t most_length = credit + self.graph.price[self.start] + self.graph.price[end]
    if is_valid & (most_length > length(self.graph.lengths, self.start, end)):
        return True
    choices.count += is_valid & (credit > self.reserve[end])
    return False


cdef inline bint follow_best(LinKernighan self, Choices* choices, node_t depth) noexcept nogil:
    cdef node_t k, best
    cdef cost_t most
    cdef bint pays
    for _ in range(min(choices.count, 1 if depth else FIRST_TRIES)):
        best, most = 0, -UNREACHABLE
        for k in range(choices.count):
            best ^= (best ^ k) & -(choices.steps[k].credit > most)
            most = max(most, choices.steps[k].credit)
        self.steps[depth], choices.steps[best].credit = choices.steps[best], -UNREACHABLE
        mark(self, self.steps[depth], 1)
        pays = extend(self, self.steps[depth].end, most, depth + 1)
        mark(self, self.steps[depth], 0)
        if pays:
            return True
    return False


cdef inline node_t next_to(LinKernighan self, node_t v, node_t way, node_t* edge) noexcept nogil:
    """The tour's vertex on one side of v. `edge` gets the edge between them."""
    cdef node_t at = self.position[v], other = wrapped(at + way, self.tour.n)
    edge[0] = at ^ ((at ^ other) & (way >> 1))
    return self.order[other]


cdef inline Spot spot_of(LinKernighan self, node_t v, node_t depth) noexcept nogil:
    """Where a vertex stands after so many steps."""
    cdef node_t n = self.tour.n, against = self.against, k, low, high, moves, is_last, turns
    cdef node_t place = ((self.position[v] - self.origin) ^ against) - against
    place += n & -(place < 0)
    for k in range(depth):
        low, high, turns = self.steps[k].low, self.steps[k].high, -(self.steps[k].kind != SEGMENT_SWAP)
        moves, is_last = -(place >= low), -(place >= high)
        place += (n - high + ((low + 2 * high - 1 - n - 2 * place) & turns)) & moves
        place += (low - n + (2 * (n - low) & turns)) & is_last
        against ^= moves & turns
    return Spot(place, against | 1)


cdef inline void mark(LinKernighan self, Step step, node_t is_cut) noexcept nogil:
    self.is_cut[edge_between(self.tour, step.joined, step.freed)] = is_cut
    if step.kind != REVERSAL:
        self.is_cut[edge_between(self.tour, step.joined_next, step.end)] = is_cut


cdef inline void wake(LinKernighan self, node_t v) noexcept nogil:
    if not self.awake[v]:
        self.awake[v], self.queue[wrapped(self.head + self.waiting, self.tour.n)] = 1, v
        self.waiting += 1


cdef void make_steps(LinKernighan self, node_t end) noexcept nogil:
    cdef node_t k, start = self.start
    cdef Step step
    wake(self, end)
    wake(self, start)
    for k in range(self.step_count):
        step = self.steps[k]
        wake(self, step.joined)
        wake(self, step.freed)
        if step.kind == REVERSAL:
            reverse(self.tour, step.joined, step.freed, end, start)
        elif step.kind == TWO_REVERSALS:
            reverse(self.tour, step.freed, step.joined, step.joined_next, step.end)
            reverse(self.tour, step.joined, step.end, end, start)
        else:
            reverse(self.tour, step.freed, step.joined, step.end, step.joined_next)
            reverse(self.tour, step.joined, step.joined_next, end, start)
            reverse(self.tour, step.freed, step.end, step.joined_next, start)
        if step.kind != REVERSAL:
            wake(self, step.joined_next)
            wake(self, step.end)
        end = step.end
