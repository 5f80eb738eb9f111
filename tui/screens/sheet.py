"""What the screens with a table share: sorting and filtering it."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen
from textual.widgets import Input, Label

from tui.widgets.table import SheetTable


class FilterBar(Horizontal):
    """Shown only while it is being typed in or holds a filter."""

    def __init__(self) -> None:
        self.field = Input(placeholder="part of a name, or better, equal, worse", compact=True)
        super().__init__(Label("Filter"), self.field)
        self.display = False
        self.field.cursor_blink = False  # each blink would draw the screen again


class SheetScreen(Screen[None]):
    """A screen with one `SheetTable` and one `FilterBar`."""

    AUTO_FOCUS = "SheetTable"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "sort", "Sort"),
        Binding("r", "reverse", show=False),
        Binding("slash", "filter", "Filter", priority=True),  # so that no key typed right after it is lost
    ]

    @property
    def table(self) -> SheetTable:
        return self.query_one(SheetTable)

    def action_sort(self) -> None:
        self.table.sort_by_next()

    def action_reverse(self) -> None:
        self.table.reverse()

    def action_filter(self) -> None:
        bar = self.query_one(FilterBar)
        bar.display = True
        self.set_focus(bar.field)

    def on_input_changed(self, event: Input.Changed) -> None:
        self.table.filter(event.value)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.query_one(FilterBar).display = bool(event.value)
        self.set_focus(self.table)

    def clear_filter(self) -> bool:
        """Shows every row again, and says whether there was a filter."""
        bar = self.query_one(FilterBar)
        shown, bar.display, bar.field.value = bar.display, False, ""
        self.set_focus(self.table)
        return shown
