"""The support graph of an LP's solution, and the sets of vertices that it seldom leaves."""

import numpy as np

from memetsp.exact.arcs import Floats, Indices, Sets
from memetsp.exact.minimum_cuts import light_sets
from memetsp.exact.relaxation import Relaxation

TOLERANCE = 1e-4  # on an arc's value: well above the LP's own


class Support:
    """The arcs that a point uses: a solution of the LP, or a blend of several."""

    def __init__(self, relaxation: Relaxation, point: Floats) -> None:
        self.n, self.point = relaxation.arcs.n, point
        self.finished = relaxation.budget.search.finished
        self.arcs = np.flatnonzero(point).astype(np.intc)
        self.tails, self.heads = relaxation.arcs.tails[self.arcs], relaxation.arcs.heads[self.arcs]
        self.values = point[self.arcs]

    def sets(self, low: float, high: float, most: int) -> tuple[Sets, Floats]:
        """Some sets whose outflow lies between low and high, and their outflows."""
        return light_sets(self.n, self.tails, self.heads, self.values, low, high, most, self.finished)

    def pairs(self, low: float, high: float) -> tuple[Sets, Floats]:
        """The same for all sets of two neighbours."""
        first, values = self.edges()
        wanted = (low < 2 - values) & (2 - values < high)
        first = first[wanted]
        sets, each = np.zeros((len(first), self.n), np.uint8), np.arange(len(first))
        sets[each, self.tails[first]] = sets[each, self.heads[first]] = 1
        return sets, 2 - values[wanted]

    def edges(self) -> tuple[Indices, Floats]:
        """For each two neighbours the place in `arcs` of one arc between them, and the value of both."""
        keys = np.minimum(self.tails, self.heads) * self.n + np.maximum(self.tails, self.heads)
        _, first, edge = np.unique(keys, return_index=True, return_inverse=True)
        return first.astype(np.intc), np.bincount(edge, self.values).astype(float)
