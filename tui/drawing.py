"""The two plots of an instance, as lines of text. Any thread may draw them."""

import math
import threading
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import plotext
from rich.console import Console
from rich.text import Text
from textual.strip import Strip

from tui.detail import Detail, PlotLine

Colour = tuple[int, int, int]

# Okabe and Ito's colours, which most colour-blind readers can tell apart; darkened for a light background.
_ON_DARK = [(86, 180, 233), (230, 159, 0), (0, 200, 145), (224, 141, 187), (240, 228, 66), (255, 110, 60)]
_ON_LIGHT = [(0, 100, 170), (190, 105, 0), (0, 125, 90), (165, 60, 125), (120, 110, 0), (200, 40, 0)]
_LINEAR_GAP = 0.003  # percent; the gap's axis is logarithmic above about this, so that it can show 0
_GAP_TICKS = (0, 0.01, 0.1, 1, 10, 100)
_LOWEST_TOP = 1  # percent; the gap's axis reaches at least this far
_MOST_DECADES = 5  # of the time axis
_EARLIEST_START, _EARLIEST_END = 1e-5, 1e-3  # seconds, of the time axis
_OVERRUN = 1.1  # a run ends just after its limit of 1 s or 10 s, which is not worth another decade
_MARGIN_LINES = 0.3  # puts both ends of the y axis in the middle of a line of text, where their labels are
_RESTART = "◆"
_PLOTEXT = threading.Lock()  # its public functions all draw on one figure


class Canvas(NamedTuple):
    """What a plot is drawn on."""

    width: int
    height: int
    dark: bool

    @property
    def grey(self) -> Colour:
        return (150, 150, 150) if self.dark else (105, 105, 105)

    def coloured(self, curves: Sequence[PlotLine]) -> Iterator[tuple[PlotLine, Colour]]:
        return zip(curves, cycle(_ON_DARK if self.dark else _ON_LIGHT))


class Picture(NamedTuple):
    """A finished plot."""

    title: str
    lines: list[Strip]
    legend: list[tuple[str, Colour]]


def draw_gaps(detail: Detail, canvas: Canvas) -> Picture:
    """The gap over time in each algorithm's latest run, with its restarts, the reference and the goal."""
    levels = [gap for curve in detail.gaps for _, gap in curve.points] + [detail.reference_gap or 0]
    top = next((tick for tick in _GAP_TICKS if tick >= max(_LOWEST_TOP, *levels)), _GAP_TICKS[-1])
    times = [time for curve in detail.gaps if curve.points for time in (curve.points[0][0], curve.seconds)]
    ticks = {_height(tick): f"{tick:g} % " for tick in _GAP_TICKS if tick <= top}
    axes = _Axes(canvas, times, ticks, _height(min(0, *levels)))

    axes.level(0, "─")
    marks = [f"{_RESTART} restart", f"─ {detail.goal}"]
    if detail.reference_gap is not None:
        axes.level(_height(min(detail.reference_gap, top)), "┄")
        marks.append(f"┄ {detail.reference} mean")
    legend = []
    for curve, colour in canvas.coloured(detail.gaps):
        legend.append((f"━ {curve.algorithm}", colour))
        if points := [(time, _height(min(gap, top))) for time, gap in curve.points]:
            axes.steps(points, curve.seconds, colour)
            heights = [min((y for t, y in points if t <= at), default=points[0][1]) for at in curve.restarts]
            axes.marks(curve.restarts, heights, colour)
    title = f"{detail.name}: gap in the latest runs" if detail.name else "Gap over time"
    return Picture(title, axes.lines(), legend + [(mark, canvas.grey) for mark in marks])


def draw_hits(detail: Detail, canvas: Canvas) -> Picture:
    """For each algorithm, the share of its runs that had reached the goal by each time."""
    times = [time for curve in detail.hits for time, _ in curve.points]
    axes = _Axes(canvas, times, {share: f"{share} % " for share in (0, 50, 100)}, 0)
    axes.level(0, "─")
    legend = []
    for curve, colour in canvas.coloured(detail.hits):
        legend.append((f"━ {curve.algorithm}{'' if curve.points else ' (no hit)'}", colour))
        if curve.points:
            axes.steps([(curve.points[0][0], 0), *curve.points], curve.points[-1][0], colour)
    title = f"{detail.name}: time to the {detail.goal}" if detail.name else "Time to target"
    return Picture(title, axes.lines(), legend)


class _Stroke(NamedTuple):
    xs: list[float]
    ys: list[float]
    marker: str
    colour: Colour
    is_joined: bool = True


class _Axes:
    """CPU time runs over whole powers of ten, so that the axis seldom moves during a run."""

    def __init__(
        self, canvas: Canvas, times: Sequence[float], ticks: dict[float, str], bottom: float
    ) -> None:
        self._canvas, self._ticks, self._bottom = canvas, ticks, bottom
        self._strokes: list[_Stroke] = []
        self._last = math.ceil(math.log10(max([*times, _EARLIEST_END]) / _OVERRUN)) if times else 0
        earliest = math.floor(math.log10(max(min(times, default=_EARLIEST_END), _EARLIEST_START)))
        self._first = min(max(earliest, self._last - _MOST_DECADES), self._last - 1)

    def level(self, y: float, marker: str) -> None:
        self._strokes.append(_Stroke([self._first, self._last], [y, y], marker, self._canvas.grey))

    def steps(self, points: Sequence[tuple[float, float]], end: float, colour: Colour) -> None:
        xs = [self._x(seconds) for seconds, _ in points for _ in range(2)]
        ys = [y for _, y in points for _ in range(2)]
        self._strokes.append(_Stroke([*xs[1:], self._x(end)], ys, "braille", colour))

    def marks(self, times: Sequence[float], ys: list[float], colour: Colour) -> None:
        self._strokes.append(_Stroke(list(map(self._x, times)), ys, _RESTART, colour, is_joined=False))

    def lines(self) -> list[Strip]:
        with _PLOTEXT:
            self._begin_figure()
            for stroke in self._strokes:
                draw = plotext.plot if stroke.is_joined else plotext.scatter
                draw(stroke.xs, stroke.ys, marker=stroke.marker, color=stroke.colour)
            text = plotext.build()
        console = Console()
        return [Strip(Text.from_ansi(line).render(console)) for line in text.splitlines()]

    def _begin_figure(self) -> None:
        plotext.clear_figure()
        plotext.limit_size(False, False)  # or it would shrink to what it takes for the terminal
        plotext.plot_size(self._canvas.width, self._canvas.height)
        plotext.theme("clear")
        plotext.frame(False)

        powers = [float(power) for power in range(self._first, self._last + 1)]
        plotext.xlim(self._first, self._last)
        plotext.xticks(powers, [f"{10**p:g} s" if p >= 0 else f"{10 ** (p + 3):g} ms" for p in powers])

        top = max(self._ticks)
        margin = _MARGIN_LINES * (top - self._bottom) / max(1, self._canvas.height - 2)
        plotext.ylim(self._bottom - margin, top + margin)
        plotext.yticks(list(self._ticks), list(self._ticks.values()))

    def _x(self, seconds: float) -> float:
        return min(max(self._first, math.log10(max(seconds, _EARLIEST_START))), self._last)


def _height(gap: float) -> float:
    return math.asinh(gap / _LINEAR_GAP)
