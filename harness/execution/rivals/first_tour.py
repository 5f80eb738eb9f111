"""A planner's first tour for a rival to start from, where its own would hold it back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.execution.rivals.scaled import ScaledProblem

_NOISE = 0.3  # on prices or legs, so that seeds give different greedy tours
_TRIES = 20  # of those, whose best is no worse on average than the one without noise


def first_order(problem: ScaledProblem, seed: int, *, vary_legs: bool = False) -> list[int]:
    """The stops after 0. There are none if only some stops are optional.

    `vary_legs` is for a search that heeds no seed: without it, few deadlines give every seed one tour.
    """
    optional, rng = {price is not None for price in problem.skip_cost[1:]}, np.random.default_rng(seed)
    if len(optional) > 1:
        return []
    if not optional.pop():
        noise = rng.uniform(1, 1 + _NOISE, problem.costs.shape) if vary_legs else 1
        return _by_deadline(problem, problem.costs * noise, rng)
    tries = (_greedy_within_limits(problem, rng) for _ in range(_TRIES))
    return max(tries, key=lambda order: sum(problem.skip_cost[stop] or 0 for stop in order))


def _by_deadline(problem: ScaledProblem, costs: NDArray[Any], rng: np.random.Generator) -> list[int]:
    """All stops, and of those with one deadline the nearest first. Deadlines a visit apart may swap."""
    deadlines, which = np.unique(problem.latest + problem.service, return_inverse=True)
    due, order = (deadlines + rng.uniform(0, problem.service.mean(), len(deadlines)))[which], [0]
    for _ in range(1, len(due)):
        due[order[-1]] = np.inf
        tied = rng.permutation(np.flatnonzero(due == due.min()))
        order.append(int(tied[costs[order[-1], tied].argmin()]))
    return order[1:]


def _greedy_within_limits(problem: ScaledProblem, rng: np.random.Generator) -> list[int]:
    """Optional stops, each with the highest price for its time among those that still fit."""
    legs = problem.with_big_m(problem.travel)
    prices = np.array([price or 0 for price in problem.skip_cost]) * rng.uniform(1, 1 + _NOISE, len(legs))
    order, time = [0], problem.earliest[0] + problem.service[0]
    while True:
        prices[order[-1]] = 0
        starts = np.maximum(time + legs[order[-1]], problem.earliest)
        ends = starts + problem.service
        fits = (starts <= problem.latest) & (ends + legs[:, 0] <= problem.latest[0])
        worth = fits * prices / (ends - time + 1)
        if not worth.any():
            return order[1:]
        order.append(int(worth.argmax()))
        time = ends[order[-1]]
