"""The bars beside the itinerary: each visit and its limits on one axis, or else the legs' costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from memetsp.output.maps.drawing import Drawing
from memetsp.output.number_text import brief
from memetsp.output.page.bars import Axis, Bar, legend, limits, pauses, ticks, work

_MOST_STEPS = 6
_MOST_LABELS = 5  # on the axis: as many as fit beside a map
_MOST_DATES = 3  # likewise, where they name the day
_MOST_PAUSES = 20  # more would be too thin to see, and each is drawn in every row
_SLACK = 0.25  # of the tour's duration: how far past its end the axis goes to show where windows close
_WORDS = {kind: kind for kind in ("window", "travel", "waiting", "service", "pause")}
_WORDS |= {"deadline": "finish by", "overdue": "late"}


@dataclass(frozen=True)
class Timeline:
    """`bars` has a list for each entry of the itinerary, and then for each stop left out."""

    axis: Axis
    bars: list[list[Bar]]
    legend: str = ""
    most_labels: int = _MOST_LABELS

    @property
    def heading(self) -> str:
        return self.axis.labels(every=math.ceil(len(self.axis.ticks) / self.most_labels))

    def track(self, index: int) -> str:
        return self.axis.track([*self.axis.grid(), *self.bars[index]]) if index < len(self.bars) else ""


def timeline_of(drawing: Drawing) -> Timeline | None:
    """Without times, only a page that has no map gets one."""
    if drawing.timed_visits:
        return _of_times(drawing)
    totals = [0, *drawing.itinerary.totals]
    if drawing.points is not None or not math.isfinite(2.0 * (max(totals) - min(totals))):
        return None
    bars = [[Bar("travel", min(ends), max(ends))] for ends in pairwise(totals)]
    return Timeline(Axis(ticks(min(totals), max(totals), _MOST_STEPS), brief), [[], *bars])


def _of_times(drawing: Drawing) -> Timeline:
    itinerary, clock = drawing.itinerary, drawing.itinerary.clock
    first, last = drawing.timed_visits[0].arrival, drawing.timed_visits[-1].departure
    rows = [list(_of_visit(drawing, index)) for index in range(len(itinerary.rows))]
    rows += [list(_of_limits(drawing, row)) for row in itinerary.left_out]
    high = max([last, *(bar.end for bar in chain(*rows) if bar.end <= last + _SLACK * (last - first))])

    def label(tick: float) -> str:
        return f"{clock.day_of(tick)}<br>" * clock.has_days + clock.brief(tick, tick)

    axis = Axis(ticks(first, high, _MOST_STEPS, clock), label if clock.is_time_of_day else brief)
    if len(idle := pauses(itinerary, first, last)) <= _MOST_PAUSES:
        rows = [idle + bars for bars in rows]
    return Timeline(axis, rows, legend(chain(*rows), _WORDS), _MOST_DATES if clock.has_days else _MOST_LABELS)


def _of_limits(drawing: Drawing, row: int, index: int | None = None) -> Iterator[Bar]:
    windows, finish_by = limits(drawing.itinerary, row, index)
    yield from (Bar("window", *window) for window in windows)
    if finish_by < math.inf:
        yield Bar("deadline", finish_by, finish_by)


def _of_visit(drawing: Drawing, index: int) -> Iterator[Bar]:
    itinerary = drawing.itinerary
    assert itinerary.schedule
    visit = itinerary.schedule[index]
    yield from _of_limits(drawing, visit.stop, index)
    yield from work(itinerary, index)
    if drawing.late(index):
        windows, finish_by = limits(itinerary, visit.stop, index)
        spans = [(latest, visit.start) for _, latest in windows[-1:]] + [(finish_by, visit.departure)]
        yield Bar("overdue", *max(spans, key=lambda span: span[1] - span[0]))
