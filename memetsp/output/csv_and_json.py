"""An itinerary as CSV and as JSON.

Programs read both, so their times of day always count on from the first midnight, as in 57:31. Where a plan
has dates or days, further fields name them.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from memetsp.output.clock import Clock
from memetsp.output.columns import Column, our_columns, records, with_own_columns
from memetsp.output.csv_text import csv_lines
from memetsp.output.files import byte_order_mark, json_lines
from memetsp.output.itinerary import Itinerary
from memetsp.output.number_text import without_noise
from memetsp.output.own_columns import cell_text
from memetsp.output.summary import faults
from memetsp.result import Result, Visit

_NEGATIVE = re.compile(r"-(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")


def spreadsheet_lines(itinerary: Itinerary) -> Iterator[str]:
    clock, ours = itinerary.clock, our_columns(itinerary)
    if _names_days(clock):
        times = [column for column in ours if column.kind == "time"]
        ours += [Column(f"{c.heading}_at", "plain", c.converted({"time": clock.stamp})) for c in times]
    time, length = (clock.counted, clock.length) if clock.is_time_of_day else (without_noise,) * 2
    ways = {"time": time, "length": length, "note": _csv_cell, "input": _csv_cell}
    columns = [[column.heading, *column.converted(ways)] for column in with_own_columns(itinerary, ours)]
    lines = list(csv_lines(zip(*columns, strict=True)))
    yield from byte_order_mark(lines)
    yield from lines


def _csv_cell(cell: Any) -> Any:
    """A negative number is no formula, and so needs no apostrophe."""
    text = cell_text(cell)
    return Decimal(text) if _NEGATIVE.fullmatch(text) and str(Decimal(text)) == text else _json_cell(cell)


def _json_cell(cell: Any) -> Any:
    return cell if isinstance(cell, int | float) else cell_text(cell)


def _names_days(clock: Clock) -> bool:
    return clock.has_days or clock.first_day is not None


def result_json(itinerary: Itinerary) -> list[str]:
    """The fields of the result, with a time of finishing counted as the clock's times are."""
    result, shown, reading = itinerary.result, itinerary.shown, itinerary.stops.reading
    further: dict[str, Any] = {"schedule": _schedule_records(itinerary)}
    if isinstance(result, Result):
        history = [(seconds, shown(cost)) for seconds, cost in result.history]
        fields = vars(result) | further | {"lower_bound": shown(result.lower_bound), "history": history}
    else:
        further |= {"walk": result.walk, "broken": list(faults(itinerary)), "skipped": itinerary.left_out}
        fields = {"tour": result.tour, "labels": result.labels, "legs": result.legs}
        fields |= {name: value for name, value in further.items() if value}
        if itinerary.has_prices:
            fields |= {name: getattr(result, name) for name in ("travel", "penalty", "skipped")}
    fields["cost"] = shown(result.cost)
    if "penalty" in fields:
        fields["penalty"] = shown(itinerary.penalty)
    if itinerary.own_columns or itinerary.left_out:
        fields["table"] = _table_records(itinerary)
    if best := itinerary.best:
        fields["saving"] = None if itinerary.plan.broken else without_noise(shown(result.cost - best.cost))
        costs = {"cost": shown(best.cost), "lower_bound": shown(best.lower_bound)}
        fields["best"] = {"tour": best.tour, "labels": best.labels, **costs, "status": best.status}
    return json_lines(fields | ({"reading": reading.as_dict()} if reading else {}))


def _table_records(itinerary: Itinerary) -> list[dict[str, Any]]:
    clock = itinerary.clock
    time = clock.stamp if clock.is_time_of_day else without_noise
    ways = {"time": time, "length": clock.minutes, "note": _json_cell, "input": _json_cell}
    columns = with_own_columns(itinerary, our_columns(itinerary))
    return records({column.heading: column.converted(ways) for column in columns})


def _schedule_records(itinerary: Itinerary) -> list[dict[str, Any]] | None:
    """Times of day are minutes from the first midnight. "clock" spells them out, and "when" adds the day."""
    clock = itinerary.clock

    def record(visit: Visit, wait: float, pause: float) -> dict[str, Any]:
        times = {"arrival": visit.arrival, "start": visit.start, "departure": visit.departure}
        numbers = {**times, "wait": wait, "late": visit.late} | ({"pause": pause} if itinerary.hours else {})
        fields: dict[str, Any] = {
            "stop": visit.stop,
            "label": visit.label,
            **{name: clock.minutes(time) for name, time in numbers.items()},
        }
        if clock.is_time_of_day:
            fields["clock"] = {name: clock.counted(time) for name, time in times.items()}
        if _names_days(clock):
            fields["when"] = {name: clock.stamp(time) for name, time in times.items()}
        return fields

    visits = itinerary.schedule
    return None if visits is None else list(map(record, visits, itinerary.waits, itinerary.pauses))
