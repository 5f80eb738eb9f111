"""`memetsp solve`."""

import dataclasses
import json
import sys
from collections.abc import Iterable
from typing import Any

import click

import memetsp
from memetsp.algorithms import KINDS
from memetsp.cli import summary
from memetsp.cli.clock import Clock
from memetsp.cli.doubts import warn_of_direction, warn_of_midnight
from memetsp.cli.itinerary import Itinerary
from memetsp.cli.layouts import terminal_lines
from memetsp.cli.maps import MAP_ENDINGS, check_drawable
from memetsp.cli.options import MINIMIZE, problem_options
from memetsp.cli.outputs import check_output, ending
from memetsp.cli.progress import ProgressLine
from memetsp.cli.request import Request
from memetsp.cli.saving import ENDINGS, result_json, save_maps, save_tables
from memetsp.cli.sections import SectionedCommand, option, section
from memetsp.cli.signals import uninterrupted
from memetsp.cli.terminal import Exit, show, tell, width_of
from memetsp.cli.wording import in_clock_times
from memetsp.errors import InputError, NoTourError
from memetsp.formats.text import quoted
from memetsp.formats.tours import read_tour
from memetsp.formats.tsplib.problems import edges_as_in
from memetsp.instance import Instance
from memetsp.result import Result
from memetsp.rules.evaluation import evaluate
from memetsp.settings import ProofSeconds

_BRIEF_PROOF = ProofSeconds(0.5)  # settles most everyday problems, and is hardly felt where it fails
_LIMITS = ("time_limit", "max_iterations", "target")


def _exact_number(text: str) -> float:
    """A float would round a large whole number."""
    try:
        return int(text)
    except ValueError:
        return click.FLOAT(text)


@click.command(cls=SectionedCommand, short_help="Find the cheapest order.")
@click.argument("file")
@section(
    "Result",
    option("--open", "is_open", is_flag=True, help="Find a path that does not return to its first stop."),
    option("--start", metavar="STOP", help="The first stop: a label, or a row number from 0."),
    option("--end", metavar="STOP", help="The last stop. Implies --open, unless it is the start."),
    MINIMIZE,
    option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    option(
        "-o", "--output", multiple=True, metavar="FILE", help=f"Save as {', '.join(ENDINGS)}. Repeatable."
    ),
)
@problem_options
@section(
    "Search",
    option("--time-limit", type=float, metavar="SECONDS", help="With no limit the search stops by itself."),
    option("--max-iterations", type=int, metavar="N", help="A limit that gives the same tour every time."),
    option("--target", type=_exact_number, metavar="COST", help="Stop at this cost or better."),
    option("--prove", is_flag=True, help="Go on until the tour is proved optimal, or a limit is reached."),
    option("--initial-tour", metavar="FILE", help="An order to start from. The result is never worse."),
    option(
        "--algorithm",
        type=click.Choice(list(KINDS)),
        default="auto",
        metavar="NAME",
        help=f"One of {', '.join(KINDS)}.  [default: auto]",
    ),
    option("--parameter", multiple=True, metavar="NAME=VALUE", help="Of the algorithm. Repeatable."),
    option("--seed", type=int, default=0, metavar="N", help="Of the random choices.  [default: 0]"),
    option("--threads", type=int, default=0, metavar="N", help="How many to use.  [default: every core]"),
)
def solve(
    file: str,
    is_open: bool,
    start: str | None,
    end: str | None,
    minimize: str,
    as_json: bool,
    output: tuple[str, ...],
    initial_tour: str | None,
    algorithm: str,
    parameter: tuple[str, ...],
    **options: Any,
) -> Exit:
    """Find the cheapest order of the stops in FILE.

    FILE holds costs, with rows "from", or places with their coordinates: CSV, a workbook, JSON, a routing
    service's reply, TSPLIB or a plain matrix. It may be gzipped, or - for standard input. Ctrl-C ends the
    search and keeps the best tour so far.
    """
    arguments = {name: options.pop(name) for name in (*_LIMITS, "prove", "seed", "threads")}
    arguments |= {"algorithm": _algorithm(algorithm, parameter), "minimize": minimize}
    for path in output:
        check_output(path, [file, options["stops"], options["names"]], ENDINGS)
    request = Request(file, **options)
    for path in output:
        if ending(path) in MAP_ENDINGS:
            check_drawable(path, request.stops)
    first = None if start is None else request.finder.row(start, "--start")
    last = None if end is None else request.finder.row(end, "--end")

    instance = request.instance()
    closed = not (is_open or instance.is_path) and last in (None, first)
    order = initial_value = None
    if initial_tour is not None:
        order = read_tour(initial_tour, instance, options["encoding"])
        instance = edges_as_in(instance, order, closed)
        initial_value = _initial_value(instance, order, closed, first, minimize)
    warn_of_direction(instance, has_ends=not closed and (first, last) != (None, None))
    try:
        result = _search(instance, closed=closed, start=first, end=last, initial_tour=order, **arguments)
    except NoTourError as error:
        raise _explained(error, instance, request) from None

    with uninterrupted():
        itinerary = Itinerary(instance, result.tour, closed, result.schedule)
        shown = result if minimize == "cost" else _in_minutes(result, itinerary.clock)
        saved = save_tables(output, shown, itinerary)
    warn_of_midnight(itinerary)
    if as_json:
        show(result_json(shown, itinerary))
        if request.assumes_minutes:
            tell(summary.MINUTES_ASSUMED)
    else:
        show(terminal_lines(itinerary, width_of(sys.stdout)))
        show(summary.of_result(shown, itinerary, minimize, request.assumes_minutes, initial_value))
    if not (save_maps(output, result, itinerary, request.travel) and saved):
        return Exit.BAD_INPUT
    return Exit.INTERRUPTED if result.stop_reason == "interrupted" else Exit.SUCCESS


