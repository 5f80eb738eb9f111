"""The itinerary as an HTML table, which needs no script."""

import math
from collections.abc import Iterator

from memetsp.errors import listing
from memetsp.output.maps.drawing import Drawing
from memetsp.output.own_columns import cell_text
from memetsp.output.page.bars import limits
from memetsp.output.page.gantt import Gantt
from memetsp.output.page.markup import as_lines, as_text
from memetsp.output.page.navigation import Navigation
from memetsp.output.page.timeline import Timeline

_MOST_NOTE_COLUMNS = 4  # that fit across a sheet of paper. More stand under the stop's name, as beside a map.
_MARKS = {"return": "\u21a9\ufe0e", "left out": "\xd7", "done": "\u2713"}

Cell = tuple[str, str, str]  # its class, the column's heading, and its content


class ItineraryTable:
    """A row for each entry of the itinerary, then for each stop left out or done. The ids are `row-0` on."""

    def __init__(
        self, drawing: Drawing, navigation: Navigation, timeline: Timeline | None, gantt: Gantt | None
    ) -> None:
        self._drawing, self._itinerary, self._clock = drawing, drawing.itinerary, drawing.itinerary.clock
        self._navigation, self._timeline, self._gantt = navigation, timeline, gantt
        families = list(map(cell_text, drawing.stops.families or ())) if gantt else []
        self._has_families = bool(families)
        notes = [
            (own.heading, list(map(cell_text, own.cells)))
            for own in self._itinerary.own_columns
            if own.is_note
        ]
        self._family_heading = next((heading for heading, cells in notes if cells == families), "Family")
        self._notes = [(as_text(heading), cells) for heading, cells in notes if cells != families]
        is_wide = drawing.points is None and not (timeline and self._itinerary.schedule)
        self._has_note_columns = is_wide and len(self._notes) <= _MOST_NOTE_COLUMNS
        self._has_orders = gantt is not None and gantt.has_orders

    def html(self) -> str:
        visited = self._itinerary.rows
        entries = [*((row, "") for row in visited), *self._drawing.others.items()]
        columns = list(self._cells(0, *entries[0]))
        lines, group = [], ""
        for index, (row, status) in enumerate(entries):
            if (heading := status.capitalize() or self._day(index) or group) != group:
                group = heading
                lines.append(f'<tr class="group"><th colspan="{len(columns)}">{heading}</th></tr>')
            cells = "".join(
                f'<td class="{kind}"'
                + f' data-heading="{heading}"' * kind.startswith("note")
                + f">{content}</td>"
                for kind, heading, content in self._cells(index, row, status)
            )
            lines.append(f'<tr id="row-{index}" class="{self._role(index, status)}">{cells}</tr>')
        top = "".join(f'<th class="{kind}">{heading}</th>' for kind, heading, _ in columns)
        body = "\n".join(lines)
        legend = self._timeline.legend if self._timeline else ""
        return f"{legend}<table>\n<thead><tr>{top}</tr></thead>\n<tbody>\n{body}\n</tbody>\n</table>"

    def _day(self, index: int) -> str:
        schedule, clock = self._itinerary.schedule, self._clock
        if not (schedule and clock.has_days and math.isfinite(schedule[index].start)):
            return ""
        return clock.day_of(schedule[index].start, with_year=True).replace("day ", "Day ")

    def _role(self, index: int, status: str) -> str:
        """The map's script gives the stop's badge the same."""
        if status or self._drawing.late(index):
            return status.replace(" ", "-") or "late"
        return "first" if index in (0, self._itinerary.n) else "last" * (index == len(self._itinerary.legs))

    def _cells(self, index: int, row: int, status: str) -> Iterator[Cell]:
        itinerary, gantt, has_orders = self._itinerary, self._gantt, self._has_orders
        yield "position", "#", _MARKS.get(status or "return" * (index == itinerary.n), str(index + 1))
        details = " ".join(self._details(index, row, status))
        notes = " ".join(
            f'<span><em>{heading}</em> <span dir="auto">{as_lines(cells[row])}</span></span>'
            for heading, cells in self._notes
            if cells[row] and not self._has_note_columns
        )
        stop = f"<bdi>{as_text(itinerary.stops.names[row])}</bdi>"
        stop += f"<small>{details}</small>" * bool(details)
        stop += f'<div class="notes">{notes}</div>' * bool(notes)
        yield "stop", "Order" if has_orders else "Stop", stop
        if gantt and self._has_families:
            family = gantt.family(row)
            swatch = f'<i style="{gantt.tints[family]}"></i>{as_text(cell_text(family))}'
            yield "family", as_text(self._family_heading), swatch
        if itinerary.schedule:
            yield from self._times(None if status else index)
        if has_orders:
            yield "note by", "Finish by", self._finish_by(row, None if status else index)
        unit = _in_brackets(itinerary.plan.unit)

        def cost(values: list[float], if_missing: str = "") -> str:
            if status or not index:
                return ""
            return itinerary.number(values[index - 1]) if values[index - 1] < math.inf else if_missing

        yield "leg", ("Change" if has_orders else "Leg") + unit, cost(itinerary.legs, "no arc")
        if not gantt:
            yield "total", f"Total{unit}", cost(itinerary.totals)
        if self._has_note_columns:
            yield from (("note", heading, as_lines(cells[row])) for heading, cells in self._notes)
        if self._timeline:
            yield "timeline", self._timeline.heading, self._timeline.track(index)
        if any(self._navigation.places):
            yield "link", "", self._navigation.link(row)

    def _times(self, index: int | None) -> Iterator[Cell]:
        clock, schedule = self._clock, self._itinerary.schedule or []
        arrival = start = end = ""
        if index is not None:
            visit = schedule[index]
            arrival, start = clock.brief(visit.arrival, visit.start), clock.brief(visit.start, visit.start)
            end = clock.brief(visit.departure, visit.start, is_end=visit.departure > visit.start)
        unit = _in_brackets(None if clock.is_time_of_day else self._drawing.stops.time_unit)
        if self._has_orders:
            yield "time", f"Start{unit}", start
            yield "time", f"End{unit}", _day_apart(end)
        else:
            leaving = f"<small>{end}</small>" * (end != arrival)
            yield "time", f"Arrive{unit}<small>leave</small>", arrival + leaving

    def _finish_by(self, row: int, index: int | None) -> str:
        """The end of a day is written as the day."""
        clock, time = self._clock, limits(self._itinerary, row, index)[1]
        if clock.has_days and time < math.inf and clock.day(time) != (day := clock.day(time, is_end=True)):
            return clock.day_text(day)
        return clock.limit(time, is_end=True)

    def _details(self, index: int, row: int, status: str) -> Iterator[str]:
        """The way that a leg takes through other stops, and what the bars show, in words."""
        itinerary, clock, span = self._itinerary, self._clock, self._drawing.span_text
        visit = itinerary.schedule[index] if itinerary.schedule and not status else None
        on, words = visit.start if visit else None, []
        if visit and (late := self._drawing.late(index)):
            yield f"<strong>{span(late)} late</strong>"
        if index == 0 and itinerary.done:
            words.append("done")
        if index and not status and itinerary.ways and (way := itinerary.ways[index - 1]):
            words.append(f"via {as_text(listing(list(map(str, way))))}")
        if status != "done":
            windows, finish_by = limits(itinerary, row, None if status else index)
            words += [("or " * bool(k) + clock.window(*window, on)) for k, window in enumerate(windows)]
            if finish_by < math.inf and not self._has_orders:
                words.append(f"finish by {clock.limit(finish_by, on, is_end=True)}")
        if visit:
            idle = {"wait": itinerary.waits[index], "pause": itinerary.pauses[index]}
            words += [f"{word} {span(time)}" for word, time in idle.items() if 0 < time < math.inf]
        yield from (f"<span>{text}</span>" for text in words)


def _day_apart(time: str) -> str:
    """On a line of its own, so that one long order does not widen the column."""
    day, _, hour = time.rpartition(" ")
    return hour + f"<small>{day}</small>" * bool(day)


def _in_brackets(unit: str | None) -> str:
    return f" ({as_text(unit)})" if unit else ""
