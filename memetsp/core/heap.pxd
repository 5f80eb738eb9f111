# A binary min-heap of the items 0 .. capacity - 1 whose keys can be lowered.

cimport cython

from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Heap:
    cdef node_t size
    cdef node_t[::1] items
    cdef cost_t[::1] keys  # by slot, beside items
    cdef node_t[::1] slot  # by item: -1 when it is not in the heap


cdef inline void push(Heap heap, node_t item, cost_t key) noexcept nogil:
    """Add the item, or lower its key."""
    cdef node_t slot = heap.slot[item], parent
    if slot < 0:
        slot = heap.size
        heap.size += 1
    while slot > 0:
        parent = (slot - 1) >> 1
        if heap.keys[parent] <= key:
            break
        place(heap, slot, heap.items[parent], heap.keys[parent])
        slot = parent
    place(heap, slot, item, key)


cdef inline node_t pop(Heap heap) noexcept nogil:
    cdef node_t top = heap.items[0], size = heap.size - 1, slot = 0, child = 1
    cdef node_t item = heap.items[size]
    cdef cost_t key = heap.keys[size]
    heap.size = size
    while child < size:
        child += heap.keys[child + 1] < heap.keys[child]  # slot `size` still holds the moving key
        if heap.keys[child] >= key:
            break
        place(heap, slot, heap.items[child], heap.keys[child])
        slot, child = child, 2 * child + 1
    place(heap, slot, item, key)
    heap.slot[top] = -1
    return top


cdef inline void empty(Heap heap) noexcept nogil:
    cdef node_t slot
    for slot in range(heap.size):
        heap.slot[heap.items[slot]] = -1
    heap.size = 0


cdef inline void place(Heap heap, node_t slot, node_t item, cost_t key) noexcept nogil:
    heap.items[slot], heap.keys[slot], heap.slot[item] = item, key, slot
