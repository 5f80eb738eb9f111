from dataclasses import replace

import numpy as np
import pytest

from harness.matrices import digest_of, price
from memetsp import Instance
from tests.harness.samples import matrix, tour_cost


def test_the_digest_sees_costs_missing_and_fixed_arcs_but_not_dtype_order_or_diagonal():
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


TIMES = np.array([[0, 0.1, 5], [5, 0, 0.2], [1, 5, 0]])


def test_the_time_of_finishing_counts_waiting_and_service():
    instance = Instance(TIMES, windows=[(1, None), (4, 9), (None, None)], service=[2, 3, 0.5])
    assert price(instance, [0, 1, 2], "finish") == 8.7
    assert price(replace(instance, is_path=True), [0, 1, 2], "finish") == 7.7
    assert price(replace(instance, durations=10 * TIMES), [0, 1, 2], "finish") == 19.5
    assert price(instance, [0, 1, 2]) == 1.3


def test_decimal_times_add_up_as_written():
    assert price(Instance(TIMES, windows=[(0, 1.3), (0, 0.1), (0, 0.3)]), [0, 1, 2]) == 1.3


@pytest.mark.parametrize(
    ("rules", "tour", "cause"),
    [
        ({"precedences": [(2, 1)]}, [0, 1, 2], "stop 1 before stop 2"),
        ({"precedences": [(1, 2)]}, [1, 2, 0], "wrong stop"),
        ({"is_path": True}, [0, 2, 1], "wrong stop"),
        ({"windows": [(0, None), (1, 1), (0, 1.1)]}, [0, 1, 2], "stop 2 at 1.2"),
        ({"windows": [(0, 1.2), (0, 9), (0, 9)]}, [0, 1, 2], "stop 0 at 1.3"),
    ],
)
def test_a_tour_that_breaks_a_rule_has_no_price(rules, tour, cause):
    with pytest.raises(ValueError, match=cause):
        price(Instance(TIMES, **rules), tour)


def test_rules_and_the_objective_make_another_problem():
    timed = Instance(TIMES, windows=[(0, 9)] * 3)
    assert len({digest_of(Instance(TIMES)), digest_of(timed), digest_of(timed, "finish")}) == 3
