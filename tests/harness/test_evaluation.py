from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from harness.evaluation import digest_of, price
from memetsp import Instance, evaluate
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


# Every leg takes 10 and every stop 5, so the order 0, 1, 2, 3 arrives at 10, 25 and 40, and is back at 55.
DAY = Instance(np.full((4, 4), 10), service=[0, 5, 5, 5], skip_cost=[7, None, 3, 0])


@pytest.mark.parametrize(
    ("rules", "tour", "penalty", "finish"),
    [
        ({}, [0, 1, 2, 3], 0, 55),
        ({}, [0, 1], 3, 25),
        ({"finish_by": [None, 12, 26, None], "late_cost": [None, 2, 0.5, 9]}, [0, 1, 2, 3], 8, 55),
        ({"windows": [(0, 50), None, None, None], "late_cost": [3] * 4}, [0, 1, 2, 3], 15, 55),
        ({"windows": [None, [(30, 40), (0, 9)], None, None]}, [0, 1, 3], 3, 60),
        ({"windows": [None, [(0, 2), (4, 6)], None, None], "late_cost": [1] * 4}, [0, 1, 2], 4, 40),
        ({"precedences": [(2, 3)], "pairs": [(1, 2)]}, [0, 1, 2], 0, 40),
        ({"fixed_arcs": [(2, 3)]}, [0, 1], 3, 25),
    ],
)
def test_what_is_left_out_or_late_is_priced_under_each_objective(rules, tour, penalty, finish):
    prices = [price(replace(DAY, **rules), tour, minimize) for minimize in ("penalty", "cost", "finish")]
    assert prices == [penalty, penalty + 10 * len(tour), penalty + finish]


@pytest.mark.parametrize(
    ("rules", "tour", "cause"),
    [
        ({}, [0, 2, 3], "each of the 4 stops"),
        ({}, [0, 1, 2, 2], "each of the 4 stops"),
        ({}, [0, 1, -1], "each of the 4 stops"),
        ({}, [1, 2], "wrong stop"),
        ({"finish_by": [None, 14, None, None]}, [0, 1], "reaches stop 1 at 10, after 9"),
        ({"precedences": [(2, 3)]}, [0, 1, 3], "stop 3 before stop 2"),
        ({"pairs": [(2, 3)]}, [0, 1, 2], "stop 2 without stop 3"),
        ({"fixed_arcs": [(2, 3)]}, [0, 1, 3], "fixed arc"),
    ],
)
def test_a_price_excuses_only_the_rule_that_it_is_for(rules, tour, cause):
    with pytest.raises(ValueError, match=cause):
        price(replace(DAY, **rules), tour, "penalty")


def test_the_digest_sees_every_price_deadline_and_window():
    further = [None, 1, None, None]
    changes = [
        {},
        {"pairs": [(2, 3)]},
        *({name: further} for name in ("skip_cost", "late_cost", "finish_by")),
    ]
    changes += [{"windows": [None, cell, None, None]} for cell in ((0, 9), [(0, 9), (20, 30)])]
    assert len({digest_of(replace(DAY, **change)) for change in changes}) == len(changes)


def test_the_harness_and_the_library_price_random_days_alike():
    rng, priced = np.random.default_rng(0), 0

    def some(high, share):
        return [int(rng.integers(high)) if rng.random() < share else None for _ in range(5)]

    for _ in range(300):
        windows = [[(0, 40), (60, 70)], (30, 90), None, None, None]
        rules = {"skip_cost": some(9, 0.8), "late_cost": some(4, 0.8), "finish_by": some(200, 0.4)}
        rules |= {"windows": [windows[k] for k in rng.permutation(5)], "service": some(20, 1)}
        rules |= {str(rng.choice(["pairs", "precedences", "fixed_arcs"])): [(2, 3)]}
        day = Instance(rng.integers(0, 30, (5, 5)), **rules)
        tour = [0, *rng.permutation([1, 2, 3, 4])[: rng.integers(5)].tolist()]
        minimize, ours = str(rng.choice(["cost", "finish", "penalty"])), None
        with suppress(ValueError):
            ours = price(day, tour, minimize)
            priced += 1
        plan = evaluate(day, tour, minimize=minimize)
        assert ours == (None if plan.broken else plan.cost), (rules, tour, minimize)
    assert 50 < priced < 250
