"""The symmetric relaxation of nearly symmetric costs: a quick bound, and good tours to draw members from."""

import numpy as np

from memetsp.algorithms.auto import policy
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.graph import Graph
from memetsp.core.symmetric.relaxation import relax


class SymmetricRelaxation:
    """It serves all lists that go by the same numbers as these."""

    def __init__(self, search: Search, lists: Neighbours) -> None:
        self._search, self._relaxed = search, relax(lists)
        self._ascent = OneTreeAscent(self._relaxed, None, policy.SYMMETRIC_WIDTH)

    def graph(self, restart: int) -> Graph | None:
        """None if the search has stopped, or the relaxation has been solved on the way."""
        if self._ascent.steps < policy.one_tree_steps(restart):
            self._ascent.climb(policy.ONE_TREE_BATCH)
            self._search.raise_bound(self._relaxed.lower_bound)
        return None if self._relaxed.finished() else Graph(self._ascent)


def asymmetry(search: Search) -> float:
    """By what share of their costs the best tour's arcs differ from their opposites.

    The arc that differs most is left out, since a path is closed by one that has no like opposite.
    """
    tails = np.array(search.best_tour())
    heads = np.append(tails[1:], tails[0])
    forth = search.costs[tails, heads].astype(float)
    differences = abs(forth - search.costs[heads, tails])
    return float((differences.sum() - differences.max()) / max((forth - forth.min()).sum(), 1))
