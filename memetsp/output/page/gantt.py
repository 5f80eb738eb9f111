"""A machine's plan as a Gantt chart: a panel for each day, with a lane for each family that runs then."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, groupby

from memetsp.formats.text import counted
from memetsp.output.maps.drawing import Drawing
from memetsp.output.number_text import brief
from memetsp.output.own_columns import cell_text
from memetsp.output.page.bars import Axis, Bar, legend, limits, pauses, ticks, work
from memetsp.output.page.markup import as_text

_MOST_STEPS = 12
_MOST_DAYS = 400  # a longer plan is cut as one without days is: into equal periods
_ORDERS_IN_PERIOD = 30  # on average, before the period's length is rounded up
_MOST_OWN_LANES = 30  # orders without families. More share one lane.
_MOST_LINES = 4  # where a panel has more deadlines, their marks have no lines through the lanes
_GOLDEN_ANGLE = 137.5  # degrees of hue from one family to the next, so that neighbours differ
_LIGHTNESS = (80, 70, 88)  # per cent
# Paints, dyes and plastics come in families that are colours, and a red one must not be drawn green.
_COLOURS = {"white": "#fff", "cream": "#fbf3d5", "yellow": "#fae660", "orange": "#fbb669", "red": "#f5968f"}
_COLOURS |= {
    "pink": "#fbcde0",
    "purple": "#c6a3e8",
    "blue": "#93bdf2",
    "green": "#9bd99f",
    "brown": "#c9a381",
}
_COLOURS |= {"grey": "#cfcfcf", "gray": "#cfcfcf", "black": "#999"}


class Gantt:
    """Times are cut into periods of one length, mostly days. Those in which nothing runs get no panel.

    Attributes:
        tints: The style that colours each family.
        has_orders: Whether the stops are surely orders, and the legs changeovers.
    """

    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._itinerary, self._clock = drawing, drawing.itinerary, drawing.itinerary.clock
        self._visits = drawing.timed_visits
        self.has_orders = drawing.stops.finish_by is not None
        self._noun = "order" if self.has_orders else "stop"
        families = dict.fromkeys(map(self.family, [*self._itinerary.rows, *drawing.others]))
        self.tints = {family: f"--tint:{_tint(family, number)}" for number, family in enumerate(families)}
        self._has_days, self._origin, self._length = self._calendar()
        # For each period that has work: each visit's bars in it, by the visit's index.
        self.periods: defaultdict[int, defaultdict[int, list[Bar]]] = defaultdict(lambda: defaultdict(list))
        for index in range(len(self._visits)):
            for period, bar in chain.from_iterable(map(self._cut, self._bars(index))):
                self.periods[period][index].append(bar)

    def _calendar(self) -> tuple[bool, float, float]:
        """Whether the periods are days, when period 0 begins, and their length."""
        clock, first, last = self._clock, self._visits[0].arrival, self._visits[-1].departure
        day = clock.from_minutes(24 * 60)
        if clock.has_days and last - first <= _MOST_DAYS * day:
            return True, 0, day
        is_one_day = clock.is_time_of_day and not clock.has_days
        count = 1 if is_one_day else math.ceil(len(self._visits) / _ORDERS_IN_PERIOD)
        steps = ticks(first, last, _MOST_STEPS * count, clock)
        return False, steps[0], steps[-1 if count == 1 else min(_MOST_STEPS, len(steps) - 1)] - steps[0]

    def family(self, row: int) -> Hashable:
        families = self._drawing.stops.families
        return None if families is None else families[row]

    def html(self) -> str:
        if not self.periods:
            return ""
        spans = [
            (bar.begin - self._begin(period), bar.end - self._begin(period))
            for period, visits in self.periods.items()
            for bar in chain(*visits.values())
        ]
        # All panels show the same hours, so that they can be compared.
        hours = ticks(min(a for a, _ in spans), max(b for _, b in spans), _MOST_STEPS, self._clock)
        deadlines, panels, shown = self._deadlines(), [], []
        for period, visits in sorted(self.periods.items()):
            begin = self._begin(period)
            axis = Axis([begin + hour for hour in hours], partial(self._time, on=begin))
            due = list(self._due(axis, deadlines[period], begin))
            behind = pauses(self._itinerary, axis.ticks[0], axis.ticks[-1]) + axis.grid()
            behind += [Bar("line", time, time) for time in deadlines[period] if len(due) <= _MOST_LINES]
            lanes = [_lane("", axis.labels()), *self._lanes(axis, visits)]
            lanes += [_lane("Due", axis.track(due))] * bool(due)
            chart = f'<div class="lanes">{axis.track(behind)}{"".join(lanes)}</div>'
            panels.append(f'<section class="panel">{self._heading(period)}{chart}</section>\n')
            shown += [*behind, *due, *chain(*visits.values())]
        words = {
            "service": f"{self._noun}, with its number",
            "travel": "changeover" if self.has_orders else "changeover or travel",
            "waiting": "waiting",
            "pause": "pause",
            "due": "deadline",
            "late": "late",
        }
        return (
            f'<section id="gantt" aria-label="Gantt chart">{legend(shown, words)}{"".join(panels)}</section>'
        )

    def _bars(self, index: int) -> list[Bar]:
        """A visit that takes no time gets a mark all the same, unless it is where the machine starts."""
        visit, late = self._visits[index], self._drawing.late(index)
        bars = list(work(self._itinerary, index))
        if visit.start == visit.departure and (0 < index < self._itinerary.n or late):
            bars.append(Bar("service", visit.start, visit.start))
        name = as_text(self._itinerary.names[index])
        times = self._clock.brief(visit.start), self._clock.brief(visit.departure, visit.start, is_end=True)
        title = f"{name}, {times[0]}\u2013{times[1]}" + f", {self._drawing.span_text(late)} late" * bool(late)
        kind, label = "service" + " late" * bool(late), f"<b>{index + 1}</b><span>{name}</span>"
        link = f' href="#row-{index}" title="{title}" tabindex="-1"'
        return [Bar(kind, bar.begin, bar.end, label, link) if bar.kind == "service" else bar for bar in bars]

    def _begin(self, period: int) -> float:
        return self._origin + period * self._length

    def _period(self, time: float, is_end: bool = False) -> int:
        """With `is_end`, a boundary belongs to the period that it ends."""
        periods = round((time - self._origin) / self._length, 9)
        return math.ceil(periods) - 1 if is_end and periods else math.floor(periods)

    def _cut(self, bar: Bar) -> Iterator[tuple[int, Bar]]:
        last = self._period(bar.end, is_end=True)
        for period in range(min(self._period(bar.begin), last), last + 1):
            begin, end = max(bar.begin, self._begin(period)), min(bar.end, self._begin(period + 1))
            yield period, replace(bar, begin=begin, end=end)

    def _time(self, time: float, on: float) -> str:
        return self._clock.brief(time, on, is_end=time > on) if self._clock.is_time_of_day else brief(time)

    def _heading(self, period: int) -> str:
        visits, clock = self.periods[period], self._clock
        if self._has_days:
            title = clock.day_text(period).replace("day ", "Day ")
        elif len(self.periods) > 1:
            title = f"From {clock.brief(self._begin(period))}"
        else:
            return ""
        kinds = [{kind for bar in bars for kind in bar.kind.split()} for bars in visits.values()]
        facts = [counted(sum("service" in own for own in kinds), self._noun)]
        if changing := sum(bar.end - bar.begin for bar in chain(*visits.values()) if bar.kind == "travel"):
            legs = "of changeovers" if self.has_orders else "between them"
            facts.append(f"{self._drawing.span_text(changing)} {legs}")
        if late := sum("late" in own for own in kinds):
            facts.append(f"<strong>{late} late</strong>")
        return f"<h2>{title} <small>{' &middot; '.join(facts)}</small></h2>"

    def _lanes(self, axis: Axis, visits: dict[int, list[Bar]]) -> Iterator[str]:
        """A changeover lies in the lane of the family that it leads to."""
        rows, stops = self._itinerary.rows, self._drawing.stops
        names = stops.families or (stops.names if len(rows) <= _MOST_OWN_LANES else [""] * stops.n)
        lanes: defaultdict[Hashable, list[int]] = defaultdict(list)
        for index in visits:
            lanes[names[rows[index]]].append(index)
        for name, indices in lanes.items():
            served = [index + 1 for index in indices if any(bar.label for bar in visits[index])]
            label = f'<span dir="auto">{as_text(cell_text(name))}</span><small>{_ranges(served)}</small>'
            track = axis.track(bar for index in indices for bar in visits[index])
            yield _lane(label, track, self.tints[self.family(rows[indices[0]])])

    def _deadlines(self) -> defaultdict[int, Counter[float]]:
        """How many orders are due when, by period. Those of a day without work go to the day before."""
        periods, deadlines = sorted(self.periods), defaultdict[int, Counter[float]](Counter)
        for index, visit in enumerate(self._visits):
            windows, finish_by = limits(self._itinerary, visit.stop, index)
            time = windows[-1][1] if windows and finish_by == math.inf else finish_by
            if time <= self._begin(periods[-1] + 1):
                place = bisect_left(periods, self._period(time, is_end=True) + 1)
                deadlines[periods[max(place - 1, 0)]][time] += 1
        return deadlines

    def _due(self, axis: Axis, deadlines: Counter[float], on: float) -> Iterator[Bar]:
        """Each reaches back to the one before, as room for its label. Those off the axis lie at its ends."""
        low, high = axis.ticks[0], axis.ticks[-1]
        before = low
        for time, group in groupby(sorted(deadlines), key=lambda time: min(max(time, low), high)):
            times = list(group)
            who = counted(sum(deadlines[due] for due in times), self._noun)
            when = self._time(times[-1], on)
            yield Bar("due", before, time, f"<b>{when}</b><span>{who} by</span>", f' title="{who} by {when}"')
            before = time


def gantt_of(drawing: Drawing) -> Gantt | None:
    """None without times, and where the timeline says more: for one day of stops that may well be a van's."""
    if not drawing.timed_visits:
        return None
    gantt = Gantt(drawing)
    return gantt if gantt.has_orders or drawing.stops.families or len(gantt.periods) > 1 else None


def _tint(family: Hashable, number: int) -> str:
    """Light enough for black text."""
    hue = (210 + number * _GOLDEN_ANGLE) % 360
    return _COLOURS.get(str(family).lower(), f"hsl({hue:.0f} 62% {_LIGHTNESS[number % 3]}%)")


def _lane(label: str, track: str, style: str = "") -> str:
    return f'<div class="lane" style="{style}"><div class="label">{label}</div>{track}</div>'


def _ranges(numbers: list[int]) -> str:
    """Such as "3-7, 12"."""
    runs = (
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(f"{run[0]}\u2013{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
