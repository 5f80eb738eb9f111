"""Stretches of time as bars on an axis, for the timeline and the Gantt chart alike."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from memetsp.output.clock import Clock
from memetsp.output.itinerary import Itinerary

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080)  # minutes

Span = tuple[float, float]


@dataclass(frozen=True)
class Bar:
    """`kind` is its class in the style sheet. `label` and `attributes` are markup."""

    kind: str
    begin: float
    end: float
    label: str = ""
    attributes: str = ""


@dataclass(frozen=True)
class Axis:
    """`ticks` are evenly spaced, and span it."""

    ticks: list[float]
    label: Callable[[float], str]

    def share(self, value: float) -> float:
        """How far along, from 0 to 1."""
        return min(max((value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]), 0), 1)

    def labels(self, every: int = 1) -> str:
        spans = (
            f'<span style="left:{self.share(tick):.2%}">{self.label(tick)}</span>'
            for tick in self.ticks[::every]
        )
        return f'<div class="track axis">{"".join(spans)}</div>'

    def grid(self) -> list[Bar]:
        return [Bar("tick", tick, tick) for tick in self.ticks]

    def track(self, bars: Iterable[Bar]) -> str:
        """Those that lie off the axis are left out."""
        shown = (bar for bar in bars if bar.end >= self.ticks[0] and bar.begin <= self.ticks[-1])
        return f'<div class="track">{"".join(map(self._drawn, shown))}</div>'

    def _drawn(self, bar: Bar) -> str:
        left, right, tag = self.share(bar.begin), self.share(bar.end), "a" if bar.attributes else "i"
        if left == right and bar.end > bar.begin and not bar.label:
            return ""
        place = f'style="left:{left:.2%};width:{right - left:.2%}"'
        return f'<{tag} class="{bar.kind}" {place}{bar.attributes}>{bar.label}</{tag}>'


def _round_step(least: float, clock: Clock | None = None) -> float:
    """The smallest round length from `least` up."""
    power = 10.0 ** math.floor(math.log10(least or 1))
    usual = map(clock.from_minutes, _CLOCK_STEPS) if clock and clock.is_time_of_day else ()
    return next(step for step in (*usual, *(digit * power for digit in (1, 2, 5, 10))) if step >= least)


def ticks(low: float, high: float, most_steps: int, clock: Clock | None = None) -> list[float]:
    """Round values from `low` or below to `high` or above. Rounding outwards may add a step."""
    step = _round_step(max((high - low) / most_steps, abs(high) * 1e-12), clock)
    first = math.floor(low / step)
    return [count * step for count in range(first, max(math.ceil(high / step), first + 1) + 1)]


def pauses(itinerary: Itinerary, begin: float, end: float) -> list[Bar]:
    return [Bar("pause", *span) for span in itinerary.hours.pauses(begin, end)] if itinerary.hours else []


def work(itinerary: Itinerary, index: int) -> Iterator[Bar]:
    """The travel, waiting and service of a visit, with gaps for the pauses. Beyond a missing arc, nothing."""
    assert itinerary.schedule
    visit = itinerary.schedule[index]
    left = itinerary.schedule[index - 1].departure if index else visit.arrival
    if not math.isfinite(visit.departure):
        return
    for kind, begin, end in (
        ("travel", left, visit.arrival),
        ("waiting", visit.arrival, visit.start),
        ("service", visit.start, visit.departure),
    ):
        edges = [begin, *chain(*itinerary.hours.pauses(begin, end) if itinerary.hours else ()), end]
        yield from (Bar(kind, a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b > a)


def limits(itinerary: Itinerary, row: int, index: int | None = None) -> tuple[list[Span], float]:
    """A stop's windows, if it has any, and its time to finish by, as they bear on the entry `index`.

    On a round trip the first stop's earliest time is for leaving, and its latest for coming back.
    """
    stops = itinerary.stops
    windows, finish_by = stops.windows_of(row), stops.finish_by[row] if stops.finish_by else None
    if index == 0 and itinerary.done:
        return [], math.inf
    if index == 0 and len(itinerary.rows) > itinerary.n:
        windows, finish_by = [(windows[0][0], math.inf)], None
    elif index == itinerary.n:
        windows = [(-math.inf, windows[-1][1])]
    return [] if windows == [(-math.inf, math.inf)] else windows, math.inf if finish_by is None else finish_by


def legend(bars: Iterable[Bar], words: Mapping[str, str]) -> str:
    """Of the kinds in `words`, those that occur."""
    shown = {kind for bar in bars for kind in bar.kind.split()}
    entries = (f'<span><i class="{kind}"></i>{word}</span>' for kind, word in words.items() if kind in shown)
    return f'<p class="legend">{"".join(entries)}</p>\n'
