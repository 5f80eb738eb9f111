"""Local search for nearly symmetric costs: where no single swap pays, chains of reversals are tried.

A reversal joins the path's end to one of its neighbours, and runs back to the vertex that came after that
one. An arc's skew is what reversing it adds, and sums of skews price every step exactly.
"""

cimport cython
from libc.string cimport memcmp

from memetsp.core.local_search.or_opt cimport OrOpt, wake
from memetsp.core.neighbours cimport reduced_cost
from memetsp.core.tour cimport Tour, link, steps
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    MOST_REVERSALS = 7  # in a chain
    MOST_TRIES = 3  # first reversals that are extended. Each later step has one try fewer, down to one.
    FEW_REVERSALS = 4  # in a shallow search, which makes one try: a population gains more from more members
    LATER_WIDTH = 5  # how much of its list a later step reads
    BLOCK = 32  # positions whose skews are worked out anew together

# A vertex on the path: its place, the skew of the path up to it, and whether it is passed against the tour.
ctypedef struct Spot:
    node_t place
    bint against
    cost_t skew

# The path is reversed after the place `kept`, which drops the tour's arc from `cut` and adds `shift` to the
# skews of that part. It then ends at `end`, has the skew `skew`, and its reduced cost is `credit` less than
# that of the tour.
ctypedef struct Reversal:
    node_t kept, cut, end
    cost_t shift, skew, credit

# A stretch of the path, by the places that its ends had before any reversal.
ctypedef struct Piece:
    node_t first, last


@cython.final
cdef class LinKernighan(OrOpt):
    cdef cost_t[::1] back  # by tail: the reduced cost of its arc the other way round
    cdef node_t[::1] known  # the successors for which `back` holds
    cdef cost_t[::1] skews  # by position: the sum over the arcs before it
    cdef node_t[::1] summed_order  # the order for which those hold
    cdef bint stale  # whether the tour has changed since those were worked out
    cdef node_t most_reversals, most_tries
    cdef Reversal[MOST_REVERSALS] reversals
    cdef cost_t turning_cost  # what running the closed chain the other way round adds

    def __init__(self, Tour tour, bint deep=True):
        OrOpt.__init__(self, tour)
        cdef node_t n = tour.n
        self.most_swaps = 1
        self.most_reversals = MOST_REVERSALS if deep else FEW_REVERSALS
        self.most_tries = MOST_TRIES if deep else 1
        self.back, self.skews = self.lists.search.arena.costs(n), self.lists.search.arena.costs(n + 1)
        self.known = self.lists.search.arena.nodes_of(n, -1)
        self.summed_order = self.lists.search.arena.nodes_of(n, -1)

    cdef void descend(self) noexcept nogil:
        self.stale = True
        OrOpt.descend(self)

    cdef cost_t improve_from(self, node_t end) noexcept nogil:
        cdef cost_t gain = OrOpt.improve_from(self, end)
        if gain == 0:
            if self.stale:
                self.sum_skews()
            gain = self.reverse_on(end, spot_of(self, end, 0).skew, self.tour.leg[end], 0)
            if gain > 0:
                self.make_reversals(end)
        self.stale = gain > 0
        return gain

    cdef void sum_skews(self) noexcept nogil:
        """A move changes few positions, so most blocks only follow the sum before them."""
        cdef node_t n = self.tour.n, first = 0, end, at, v
        cdef size_t compared = (BLOCK + 1) * sizeof(node_t)
        cdef cost_t total = 0, shift
        while first < n:
            end = min(first + BLOCK, n)
            if end < n and not memcmp(&self.tour.order[first], &self.summed_order[first], compared):
                shift = total - self.skews[first]
                total = self.skews[end] + shift
                for at in range(first, end if shift else first):
                    self.skews[at] += shift
            else:
                for at in range(first, end):
                    v = self.summed_order[at] = self.tour.order[at]
                    self.skews[at] = total
                    if self.known[v] != self.tour.succ[v]:
                        self.known[v] = self.tour.succ[v]
                        self.back[v] = reduced_cost(self.lists, self.tour.succ[v], v)
                    total += self.back[v] - self.tour.leg[v]
            first = end
        self.skews[n] = total

    cdef cost_t reverse_on(self, node_t end, cost_t skew, cost_t credit, node_t depth) noexcept nogil:
        """The gain of a chain that goes on from `depth` reversals, or 0."""
        cdef node_t width = self.lists.width, slot, head, count = 0, k
        cdef node_t tries = max(self.most_tries - depth, 1) if depth + 1 < self.most_reversals else 0
        cdef cost_t best = 0, joined, along, against, forth, backwards
        cdef Spot spot
        cdef Reversal step
        cdef Reversal[MOST_TRIES] onward
        for slot in range(end * width, end * width + (min(width, LATER_WIDTH) if depth else width)):
            if credit - min(0, skew) - self.lists.reduced[slot] <= best:
                break
            head = self.lists.heads[slot]
            spot = spot_of(self, head, depth)
            step.kept, step.cut = spot.place, self.tour.pred[head] if spot.against else head
            if spot.place >= self.tour.n - 2 or self.is_cut[step.cut]:
                continue
            if spot.against:
                step.end, along, against = step.cut, self.back[step.cut], self.tour.leg[step.cut]
            else:
                step.end, along, against = self.tour.succ[head], self.tour.leg[head], self.back[head]
            joined = reduced_cost(self.lists, head, end)
            step.credit = credit - joined + against - (skew - spot.skew)
            step.shift = spot.skew + self.lists.reduced[slot] - joined - skew
            step.skew = step.shift + spot.skew + against - along
            forth = reduced_cost(self.lists, step.end, self.start)
            backwards = step.skew + reduced_cost(self.lists, self.start, step.end)
            if step.credit - min(forth, backwards) > best:
                best, self.reversals[depth] = step.credit - min(forth, backwards), step
                self.length, self.turning_cost = depth + 1, backwards - forth
            count = rank(onward, count, tries, step)
        for k in range(count if best == 0 else 0):
            step = self.reversals[depth] = onward[k]
            self.is_cut[step.cut] = 1
            best = self.reverse_on(step.end, step.skew, step.credit, depth + 1)
            self.is_cut[step.cut] = 0
            if best > 0:
                break
        return best

    cdef void make_reversals(self, node_t end) noexcept nogil:
        cdef Piece[MOST_REVERSALS + 1] pieces
        cdef node_t count = self.length + 1, k, longest = 0
        pieces[0] = Piece(0, self.tour.n - 1)
        wake(self, end)
        wake(self, self.start)
        for k in range(self.length):
            wake(self, self.reversals[k].cut)
            wake(self, self.tour.succ[self.reversals[k].cut])
            reverse_after(pieces, k + 1, self.reversals[k].kept)
        for k in range(count):
            longest = k if length_of(pieces[k]) > length_of(pieces[longest]) else longest
        if self.turning_cost < 0 or (self.turning_cost == 0 and pieces[longest].first > pieces[longest].last):
            reverse(pieces, count)
            longest = count - 1 - longest
        self.lay_pieces(pieces, count, longest)

    cdef void lay_pieces(self, const Piece* pieces, node_t count, node_t longest) noexcept nogil:
        """The longest piece stays where it is, unless it is reversed."""
        cdef node_t n = self.tour.n, origin = self.tour.position[self.start], filled = 0, k, at, v, following
        cdef Piece piece, anchor = pieces[longest]
        for k in range(longest + 1, longest + count + (anchor.first > anchor.last)):
            piece = pieces[k % count]
            for at in range(length_of(piece)):
                v = origin + (piece.first + at if piece.first <= piece.last else piece.first - at)
                self.tour.moved[filled + at] = self.tour.order[v - n if v >= n else v]
            filled += length_of(piece)
        at = (origin + anchor.last) % n
        v = self.tour.order[at]
        if filled < n:
            self.tour.moved[filled] = self.tour.order[(origin + anchor.first) % n]
        for k in range(min(filled + 1, n)):
            following, at = self.tour.moved[k], at + 1 if at + 1 < n else 0
            self.tour.order[at], self.tour.position[following] = following, at
            self.summed_order[at] = -1  # a swap may restore the order, but would not restore `back`
            if k + 1 < min(filled + 1, n) and self.tour.succ[following] == v:  # both directions are priced
                self.tour.cost += self.back[following] - self.tour.leg[v]
                self.tour.leg[v], self.back[v] = self.back[following], self.tour.leg[following]
                self.tour.succ[v], self.tour.pred[following], self.known[v] = following, v, following
            elif self.tour.succ[v] != following:
                link(self.tour, v, following)
            v = following


