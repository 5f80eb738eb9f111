cimport cython
from libc.stdint cimport int16_t

from memetsp.core.families.clusters cimport Clusters, size_of
from memetsp.core.types cimport cost_t, node_t

# A cost above the least of its row or block, in units. It has 16 bits so that LANES of them fill a vector.
ctypedef int16_t excess_t

cdef enum:
    LANES = 8
    MOST_EXCESS = 16_000  # two of them fit in a sum


@cython.final
cdef class Transitions:
    cdef Clusters clusters
    cdef cost_t unit

    # The arcs that leave cluster f are first_arc[f] .. first_arc[f + 1] - 1.
    cdef node_t[::1] first_arc, heads
    cdef const cost_t[::1] estimates  # what each arc costs if its neighbours suit it

    # An arc's block has a row for each exit of its tail, and a column for each exit of its head: the arc and
    # the way through the head, by the best entry. That is `floor` and the block's excess, both in units.
    # A block holds its first LANES columns row by row, then the next, and is padded with MOST_EXCESS.
    cdef cost_t[::1] floor
    cdef Py_ssize_t[::1] block
    cdef excess_t[::1] excess

    cdef node_t arc_between(self, node_t tail, node_t head) noexcept nogil


cdef inline node_t padded(node_t size) noexcept nogil:
    return (size + LANES - 1) & -LANES


cdef inline cost_t advance(
    Transitions self, node_t tail, node_t arc, const excess_t* before, excess_t* after
) noexcept nogil:
    """One step of the shortest paths to the exits. Returns by how much the least of them has risen."""
    cdef node_t rows = size_of(self.clusters, tail), width = padded(size_of(self.clusters, self.heads[arc]))
    cdef node_t row, column = 0, lane
    cdef const excess_t* block = &self.excess[self.block[arc]]
    cdef excess_t[LANES] lanes
    cdef excess_t least = MOST_EXCESS, value
    while column < width:
        for lane in range(LANES):
            lanes[lane] = 2 * MOST_EXCESS
        for row in range(rows):
            for lane in range(LANES):
                value = before[row] + block[lane]
                lanes[lane] = min(lanes[lane], value)
            block += LANES
        for lane in range(LANES):
            after[column + lane] = lanes[lane]
        column += LANES
    for column in range(width):
        least = min(least, after[column])
    for column in range(width):
        after[column] -= least
    return self.floor[arc] + least
