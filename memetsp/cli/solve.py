"""`memetsp solve`."""

import dataclasses
import json
import math
import sys
from collections.abc import Iterable
from typing import Any

import click

import memetsp
from memetsp.algorithms import KINDS
from memetsp.cli.options import PLAN_SECTIONS, SectionedCommand, exact_number, option
from memetsp.cli.presenting import checked_problem, present, read_order
from memetsp.cli.problem import Problem
from memetsp.cli.progress import ProgressLine
from memetsp.cli.terminal import Exit, width_of
from memetsp.cli.wording import in_clock_times
from memetsp.errors import InputError, NoTourError, Option, warn
from memetsp.formats.text import quoted
from memetsp.instance import Instance
from memetsp.output.clock import Clock
from memetsp.output.itinerary import Itinerary
from memetsp.result import Result
from memetsp.settings import Settings
from memetsp.solver import solve_with

_PROOF_SECONDS = 0.5  # settle most everyday problems, and are hardly felt where they do not
_WAYS_OUT = "to plan what fits, pass --drop-stops, or allow lateness with --late-cost PRICE"
_LIMITS = ("time_limit", "max_iterations", "target")
_SEARCH = (
    option("--time-limit", type=float, metavar="SECONDS", help="With no limit the search stops by itself."),
    option("--max-iterations", type=int, metavar="N", help="A limit that gives the same tour every time."),
    option("--target", type=exact_number, metavar="COST", help="Stop at this cost or better."),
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
_SECTIONS = {**PLAN_SECTIONS, "Search": _SEARCH}


@click.command(cls=SectionedCommand, sections=_SECTIONS, short_help="Find the cheapest order.")
@click.argument("file")
def solve(
    file: str,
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
    search = {name: options.pop(name) for name in (*_LIMITS, "prove", "seed", "threads")}
    search["algorithm"] = _algorithm(algorithm, parameter)
    problem = checked_problem(file, output, options)
    instance = problem.instance()
    order = initial_cost = None
    if initial_tour is not None:
        order = read_order(initial_tour, problem, instance, options["encoding"])
        initial = memetsp.evaluate(instance, order, **problem.arguments)
        initial_cost = None if initial.broken else initial.cost
    result = search_for_best(problem, instance, order, **search)
    itinerary = Itinerary(result)
    _warn_of_midnight(itinerary)
    if not present(itinerary, problem, as_json, output, initial_cost):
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


def search_for_best(problem: Problem, instance: Instance, order: list[int] | None, **search: Any) -> Result:
    """`search` holds arguments of `Settings`."""
    if not search.get("prove") and all(search.get(limit) is None for limit in _LIMITS):
        search["proof_seconds"] = _PROOF_SECONDS
    clock = Clock(problem.stops(instance)) if problem.arguments["minimize"] == "finish" else None
    if clock and search.get("target") is not None:
        search["target"] = clock.from_minutes(search["target"])
    line = ProgressLine(clock)
    settings = Settings(on_progress=line.update if width_of(sys.stderr) else None, **search)
    try:
        return solve_with(settings, instance, order, **problem.arguments)
    except NoTourError as error:
        # Only the command knows of the clock, and of the stops that --stops has left out.
        if not (error.late or error.message.names("revisit")) and problem.files.would_gain_by_revisits():
            error.advice.append("if stops may be passed on the way, pass " + Option("revisit"))
        if error.kind == "late":
            error.advice.append(_WAYS_OUT)
        error.explain(in_clock_times(error, problem.stops(instance)), error.advice)
        raise
    finally:
        line.clear()


def _warn_of_midnight(itinerary: Itinerary) -> None:
    """A day that starts at midnight keeps every deadline, and is hardly what was meant."""
    has_opening = itinerary.plan.hours or itinerary.stops.windows_of(itinerary.rows[0])[0][0] > -math.inf
    if itinerary.clock.is_time_of_day and not has_opening:
        remedy = "give it one, or pass --at" + ("" if itinerary.closed else " or --start")
        warn(f"the day starts at midnight, as {quoted(itinerary.names[0])} has no earliest time; {remedy}")
