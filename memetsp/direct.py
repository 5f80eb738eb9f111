"""The short way for a closed tour with no missing or fixed arcs and no extreme costs.

A small problem is solved in less time than the general reduction takes to set up, so nothing is built here
that such a problem does not need.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms import run
from memetsp.core.matrix import cost_range
from memetsp.core.search import Search
from memetsp.inputs import Problem
from memetsp.reduction.scale import SUM_LIMIT, TARGET_SLACK, wanted_bits
from memetsp.reduction.survey import decimal_places
from memetsp.result import Progress, Result, relative_gap
from memetsp.settings import Settings

# Beyond these, Ctrl-C or the time limit may fall in the set-up, and `Rounds` handles that.
MAX_STOPS_IN_PLACE = 2000
MAX_STOPS_COPIED = 100


def solve_directly(problem: Problem, settings: Settings) -> Result | None:
    """Solve a problem that has no constraints, or return None if its costs need the general reduction."""
    n, values = problem.n, problem.values
    if n <= 2 or problem.mask is not None:
        return None
    if not (n <= MAX_STOPS_IN_PLACE and problem.suits_kernels()):
        if n > MAX_STOPS_COPIED:
            return None
        if problem.is_float:
            return _solve_floats(problem, settings)
        if not np.can_cast(values.dtype, np.int64):
            return None
        values = values.astype(np.int64, order="C")
    lowest, highest = cost_range(values)
    if max(-lowest, highest) >= SUM_LIMIT // n:
        return None
    return _search(problem, settings, values, lowest, factor=None, is_exact=True)


def _solve_floats(problem: Problem, settings: Settings) -> Result | None:
    n = problem.n
    costs = problem.values.astype(np.float64, order="C").ravel()
    costs[:: n + 1] = costs[1]
    lowest, highest = costs.item(costs.argmin()), costs.item(costs.argmax())
    largest = max(-lowest, highest)
    if not 1e-100 < largest < 1e100:  # nor is it, if a cost is nan
        return None
    decimals = decimal_places(costs, at_least=0)
    if decimals is None:
        small = lowest if lowest > 0 else float(np.abs(costs[costs != 0]).min())
        factor = 2.0 ** min(-wanted_bits(small, lowest, highest), 500)
    else:
        factor = 10.0**decimals
    if not 1 <= factor < 2**50 / largest or largest * factor >= SUM_LIMIT // n - 1:
        return None
    costs *= factor
    integers = (np.floor if decimals is None else np.rint)(costs).astype(np.int64).reshape(n, n)
    return _search(problem, settings, integers, math.floor(lowest * factor), factor, decimals is not None)


def _search(
    problem: Problem,
    settings: Settings,
    integers: NDArray[Any],
    lowest: int,
    factor: float | None,
    is_exact: bool,
) -> Result:
    """`integers` are the caller's floats times `factor`, or with None the caller's own integers."""
    target, on_progress = settings.target, settings.on_progress
    if target is not None:
        target = max(-2 * SUM_LIMIT, min(target, SUM_LIMIT))
        if factor is not None:
            target = (target + abs(target) * TARGET_SLACK) * factor
        target = math.floor(target)

    def standing(search: Search) -> tuple[list[int], float, float]:
        tour = search.best_tour()
        if factor is None:
            return tour, search.best_cost, search.lower_bound
        cost = math.fsum(map(problem.values.item, tour, tour[1:] + tour[:1]))
        closed_exactly = is_exact and search.lower_bound >= search.best_cost
        return tour, cost, cost if closed_exactly else min(cost, search.lower_bound / int(factor))

    def report(search: Search) -> object:
        assert on_progress is not None
        _, cost, bound = standing(search)
        work = search.iterations, len(search.restarts), search.diversity, search.phase
        return on_progress(Progress(search.seconds, cost, bound, relative_gap(cost, bound), *work))

    search = settings.new_search(integers, target, None if on_progress is None else report)
    search.raise_bound(problem.n * lowest)
    run(settings.algorithm, search, prove=settings.prove)

    tour, cost, bound = standing(search)
    history: list[tuple[float, float]] = list(search.history)
    if factor is not None:
        history = [(seconds, total / factor) for seconds, total in history[:-1] if total / factor > cost]
        history.append((search.history[-1][0], cost))
    # No float has lost more than 2^-30 of itself, so what is optimal here is so within the tolerance.
    proved = search.lower_bound >= search.best_cost
    return Result(
        tour=tour,
        labels=problem.labels_of(tour),
        cost=cost,
        lower_bound=bound,
        gap=0.0 if proved else relative_gap(cost, bound),
        status="optimal" if proved else "feasible",
        stop_reason=search.stop_reason or "converged",
        seconds=search.seconds,
        history=history,
        iterations=search.iterations,
        restarts=search.restarts,
        capped_recombinations=search.capped_recombinations,
    )
