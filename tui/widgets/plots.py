"""The two plots of the selected instance."""

import math
from collections.abc import Iterable, Sequence
from itertools import cycle

from textual.content import Content
from textual_plotext import PlotextPlot

from memetsp.formats.text import printable
from tui.detail import Detail

Colour = tuple[int, int, int]

# Okabe and Ito's colours, which most colour-blind readers can tell apart; darkened for a light background.
_ON_DARK = [(86, 180, 233), (230, 159, 0), (0, 200, 145), (224, 141, 187), (240, 228, 66), (255, 110, 60)]
_ON_LIGHT = [(0, 100, 170), (190, 105, 0), (0, 125, 90), (165, 60, 125), (120, 110, 0), (200, 40, 0)]
_GREY = (135, 135, 135)
_LINEAR_GAP = 0.003  # percent; the gap's axis is logarithmic above about this, so that it can show 0
_GAP_TICKS = (0, 0.01, 0.1, 1, 10, 100)
_RESTART = "◆"


class _TimePlot(PlotextPlot):
    """Steps over a logarithmic axis of CPU time. It is drawn again only when its data change."""

    def __init__(self) -> None:
        super().__init__()
        self._detail = Detail()
        self._drawn: object = None
        self._span = 0, 0

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, lambda _: self.show(self._detail))
        self.show(self._detail)

    def on_resize(self) -> None:
        self.show(self._detail)

    def show(self, detail: Detail) -> None:
        """Draws an instance."""
        self._detail = detail
        state = self.app.theme, self.size, detail.name, self._data(detail)
        if state != self._drawn:
            self._drawn = state
            self.plt.clear_figure()
            self.plt.frame(False)
            self._draw(detail, cycle(_ON_DARK if self.app.current_theme.dark else _ON_LIGHT))
            self.refresh()

    def _data(self, detail: Detail) -> object:
        raise NotImplementedError

    def _draw(self, detail: Detail, colours: Iterable[Colour]) -> None:
        raise NotImplementedError

    def _time_axis(self, times: Sequence[float]) -> tuple[int, int]:
        """Spans whole powers of ten, five at most, so that the axis seldom moves during a run."""
        # A run ends just after its limit of 1 s or 10 s, which is not worth another power.
        high = math.ceil(math.log10(max([*times, 1e-3]) / 1.1)) if times else 0
        low = max(math.floor(math.log10(max(min(times, default=1e-3), 1e-5))), high - 5)
        low = min(low, high - 1)
        self._span = low, high
        powers = [float(power) for power in range(low, high + 1)]
        self.plt.xlim(low, high)
        self.plt.xticks(powers, [f"{10**p:g} s" if p >= 0 else f"{10 ** (p + 3):g} ms" for p in powers])
        return low, high

    def _height_axis(self, low: float, high: float) -> None:
        """Puts both ends in the middle of a line of text, where their labels and level lines are."""
        margin = 0.3 * (high - low) / max(1, self.size.height - 2)
        self.plt.ylim(low - margin, high + margin)

    def _x(self, seconds: float) -> float:
        return min(max(self._span[0], math.log10(max(seconds, 1e-9))), self._span[1])

    def _steps(self, points: Sequence[tuple[float, float]], end: float, colour: Colour) -> None:
        xs = [x for seconds, _ in points for x in (self._x(seconds),) * 2][1:]
        ys = [y for _, y in points for _ in range(2)]
        self.plt.plot([*xs, end], ys, marker="braille", color=colour)

    def _label(self, title: str, legend: Iterable[tuple[str, Colour]]) -> None:
        self.border_title = Content(printable(title))
        self.border_subtitle = Content("  ").join(
            Content.styled(printable(text), f"rgb{colour}".replace(" ", "")) for text, colour in legend
        )


class GapPlot(_TimePlot):
    """The gap over time in each algorithm's latest run, with its restarts, the reference and the optimum."""

    def _data(self, detail: Detail) -> object:
        return detail.gaps, detail.reference_gap, detail.goal

    def _draw(self, detail: Detail, colours: Iterable[Colour]) -> None:
        curves = [curve for curve in detail.gaps if curve.points]
        span = self._time_axis([time for curve in curves for time in (curve.points[0][0], curve.seconds)])
        levels = [gap for curve in curves for _, gap in curve.points] + [detail.reference_gap or 0]
        top = next((tick for tick in _GAP_TICKS[3:] if tick >= max(levels)), _GAP_TICKS[-1])
        ticks = [tick for tick in _GAP_TICKS if tick <= top]
        self._height_axis(_height(min(0, *levels)), _height(top))
        self.plt.yticks([_height(tick) for tick in ticks], [f"{tick:g} % " for tick in ticks])

        lines = [("─", detail.goal, 0.0)]
        if detail.reference_gap is not None:
            lines.append(("┄", f"{detail.reference} mean", min(detail.reference_gap, top)))
        for mark, _, gap in lines:
            self.plt.plot(span, [_height(gap)] * 2, marker=mark, color=_GREY)
        legend = []
        for curve, colour in zip(detail.gaps, colours, strict=False):
            legend.append((f"━ {curve.algorithm}", colour))
            if curve.points:
                points = [(time, _height(min(gap, top))) for time, gap in curve.points]
                self._steps(points, self._x(curve.seconds), colour)
                heights = [
                    min((y for t, y in points if t <= time), default=points[0][1]) for time in curve.restarts
                ]
                self.plt.scatter(
                    [self._x(time) for time in curve.restarts], heights, marker=_RESTART, color=colour
                )
        legend += [(f"{mark} {name}", _GREY) for mark, name, _ in [(_RESTART, "restart", 0), *lines]]
        self._label(f"{detail.name}: gap in the latest runs" if detail.name else "Gap over time", legend)


class TargetPlot(_TimePlot):
    """For each algorithm, the share of its runs that had reached the goal by each time."""

    def _data(self, detail: Detail) -> object:
        return detail.hits, detail.goal

    def _draw(self, detail: Detail, colours: Iterable[Colour]) -> None:
        low, high = self._time_axis([time for curve in detail.hits for time, _ in curve.points])
        self._height_axis(0, 100)
        self.plt.yticks([0, 50, 100], ["0 % ", "50 % ", "100 % "])
        self.plt.plot([low, high], [0, 0], marker="─", color=_GREY)
        legend = []
        for curve, colour in zip(detail.hits, colours, strict=False):
            legend.append((f"━ {curve.algorithm}{'' if curve.points else ' (no hit)'}", colour))
            if curve.points:
                self._steps([(curve.points[0][0], 0), *curve.points], self._x(curve.points[-1][0]), colour)
        self._label(f"{detail.name}: time to the {detail.goal}" if detail.name else "Time to target", legend)


def _height(gap: float) -> float:
    return math.asinh(gap / _LINEAR_GAP)
