from memetsp.core.types cimport cost_t, node_t


cdef inline void sort_by_key(node_t* items, node_t count, const cost_t* key) noexcept nogil:
    """Shell sort by ascending key[item]. Unlike qsort, it orders ties the same way on every platform."""
    cdef node_t gap = 1, k, slot, item
    while gap < count // 9:
        gap = 3 * gap + 1
    while gap > 0:
        for k in range(gap, count):
            item, slot = items[k], k
            while slot >= gap and key[items[slot - gap]] > key[item]:
                items[slot] = items[slot - gap]
                slot -= gap
            items[slot] = item
        gap //= 3
