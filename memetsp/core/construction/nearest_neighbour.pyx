"""The nearest-neighbour tour. It reads half of any matrix of numbers where that lies, and copies nothing."""

from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memmove

from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport node_t

import numpy as np

ctypedef fused number:
    int8_t
    int16_t
    int32_t
    int64_t
    uint8_t
    uint16_t
    uint32_t
    uint64_t
    float
    double


def nearest_neighbour(costs, StoppingCriterion stopping, ends=None, mask=None, precedences=(), stages=None):
    """An order from vertex 0. Once it must stop, it takes the rest as they come, but still by the rules.

    ends: the row by which each vertex is left, and the column by which it is entered. By default both are
        its number. Only those of vertex 0 may lie beyond the matrix, which makes its arcs free.
    mask: the cells that are no arcs, and are taken only where there is no other.
    precedences: pairs of vertices. The order lacks those on a cycle, and after one.
    stages: a number for each vertex. Of those whose predecessors are done, only the lowest may come next.
    """
    rows, columns = np.array([range(len(costs))] * 2 if ends is None else ends, np.int32)
    pairs = np.array(precedences, np.int32).reshape(-1, 2)
    stages = np.zeros(len(rows)) if stages is None else np.array(stages, float)
    if costs.dtype.char not in "bhilqBHILQfd" or not (costs.dtype.isnative and costs.flags.aligned):
        costs, mask = np.broadcast_to(0, costs.shape), None  # a copy would take longer than it is worth
    if abs(costs.strides[0]) < abs(costs.strides[1]):  # columns are then far quicker to read than rows
        mask = None if mask is None else mask.T
        return [0, *_order(costs.T, stopping, columns, rows, mask, pairs[:, ::-1], -stages)[:0:-1]]
    return _order(costs, stopping, rows, columns, mask, pairs, stages)


def _order(costs, stopping, rows, columns, mask, pairs, stages):
    """Numbers the vertices by stage, and lists each one's successors."""
    vertices = np.concatenate([[0], 1 + np.argsort(stages[1:], kind="stable")]).astype(np.int32)
    earlier, later = np.argsort(vertices)[pairs].T
    by_earlier = np.argsort(earlier, kind="stable")
    order = _visit_all(
        costs,
        stopping,
        rows[vertices],
        columns[vertices],
        None if mask is None else mask.view(np.uint8),
        np.searchsorted(stages[vertices[1:]], stages[vertices], side="right").astype(np.int32),
        np.bincount(later, minlength=len(rows)).astype(np.int32),
        np.searchsorted(earlier[by_earlier], np.arange(len(rows) + 1)).astype(np.int32),
        later[by_earlier].astype(np.int32),
    )
    return vertices[order].tolist()


def _visit_all(
    const number[:, :] costs, StoppingCriterion stopping, const node_t[::1] rows, const node_t[::1] columns,
    const uint8_t[:, :] mask, const node_t[::1] last_of_stage, node_t[::1] waiting_for,
    const node_t[::1] first_successor, const node_t[::1] successors,
):
    cdef node_t n = len(rows), size = 1, count = 0, vertex, row, choices, best, slot, k
    cdef node_t[::1] order = np.zeros(n, np.int32)
    cdef node_t[::1] ready = np.empty(n + 1, np.int32), heads = np.empty(n + 1, np.int32)  # and their columns
    cdef bint has_mask = mask is not None
    cdef number least
    with nogil:
        for vertex in range(1, n):
            ready[count], heads[count] = vertex, columns[vertex]
            count += waiting_for[vertex] == 0
        while count:
            row, best = rows[order[size - 1]], 0
            if row < costs.shape[0] and not stopping.must_stop():
                choices = count_up_to(&ready[0], count, last_of_stage[ready[0]])
                while has_mask and best < choices - 1 and mask[row, heads[best]]:
                    best += 1
                least = costs[row, heads[best]]
                for k in range(best + 1, choices):
                    if costs[row, heads[k]] < least and not (has_mask and mask[row, heads[k]]):
                        best, least = k, costs[row, heads[k]]
            vertex = order[size] = ready[best]
            size, count = size + 1, count - 1
            memmove(&ready[best], &ready[best + 1], (count - best) * sizeof(node_t))
            memmove(&heads[best], &heads[best + 1], (count - best) * sizeof(node_t))
            for slot in range(first_successor[vertex], first_successor[vertex + 1]):
                waiting_for[successors[slot]] -= 1
                if waiting_for[successors[slot]] == 0:
                    k = count_up_to(&ready[0], count, successors[slot])
                    memmove(&ready[k + 1], &ready[k], (count - k) * sizeof(node_t))
                    memmove(&heads[k + 1], &heads[k], (count - k) * sizeof(node_t))
                    ready[k], heads[k] = successors[slot], columns[successors[slot]]
                    count += 1
    return np.asarray(order)[:size]


cdef node_t count_up_to(const node_t* ascending, node_t count, node_t most) noexcept nogil:
    cdef node_t low = 0, middle
    while low < count:
        middle = (low + count) // 2
        if ascending[middle] <= most:
            low = middle + 1
        else:
            count = middle
    return low
