"""`memetsp evaluate`."""

import math
import sys
from collections.abc import Iterator
from typing import Any

import click

from memetsp.cli import summary
from memetsp.cli.itinerary import Itinerary
from memetsp.cli.layouts import schedule_records, terminal_lines
from memetsp.cli.options import MINIMIZE, problem_options
from memetsp.cli.outputs import json_lines
from memetsp.cli.request import Request
from memetsp.cli.sections import SectionedCommand, option, section
from memetsp.cli.stops import stop_names
from memetsp.cli.terminal import Exit, show, tell, width_of
from memetsp.cli.wording import lateness
from memetsp.formats.text import quoted
from memetsp.formats.tours import read_tour
from memetsp.formats.tsplib.problems import edges_as_in
from memetsp.instance import Instance
from memetsp.rules import evaluation


@click.command(cls=SectionedCommand, short_help="Price and check an order that you have.")
@click.argument("file")
@click.argument("tour")
@section(
    "Result",
    option("--open", "is_open", is_flag=True, help="Leave out the return to the first stop."),
    MINIMIZE,
    option("--json", "as_json", is_flag=True, help="Print one JSON object."),
)
@problem_options
def evaluate(file: str, tour: str, is_open: bool, minimize: str, as_json: bool, **options: Any) -> Exit:
    """Price the order in TOUR, leg by leg, with the costs in FILE, and name each rule that it breaks.

    TOUR is a list of labels or numbers, a TSPLIB tour, or a .tour, .csv or .json file that solve wrote.
    """
    request = Request(file, **options)
    instance = request.instance()
    order = read_tour(tour, instance, options["encoding"])
    closed = not (is_open or instance.is_path)
    instance = edges_as_in(instance, order, closed)
    checked = evaluation.evaluate(instance, order, closed)
    itinerary = Itinerary(instance, order, closed, checked.schedule)
    faults = list(_faults(instance, checked))
    if as_json:
        labels = None if instance.labels is None else itinerary.names[: instance.n]
        fields = {"tour": order, "labels": labels, "legs": itinerary.legs, "cost": itinerary.value(minimize)}
        walk = None if itinerary.ways is None else instance.walk(itinerary.rows)
        further = {"schedule": schedule_records(itinerary), "walk": walk, "broken": faults}
        show(json_lines(fields | {name: value for name, value in further.items() if value}))
        if request.assumes_minutes:
            tell(summary.MINUTES_ASSUMED)
    else:
        show(terminal_lines(itinerary, width_of(sys.stdout)))
        if math.inf not in itinerary.legs:
            show(summary.of_order(itinerary, minimize, request.assumes_minutes))
    for fault in faults:
        tell(f"Error: this order {fault}")
    return Exit.NO_TOUR if faults else Exit.SUCCESS


def _faults(instance: Instance, checked: evaluation.Evaluation) -> Iterator[str]:
    names = stop_names(instance)
    for pairs, fault in (
        (checked.missing_arcs, "uses the missing arc from {} to {}"),
        (checked.broken_fixed_arcs, "does not keep the fixed arc from {} to {}"),
        (checked.broken_precedences, "does not have {} before {}"),
    ):
        yield from (fault.format(quoted(names[a]), quoted(names[b])) for a, b in pairs)
    for row, amount in checked.late.items():
        if amount < math.inf:  # beyond a missing arc there are no times
            yield f"reaches {lateness(instance, names[row], row, amount)}"
