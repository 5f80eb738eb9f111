"""`memetsp evaluate`."""

from typing import Any

import click

import memetsp
from memetsp.cli.options import PLAN_SECTIONS, SectionedCommand, option
from memetsp.cli.presenting import checked_problem, present, read_order
from memetsp.cli.problem import Problem
from memetsp.cli.solve import search_for_best
from memetsp.cli.terminal import Exit, tell
from memetsp.errors import NoTourError, warn
from memetsp.formats.text import quoted
from memetsp.instance import Instance
from memetsp.output.itinerary import Itinerary
from memetsp.output.summary import faults
from memetsp.result import Evaluation, Result

_COMPARISON = (
    option("--compare", is_flag=True, help="Search for the best order too, and show what it would save."),
    option("--time-limit", type=float, metavar="SECONDS", help="For that search. Implies --compare."),
)
_SECTIONS = {**PLAN_SECTIONS, "Comparison": _COMPARISON}


@click.command(cls=SectionedCommand, sections=_SECTIONS, short_help="Price and check an order that you have.")
@click.argument("file")
@click.argument("tour")
def evaluate(
    file: str,
    tour: str,
    as_json: bool,
    output: tuple[str, ...],
    compare: bool,
    time_limit: float | None,
    **options: Any,
) -> Exit:
    """Price the order in TOUR, leg by leg, with the costs in FILE, and name each rule that it breaks.

    TOUR is a list of labels or numbers, a TSPLIB tour, or a .xlsx, .csv, .json or .tour file that solve
    wrote. In a table the order of the rows counts, so they may be moved or sorted.
    """
    problem = checked_problem(file, output, options, tour)
    instance = problem.instance()
    order = read_order(tour, problem, instance, options["encoding"])
    evaluation = memetsp.evaluate(instance, order, **problem.arguments)
    best = _best(problem, instance, evaluation, time_limit) if compare or time_limit is not None else None
    itinerary = Itinerary(evaluation, best)
    if itinerary.closed and evaluation.tour != order and options["start"] is None:
        warn(f"the round trip starts at {quoted(itinerary.names[0])}; for another start, pass --start")
    saved = present(itinerary, problem, as_json, output)
    for fault in faults(itinerary):
        tell(f"Error: this order {fault}")
    if saved and best and best.stop_reason == "interrupted":
        return Exit.INTERRUPTED
    return Exit.BAD_INPUT if not saved else Exit.NO_TOUR if evaluation.broken else Exit.SUCCESS


def _best(problem: Problem, instance: Instance, given: Evaluation, time_limit: float | None) -> Result | None:
    """The search starts from an order that keeps the rules, and so ends no worse."""
    try:
        return search_for_best(
            problem, instance, None if given.broken else given.tour, time_limit=time_limit, threads=0
        )
    except NoTourError as error:
        warn("there is no order to compare with: " + error.message)
        return None
