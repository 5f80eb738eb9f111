"""`solve` and `evaluate`: model -> reduction -> search -> result."""

from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise
from typing import Any, TypeVar

from memetsp.algorithms import Auto, EdgeAssembly, Memetic
from memetsp.errors import InputError, MemetspError, Option, warn
from memetsp.inputs import pose
from memetsp.inputs.rules import rows_of
from memetsp.inputs.times import TimeReader, is_time_object
from memetsp.instance import Instance
from memetsp.model import Model
from memetsp.model.plan import Plan
from memetsp.model.survey import survey_of
from memetsp.reduction.first_cycles import LARGE
from memetsp.result import Evaluation, Objective, Progress, Result, Writable, relative_gap
from memetsp.searching import find_best
from memetsp.settings import Settings

_SECONDS_PER_VISIT = 6e-6  # that the result's schedule takes

_Pairs = Iterable[tuple[Hashable, Hashable]]
_WritableT = TypeVar("_WritableT", bound=Writable)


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
    fixed_arcs: _Pairs = (),
    precedences: _Pairs = (),
    windows: Any = None,
    service: Any = None,
    durations: Any = None,
    minimize: Objective = "cost",
    finish_by: Any = None,
    skip_cost: Any = None,
    late_cost: Any = None,
    pairs: _Pairs = (),
    hours: Any = None,
    done: Iterable[Hashable] = (),
    at: Any = None,
    initial_tour: Iterable[Hashable] | None = None,
    prove: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a cheapest order in which to visit every stop once.

    A stop is named by its row number, counted from 0, or by its label. An int is always a row number,
    and `Label(70412)` an integer label. Ctrl-C ends the search and returns the best tour so far.
    A time is a number in the unit of the travel times, or a datetime or timedelta.

    Args:
        costs: A square matrix, rows "from": nested lists, an array, a DataFrame, a SciPy sparse matrix, a
            networkx graph, a dict of dicts, a DataFrame of from, to and cost, a tsplib95 problem or an
            `Instance`. `inf`, None, masked and absent cells are missing arcs. The diagonal is ignored. The
            input is never modified.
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
        precedences: Pairs (a, b), each meaning that b is visited only after a, counted from the start.
        windows: When service may begin, as (earliest, latest): a dict by stop, or a pair for each stop. None
            leaves a side open. Of a list of pairs, any one will do. Arriving early means waiting. The first
            stop begins at its earliest time, or at 0, and on a round trip its latest time is the deadline for
            coming back.
        service: How long a stop takes: a dict by stop, a number for each stop, or one number for all.
        durations: A matrix of travel times, where they are not the costs.
        minimize: "cost" for the legs plus the penalty, "finish" for the time of finishing plus the penalty,
            or "penalty" alone. With the last two, ties go to the cheapest legs.
        finish_by: When service must have ended. Like the two prices, it takes the forms of `service`.
        skip_cost: The price of leaving a stop out. A stop without one, the start and the end are visited.
        late_cost: The price for each unit of time by which a stop is late. Without one it must not be.
        pairs: Precedences (pickup, drop) whose stops are both visited or both left out.
        hours: When there is work: pairs (from, to), or text such as "Mon-Fri 6:00-22:00". Whatever is under
            way pauses outside them.
        done: The stops that are behind us, in order. The result is then the path from the last of them.
        at: When we leave that stop. With nothing done, when the day begins.
        initial_tour: An order of the stops. The result is never worse.
        prove: Go on until the tour is proved optimal, or a limit is reached.
        on_progress: Called with a `Progress` about 20 times a second. A true return value stops the search.

    Raises:
        InputError: The costs or an argument cannot be used.
        NoTourError: No tour was found that avoids the missing arcs and keeps the rules.
    """
    problem = _problem_among(locals())
    settings = Settings(algorithm, time_limit, max_iterations, target, seed, threads, prove, on_progress)
    return solve_with(settings, costs, initial_tour, **problem)


def evaluate(
    costs: Any,
    tour: Iterable[Hashable],
    *,
    closed: bool = True,
    start: Hashable | None = None,
    end: Hashable | None = None,
    fixed_arcs: _Pairs = (),
    precedences: _Pairs = (),
    windows: Any = None,
    service: Any = None,
    durations: Any = None,
    minimize: Objective = "cost",
    finish_by: Any = None,
    skip_cost: Any = None,
    late_cost: Any = None,
    pairs: _Pairs = (),
    hours: Any = None,
    done: Iterable[Hashable] = (),
    at: Any = None,
) -> Evaluation:
    """Price an order of the stops, time it, and list the rules that it breaks.

    The other arguments pose the problem as they do for `solve`. A round trip is timed from its start,
    wherever `tour` begins.

    Raises:
        InputError: The costs or an argument cannot be used, or `tour` names a stop twice.
    """
    model = pose(costs, **_problem_among(locals()))
    survey_of(model.costs)  # refuses what is no cost
    plan = _plan(model, tour, "tour")
    labels = model.stops.labels_of(plan.tour)
    details = plan.legs, plan.schedule, plan.walk, plan.travel, plan.penalty, plan.skipped
    return _carrying(Evaluation(plan.tour, labels, plan.cost, plan.broken, *details), plan)


_PROBLEM_DEFAULTS: dict[str, Any] = evaluate.__kwdefaults__ or {}


def _problem_among(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those that pose the problem, which are the keywords of `evaluate`, where they are given."""
    return {
        name: arguments[name] for name, default in _PROBLEM_DEFAULTS.items() if arguments[name] is not default
    }


