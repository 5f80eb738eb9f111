"""Among the tours that cost as little as the best, one with cheap legs."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from memetsp.algorithms.constrained import policy
from memetsp.core.constrained.depth_first import DepthFirst
from memetsp.core.constrained.lazy_matrix import select
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.problem import NEVER, REQUIRED, ConstrainedProblem, Integers, Step
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.tightening import Domains


def has_ties(problem: ConstrainedProblem) -> bool:
    return not problem.counts_legs and problem.n > policy.TINY and bool(problem.costs.any())


def break_ties_exactly(search: ConstrainedSearch, domains: Domains) -> None:
    """The best tour must be optimal."""
    problem, sequel = search.problem, search.sequel(search.problem)
    domains.tighten(sequel.finished)
    tree = DepthFirst(Network(domains, *domains.least_prices()), sequel, policy.TIE_MEMORY)
    tree.break_ties(problem, problem.assess(search.best_tour() or []).tie_break)
    most_work = min(sequel.iterations_left() * policy.ARCS_PER_STEP, 2**62)
    while not (tree.is_exhausted or sequel.finished()) and tree.work < most_work:
        if tour := tree.run(search.best_cost + 1, most_work - tree.work):
            search.offer(tour)
    search.count_iterations(tree.work // policy.ARCS_PER_STEP)


def shorten_legs(search: ConstrainedSearch, run: Callable[[ConstrainedSearch], None]) -> None:
    """Search the best tour's own vertices for their cheapest legs, with none of them later at a price."""
    tour = search.best_tour() or []
    sequel = search.sequel(no_worse_than(search.problem, tour))
    sequel.offer(range(len(tour)))
    run(sequel)
    search.offer([tour[place] for place in sequel.best_tour() or []])
    search.count_iterations(sequel.iterations)


def no_worse_than(problem: ConstrainedProblem, tour: list[int]) -> ConstrainedProblem:
    """A problem of legs alone, none of whose tours costs more than this. Its vertices are the positions."""
    position = np.full(problem.n, -1)
    position[tour] = range(len(tour))

    def among_these(pairs: Integers) -> Integers:
        pairs = position[pairs]
        return pairs[(pairs >= 0).all(axis=1)]

    times = earliest = latest = None
    steps = {}
    if problem.times is not None:
        times, earliest, latest = (
            select(problem.times, tour),
            problem.windows[0][tour],
            problem.windows[1][tour],
        )
        for vertex, (first, *others) in _hard_steps(problem, tour, problem.times).items():
            place, (opens, closes) = int(position[vertex]), first.windows[0]
            if others or first.delay or len(first.windows) > 1 or (not vertex and opens > earliest[0]):
                steps[place] = [first, *others]
            else:
                earliest[place], latest[place] = opens if vertex else earliest[0], closes
    return ConstrainedProblem(
        select(problem.costs, tour),
        None if problem.is_lazy and problem.usable is None else select(problem.arcs, tour),
        times,
        earliest,
        latest,
        among_these(problem.pairs),
        skip_costs=np.where(problem.required | (problem.prizes > 0), REQUIRED, 0)[tour],
        together=among_these(np.asarray(problem.together, np.int64).reshape(-1, 2)),
        steps=steps,
    )


def _hard_steps(problem: ConstrainedProblem, tour: list[int], times: Integers) -> dict[int, list[Step]]:
    """A soft end becomes a hard one where the tour has its start, if that is later. So does the finish."""
    heads, steps = [*tour[1:], 0], defaultdict[int, list[Step]](list)
    for vertex, step, start in problem.served_steps(heads, times[tour, heads].tolist()):
        *windows, (opens, closes) = step.windows
        windows.append((opens, NEVER if step.late_cost == 0 else max(closes, start)))
        if problem.minimize_finish and not vertex and len(steps[0]) == len(problem.steps_of(0)) - 1:
            windows = [(opens, min(closes, start)) for opens, closes in windows if opens <= start]
        steps[vertex].append(Step(step.delay, windows))
    return steps
