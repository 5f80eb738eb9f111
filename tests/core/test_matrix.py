import numpy as np
from hypothesis import given

from memetsp.core.matrix import cost_range, submatrix
from tests.core.cases import matrices, seeds


@given(matrices(2, 40))
def test_the_range_leaves_out_the_diagonal(costs):
    others = costs[~np.eye(len(costs), dtype=bool)]
    assert cost_range(costs) == (others.min(), others.max())


@given(matrices(1, 20), seeds)
def test_a_submatrix_is_numpys(costs, seed):
    rng = np.random.default_rng(seed)
    rows, columns = (rng.integers(0, len(costs), count, np.intp) for count in (7, 4))
    np.testing.assert_array_equal(submatrix(costs, rows, columns), costs[np.ix_(rows, columns)], strict=True)
