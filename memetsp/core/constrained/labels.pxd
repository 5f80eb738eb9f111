# What the beam and the depth-first search share: a path from vertex 0, and the rules for extending it.
# Of two paths over the same vertices to the same last one, the one that is no heavier and no later dominates.

from memetsp.core.bitset cimport flip, has, is_subset, word_t
from memetsp.core.constrained.graph cimport Graph
from memetsp.core.constrained.network cimport Network
from memetsp.core.types cimport UNREACHABLE, cost_t, node_t

cdef enum:
    LOOK_AHEAD = 8  # so many of the most urgent vertices must stay within reach

ctypedef struct Label:
    cost_t weight  # with the waiting, if the finish counts. Plus the offset, it bounds the tour's cost
    cost_t start  # of service at the last vertex
    cost_t lost_time  # the start, less the least time into each vertex so far
    node_t last
    node_t passed  # so many vertices at the head of by_deadline are known to be visited

ctypedef struct Urgent:
    node_t count
    node_t[LOOK_AHEAD] vertices


cdef inline Label first_label(Network network, Graph graph, word_t* visited, word_t* ready) noexcept nogil:
    """The path of vertex 0 alone. A vertex is ready when it is not visited and all its ancestors are."""
    cdef Label label
    cdef node_t k
    for k in range(graph.words):
        visited[k] = ready[k] = 0
    flip(visited, 0)
    for k in range(1, network.n):
        if graph.first_predecessor[k] == graph.first_predecessor[k + 1]:
            flip(ready, k)
    label.weight = label.last = label.passed = 0
    label.start = label.lost_time = network.earliest[0]
    return label


cdef inline void mark_visited(Graph graph, node_t vertex, word_t* visited, word_t* ready) noexcept nogil:
    cdef node_t slot
    flip(visited, vertex)
    flip(ready, vertex)
    for slot in range(graph.first_successor[vertex], graph.first_successor[vertex + 1]):
        if is_subset(&graph.ancestors[graph.successors[slot], 0], visited, graph.words):
            flip(ready, graph.successors[slot])


cdef inline Label extended(Network network, const Label* label, node_t vertex) noexcept nogil:
    cdef Label child = label[0]
    cdef cost_t arrival
    child.last = vertex
    child.weight += network.weight[label.last, vertex]
    if network.is_timed:
        arrival = label.start + network.time[label.last, vertex]
        child.start = max(arrival, network.earliest[vertex])
        child.lost_time += child.start - label.start - network.least_time[vertex]
        if network.minimize_finish:
            child.weight += child.start - arrival
    return child


cdef inline void find_urgent(
    Network network, Label* label, const word_t* visited, Urgent* urgent
) noexcept nogil:
    cdef node_t rank
    urgent.count = 0
    if not network.is_timed:
        return
    for rank in range(label.passed, network.n - 1):
        if not has(visited, network.by_deadline[rank]):
            urgent.vertices[urgent.count] = network.by_deadline[rank]
            urgent.count += 1
            if urgent.count == LOOK_AHEAD:
                return
        elif urgent.count == 0:
            label.passed = rank + 1


cdef inline bint is_in_time(Network network, const Label* label, const Urgent* urgent) noexcept nogil:
    """False if the path is late, or sure to be. `urgent` is that of the path without its last vertex."""
    if not network.is_timed:
        return True
    if label.start > network.latest[label.last]:
        return False
    if label.lost_time + network.total_least_time > network.latest[0]:
        return False
    cdef cost_t all_reached = label.start
    cdef node_t k, vertex
    for k in range(urgent.count):
        vertex = urgent.vertices[k]
        if vertex != label.last:
            all_reached += network.least_time[vertex]
            if max(all_reached, label.start + network.soonest[label.last, vertex]) > network.latest[vertex]:
                return False
    return True


cdef inline cost_t closed_weight(Network network, Graph graph, const Label* label) noexcept nogil:
    """The weight of the tour that a path over all vertices makes, or UNREACHABLE if it cannot return."""
    cdef Label closed = extended(network, label, 0)
    if has(&graph.heads[label.last, 0], 0) and closed.start <= network.latest[0]:
        return closed.weight
    return UNREACHABLE


cdef inline bint dominates(const Label* one, const Label* other) noexcept nogil:
    return one.weight <= other.weight and one.start <= other.start
