"""Random problems for the kernels, and what the oracles say of them."""

import math
from functools import cache

import numpy as np

from memetsp.core.constrained.network import Network
from memetsp.core.constrained.problem import NEVER, ConstrainedProblem
from memetsp.core.constrained.tightening import Domains, given_order
from memetsp.core.constrained.timed_tour import TimedTour
from memetsp.core.stopping import StoppingCriterion
from tests.oracles.schedules import Day

NO_CEILING = 2**62


def draw_problem(seed, n, slack=None):
    """Rules drawn around one order. A fifth of the problems are then made too tight for it."""
    rng = np.random.default_rng([seed, n])
    order = np.r_[0, 1 + rng.permutation(n - 1)]
    arcs = order, np.roll(order, -1)
    times = rng.integers(0, rng.choice([4, 30]), (n, n))
    costs = times if rng.random() < 0.4 else rng.integers(-10, 50, (n, n))
    usable = rng.random((n, n)) >= rng.choice([0, 0, 0.3])
    usable[arcs] = True
    ordered = np.triu(
        rng.random((n - 1, n - 1)) < rng.choice([0, 1 / n, 0.3] if slack is None else [0.2, 0.3]), 1
    )
    precedences = order[1:][np.argwhere(ordered)]
    if rng.random() < 0.2:
        return ConstrainedProblem(costs, usable, precedences=precedences)
    slack = slack or rng.choice([2, 20, 80])
    *starts, back = rng.choice([0, -40, 480]) + np.r_[0, (times[arcs] + rng.integers(0, 4, n)).cumsum()]
    earliest, latest = np.empty((2, n), np.int64)
    earliest[order] = starts - rng.integers(0, slack, n)
    latest[order] = np.r_[back, starts[1:]] + rng.integers(0, slack, n)
    earliest[0] = starts[0] + (rng.integers(3 * slack) if rng.random() < 0.2 else 0)
    earliest[1:][rng.random(n - 1) < 0.2] = -NEVER
    latest[rng.random(n) < 0.2] = NEVER
    return ConstrainedProblem(costs, usable, times, earliest, latest, precedences, rng.random() < 0.3)


def day_of(problem):
    """The problem in the oracles' terms."""
    n, is_timed = problem.n, problem.times is not None
    usable = np.ones((n, n), bool) if problem.usable is None else problem.usable
    return Day(
        costs=np.where(usable, problem.costs, math.inf),
        travel=problem.times.astype(float) if is_timed else np.zeros((n, n)),
        earliest=problem.earliest.astype(float) if is_timed else np.zeros(n),
        latest=problem.latest.astype(float) if is_timed else np.full(n, math.inf),
        service=np.zeros(n),
        precedences=problem.pairs.tolist(),
        fixed_arcs=[],
        closed=True,
        start=0,
        end=None,
        minimize="finish" if problem.minimize_finish else "cost",
    )


def value_of(problem, tour):
    """Its cost, or inf if it breaks a rule."""
    day, orders = day_of(problem), np.array([tour])
    assert sorted(tour) == list(range(problem.n))
    return day.values(orders)[0] if day.in_order(orders)[0] else math.inf


@cache
def small_cases():
    """Problems of 4 to 8 vertices, each with its feasible tours and its optimum, by trying all orders."""
    cases = []
    for seed in range(200):
        problem = draw_problem(seed, 4 + seed % 5)
        day = day_of(problem)
        orders = day.orders()
        values = day.values(orders)
        cases.append((problem, orders[np.isfinite(values)], values.min()))
    return cases


@cache
def larger_cases():
    """Problems of 12 to 16 vertices with their optima, by the oracle's dynamic programme."""
    problems = [draw_problem(seed, 12 + seed % 5, slack=60) for seed in range(15)]
    return [(problem, day_of(problem).optimum_by_labels()) for problem in problems]


def networks(cases):
    """For each case that tightening does not refute: the problem, its network and its optimum."""
    for problem, *_, optimum in cases:
        domains = Domains(problem, given_order(problem))
        if domains.tighten(lambda: False):
            least = problem.arc_costs.min(axis=1, where=domains.arcs, initial=NEVER)
            yield problem, Network(domains, least.tolist(), [0] * problem.n), optimum


def loose_network(problem):
    """With no tightening and no prices, so that reduced costs are costs."""
    return Network(Domains(problem, given_order(problem)), [0] * problem.n, [0] * problem.n)


def no_limit():
    return StoppingCriterion()


def pairs_on_a_plane(n, seed=0):
    """For an odd n. Each vertex but 0 is in one pair."""
    points = np.random.default_rng(n + 1000 * seed).random((n, 2))
    costs = (1000 * np.linalg.norm(points[:, None] - points, axis=2)).astype(np.int64)
    return ConstrainedProblem(costs, precedences=np.arange(1, n).reshape(-1, 2))


def tour_of(network, order):
    tour = TimedTour(network)
    tour.load(order)
    return tour
