"""Neighbour lists for code in Python."""

from memetsp.core.neighbours cimport Neighbours
from memetsp.core.search cimport Search
from memetsp.core.types cimport node_t

import numpy as np


def cheapest_heads(Search search, node_t width):
    """A row for each vertex, cheapest first. None if the search stopped first."""
    cdef Neighbours lists = Neighbours(search, width)
    return np.array(lists.heads[:lists.n * lists.width]).reshape(lists.n, -1) if lists.fill() else None
