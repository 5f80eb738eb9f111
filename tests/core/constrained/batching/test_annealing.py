from itertools import permutations

import numpy as np
import pytest

from memetsp.algorithms.constrained.batching import policy
from memetsp.core.constrained.batching.annealing import BatchAnnealing
from memetsp.core.constrained.batching.lots import joined_lots, single_lots
from tests.core.constrained.batching.cases import ALL_RULES, draw_week, jobs_of, some_of
from tests.core.constrained.cases import day_of, no_limit

MOVES = policy.BATCH_MOVES | policy.LOT_MOVES | policy.OPTIONAL_MOVES


def anneal(lots, sweeps, temperature, seed=0, tour=None):
    order = lots.order_of(tour or lots.jobs.by_deadline_and_family())
    annealing = BatchAnnealing(lots, order, MOVES, no_limit(), seed)
    annealing.run(sweeps, temperature, temperature / 10)
    return annealing, lots.tour_of(annealing.best_order())


def best_of_all(problem):
    """Every subset in every order."""
    tours = ([0, *rest] for size in range(1, problem.n) for rest in permutations(range(1, problem.n), size))
    allowed = (tour for tour in tours if problem.required[tour].sum() == problem.required.sum())
    return min(problem.assess(tour) for tour in allowed if problem.keeps_precedences(tour))


@pytest.mark.parametrize("seed", range(60))
def test_a_walk_keeps_the_precedences_and_prices_its_tour_as_the_problem_does(seed):
    problem, family, _ = draw_week(seed, 50, 6, 4, *some_of(ALL_RULES, seed), slack=[5, -10][seed % 2])
    annealing, tour = anneal(single_lots(jobs_of(problem, family)), 30, 1, seed)
    assessment = problem.assess(tour)
    assert len(set(tour)) == len(tour)
    assert problem.keeps_precedences(tour)
    assert (annealing.best_violation == 0) == assessment.is_feasible
    if not assessment.unusable_arcs:
        assert (annealing.best_violation, annealing.best_objective + problem.prizes.sum()) == assessment[1:3]


def test_annealing_single_jobs_nearly_always_finds_the_best_of_all_orders():
    hits = []
    for seed in range(80):
        problem, family, _ = draw_week(seed, 6, 3, 2, *some_of(ALL_RULES, seed), slack=[5, -15][seed % 2])
        if (best := best_of_all(problem)).is_feasible:
            _, tour = anneal(single_lots(jobs_of(problem, family)), 200, 3, seed)
            hits.append(problem.assess(tour)[:3] == best[:3])
    assert len(hits) > 40
    assert np.mean(hits) > 0.95


@pytest.mark.parametrize("seed", range(40))
def test_whole_lots_lose_nothing_under_deadlines_alone(seed):
    problem, family, _ = draw_week(seed, 8, 3, 3, *some_of(["round", "finish"], seed), slack=seed % 4 * 5)
    problem.latest[1:] += np.random.default_rng(seed).integers(0, 60, 7) * (seed % 2)
    lots, day = joined_lots(jobs_of(problem, family)), day_of(problem)
    tours = np.array([lots.tour_of([0, *rest, -1]) for rest in permutations(range(1, len(lots) - 1))])
    assert day.values(tours).min() == day.values(day.orders()).min() < np.inf


def test_a_familys_orders_of_one_day_form_one_lot():
    problem, family, _ = draw_week(0, 400, 5, 4)
    assert len(joined_lots(jobs_of(problem, family)).groups) == 1 + 5 * 4
