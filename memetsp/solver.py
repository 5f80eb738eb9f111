"""`solve`: problem -> reduction -> search -> result."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from memetsp.algorithms import Auto, EdgeAssembly, Memetic
from memetsp.errors import InputWarning
from memetsp.inputs import Problem, as_problem
from memetsp.instance import Instance
from memetsp.reduction.base import Reduction
from memetsp.reduction.closed_tour import ClosedTourReduction
from memetsp.reduction.route import Route
from memetsp.reduction.survey import survey_of
from memetsp.result import Progress, Result
from memetsp.searching import find_best
from memetsp.settings import Settings, checked_flag

_Window = tuple[float | None, float | None]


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
    precedences: Iterable[tuple[Hashable, Hashable]] = (),
    windows: Mapping[Any, _Window | None] | Iterable[_Window | None] | None = None,
    service: float | Mapping[Any, float] | Iterable[float] | None = None,
    durations: Any = None,
    minimize: str = "cost",
    initial_tour: Iterable[Hashable] | None = None,
    prove: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a cheapest order in which to visit every stop once.

    A stop is named by its row number, counted from 0, or by its label. An int is always a row number,
    and `Label(70412)` an integer label. Ctrl-C ends the search and returns the best tour so far.

    Args:
        costs: A square matrix, rows "from": nested lists, an array, a DataFrame, a SciPy sparse matrix, a
            networkx graph, a dict of dicts, a tsplib95 problem or an `Instance`. `inf`, None, masked and
            absent cells are missing arcs. The diagonal is ignored. The input is never modified.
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
        precedences: Pairs (a, b), each meaning that a comes at some time before b, counted from the start.
        windows: When service may begin, as (earliest, latest): a dict by stop, or a pair for each stop. None
            leaves a side open. Arriving early means waiting. The first stop begins at its earliest time, or
            at 0, and on a round trip its latest time is the deadline for coming back.
        service: How long a stop takes: a dict by stop, a number for each stop, or one number for all.
        durations: A matrix of travel times, where they are not the costs.
        minimize: "cost", or "finish" for the time of finishing, which is then the result's cost.
        initial_tour: An order of all stops. The result is never worse.
        prove: Go on until the tour is proved optimal, or a limit is reached.
        on_progress: Called with a `Progress` about 20 times a second. A true return value stops the search.

    Raises:
        InputError: The costs or an argument cannot be used.
        NoTourError: No tour was found that avoids the missing arcs and keeps the rules.
    """
    settings = Settings(algorithm, time_limit, max_iterations, target, seed, threads, prove, on_progress)
    instance = costs if isinstance(costs, Instance) else None
    route = _route(as_problem(costs), instance, checked_flag("closed", closed), start, end, fixed_arcs)
    initial_rows = None if initial_tour is None else route.checked_tour(initial_tour)

    reduction: Reduction[Any]
    if _has_rules(instance, precedences, windows, service, durations, minimize):
        from memetsp.rules.choice import reduce_with_rules  # most solves never load these
        from memetsp.rules.rules import Rules

        rules = Rules(route, instance, precedences, windows, service, durations, minimize)
        reduction = reduce_with_rules(route, rules, settings, initial_rows)
    else:
        rules, reduction = None, ClosedTourReduction(route, settings)

    best = find_best(reduction, initial_rows)
    if best.tour is None:
        raise KeyboardInterrupt if best.stop_reason == "interrupted" else reduction.no_tour_error(best.proved)
    if instance is not None and best.cost == 0:
        _warn_of_free_tour(route, best.tour)
    return best.result(
        schedule=None if rules is None else rules.schedule(best.tour),
        walk=None if instance is None else instance.walk(route.visits(best.tour)),
    )


def _route(
    problem: Problem, instance: Instance | None, closed: bool, start: Any, end: Any, fixed_arcs: Any
) -> Route:
    if instance is not None and instance.is_path:
        closed, start, end = False, 0 if start is None else start, problem.n - 1 if end is None else end
    return Route(problem, closed, start, end, fixed_arcs)


def _has_rules(
    instance: Instance | None, precedences: Any, windows: Any, service: Any, durations: Any, minimize: Any
) -> bool:
    if not (windows is None and service is None and durations is None and minimize == "cost"):
        return True
    if not isinstance(precedences, (tuple, list)) or precedences:  # an iterator cannot be looked into
        return True
    return instance is not None and _has_rules(
        None, instance.precedences, instance.windows, instance.service, instance.durations, minimize
    )


def _warn_of_free_tour(route: Route, tour: list[int]) -> None:
    """Files often write 0 for "no road", and the cheapest tour then takes no road at all."""
    legs = route.legs(tour)
    if legs and not any(legs) and survey_of(route.problem).highest > 0:
        advice = "if 0 means that there is no arc, pass no_arc=0 when reading"
        warnings.warn(f"every leg of the tour costs 0; {advice}", InputWarning, stacklevel=3)
