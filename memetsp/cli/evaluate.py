"""`memetsp evaluate`."""

import math
import sys
from itertools import pairwise
from typing import Any

import click

from memetsp.cli.inputs import reading_options, stop_names
from memetsp.cli.itinerary import Itinerary
from memetsp.cli.outputs import json_lines
from memetsp.cli.terminal import Exit, show, width_of
from memetsp.errors import NoTourError
from memetsp.formats import read
from memetsp.formats.text import quoted
from memetsp.formats.tours import read_tour
from memetsp.instance import Instance


@click.command(short_help="Price an order that you have.")
@click.argument("file")
@click.argument("tour")
@click.option("--open", "is_open", is_flag=True, help="Leave out the return to the first stop.")
@click.option("--json", "as_json", is_flag=True, help="Print tour, labels, legs and cost as one JSON object.")
@reading_options
def evaluate(file: str, tour: str, is_open: bool, as_json: bool, **reading: Any) -> Exit:
    """Price the order in TOUR, leg by leg, with the costs in FILE.

    TOUR is a list of labels or numbers, a TSPLIB tour, or any file that `solve -o` wrote.
    """
    instance = read(file, **reading)
    order = read_tour(tour, instance, reading["encoding"])
    itinerary = Itinerary(instance, order, closed=not is_open)
    fault = _fault(instance, itinerary)
    if as_json:
        labels = None if instance.labels is None else itinerary.names[: instance.n]
        show(json_lines({"tour": order, "labels": labels, "legs": itinerary.legs, "cost": itinerary.cost}))
    else:
        show(itinerary.text_lines(width_of(sys.stdout)))
        if math.inf not in itinerary.legs:
            show([f"\nCost {itinerary.number(itinerary.cost)} for a {itinerary.title}.\n"])
    if fault:
        raise NoTourError(fault)
    return Exit.TOUR


def _fault(instance: Instance, itinerary: Itinerary) -> str | None:
    names, arcs = stop_names(instance), dict(zip(pairwise(itinerary.rows), itinerary.legs, strict=True))
    for cause, wrong in (
        ("uses the missing", [arc for arc, cost in arcs.items() if cost == math.inf]),
        ("does not keep the fixed", [arc for arc in instance.fixed_arcs if arc not in arcs]),
    ):
        if wrong:
            tail, head = (quoted(names[stop]) for stop in wrong[0])
            return f"this order {cause} arc from {tail} to {head}"
    return None
