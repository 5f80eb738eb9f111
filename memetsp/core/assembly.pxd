cimport cython

from memetsp.core.ab_cycles cimport ABCycles
from memetsp.core.neighbours cimport Neighbours
from memetsp.core.population cimport Population
from memetsp.core.tour cimport Tour
from memetsp.core.types cimport cost_t, node_t


@cython.final
cdef class Assembly:
    cdef Population population
    cdef Neighbours lists
    cdef node_t n
    cdef ABCycles cycles
    cdef node_t a, b

    # Parent A with the child's arcs laid over it. Its order and positions stay A's.
    cdef readonly Tour child
    cdef node_t[::1] changed, is_changed  # the vertices whose successor may differ from A's
    cdef node_t changed_count

    # Cutting A after the positions `cuts` (ascending) leaves segments: s ends at cuts[s].
    cdef node_t segment_count, subtour_count
    cdef node_t[::1] cuts, segment_after, subtour_of, subtour_size

    # The vertices of the subtour that is being joined. inside[v] == stamp marks them.
    cdef node_t[::1] members, inside
    cdef node_t member_count, stamp

    cdef node_t join_tail, join_head
    cdef cost_t join_change

    cdef node_t pair(self, node_t a, node_t b) noexcept nogil
    cdef bint assemble(self, node_t cycle, cost_t limit) noexcept nogil
    cdef void revert(self) noexcept nogil
    cdef void find_subtours(self, node_t cycle) noexcept nogil
    cdef void gather(self, node_t subtour) noexcept nogil
    cdef bint join_along_lists(self) noexcept nogil
    cdef void join_anywhere(self) noexcept nogil
    cdef node_t subtour_at(self, node_t v) noexcept nogil
