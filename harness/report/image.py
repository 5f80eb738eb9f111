"""The time-to-target plot as an image file, with matplotlib."""

import io
from collections.abc import Sequence
from itertools import cycle

from harness.analysis.names import label
from harness.analysis.sections import Section
from harness.report.curves import time_to_target
from harness.report.svg import COLOURS
from memetsp import InputError
from memetsp.formats.text import printable

_IMAGE_FORMATS = ("png", "svg", "pdf")
_PANELS_ACROSS = 3
_PANEL_WIDTH, _PANEL_HEIGHT, _LEAST_WIDTH = 4.2, 3.4, 6.4  # inches
_DOTS_PER_INCH = 110
_RUN_ON = 1.5  # times the last hit's time, so that the final level of each curve shows


def draw(sections: Sequence[Section], image_format: str) -> bytes:
    """One panel for each section."""
    if image_format not in _IMAGE_FORMATS:
        raise InputError(f"the plot's name must end in one of {', '.join(f'.{f}' for f in _IMAGE_FORMATS)}")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            '--plot needs matplotlib: pip install matplotlib, or ".[plot]" in a checkout'
        ) from None

    across = 2 if len(sections) == 4 else min(len(sections), _PANELS_ACROSS)  # four make a square
    down = -(-len(sections) // across)
    figure = Figure((max(_LEAST_WIDTH, _PANEL_WIDTH * across), _PANEL_HEIGHT * down), layout="constrained")
    styles: dict[str, tuple[str, str]] = {}
    unused = zip(cycle(COLOURS), cycle(("-", "--", "-.", ":")))
    for index, section in enumerate(sections):
        axes = figure.add_subplot(down, across, index + 1, xscale="log", ylim=(-2, 102))
        curves = time_to_target(section.rows)
        end = _RUN_ON * max((curve[-1][0] for curve in curves.values() if curve), default=1)
        start = min((curve[0][0] for curve in curves.values() if curve), default=end / 10)
        for name, points in curves.items():
            curve = points or [(start, 0)]  # with no hit, a line along 0 %
            colour, dashes = styles[name] = styles.get(name) or next(unused)
            times, shares = zip(*curve, (end, curve[-1][1]), strict=True)
            axes.step(times, shares, where="post", color=colour, linestyle=dashes, label=_plain(label(name)))
        axes.set_title(f"{_plain(section.suite)} ({len(section.rows)})")
        axes.set(xlabel="CPU seconds", ylabel="runs that have reached the goal, %")
        axes.grid(alpha=0.3)
        if curves:
            axes.legend(loc="best", frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format=image_format, dpi=_DOTS_PER_INCH)
    return image.getvalue()


def _plain(text: str) -> str:
    return printable(text).replace("$", r"\$")
