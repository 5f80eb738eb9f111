"""The sentences below an itinerary, and those for the rules that an order breaks."""

import math
from collections.abc import Iterator

from memetsp.errors import listing
from memetsp.formats.text import counted, quoted
from memetsp.model import Stops, units
from memetsp.output.clock import Clock
from memetsp.output.itinerary import Itinerary
from memetsp.output.number_text import percent
from memetsp.result import Result, RuleKind, Visit

_REASONS = {
    "optimal": "Solved in",
    "converged": "The search ended by itself after",
    "target": "The target was reached after",
    "time_limit": "The time limit ended the search after",
    "max_iterations": "The iteration limit ended the search after",
    "interrupted": "Interrupted after",
}
_FAULTS: dict[RuleKind, str] = {
    "start": "does not start at {}",
    "end": "does not end at {}",
    "left_out": "leaves out {}",
    "missing_arc": "uses the missing arc from {} to {}",
    "fixed_arc": "does not keep the fixed arc from {} to {}",
    "precedence": "does not have {} before {}",
    "pair": "visits {} without {}",
    "hours": "ends at {} after the working hours",
}


def sentences(
    itinerary: Itinerary, unit_note: str | None = None, initial: float | None = None
) -> Iterator[str]:
    """`unit_note` replaces the line on the legs' unit, and `initial` is the initial tour's cost."""
    result, plan = itinerary.result, itinerary.plan
    if math.inf in itinerary.legs:
        lines = [f"A {itinerary.title} that uses a missing arc has no cost."]
    else:
        lines = [*_cost(itinerary), *_times(itinerary)]
    yield "\n"
    lines += [*_exceptions(itinerary), *_savings(itinerary, initial)]
    if unit_note or plan.unit in units.NAMES:
        lines.append(unit_note or f"The legs are in {units.NAMES[str(plan.unit)]}.")
    lines += plan.stops.reading.lines() if plan.stops.reading else ()
    if isinstance(result, Result):
        lines.append(f"{_REASONS.get(result.stop_reason, 'Stopped after')} {result.seconds:.2f} s.")
    yield from (f"{line}\n" for line in lines)


def _cost(itinerary: Itinerary) -> Iterator[str]:
    result, text, goal = itinerary.result, itinerary.cost_text, itinerary.plan.minimize
    cost = f"Cost {text(result.cost)} for a {itinerary.title}"
    if isinstance(result, Result) and result.status == "optimal":
        yield f"{cost}, proved optimal (gap 0 %)."
    else:
        yield f"{cost}."
        if isinstance(result, Result):
            yield f"Gap {percent(result.gap)}: none costs less than {text(result.lower_bound)}."
    travel, penalty = itinerary.number(itinerary.travel), text(itinerary.penalty)
    if goal == "finish":
        unit = f", in minutes from {'the first ' * itinerary.clock.has_days}midnight"
        plus = f", plus a penalty of {penalty}" * itinerary.has_prices
        yield f"The cost is the time of finishing{unit * itinerary.clock.is_time_of_day}{plus}."
    elif goal != "cost":
        yield f"The cost is the penalty alone. The travel is {travel}."
    elif itinerary.has_prices:
        yield f"The cost is travel {travel} + penalty {penalty}."


def _times(itinerary: Itinerary) -> Iterator[str]:
    visits, clock = itinerary.schedule, itinerary.clock
    if not visits:
        return

    def at(time: float, is_first: bool = False) -> str:
        day = clock.day_of(time, with_year=is_first)
        return f"on {day} " * bool(day) + f"at {clock.text(time, time)}"

    idle = {"of waiting": sum(itinerary.waits), "outside the hours": sum(itinerary.pauses)}
    spent = " and ".join(f"{clock.length(time)} {what}" for what, time in idle.items() if time)
    end = f"{'is back' if itinerary.closed else 'ends'} {at(visits[-1].departure)}"
    yield f"It starts {at(visits[0].start, is_first=True)} and {end}{spent and f', with {spent}'}."


def _exceptions(itinerary: Itinerary) -> Iterator[str]:
    """Who is done, and who is late or left out at a price. What is so against the rules is a fault."""
    names, length = itinerary.stops.names, itinerary.clock.length
    broken = {(rule.kind, *rule.stops) for rule in itinerary.plan.broken}
    if done := len(itinerary.done):
        yield f"This is the rest, with {counted(done, 'stop')} done."
    priced = [row for row in itinerary.late if ("late", row) not in broken]
    if late := [f"{quoted(names[row])} by {length(itinerary.late[row])}" for row in priced]:
        yield f"Late ({len(late):,}): {listing(late)}."  # the table has them all
        if itinerary.hours:
            yield "Lateness is priced only for the working time within it."
    if skipped := [quoted(names[row]) for row in itinerary.left_out if ("left_out", row) not in broken]:
        yield f"Left out ({len(skipped):,}): {', '.join(skipped)}."


def _savings(itinerary: Itinerary, initial: float | None) -> Iterator[str]:
    cost, best, text = itinerary.result.cost, itinerary.best, itinerary.cost_text

    def saving(before: float, after: float) -> str:
        saved = max(before - after, 0)
        has_share = before > 0 and itinerary.plan.minimize != "finish"
        return f"{text(saved)} ({percent(saved / before)})" if has_share else text(saved)

    if initial is not None and math.isfinite(initial):
        yield f"That saves {saving(initial, cost)} on the initial tour's {text(initial)}."
    if best is not None:
        which = "The best order" + " found" * (best.status != "optimal")
        if itinerary.plan.broken:
            yield f"{which} costs {text(best.cost)} and, unlike this one, keeps every rule."
        elif best.cost < cost:
            yield f"{which} costs {text(best.cost)}, which saves {saving(cost, best.cost)}."
        else:
            yield "No order costs less." if best.status == "optimal" else "No cheaper order was found."


def faults(itinerary: Itinerary) -> Iterator[str]:
    """What the order does wrong, with times by the clock."""
    stops = itinerary.stops
    visits = {visit.stop: visit for visit in itinerary.schedule or () if visit.late}
    for rule in itinerary.plan.broken:
        if rule.kind == "late":
            row = rule.stops[0]
            yield f"reaches {lateness(stops, row, rule.amount, visits.get(row), itinerary.clock)}"
        else:
            yield _FAULTS[rule.kind].format(*(quoted(stops.names[row]) for row in rule.stops))


def lateness(
    stops: Stops, row: int, amount: float, visit: Visit | None = None, clock: Clock | None = None
) -> str:
    """What follows "reaches", such as: 'Quay' at 08:47, 0:17 after its latest time of 08:30.

    Of a stop's last window and its time to finish by, this names the one that is missed by more.
    """
    clock, name = clock or Clock(stops), quoted(stops.names[row])
    latest, finish_by = stops.windows_of(row)[-1][1], stops.numbers("finish_by")[row]
    service = visit.departure - visit.start if visit else stops.numbers("service")[row]
    is_of_start = latest <= finish_by - service
    limit = latest if is_of_start else finish_by
    time = limit + amount if visit is None else visit.start if is_of_start else visit.departure
    at, by = f"at {clock.limit(time)}", f"{clock.length(time - limit)} after its"
    deadline = clock.limit(limit, time, is_end=True)
    if is_of_start:
        is_held_up = visit is not None and visit.start > visit.arrival
        return f"{name}{' but can only begin it' * is_held_up} {at}, {by} latest time of {deadline}"
    return f"{name}{' and finishes it' * bool(service)} {at}, {by} deadline of {deadline}"
