"""The two plots of an instance, as lines of text. Any thread may draw them."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from rich.console import Console
from rich.text import Text
from textual.strip import Strip
from textual_plotext import Plot

from tui.detail import Curve, Detail

Colour = tuple[int, int, int]

# Okabe and Ito's colours, which most colour-blind readers can tell apart; darkened for a light background.
_ON_DARK = [(86, 180, 233), (230, 159, 0), (0, 200, 145), (224, 141, 187), (240, 228, 66), (255, 110, 60)]
_ON_LIGHT = [(0, 100, 170), (190, 105, 0), (0, 125, 90), (165, 60, 125), (120, 110, 0), (200, 40, 0)]
_LINEAR_GAP = 0.003  # percent; the gap's axis is logarithmic above about this, so that it can show 0
_GAP_TICKS = (0, 0.01, 0.1, 1, 10, 100)
_RESTART = "◆"


class Paper(NamedTuple):
    """What a plot is drawn on."""

    width: int
    height: int
    dark: bool

    @property
    def grey(self) -> Colour:
        return (150, 150, 150) if self.dark else (105, 105, 105)

    def coloured(self, curves: Sequence[Curve]) -> Iterator[tuple[Curve, Colour]]:
        return zip(curves, cycle(_ON_DARK if self.dark else _ON_LIGHT))


class Picture(NamedTuple):
    """A finished plot."""

    title: str
    lines: list[Strip]
    legend: list[tuple[str, Colour]]


def draw_gaps(detail: Detail, paper: Paper) -> Picture:
    """The gap over time in each algorithm's latest run, with its restarts, the reference and the goal."""
    levels = [gap for curve in detail.gaps for _, gap in curve.points] + [detail.reference_gap or 0]
    top = next((tick for tick in _GAP_TICKS[3:] if tick >= max(levels)), _GAP_TICKS[-1])
    times = [time for curve in detail.gaps if curve.points for time in (curve.points[0][0], curve.seconds)]
    ticks = {_height(tick): f"{tick:g} % " for tick in _GAP_TICKS if tick <= top}
    axes = _Axes(paper, times, ticks, _height(min(0, *levels)))

    axes.level(0, "─")
    marks = [f"{_RESTART} restart", f"─ {detail.goal}"]
    if detail.reference_gap is not None:
        axes.level(_height(min(detail.reference_gap, top)), "┄")
        marks.append(f"┄ {detail.reference} mean")
    legend = []
    for curve, colour in paper.coloured(detail.gaps):
        legend.append((f"━ {curve.algorithm}", colour))
        if points := [(time, _height(min(gap, top))) for time, gap in curve.points]:
            axes.steps(points, curve.seconds, colour)
            heights = [min((y for t, y in points if t <= at), default=points[0][1]) for at in curve.restarts]
            axes.marks(curve.restarts, heights, colour)
    title = f"{detail.name}: gap in the latest runs" if detail.name else "Gap over time"
    return Picture(title, axes.lines(), legend + [(mark, paper.grey) for mark in marks])


def draw_hits(detail: Detail, paper: Paper) -> Picture:
    """For each algorithm, the share of its runs that had reached the goal by each time."""
    times = [time for curve in detail.hits for time, _ in curve.points]
    axes = _Axes(paper, times, {share: f"{share} % " for share in (0, 50, 100)}, 0)
    axes.level(0, "─")
    legend = []
    for curve, colour in paper.coloured(detail.hits):
        legend.append((f"━ {curve.algorithm}{'' if curve.points else ' (no hit)'}", colour))
        if curve.points:
            axes.steps([(curve.points[0][0], 0), *curve.points], curve.points[-1][0], colour)
    title = f"{detail.name}: time to the {detail.goal}" if detail.name else "Time to target"
    return Picture(title, axes.lines(), legend)


class _Axes:
    """CPU time runs over whole powers of ten, five at most, so that the axis seldom moves during a run."""

    def __init__(self, paper: Paper, times: Sequence[float], ticks: dict[float, str], bottom: float) -> None:
        self._paper, self._plot = paper, Plot()
        # Plot lacks the public `limit_size`, and would otherwise shrink to what it takes for the terminal.
        self._plot._limit_size(False, False)  # type: ignore[attr-defined]
        self._plot.plot_size(paper.width, paper.height)
        self._plot.theme("clear")
        self._plot.frame(False)

        # A run ends just after its limit of 1 s or 10 s, which is not worth another power.
        self._last = math.ceil(math.log10(max([*times, 1e-3]) / 1.1)) if times else 0
        earliest = math.floor(math.log10(max(min(times, default=1e-3), 1e-5)))
        self._first = min(max(earliest, self._last - 5), self._last - 1)
        powers = [float(power) for power in range(self._first, self._last + 1)]
        self._plot.xlim(self._first, self._last)
        self._plot.xticks(powers, [f"{10**p:g} s" if p >= 0 else f"{10 ** (p + 3):g} ms" for p in powers])

        # The margin puts both ends in the middle of a line of text, where their labels and levels are.
        margin = 0.3 * (max(ticks) - bottom) / max(1, paper.height - 2)
        self._plot.ylim(bottom - margin, max(ticks) + margin)
        self._plot.yticks(list(ticks), list(ticks.values()))

    def level(self, y: float, marker: str) -> None:
        self._plot.plot([self._first, self._last], [y, y], marker=marker, color=self._paper.grey)

    def steps(self, points: Sequence[tuple[float, float]], end: float, colour: Colour) -> None:
        xs = [self._x(seconds) for seconds, _ in points for _ in range(2)]
        ys = [y for _, y in points for _ in range(2)]
        self._plot.plot([*xs[1:], self._x(end)], ys, marker="braille", color=colour)

    def marks(self, times: Sequence[float], ys: list[float], colour: Colour) -> None:
        self._plot.scatter([self._x(seconds) for seconds in times], ys, marker=_RESTART, color=colour)

    def lines(self) -> list[Strip]:
        console = Console()
        return [Strip(Text.from_ansi(line).render(console)) for line in self._plot.build().splitlines()]

    def _x(self, seconds: float) -> float:
        return min(max(self._first, math.log10(max(seconds, 1e-9))), self._last)


def _height(gap: float) -> float:
    return math.asinh(gap / _LINEAR_GAP)
