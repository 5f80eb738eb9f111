"""The sentences below an itinerary."""

import math
from collections.abc import Iterator

from memetsp.cli.itinerary import Itinerary
from memetsp.cli.number_text import percent, plain
from memetsp.cli.units import UNITS
from memetsp.result import Result

MINUTES_ASSUMED = "The costs are taken as minutes; if they are not, pass --unit."

_REASONS = {
    "optimal": "Solved in",
    "converged": "The search ended by itself after",
    "target": "The target was reached after",
    "time_limit": "The time limit ended the search after",
    "max_iterations": "The iteration limit ended the search after",
    "interrupted": "Interrupted after",
}


def of_order(itinerary: Itinerary, minimize: str, assumes_minutes: bool) -> Iterator[str]:
    """For an order that was only priced."""
    yield f"\n{_cost(itinerary, minimize)}.\n"
    yield from _times_and_unit(itinerary, minimize, assumes_minutes)


def of_result(
    result: Result, itinerary: Itinerary, minimize: str, assumes_minutes: bool, initial: float | None
) -> Iterator[str]:
    """`result` and the `initial` tour's value are as `Itinerary.value` gives them."""
    number = itinerary.number if minimize == "cost" else plain
    yield f"\n{_cost(itinerary, minimize)}"
    if result.status == "optimal":
        yield ", proved optimal (gap 0 %).\n"
    else:
        yield f".\nGap {percent(result.gap)}: none costs less than {number(result.lower_bound)}.\n"
    if initial is not None and math.isfinite(initial):
        saving = max(initial - result.cost, 0)
        share = f" ({percent(saving / initial)})" if initial > 0 and minimize == "cost" else ""
        yield f"That saves {number(saving)}{share} on the initial tour's {number(initial)}.\n"
    yield from _times_and_unit(itinerary, minimize, assumes_minutes)
    yield f"{_REASONS.get(result.stop_reason, 'Stopped after')} {result.seconds:.2f} s.\n"


def _cost(itinerary: Itinerary, minimize: str) -> str:
    number = itinerary.number if minimize == "cost" else plain
    return f"Cost {number(itinerary.value(minimize))} for a {itinerary.title}"


def _times_and_unit(itinerary: Itinerary, minimize: str, assumes_minutes: bool) -> Iterator[str]:
    clock, unit = itinerary.clock, itinerary.instance.unit
    if minimize == "finish":
        yield f"The cost is the time of finishing{', in minutes from midnight' * clock.is_time_of_day}.\n"
    if visits := itinerary.schedule:
        waiting = sum(visit.start - visit.arrival for visit in visits)
        start, end = clock.text(visits[0].start), clock.text(visits[-1].departure)
        yield f"It starts at {start} and {'is back' if itinerary.closed else 'ends'} at {end}"
        yield f", with {clock.length(waiting)} of waiting.\n" if waiting else ".\n"
    if assumes_minutes:
        yield MINUTES_ASSUMED + "\n"
    elif unit in UNITS:
        yield f"The legs are in {UNITS[unit]}.\n"
