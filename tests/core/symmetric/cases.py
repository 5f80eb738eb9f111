"""Symmetric matrices, and graphs on them."""

import numpy as np
from hypothesis import strategies as st

from memetsp.core.numbering import Numbering
from memetsp.core.search import Search
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.graph import Graph
from tests.core.cases import KINDS, matrix


def symmetric_matrix(kind, n, seed):
    costs = matrix(kind, n, seed)
    return np.where(np.tri(n, dtype=bool), costs, costs.T)


def symmetric_matrices(smallest, largest, kinds=KINDS):
    return st.builds(
        symmetric_matrix, st.sampled_from(kinds), st.integers(smallest, largest), st.integers(0, 10**6)
    )


def climbed(costs, seed, steps=10):
    """A search and its graph, which is None if the search has ended on the way. Odd seeds renumber it."""
    search = Search(costs, seed=seed)
    search.offer(np.random.default_rng(seed).permutation(len(costs)).tolist())
    ascent = OneTreeAscent(search, Numbering(search) if seed % 2 else None, min(8, len(costs) - 1))
    return search, Graph(ascent, seed % 3 / 2) if ascent.climb(steps) else None