def solve_with(settings: Settings, costs: Any, initial_tour: Any = None, **problem: Any) -> Result:
    """`solve`, for the command and the harness, whose settings go beyond its arguments."""
    model = pose(costs, **problem)
    if is_time_object(settings.target):
        times = TimeReader(model.stops.time_unit, model.stops.first_day, [settings.target])
        settings.target = times.number(settings.target, "target")
    if model.has_times and model.n >= LARGE:
        settings.end_sooner(model.n * _SECONDS_PER_VISIT)
    try:
        initial = None if initial_tour is None else _initial_tour(model, initial_tour)
        if model.has_alternatives:
            from memetsp.alternatives import BranchAndBound

            best = BranchAndBound(model, settings, initial).run()
        else:
            best = find_best(model, settings, initial)
    except MemetspError as error:
        error.labels = model.stops.labels_of(error.stops)
        raise
    assert best.tour is not None
    plan = model.evaluate(best.tour)
    assert not plan.broken, f"the search's tour {plan.broken[0]}"
    if (
        isinstance(costs, Instance)
        and plan.travel == 0
        and plan.legs
        and not any(plan.legs)
        and survey_of(model.costs).highest > 0
    ):
        # Files often write 0 for "no road", and the cheapest tour then takes no road at all.
        advice = "if 0 means that there is no arc, pass " + Option("no_arc", 0, is_of_read=True)
        warn("every leg of the tour costs 0; " + advice)
    result = Result(
        tour=list(plan.tour),
        labels=model.stops.labels_of(plan.tour),
        cost=plan.cost,
        lower_bound=min(best.bound, plan.cost) if best.proved else best.bound,
        gap=0.0 if best.proved else relative_gap(plan.cost, best.bound),
        status="optimal" if best.proved else "feasible",
        stop_reason=best.stop_reason,
        seconds=settings.seconds(),
        history=best.history,
        iterations=best.iterations,
        restarts=best.restarts,
        capped_recombinations=best.capped_recombinations,
        schedule=plan.schedule,
        walk=plan.walk,
        travel=plan.travel,
        penalty=plan.penalty,
        skipped=plan.skipped,
    )
    return _carrying(result, plan)


def _plan(model: Model, tour: Any, argument: str) -> Plan:
    if not ((rows := rows_of(model.stops, tour, argument)) or model.done):
        raise InputError(Option(argument) + " names no stops")
    return model.evaluate(rows)


def _initial_tour(model: Model, tour: Any) -> list[int]:
    """In rows, from the start. It may be late or use a missing arc, since the search can mend those."""
    plan = _plan(model, tour, "initial_tour")
    if fault := next(
        (rule for rule in plan.broken if rule.kind not in ("late", "hours", "missing_arc")), None
    ):
        raise InputError(Option("initial_tour") + f" {fault.text}", stops=fault.stops)
    if late := next((rule for rule in plan.broken if rule.kind != "missing_arc"), None):
        message = Option("initial_tour") + f" {late.text}, so the result may cost more than it does"
        warn(message)
    turn = plan.tour.index(model.first or 0) if model.closed else 0
    tour = plan.tour[turn:] + plan.tour[:turn]
    is_against_edge = not set(model.stops.fixed_arcs) <= set(pairwise(model.visits(tour)))
    if is_against_edge and not (
        model.has_rules or model.has_alternatives
    ):  # then the other way round is just as good
        return tour[: model.closed] + tour[model.closed :][::-1]
    return tour


def _carrying(result: _WritableT, plan: Plan) -> _WritableT:
    object.__setattr__(result, "_plan", plan)
    return result
