"""Lagrangian ascent toward the Held-Karp bound, by the volume algorithm on 1-trees.

The steps see a few edges of each vertex, and count in floats. A pass over the whole matrix then gives a
bound that is valid for all edges, in exact integers, and chooses the edges anew by alpha-nearness.
"""

cimport cython

import numpy as np

from memetsp.core.bounds.preconditioning cimport precondition
from memetsp.core.matrix cimport arc_cost

from memetsp.core.matrix import cost_range
from memetsp.core.symmetric.alpha import alpha_nearest

cdef double MEMORY = 0.04  # the weight of the last step in an edge's share
cdef double UNUSED = 0.01  # an edge with a smaller share may leave the graph
cdef double FIRST_PRICE = 0.25  # of the length of a vertex's shortest edge
cdef double CLUSTER_SHARE = 0.1  # how much the clusters weigh in a step, against the single vertices
cdef double BLEND = 0.4  # the weight of a new subgradient in the direction, at first
cdef double AGEING = 50  # after so many steps that weight has halved, since a ridge needs a long mean

# The step factor is the share of the gap that a step aims to close. It grows after a step that gains while
# the direction still holds, and shrinks after those that do not gain.
cdef double FIRST_FACTOR = 0.2, LEAST_FACTOR = 1e-4, MOST_FACTOR = 2, GROWTH = 1.1, SHRINKAGE = 0.5

cdef enum:
    FIRST_WIDTH = 6  # the nearest edges of each vertex that the steps see,
    LATER_WIDTH = 5  # and how many are enough once those have been chosen under prices


@cython.final
cdef class OneTreeAscent:
    """A pass finds the `width` nearest edges of each vertex. There must be more vertices than that."""

    def __init__(self, Search search, Numbering numbering, node_t width):
        cdef node_t n = search.n
        self.search, self.numbering, self.n, self.width = search, numbering, n, width
        self.matrix = search.matrix if numbering is None else numbering.matrix
        low, high = cost_range(search.costs)
        self.floor, self.price_limit = low // 2 * 2, high - low + 1
        self.shift = max(0, min(12, 55 - (max(-low, high, 1) * n).bit_length()))
        self.price, self.trial_price, self.direction, self.slope = np.zeros((4, n))
        self.move, self.share, self.keys = np.zeros(2 * n), np.zeros(0), np.zeros(0, np.int64)
        self.step_factor = FIRST_FACTOR

    def climb(self, int steps):
        """Take so many steps, then raise the search's bound. False if the search stopped first."""
        cdef bint is_first = self.nearest is None
        if is_first and not pass_over_matrix(self, min(FIRST_WIDTH, self.width)):
            return False
        choose_edges(self, FIRST_WIDTH if is_first else LATER_WIDTH)
        with nogil:
            if is_first:
                set_first_prices(self)
            self.value = evaluate(self, &self.price[0])
            if is_first:
                self.direction[:] = self.slope
            for _ in range(steps):
                if self.search.must_stop():
                    break
                step(self)
        return pass_over_matrix(self, self.width)

    cdef object whole_prices(self, int shift):
        cdef cost_t unit = 1 << shift
        return np.rint(np.asarray(self.price) * unit).astype(np.int64) + self.floor // 2 * unit


cdef bint pass_over_matrix(OneTreeAscent self, node_t width) except -1:
    found = alpha_nearest(self.search, self.matrix, self.shift, self.whole_prices(self.shift), width)
    if found is None:
        return False
    bound, self.nearest, self.remote = found
    self.search.raise_bound(-(-bound >> self.shift))
    return not self.search.finished()


cdef int choose_edges(OneTreeAscent self, node_t width) except -1:
    """The nearest and the remote ones, those in use, and the best tour's, which keep the prices bounded."""
    cdef node_t[::1] succ = self.search.best_succ
    cdef node_t edge
    if self.numbering is not None:
        succ = self.numbering.apply(succ)
    own = np.arange(self.n, dtype=np.int64)[:, None]
    far = np.column_stack([self.nearest[:, :width], self.remote, succ])
    share = np.asarray(self.share)
    used = self.keys[share > UNUSED]
    keys = np.sort(np.append(np.minimum(own, far) << 16 | np.maximum(own, far), used))
    self.keys = keys = keys[np.append(True, keys[1:] != keys[:len(keys) - 1])]
    self.share = np.zeros(len(keys))
    np.asarray(self.share)[keys.searchsorted(used)] = share[share > UNUSED]
    cdef node_t[:, ::1] ends = np.column_stack([keys >> 16, keys & 0xFFFF]).astype(np.int32)
    cdef double[::1] lengths = np.empty(len(keys))
    for edge in range(len(keys)):
        lengths[edge] = arc_cost(self.matrix, ends[edge, 0], ends[edge, 1]) - self.floor
    self.tree = OneTree(self.n, np.asarray(ends), lengths)
    return 0


cdef void set_first_prices(OneTreeAscent self) noexcept nogil:
    cdef node_t edge, side, v
    self.price[:] = self.price_limit
    for edge in range(self.tree.count):
        for side in range(2):
            v = self.tree.ends[edge, side]
            self.price[v] = min(self.price[v], FIRST_PRICE * self.tree.lengths[edge])


cdef double evaluate(OneTreeAscent self, const double* price) noexcept nogil:
    cdef double value = self.tree.span(price)
    cdef node_t v
    self.slope[:] = 2
    for v in range(self.n):
        value += 2 * price[v]
        self.slope[self.tree.ends[self.tree.chosen[v], 0]] -= 1
        self.slope[self.tree.ends[self.tree.chosen[v], 1]] -= 1
    return value


cdef void step(OneTreeAscent self) noexcept nogil:
    cdef node_t k
    cdef double gap = self.search.best_cost - self.n * self.floor - self.value, along = 0
    cdef double size = self.step_factor * max(gap, 0), limit = self.price_limit, age = 1 + self.steps / AGEING
    size /= precondition(
        self.n, self.tree.set_count, &self.tree.parent[0], &self.tree.gap[0], &self.direction[0],
        CLUSTER_SHARE, &self.move[0],
    )
    self.steps += 1
    for k in range(self.n):
        self.trial_price[k] = max(-limit, min(self.price[k] + size * self.move[k], limit))
    cdef double value = evaluate(self, &self.trial_price[0])

    for k in range(self.n):
        along += self.slope[k] * self.direction[k]
        self.direction[k] += BLEND / age * (self.slope[k] - self.direction[k])
    for k in range(self.tree.count):
        self.share[k] *= 1 - MEMORY
    for k in range(self.n):
        self.share[self.tree.chosen[k]] += MEMORY

    if value > self.value:
        self.value, self.failures = value, 0
        self.price[:] = self.trial_price
        if along > 0:
            self.step_factor = min(self.step_factor * GROWTH, MOST_FACTOR)
    else:
        self.failures += 1
        if self.failures >= age:
            self.failures, self.step_factor = 0, max(self.step_factor * SHRINKAGE, LEAST_FACTOR)
