cimport cython

from memetsp.core.symmetric.array_tour cimport ArrayTour
from memetsp.core.symmetric.graph cimport Graph
from memetsp.core.symmetric.lengths cimport short_t
from memetsp.core.types cimport cost_t, node_t

cdef enum:
    MOST_STEPS = 8  # in a chain

cdef enum Kind:
    REVERSAL  # of the path's last part
    TWO_REVERSALS  # of its last two parts, each in its place
    SEGMENT_SWAP  # of those two parts

# A step links the path's end to `joined`, and drops the edge from there to `freed`. Unless it is a plain
# reversal, it goes on to link `freed` to `joined_next`, and drops the edge from there to the new `end`.
# The parts that move begin at the places `low` and `high`. The path's reduced length is then `credit` less
# than the tour's.
ctypedef struct Step:
    cost_t credit
    Kind kind
    node_t low, high, joined, freed, joined_next, end


@cython.final
cdef class LinKernighan:
    cdef Graph graph
    cdef short_t[::1] order, position
    cdef ArrayTour tour  # those two
    cdef node_t width  # how much of each list is read
    cdef cost_t[::1] reserve  # by vertex: the credit below which a chain that ends there is not extended

    # The vertices from which a chain is still to be tried: `waiting` of them, in a ring from `head` on.
    cdef node_t[::1] awake, queue
    cdef node_t head, waiting

    # The chain in hand. The tour, cut before `start`, is a path, and stays as it is until a chain pays.
    # That path begins at the position `origin`, and `against` is -1 if it runs down the order, or else 0.
    cdef node_t start, origin, against, step_count
    cdef Step[MOST_STEPS] steps
    cdef node_t[::1] is_cut  # by edge of the tour: whether the chain has dropped it

    cdef void improve(self) noexcept nogil
