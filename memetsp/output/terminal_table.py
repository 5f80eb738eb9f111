"""An itinerary laid out for a terminal."""

import math
from collections.abc import Iterator

from memetsp.formats.text import printable
from memetsp.output.columns import THEN
from memetsp.output.itinerary import Itinerary
from memetsp.output.own_columns import cell_text, text_width

_MOST_LINES = 100  # with more stops than this, a terminal gets several on a line
_PIPE_WIDTH = 120  # up to which the user's columns are added where there is no terminal
_GAP = "  "


def terminal_lines(itinerary: Itinerary, width: int | None) -> Iterator[str]:
    """For a terminal of this width, or for none. The user's columns follow the names if they fit."""
    names = list(map(printable, itinerary.names))
    legs = ["no arc" if leg == math.inf else itinerary.number(leg) for leg in itinerary.legs]
    totals = ["" if total == math.inf else itinerary.number(total) for total in itinerary.totals]
    if width and itinerary.n > _MOST_LINES and itinerary.schedule is None:
        yield "Stops in order, with each leg's cost in brackets:\n"
        yield from _flow([*map("{} ({})".format, names, legs), names[-1]], width)
    else:
        numbers = [
            ["#", *(str(i + 1) if i < itinerary.n else "" for i in range(len(names)))],
            ["leg", "", *legs],
            ["total", "", *totals],
            *_time_columns(itinerary),
        ]
        columns = [*map(_to_the_right, numbers), _to_the_left(["stop", *names])]
        room = width or _PIPE_WIDTH
        for own in sorted(itinerary.own_columns, key=lambda own: not own.is_family):
            texts = [own.heading, *(cell_text(own.cells[row]) for row in itinerary.rows)] * own.is_note
            column = _to_the_left([printable(" ".join(text.split())) for text in texts])
            if column and text_width(_GAP.join(cells[0] for cells in (*columns, column))) <= room:
                columns.append(column)
        yield from (_GAP.join(cells).rstrip(" ") + "\n" for cells in zip(*columns, strict=True))
    if walk := itinerary.walk:
        yield from _wrapped_walk(list(map(printable, walk)), width)


def _to_the_right(cells: list[str]) -> list[str]:
    size = max(map(len, cells))
    return [cell.rjust(size) for cell in cells]


def _to_the_left(cells: list[str]) -> list[str]:
    size = max(map(text_width, cells), default=0)
    return [cell + " " * (size - text_width(cell)) for cell in cells]


def _time_columns(itinerary: Itinerary) -> Iterator[list[str]]:
    """Each with its heading. A column that would say nothing new is left out.

    A line's day is that of its arrival, and only times of another day name theirs.
    """
    visits, clock = itinerary.schedule, itinerary.clock
    if not visits:
        return
    calls = visits[: itinerary.n]  # without the return
    back = [""] * (len(visits) - len(calls))

    def lengths(heading: str, times: list[float]) -> list[list[str]]:
        texts = [clock.length(time) if time else "" for time in times]
        return [[heading, *texts]] * any(texts)

    yield ["arrive", *(clock.text(visit.arrival) for visit in visits)]
    yield from lengths("wait", itinerary.waits)
    yield from lengths("pause", itinerary.pauses)
    if any(visit.departure != visit.arrival for visit in visits):
        yield ["leave", *(clock.text(visit.departure, visit.arrival) for visit in calls), *back]
    if any(windows := [itinerary.window(visit.stop, visit.arrival) for visit in calls]):
        yield ["window", *windows, *back]
    deadlines = itinerary.stops.numbers("finish_by")
    if any(ends := [clock.limit(deadlines[visit.stop], visit.arrival, is_end=True) for visit in calls]):
        yield ["finish by", *ends, *back]
    yield from lengths("late", [visit.late for visit in visits])


def _flow(pieces: list[str], width: int) -> Iterator[str]:
    """As many equal columns as fit."""
    size = max(map(len, pieces)) + 2
    count = max(1, width // size)
    for start in range(0, len(pieces), count):
        yield "".join(piece.ljust(size) for piece in pieces[start : start + count]).rstrip() + "\n"


def _wrapped_walk(nodes: list[str], width: int | None) -> Iterator[str]:
    line = f"Walk: {nodes[0]}"
    yield "\n"
    for node in nodes[1:]:
        if width and len(line + THEN + node) > width:
            yield line + "\n"
            line = "   "
        line += THEN + node
    yield line + "\n"
