"""What the screens with a table share: sorting and filtering it."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Input

from tui.widgets.table import SheetTable


class FilterInput(Input):
    """Shown only while it is being typed in or holds a filter."""

    def __init__(self) -> None:
        super().__init__(placeholder="part of a name, or better, equal, worse", compact=True)
        self.display = self.cursor_blink = False


class SheetScreen(Screen[None]):
    """A screen with one `SheetTable` and one `FilterInput`."""

    AUTO_FOCUS = "SheetTable"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "sort", "Sort"),
        Binding("r", "reverse", show=False),
        Binding("slash", "filter", "Filter"),
    ]

    @property
    def table(self) -> SheetTable:
        return self.query_one(SheetTable)

    def action_sort(self) -> None:
        self.table.sort_by_next()

    def action_reverse(self) -> None:
        self.table.reverse()

    def action_filter(self) -> None:
        field = self.query_one(FilterInput)
        field.display = True
        self.set_focus(field)

    def on_input_changed(self, event: Input.Changed) -> None:
        self.table.filter(event.value)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.input.display = bool(event.value)
        self.set_focus(self.table)

    def clear_filter(self) -> bool:
        """Shows every row again, and says whether there was a filter."""
        field = self.query_one(FilterInput)
        shown, field.display, field.value = field.display, False, ""
        self.set_focus(self.table)
        return shown
