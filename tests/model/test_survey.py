import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetsp import InputError
from memetsp.model import Matrix
from memetsp.model.survey import MAX_DECIMALS, decimal_places, survey_of


@given(st.lists(st.tuples(st.integers(-(10**8), 10**8), st.integers(0, 8)), min_size=1, max_size=6))
def test_the_decimal_places_are_those_of_the_longest_cost_as_it_is_written(numbers):
    costs = [digits / 10**places for digits, places in numbers]
    longest = max(len(f"{cost:.8f}".rstrip("0").partition(".")[2]) for cost in costs)
    assert decimal_places(np.array(costs), 0) == (longest if longest <= MAX_DECIMALS else None)


@pytest.mark.parametrize(("earlier", "places"), [(0, 1), (3, 3), (None, None)])
def test_a_block_needs_at_least_the_places_of_the_earlier_blocks(earlier, places):
    assert decimal_places(np.array([[1, 2.5], [3, 4]]), earlier) == places


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("share", [0, 0.001, 0.9])
def test_infinite_cells_of_a_large_matrix_are_missing_arcs_and_no_part_of_its_range(dtype, share):
    rng = np.random.default_rng(0)
    costs = (rng.integers(1, 10**6, (150, 150)) / 4).astype(dtype)
    costs[rng.random(costs.shape) < share] = np.inf
    np.fill_diagonal(costs, np.inf)
    survey, finite = survey_of(Matrix(costs)), costs[np.isfinite(costs)]
    assert (survey.lowest, survey.highest) == (finite.min(), finite.max())
    assert (survey.has_missing, survey.decimals) == (share > 0, 2)
    costs[70, 3] = np.nan
    with pytest.raises(InputError, match=r"\[70\]\[3\] is nan"):
        survey_of(Matrix(costs))
