import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.search import Search
from tests.core.cases import guided, matrices


@given(matrices(3, 40) | matrices(100, 150), st.integers(1, 70))
def test_lists_hold_the_nearest_successors_in_order(costs, width):
    lists = lists_by_cost(Search(costs), width)
    for v, row in enumerate(costs):
        assert v not in lists.of(v)
        heads = (v + np.arange(1, len(costs))) % len(costs)  # ties go to the first after v
        assert lists.of(v) == heads[np.argsort(row[heads], kind="stable")[:width]].tolist()


@given(matrices(20, 60), st.integers(1, 14))
def test_guided_lists_hold_distinct_other_vertices(costs, width):
    assume(lists := guided(costs, width))
    assert all(len(set(lists.of(v)) - {v}) == width for v in range(len(costs)))
