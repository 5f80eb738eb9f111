"""The plan as a table: the one description from which CSV, JSON, the workbook and `table` are made."""

import datetime
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from memetsp.formats.tours import LEFT_OUT
from memetsp.output.itinerary import Itinerary
from memetsp.output.number_text import without_noise
from memetsp.result import Evaluation, Result

THEN = " > "  # between the nodes of a walk

# A "time" is a moment and a "length" a span, both in the problem's unit. The last two are the user's own.
Kind = Literal["plain", "cost", "time", "length", "note", "input"]


@dataclass(frozen=True)
class Column:
    """`cells` has one for each entry of the itinerary and then for each stop left out. None is a blank."""

    heading: str
    kind: Kind
    cells: list[Any]

    def converted(self, ways: Mapping[str, Callable[[Any], Any]]) -> list[Any]:
        """The cells, with the filled ones passed through the function for their kind, if there is one."""
        convert = ways.get(self.kind)
        return [cell if cell is None or convert is None else convert(cell) for cell in self.cells]


def table(result: Result | Evaluation) -> list[dict[str, Any]]:
    """What `solve` or `evaluate` returned, as rows that `pandas.DataFrame` and `csv.DictWriter` take.

    There is a row for each stop in order, one for the return, and one for each stop left out. The keys are
    the headings of the CSV file, with the input's own columns last, and a blank is None. Where the input had
    dates, times are datetimes and lengths of time timedeltas. Else both are numbers, as in `schedule`.
    """
    itinerary = Itinerary(result)
    clock, rows = itinerary.clock, itinerary.table_rows
    dated = {"time": clock.moment, "length": lambda time: datetime.timedelta(0, clock.seconds(time))}
    columns = with_own_columns(itinerary, our_columns(itinerary))
    cells = {column.heading: column.converted(dated if clock.first_day else {}) for column in columns}
    return records(cells | {"stop": itinerary.stops.labels_of(rows) or rows})


def records(cells: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]


def our_columns(itinerary: Itinerary) -> list[Column]:
    """Those that the problem calls for. A new one goes last, since programs may count the columns."""
    size = len(itinerary.table_rows)
    return [
        Column(heading, kind, [*cells, *[None] * (size - len(cells))])
        for heading, kind, cells in _ours(itinerary)
    ]


def _ours(itinerary: Itinerary) -> Iterator[tuple[str, Kind, list[Any]]]:
    stops, visits, left_out = itinerary.stops, itinerary.schedule, itinerary.left_out
    yield "position", "plain", list(range(1, len(itinerary.rows) + 1))
    yield "stop", "plain", [stops.names[row] for row in itinerary.table_rows]
    yield "leg", "cost", [None, *itinerary.legs]
    yield "total", "cost", [0, *map(without_noise, itinerary.totals)]
    if visits:
        yield "arrival", "time", _known([visit.arrival for visit in visits])
        yield "wait", "length", _known(itinerary.waits)
        yield "start", "time", _known([visit.start for visit in visits])
        yield "departure", "time", _known([visit.departure for visit in visits])
    if itinerary.ways is not None:
        yield "via", "plain", [None, *(THEN.join(map(str, way)) for way in itinerary.ways)]
    if visits and itinerary.hours is not None:
        yield "pause", "length", _known(itinerary.pauses)
    if visits and (itinerary.late or stops.late_cost):
        yield "late", "length", _known([visit.late for visit in visits])
    if left_out or stops.skip_cost:
        yield "status", "plain", ["visited"] * len(itinerary.rows) + [LEFT_OUT] * len(left_out)


def _known(times: list[float]) -> list[float | None]:
    """Beyond a missing arc there are no times."""
    return [time if math.isfinite(time) else None for time in times]


def with_own_columns(itinerary: Itinerary, ours: list[Column]) -> list[Column]:
    """A heading of the user's that could be taken for one of ours gains " (input)"."""
    rows, columns = itinerary.table_rows, list(ours)
    taken = {column.heading.casefold() for column in ours}
    theirs = {own.heading for own in itinerary.own_columns}
    for own in itinerary.own_columns:
        heading = own.heading
        if own.is_name and heading == "stop":
            continue
        if heading.strip().casefold() in taken or heading == "status":  # which reading back looks for
            while heading in theirs:
                heading += " (input)"
        theirs.add(heading)
        columns.append(Column(heading, "note" if own.is_note else "input", [own.cells[row] for row in rows]))
    return columns