cdef inline Spot spot_of(LinKernighan self, node_t v, node_t depth) noexcept nogil:
    """Where a vertex stands after so many reversals."""
    cdef node_t n = self.tour.n, at = self.tour.position[v], origin = self.tour.position[self.start], k, moves
    cdef Spot spot = Spot(steps(self.tour, self.start, v), False, self.skews[at] - self.skews[origin])
    spot.skew += self.skews[n] & -<cost_t>(at < origin)
    for k in range(depth):
        moves = -(spot.place > self.reversals[k].kept)
        spot.skew += self.reversals[k].shift & moves
        spot.place += (self.reversals[k].kept + n - 2 * spot.place) & moves
        spot.against ^= moves & 1
    return spot


cdef inline cost_t promise(Reversal step) noexcept nogil:
    """The credit of the path in its cheaper direction."""
    return step.credit - min(0, step.skew)


cdef inline node_t rank(Reversal* ranked, node_t count, node_t most, Reversal step) noexcept nogil:
    """Keep the `most` steps of greatest promise in order, and count them."""
    if most == 0 or promise(step) <= (promise(ranked[most - 1]) if count == most else 0):
        return count
    cdef node_t slot = min(count, most - 1)
    while slot > 0 and promise(ranked[slot - 1]) < promise(step):
        ranked[slot] = ranked[slot - 1]
        slot -= 1
    ranked[slot] = step
    return min(count + 1, most)


cdef inline node_t length_of(Piece piece) noexcept nogil:
    return max(piece.last - piece.first, piece.first - piece.last) + 1


cdef inline void reverse_after(Piece* pieces, node_t count, node_t kept) noexcept nogil:
    """Reverse the path after a place, which lies inside a piece. There is then one more."""
    cdef node_t k = 0, later, step
    while kept >= length_of(pieces[k]):
        kept -= length_of(pieces[k])
        k += 1
    for later in range(count, k, -1):
        pieces[later] = pieces[later - 1]
    step = 1 if pieces[k].first < pieces[k].last else -1
    pieces[k].last = pieces[k].first + step * kept
    pieces[k + 1].first = pieces[k].last + step
    reverse(&pieces[k + 1], count - k)


cdef inline void reverse(Piece* pieces, node_t count) noexcept nogil:
    cdef node_t k
    cdef Piece left, right
    for k in range((count + 1) // 2):
        left, right = pieces[k], pieces[count - 1 - k]
        pieces[k], pieces[count - 1 - k] = Piece(right.last, right.first), Piece(left.last, left.first)
