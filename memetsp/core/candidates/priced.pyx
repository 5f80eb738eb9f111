"""Neighbour lists by prices that Python has estimated."""

from memetsp.core.neighbours cimport Neighbours
from memetsp.core.search cimport Search
from memetsp.core.types cimport node_t

import numpy as np


def lists_by_price(Search search, node_t width, prices):
    """Each arc counts as its cost less the price of its head. None if the search stopped first."""
    cdef Neighbours lists = Neighbours(search, width)
    np.asarray(lists.column_price)[:] = prices
    return lists if lists.fill() else None
