"""Small step plots as inline SVG, so that the HTML page needs no plotting library."""

import math
from collections.abc import Callable, Mapping
from html import escape

from harness.report.curves import Curve

# Okabe and Ito's colours, which colour-blind readers can tell apart, each with a dash of its own.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777")
_DASHES = ("none", "7 3", "2 2", "9 3 2 3", "4 4", "12 3", "1 4")
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 24, 10, 24  # margins in pixels, with room for the ticks' labels
_HIGHEST_POWER = 2  # of ten; gaps above 100 % are drawn at the top
_MOST_DECADES = 6  # of a gap's axis


def stroke(style: int) -> str:
    """The attributes of the line with this number."""
    return f'stroke="{COLOURS[style % len(COLOURS)]}" stroke-dasharray="{_DASHES[style % len(_DASHES)]}"'


def share_plot(curves: Mapping[int, Curve], label: str, width: int, height: int) -> str:
    """Percentages from 0 to 100 over time. The curves are keyed by style, and go on to the right edge."""
    ticks = {share: f"{share} %" for share in (0, 25, 50, 75, 100)}
    return _plot(curves, ticks, lambda share: share / 100, label, width, height, extend=True)


def gap_plot(curves: Mapping[int, Curve], label: str, width: int, height: int) -> str:
    """Gaps in percent over time, on a logarithmic scale with zero one step below its foot."""
    gaps = [gap for curve in curves.values() for _, gap in curve if gap > 0] or [1.0]
    top = min(_HIGHEST_POWER, math.ceil(math.log10(max(gaps))))
    foot = max(top - _MOST_DECADES, min(top - 1, math.floor(math.log10(min(gaps)))))

    def level(gap: float) -> float:
        return 0 if gap <= 0 else min(1, (max(math.log10(gap), foot - 0.5) - foot + 1) / (top - foot + 1))

    ticks = {0.0: "0"} | {10.0**power: f"{10.0**power:g} %" for power in range(foot, top + 1)}
    return _plot(curves, ticks, level, label, width, height, extend=False)


def _plot(
    curves: Mapping[int, Curve],
    ticks: Mapping[float, str] | Mapping[int, str],
    level: Callable[[float], float],
    label: str,
    width: int,
    height: int,
    *,
    extend: bool,
) -> str:
    times = [seconds for curve in curves.values() for seconds, _ in curve] or [1.0]
    first = math.floor(math.log10(min(times)))
    last = max(first + 1, math.ceil(math.log10(max(times))))
    right, bottom = width - _RIGHT, height - _BOTTOM

    def x(seconds: float) -> str:
        return f"{_LEFT + (math.log10(seconds) - first) / (last - first) * (right - _LEFT):.1f}"

    def y(value: float) -> str:
        return f"{bottom - level(value) * (bottom - _TOP):.1f}"

    parts = [f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{escape(label)}">']
    for power in range(first, last + 1):
        name = f"{10.0 ** (power + 3):g} ms" if power < 0 else f"{10**power} s"
        parts.append(f'<path class="grid" d="M{x(10.0**power)} {_TOP}V{bottom}"/>')
        parts.append(f'<text x="{x(10.0**power)}" y="{height - 7}" text-anchor="middle">{name}</text>')
    for value, name in ticks.items():
        parts.append(f'<path class="grid" d="M{_LEFT} {y(value)}H{right}"/>')
        parts.append(f'<text x="{_LEFT - 5}" y="{y(value)}" dy="4" text-anchor="end">{name}</text>')
    for style, points in curves.items():
        if curve := points or ([(10.0**first, 0.0)] if extend else []):  # with no hit, a line along 0 %
            steps = "".join(f"H{x(seconds)}V{y(value)}" for seconds, value in curve[1:])
            path = f"M{x(curve[0][0])} {y(curve[0][1])}{steps}" + (f"H{right}" if extend else "")
            parts.append(f'<path class="curve" {stroke(style)} d="{path}"/>')
            if not extend:
                colour = COLOURS[style % len(COLOURS)]
                parts.append(f'<circle cx="{x(curve[-1][0])}" cy="{y(curve[-1][1])}" r="3" fill="{colour}"/>')
    return "".join(parts) + "</svg>"
