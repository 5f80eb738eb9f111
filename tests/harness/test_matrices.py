import numpy as np
import pytest

from harness.matrices import digest_of, price
from memetsp import Instance
from tests.harness.samples import matrix, tour_cost


def test_the_digest_sees_costs_gaps_and_fixed_arcs_but_not_dtype_order_or_diagonal():
    costs = matrix(6)
    alike = np.asfortranarray(costs + 999 * np.eye(6, dtype=int)).astype(np.int32)
    assert digest_of(Instance(alike, name="other")) == digest_of(Instance(costs))
    others = [
        Instance(costs),
        Instance(costs.T),
        Instance(np.ma.masked_array(costs, np.eye(6, k=1))),
        Instance(costs, fixed_arcs=[(0, 1)]),
    ]
    assert len(set(map(digest_of, others))) == 4


def test_a_price_is_the_exact_sum_even_past_64_bits():
    costs = matrix(5) + 2**62
    assert price(Instance(costs), [3, 1, 4, 0, 2]) == tour_cost(costs, [3, 1, 4, 0, 2])


@pytest.mark.parametrize(
    ("instance", "tour", "cause"),
    [
        (Instance(matrix(3)), [0, 1, 1], "each of the 3 stops"),
        (Instance(np.ma.masked_array(matrix(3), np.eye(3, k=1))), [0, 1, 2], "missing arc"),
        (Instance(np.where(np.eye(3, k=1), np.inf, 1.5)), [0, 1, 2], "missing arc"),
        (Instance(matrix(3), fixed_arcs=[(1, 0)]), [0, 1, 2], "fixed arc"),
    ],
)
def test_what_is_no_tour_has_no_price(instance, tour, cause):
    with pytest.raises(ValueError, match=cause):
        price(instance, tour)
