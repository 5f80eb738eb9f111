"""`memetsp solve`."""

import dataclasses
import json
import math
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

import memetsp
from memetsp.algorithms import KINDS
from memetsp.cli.inputs import find_stop, reading_options, stop_names
from memetsp.cli.itinerary import Itinerary
from memetsp.cli.outputs import check_output, ending, json_lines, save
from memetsp.cli.progress import ProgressLine, percent
from memetsp.cli.signals import uninterrupted
from memetsp.cli.terminal import Exit, show, tell, width_of
from memetsp.errors import InputError
from memetsp.formats import read
from memetsp.formats.text import quoted
from memetsp.formats.tours import read_tour, tour_lines
from memetsp.result import Result

_REASONS = {
    "optimal": "Solved in",
    "converged": "The search ended by itself after",
    "target": "The target was reached after",
    "time_limit": "The time limit ended the search after",
    "max_iterations": "The iteration limit ended the search after",
    "interrupted": "Interrupted after",
}


def _exact_number(text: str) -> float:
    """A float would round a large whole number."""
    try:
        return int(text)
    except ValueError:
        return click.FLOAT(text)


@click.command(short_help="Find the cheapest order.")
@click.argument("file")
@click.option("--open", "is_open", is_flag=True, help="Find a path that does not return to its first stop.")
@click.option("--start", metavar="STOP", help="The first stop: a label, or a row number from 0.")
@click.option("--end", metavar="STOP", help="The last stop. Implies --open, unless it is the start.")
@click.option("--fixed-arc", nargs=2, multiple=True, metavar="A B", help="B comes right after A. Repeatable.")
@click.option("--initial-tour", metavar="FILE", help="An order to start from. The result is never worse.")
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Without a limit the search stops by itself."
)
@click.option("--max-iterations", type=int, metavar="N", help="A limit that gives the same tour every time.")
@click.option("--target", type=_exact_number, metavar="COST", help="Stop at this cost or better.")
@click.option("--prove", is_flag=True, help="Go on until the tour is proved optimal, or a limit is reached.")
@click.option("--algorithm", type=click.Choice(list(KINDS)), default="auto", show_default=True)
@click.option("--parameter", multiple=True, metavar="NAME=VALUE", help="Of the algorithm. Repeatable.")
@click.option("--seed", type=int, default=0, metavar="N", help="Of the random choices.  [default: 0]")
@click.option("--threads", type=int, default=0, metavar="N", help="How many to use.  [default: every core]")
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@click.option(
    "-o", "--output", multiple=True, metavar="FILE", help="Save as .tour, .csv or .json. Repeatable."
)
@reading_options
def solve(
    file: str,
    is_open: bool,
    start: str | None,
    end: str | None,
    fixed_arc: tuple[tuple[str, str], ...],
    initial_tour: str | None,
    algorithm: str,
    parameter: tuple[str, ...],
    as_json: bool,
    output: tuple[str, ...],
    **options: Any,
) -> Exit:
    """Find the cheapest order of the stops in FILE.

    FILE is TSPLIB, a plain matrix, CSV, TSV, xlsx, npy or a routing service's reply, perhaps gzipped, or -
    for standard input. Rows are "from". Ctrl-C ends the search and keeps the best tour so far.
    """
    limits = {
        n: options.pop(n) for n in ("time_limit", "max_iterations", "target", "prove", "seed", "threads")
    }
    method = _algorithm(algorithm, parameter)
    for path in output:
        check_output(path, file, (".tour", ".csv", ".json"))
    instance = read(file, **options)
    names = stop_names(instance)
    first = None if start is None else find_stop(names, start, "--start")
    last = None if end is None else find_stop(names, end, "--end")
    fixed = tuple(
        (find_stop(names, a, "--fixed-arc"), find_stop(names, b, "--fixed-arc")) for a, b in fixed_arc
    )
    closed = not is_open and last in (None, first)
    order = None if initial_tour is None else read_tour(initial_tour, instance, options["encoding"])

    line = ProgressLine()
    try:
        result = memetsp.solve(
            instance,
            method,
            closed=closed,
            start=first,
            end=last,
            fixed_arcs=fixed,
            initial_tour=order,
            on_progress=line.update if width_of(sys.stderr) else None,
            **limits,
        )
    finally:
        line.clear()

    with uninterrupted():
        itinerary = Itinerary(instance, result.tour, closed)
        saved = [_save(path, result, itinerary) for path in output]
    if as_json:
        show(json_lines(vars(result)))
    else:
        show(itinerary.text_lines(width_of(sys.stdout)))
        show(_summary(result, itinerary, None if order is None else Itinerary(instance, order, closed).cost))
    if not all(saved):
        return Exit.BAD_INPUT
    return Exit.INTERRUPTED if result.stop_reason == "interrupted" else Exit.TOUR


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


def _save(path: str, result: Result, itinerary: Itinerary) -> bool:
    """A failure is reported at once and ends nothing, for the tour must still be printed."""
    lines: Iterable[str]
    if ending(path) == ".tour":
        comment = f"Length = {result.cost}" + ("" if itinerary.closed else ", without the return")
        lines = tour_lines(result.tour, Path(path).name, comment)
    else:
        lines = itinerary.csv_lines() if ending(path) == ".csv" else json_lines(vars(result))
    try:
        save(path, lines)
    except InputError as error:
        tell(f"Error: {error}")
        return False
    return True


def _summary(result: Result, itinerary: Itinerary, before: float | None) -> Iterator[str]:
    yield f"\nCost {itinerary.number(result.cost)} for a {itinerary.title}"
    if result.status == "optimal":
        yield ", proved optimal (gap 0 %).\n"
    else:
        bound = result.lower_bound
        yield f".\nGap {percent(result.gap)}: none costs less than {itinerary.number(bound)}.\n"
    if before is not None and math.isfinite(before):
        saving = max(before - result.cost, 0)
        share = f" ({percent(saving / before)})" if before > 0 else ""
        number = itinerary.number
        yield f"That saves {number(saving)}{share} on the initial tour's {number(before)}.\n"
    yield f"{_REASONS.get(result.stop_reason, 'Stopped after')} {result.seconds:.2f} s.\n"
