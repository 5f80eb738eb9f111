"""The table of instances."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from tui.sheet import GROUP_GAP, Cell, Sheet, SheetColumn

_HEAD = 2  # lines: the groups, then the columns' titles
_PARTS = ("head", "cursor", "better", "equal", "worse", "failed")
_CURSOR = "▸"


class SheetTable(ScrollView, can_focus=True):
    """Draws a `Sheet` a line at a time, with as many columns as fit.

    Textual's DataTable renders every visible cell again when one changes, which the solvers would pay for.
    """

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"sheet--{part}" for part in _PARTS}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1)", show=False),
        Binding("down,j", "move(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("home", "first", show=False),
        Binding("end", "last", show=False),
    ]

    @dataclass
    class Moved(Message):
        """The user put the cursor on this row."""

        name: str

    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet()
        self.rows: list[tuple[str, Sequence[Cell]]] = []
        self.selected: str | None = None
        self._widths: dict[int, int] = {}
        self._tones: dict[str, Style] = {}
        self._pattern = ""
        self._sorted_by: SheetColumn | None = None
        self._descending = False

    def show(self, sheet: Sheet) -> None:
        """Replaces the content, keeping the cursor, the sort and the filter."""
        if sheet != self.sheet:
            self.sheet = sheet
            self._fit_rows()

    def select(self, name: str) -> None:
        """Puts the cursor on a row, if it is shown."""
        if name != self.selected and any(name == row[0] for row in self.rows):
            self.refresh_line(self._cursor + _HEAD)
            self.selected = name
            self.refresh_line(self._cursor + _HEAD)
            self._reveal()

    def filter(self, pattern: str) -> None:
        """Shows only the rows whose name or verdict matches."""
        self._pattern = pattern
        self._reorder()

    def sort_by_next(self) -> None:
        """Sorts by the next visible column, and after the last, as the rows came."""
        choices = [None, *(self.sheet.columns[index] for index in self._widths)]
        at = choices.index(self._sorted_by) if self._sorted_by in choices else 0
        self._sorted_by = choices[(at + 1) % len(choices)]
        self._reorder()

    def reverse(self) -> None:
        """Turns the order around."""
        self._descending = not self._descending
        self._reorder()

    def action_move(self, rows: int) -> None:
        if self.rows:
            name = self.rows[max(0, min(self._cursor + rows, len(self.rows) - 1))][0]
            self.select(name)
            self.post_message(self.Moved(name))

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._page)

    def action_first(self) -> None:
        self.action_move(-len(self.rows))

    def action_last(self) -> None:
        self.action_move(len(self.rows))

    def on_click(self, event: events.Click) -> None:
        if event.y >= _HEAD:
            self.action_move(self.scroll_offset.y + event.y - _HEAD - self._cursor)

    def on_resize(self) -> None:
        self._fit_rows()
        self._reveal()

    def render_lines(self, crop: Region) -> list[Strip]:
        # Looking a style up costs more than drawing a line, so it is done once a frame.
        self._tones = {part: self.get_component_rich_style(f"sheet--{part}") for part in _PARTS}
        self._tones[""] = self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        row = self.scroll_offset.y + y - _HEAD
        style = self._tones[""]
        if y < _HEAD:
            style = self._tones["head"]
            segments = [Segment(self._groups(), style)] if y == 0 else self._line(self._titles(), style)
        elif row >= len(self.rows):
            is_filtered_out = row == 0 and bool(self.sheet.rows)
            segments = [Segment(" No instance matches the filter.", style)] if is_filtered_out else []
        elif self.rows[row][0] == self.selected:
            style = self._tones["cursor"]
            segments = self._line([cell._replace(tone="") for cell in self.rows[row][1]], style, _CURSOR)
        else:
            segments = self._line(self.rows[row][1], style)
        return Strip(segments).simplify().adjust_cell_length(self.size.width, style)

    @property
    def _cursor(self) -> int:
        return next((index for index, row in enumerate(self.rows) if row[0] == self.selected), 0)

    @property
    def _page(self) -> int:
        return max(1, self.size.height - _HEAD)

    def _fit_rows(self) -> None:
        columns = self.sheet.columns
        by = columns.index(self._sorted_by) if self._sorted_by in columns else None
        self.rows = self.sheet.arranged(self._pattern, by, self._descending)
        self.selected = self.rows[self._cursor][0] if self.rows else None
        self._widths = self.sheet.fit(self.size.width - 1)
        self.virtual_size = Size(0, len(self.rows) + _HEAD)
        self.refresh()

    def _reorder(self) -> None:
        before = self.selected
        self._fit_rows()
        self._reveal()
        if self.selected not in (before, None):
            self.action_move(0)

    def _reveal(self) -> None:
        top = max(self._cursor - self._page + 1, min(self.scroll_offset.y, self._cursor))
        self.scroll_to(y=top, animate=False, immediate=True)

    def _groups(self) -> str:
        text = ""
        for group, members in groupby(self._widths, key=lambda index: self.sheet.columns[index].group):
            width = sum(self._widths[index] for index in members)
            title = f" {group} " if cell_len(group) + 2 + GROUP_GAP <= width else group
            text += set_cell_size(
                " " * GROUP_GAP + title.center(width - GROUP_GAP, "─") if group else "", width
            )
        return text

    def _titles(self) -> list[Cell]:
        arrow = "↓" if self._descending else "↑"
        return [Cell(column.title + arrow * (column == self._sorted_by)) for column in self.sheet.columns]

    def _line(self, cells: Sequence[Cell], style: Style, mark: str = " ") -> list[Segment]:
        segments = []
        for index, width in self._widths.items():
            text, _, tone = cells[index]
            if index > 0:
                text = text.rjust(width)
            elif cell_len(text) < width:
                text = set_cell_size(mark + text, width)
            else:
                text = set_cell_size(mark + text, width - 1) + "…"
            segments.append(Segment(text, self._tones[tone] if tone else style))
        return segments
