"""The plots of the selected instance."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from rich.style import Style
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from memetsp.formats.text import printable
from tui.detail import Detail
from tui.drawing import Canvas, Picture, draw_gaps, draw_hits
from tui.messages import errors_posted

_SMALLEST = Size(20, 2)  # room for the labels of both axes


class PlotView(Widget):
    """A plot that is drawn on another thread, one picture at a time and only when its content changes."""

    @dataclass
    class Drawn(Message, bubble=False):
        """The drawing is done. There is no picture if it failed."""

        picture: Picture | None

    def __init__(self, draw: Callable[[Detail, Canvas], Picture]) -> None:
        super().__init__()
        self._draw = draw
        self._detail = Detail()
        self._drawn: tuple[Detail, Canvas] | None = None
        self._busy = False
        self._lines: list[Strip] = []
        self._base = Style()

    def show(self, detail: Detail) -> None:
        """Draws an instance soon."""
        self._detail = detail
        self._catch_up()

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, lambda _: self._catch_up())

    def on_resize(self) -> None:
        self._catch_up()

    def on_show(self) -> None:
        self._catch_up()

    def on_plot_view_drawn(self, message: Drawn) -> None:
        if message.picture:
            title, self._lines, legend = message.picture
            self.border_title = Content(printable(title))
            self.border_subtitle = Content("  ").join(
                Content.styled(printable(text), "#{:02x}{:02x}{:02x}".format(*colour))
                for text, colour in legend
            )
            self.refresh()
        self._busy = False
        self._catch_up()

    def render_lines(self, crop: Region) -> list[Strip]:
        self._base = self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = self._lines[y] if y < len(self._lines) else Strip([])
        return line.apply_style(self._base).adjust_cell_length(self.size.width, self._base)

    def _catch_up(self) -> None:
        canvas = Canvas(*self.size, self.app.current_theme.dark)
        has_room = self.display and canvas.width >= _SMALLEST.width and canvas.height >= _SMALLEST.height
        if has_room and not self._busy and (self._detail, canvas) != self._drawn:
            self._drawn, self._busy = (self._detail, canvas), True
            self.run_worker(
                partial(self._draw_and_post, self._detail, canvas), "plot", description="plot", thread=True
            )

    def _draw_and_post(self, detail: Detail, canvas: Canvas) -> None:
        picture = None
        with errors_posted(self.post_message):
            picture = self._draw(detail, canvas)
        self.post_message(self.Drawn(picture))


class GapPlot(PlotView):
    """The gap over time."""

    def __init__(self) -> None:
        super().__init__(draw_gaps)

    def show(self, detail: Detail) -> None:
        super().show(replace(detail, hits=(), lines=()))


class TargetPlot(PlotView):
    """The time-to-target curves."""

    def __init__(self) -> None:
        super().__init__(draw_hits)

    def show(self, detail: Detail) -> None:
        super().show(Detail(detail.name, detail.goal, hits=detail.hits))
