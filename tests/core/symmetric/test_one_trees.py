import platform
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetsp.core.matrix import Matrix
from memetsp.core.search import Search
from memetsp.core.symmetric.alpha import alpha_nearest
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.one_tree import OneTree
from memetsp.core.symmetric.symmetry import is_symmetric
from tests.core.cases import optimum, seeds
from tests.core.symmetric.cases import climbed, symmetric_matrices, symmetric_matrix

SMALL_KINDS = ("uniform", "ties", "negative", "plane", "twins")


def one_tree_weight(n, weights, held=None):
    """By Kruskal's algorithm, with the edge `held` taken first."""
    ranked = sorted(weights, key=lambda edge: (edge != held, weights[edge]))
    total, component = sum(weights[edge] for edge in [e for e in ranked if e[0] == 0][:2]), list(range(n))
    for u, v in ranked:
        if u and component[u] != component[v]:
            total += weights[u, v]
            component = [component[u] if own == component[v] else own for own in component]
    return total


@given(symmetric_matrices(4, 40, SMALL_KINDS), seeds)
def test_the_sparse_one_tree_is_minimal(costs, seed):
    rng, n = np.random.default_rng(seed), len(costs)
    price = rng.integers(-3, 4, n).astype(float)
    edges = [(u, v) for u, v in combinations(range(n), 2) if v - u in (1, n - 1) or rng.random() < 0.2]
    weights = {(u, v): costs[u, v] - price[u] - price[v] for u, v in edges}
    tree = OneTree(n, np.array(edges, np.int32), np.array([costs[edge] for edge in edges], float))
    weight, chosen = tree.edges(price)
    assert weight == one_tree_weight(n, weights)
    assert weight == one_tree_weight(n, {edges[k]: weights[edges[k]] for k in chosen})
    assert len(set(chosen)) == n


WITHOUT_SUBNORMALS = """
import ctypes, sys
import numpy as np
from memetsp.core.symmetric.one_tree import OneTree

libm, state = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
libm.fegetenv(state)
state[7] |= 0x8040  # the two bits of MXCSR that a library built with -ffast-math sets
libm.fesetenv(state)
assert sys.float_info.min / 2 == 0
ends = np.ascontiguousarray(np.transpose(np.triu_indices(12, 1)), np.int32)
print(*OneTree(12, ends, np.zeros(len(ends))).edges(np.zeros(12))[1])
"""


@pytest.mark.skipif(
    (platform.libc_ver()[0], platform.machine()) != ("glibc", "x86_64"), reason="sets this processor's flags"
)
def test_edges_of_weight_zero_make_a_tree_where_subnormal_floats_count_as_zero():
    command = [sys.executable, "-c", WITHOUT_SUBNORMALS]
    chosen = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout.split()
    edges = list(combinations(range(12), 2))
    assert one_tree_weight(12, {edges[int(k)]: 1 for k in chosen}) == 12


@given(symmetric_matrices(5, 10, SMALL_KINDS), seeds, st.integers(0, 3))
def test_the_nearest_edges_add_least_to_a_one_tree_that_must_hold_them(costs, seed, shift):
    n, price = len(costs), np.random.default_rng(seed).integers(-40, 40, len(costs))
    weights = {
        (u, v): (int(costs[u, v]) << shift) - price[u] - price[v] for u, v in combinations(range(n), 2)
    }
    bound, nearest, remote = alpha_nearest(Search(costs), Matrix(costs), shift, price, 3)
    assert bound == one_tree_weight(n, weights) + 2 * price.sum()
    for v in range(1, n):
        held = {u: one_tree_weight(n, weights, (min(u, v), max(u, v))) for u in range(n) if u != v}
        assert [held[u] for u in nearest[v]] == sorted(held.values())[:3]
        assert remote[v] in held


@given(symmetric_matrices(4, 12), seeds, st.integers(0, 60))
def test_the_bound_never_passes_the_optimum(costs, seed, steps):
    search, _ = climbed(costs, seed, steps)
    assert search.lower_bound <= optimum(costs)


def test_the_ascent_nears_the_optimum_even_among_clusters_and_under_a_large_common_cost():
    rng = np.random.default_rng(0)
    points = rng.integers(0, 10**4, (4, 2)).repeat(4, axis=0) + rng.integers(0, 100, (16, 2))
    lengths = np.abs(points[:, None] - points).sum(axis=2)
    search = Search(lengths + 10**13)
    ascent = OneTreeAscent(search, None, 8)
    for _ in range(4):
        ascent.climb(30)
    assert search.lower_bound - 16 * 10**13 > 0.97 * optimum(lengths)


@given(symmetric_matrices(12, 40), seeds)
def test_a_list_holds_other_vertices_each_once(costs, seed):
    _, graph = climbed(costs, seed)
    for v in range(graph.n if graph else 0):
        assert len(set(graph.of(v)) - {v}) == graph.width


@given(st.integers(2, 140), seeds)
def test_one_unequal_pair_is_not_symmetric(n, seed):
    costs = symmetric_matrix("uniform", n + 1, seed)
    assert is_symmetric(Search(costs))
    costs[tuple(np.random.default_rng(seed).choice(n + 1, 2, replace=False))] += 1
    assert not is_symmetric(Search(costs))