def _algorithm(name: str, settings: Iterable[str]) -> Any:
    kind = KINDS[name]
    known = [field.name for field in dataclasses.fields(kind)]
    values = {}
    for setting in settings:
        key, is_set, text = setting.partition("=")
        key = key.strip().replace("-", "_")
        if not is_set or key not in known:
            raise InputError(f"--parameter {quoted(setting)}: {name} takes NAME=VALUE for {', '.join(known)}")
        try:
            values[key] = json.loads(text.lower())
        except (ValueError, RecursionError):
            values[key] = text
    return kind(**values)


def _initial_value(
    instance: Instance, order: list[int], closed: bool, start: int | None, minimize: str
) -> float | None:
    """What the initial tour costs, begun where the result begins. None if it breaks a rule."""
    if closed:
        turn = order.index(start or 0)
        order = order[turn:] + order[:turn]
    checked = evaluate(instance, order, closed)
    if checked.late or checked.broken_precedences:
        return None
    return Itinerary(instance, order, closed, checked.schedule).value(minimize)


def _search(instance: Instance, **arguments: Any) -> Result:
    if not arguments["prove"] and all(arguments[limit] is None for limit in _LIMITS):
        arguments["prove"] = _BRIEF_PROOF
    clock = Clock(instance) if arguments["minimize"] == "finish" else None
    if clock and arguments["target"] is not None:
        arguments["target"] = clock.from_minutes(arguments["target"])
    line = ProgressLine(clock)
    try:
        return memetsp.solve(instance, on_progress=line.update if width_of(sys.stderr) else None, **arguments)
    finally:
        line.clear()


def _explained(error: NoTourError, instance: Instance, request: Request) -> NoTourError:
    """The error with what only the command knows: the clock, and the stops that --stops has left out."""
    if not error.late and "revisit" not in str(error) and request.would_gain_by_revisits():
        return NoTourError(f"{error}; if stops may be passed on the way, pass --revisit", error.proved)
    return in_clock_times(error, instance)


def _in_minutes(result: Result, clock: Clock) -> Result:
    """A result whose cost is the time of finishing, counted as clock times are."""
    return dataclasses.replace(
        result,
        cost=clock.minutes(result.cost),
        lower_bound=clock.minutes(result.lower_bound),
        history=[(seconds, clock.minutes(cost)) for seconds, cost in result.history],
    )
