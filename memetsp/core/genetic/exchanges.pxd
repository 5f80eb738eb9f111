cimport cython

from memetsp.core.genetic.offspring cimport Offspring, port_reduced_cost
from memetsp.core.types cimport cost_t, node_t

# Two edges of an offspring, by their ports, are exchanged for tail -> head and old_tail -> old_head.
# That adds `forth`. With all four arcs the other way round it adds `back`.
ctypedef struct Exchange:
    node_t tail, head, old_tail, old_head
    cost_t forth, back


@cython.final
cdef class ExchangeTables:
    # By member: how many exchanges it had when it was last a parent, or -1 if they are not known. Each is
    # four vertices, in the order of an Exchange's ports. `succ` is the tour that it then was.
    cdef node_t[::1] count
    cdef node_t[:, ::1] vertices, succ


@cython.final
cdef class Exchanges:
    cdef Offspring child
    cdef ExchangeTables tables

    # The first `tabled` exchanges are the parent's, and `least` is what the best of them adds, or 0.
    # Those that follow, up to `count`, belong to one child.
    cdef Exchange* all
    cdef node_t capacity, tabled, count
    cdef cost_t least

    # Scratch: the ports whose lists are still being read, and the exchanges found at one place of the lists.
    cdef node_t[::1] open_ports, tails, heads
    cdef cost_t[::1] firsts, seconds  # what their two new arcs add

    cdef void tabulate(self) noexcept nogil


cdef inline void add(Exchanges self, node_t tail, node_t head, cost_t forth) noexcept nogil:
    """There must be room."""
    cdef node_t old_tail = self.child.mate[head], old_head = self.child.mate[tail]
    cdef cost_t back = forth
    if self.child.undirected:
        back = (
            port_reduced_cost(self.child, head, tail) + port_reduced_cost(self.child, old_head, old_tail)
            - self.child.leaving[head] - self.child.leaving[old_head]
        )
    self.all[self.count] = Exchange(tail, head, old_tail, old_head, forth, back)
    self.count += 1
