# The smallest entries of a row.

from memetsp.core.matrix cimport find_below
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef extern from "scan.h" nogil:
    cost_t limit_of_smallest(const cost_t* values, int n, int count)


cdef inline void shortlist(
    const cost_t* row, node_t n, node_t first, node_t width, node_t* heads, cost_t* values
) noexcept nogil:
    """Write the `width` smallest entries in ascending order. The row has that many below UNREACHABLE.

    Ties go to the entry that comes first from column `first` on, so that equal rows get different lists.
    """
    cdef node_t filled = 0, head = first, end = n, slot
    cdef cost_t limit = min(limit_of_smallest(row, n, width), UNREACHABLE), value
    while True:
        if head < end and row[head] >= limit:
            head = find_below(row, head + 1, end, limit)
        if head == end:
            if end == first:
                return
            head, end = 0, first
            continue
        value = row[head]
        if filled < width:
            filled += 1
        slot = filled - 1
        while slot > 0 and values[slot - 1] > value:
            values[slot], heads[slot] = values[slot - 1], heads[slot - 1]
            slot -= 1
        values[slot], heads[slot] = value, head
        if filled == width:
            limit = values[width - 1]
        head += 1


cdef inline node_t least_of_every(const cost_t* row, node_t n, node_t first, node_t stride) noexcept nogil:
    """The column of the smallest entry among `first` and every so many after it."""
    cdef node_t best = first, head = first
    while head < n:
        best = head if row[head] < row[best] else best
        head += stride
    return best
