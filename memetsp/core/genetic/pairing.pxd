# In each generation of edge assembly, the members pair off along a random cycle.

from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.types cimport node_t


cdef inline node_t draw_pairs(Search search, node_t* pairing, node_t size) noexcept nogil:
    """Shuffle the members and repeat the first, so that pair p is pairing[p] and pairing[p + 1].

    Returns the number of pairs that the limit on iterations leaves room for.
    """
    cdef Rng rng = stream(search.next_seed(), 0)
    cdef node_t k, other
    for k in range(1, size):
        other = below(&rng, k + 1)
        pairing[k], pairing[other] = pairing[other], pairing[k]
    pairing[size] = pairing[0]
    return min(size, search.max_iterations - search.iterations)
