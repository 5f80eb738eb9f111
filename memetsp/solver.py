"""`solve`: a problem in, a result out."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from memetsp.algorithms import Auto, EdgeAssembly, Memetic, run
from memetsp.core.matrix import cost_range
from memetsp.core.search import Search
from memetsp.inputs import Problem, as_problem
from memetsp.reduction.route import Route
from memetsp.reduction.scale import SUM_LIMIT
from memetsp.result import Progress, Result, relative_gap
from memetsp.rounds import Rounds
from memetsp.settings import CpuSeconds, Settings, flag

__all__ = ["CpuSeconds", "solve"]

# Beyond this, set-up lasts long enough for Ctrl-C or the time limit to fall in it, which `Rounds` handles.
DIRECT_STOPS = 2000


def solve(
    costs: Any,
    algorithm: str | Auto | Memetic | EdgeAssembly = "auto",
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int = 1,
    closed: bool = True,
    start: Hashable | None = None,
    end: Hashable | None = None,
    fixed_arcs: Iterable[tuple[Hashable, Hashable]] = (),
    initial_tour: Iterable[Hashable] | None = None,
    prove: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a cheapest order in which to visit every stop once.

    A stop is named by its row number, counted from 0, or by its label. An int is always a row number.
    Ctrl-C ends the search and returns the best tour so far.

    Args:
        costs: A square matrix, rows "from": nested lists, an array, a DataFrame, a SciPy sparse matrix, a
            networkx graph, a tsplib95 problem or an `Instance`. `inf`, None, masked and absent cells are
            missing arcs. The diagonal is ignored. The input is never modified.
        algorithm: "auto", "ma", "eax", or an object with parameters such as `Memetic(population=100)`.
        time_limit: Wall seconds, set-up included. With no limit at all the search stops by itself.
        max_iterations: A limit in work, which gives the same tour every time for the same seed.
        target: Stop at this cost or better.
        seed: Of the random choices, from 0 to 2**64 - 1.
        threads: How many to search on. 0 means every core.
        closed: False asks for a path that does not return to its first stop.
        start: The first stop. By default row 0 of a closed tour, and the best one for a path.
        end: The last stop of a path. By default the best one.
        fixed_arcs: Pairs (a, b), each meaning that b comes right after a.
        initial_tour: An order of all stops. The result is never worse.
        prove: Go on until the tour is proved optimal, or a limit is reached.
        on_progress: Called with a `Progress` about 20 times a second. A true return value stops the search.

    Raises:
        InputError: The costs or an argument cannot be used.
        NoTourError: No tour was found that avoids the missing arcs.
    """
    settings = Settings(algorithm, time_limit, max_iterations, target, seed, threads, prove, on_progress)
    problem = as_problem(costs)
    unconstrained = closed is True and start is None and end is None and type(fixed_arcs) is tuple
    if unconstrained and not fixed_arcs and initial_tour is None and _may_need_no_reduction(problem):
        lowest, highest = cost_range(problem.values)
        if max(-lowest, highest) < SUM_LIMIT // problem.n:
            return _solve_directly(problem, settings, lowest)
    route = Route(problem, flag("closed", closed), start, end, fixed_arcs)
    return Rounds(problem, route, settings).solve(initial_tour)


def _may_need_no_reduction(problem: Problem) -> bool:
    return not problem.fixed_arcs and 2 < problem.n <= DIRECT_STOPS and problem.suits_kernels()


def _solve_directly(problem: Problem, settings: Settings, lowest: int) -> Result:
    """Search the caller's own matrix. Small problems take microseconds, so nothing is built around it."""
    target, on_progress = settings.target, settings.on_progress

    def report(search: Search) -> object:
        assert on_progress is not None
        cost, bound = search.best_cost, search.lower_bound
        work = search.iterations, len(search.restarts), search.diversity, search.phase
        return on_progress(Progress(search.seconds, cost, bound, relative_gap(cost, bound), *work))

    search = Search(
        problem.values,
        seed=settings.seed,
        threads=settings.threads,
        time_limit=settings.time_limit,
        cpu_clock=settings.cpu_clock,
        spent=settings.seconds(),
        max_iterations=settings.max_iterations,
        target=None if target is None else math.floor(max(-2 * SUM_LIMIT, min(target, SUM_LIMIT))),
        on_progress=None if on_progress is None else report,
    )
    search.raise_bound(problem.n * lowest)
    run(settings.algorithm, search, prove=settings.prove)
    tour, cost, bound = search.best_tour(), search.best_cost, search.lower_bound
    return Result(
        tour=tour,
        labels=problem.labels_of(tour),
        cost=cost,
        lower_bound=bound,
        gap=relative_gap(cost, bound),
        status="optimal" if bound >= cost else "feasible",
        stop_reason=search.stop_reason or ("optimal" if bound >= cost else "converged"),
        seconds=search.seconds,
        history=list(search.history),
        iterations=search.iterations,
        restarts=list(search.restarts),
        capped_recombinations=search.capped_recombinations,
    )
