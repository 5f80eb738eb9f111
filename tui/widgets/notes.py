"""Text that may hold the user's own, shown as it is."""

from collections import deque

from textual.content import Content
from textual.widgets import Static

from memetsp.formats.text import printable
from tui.messages import Note

_MOST_NOTICES = 4  # more would crowd out the table on a screen of 24 lines


class Lines(Static):
    """Plain lines, each cut at the edge. Markup and escape codes in them have no effect."""

    def __init__(self, *lines: str, id: str) -> None:
        super().__init__(_plain(lines), id=id)
        self._lines = lines

    def show(self, *lines: str) -> None:
        """Replaces the text. The screen is laid out again only if the number of lines changes."""
        if lines != self._lines:
            self.update(_plain(lines), layout=len(lines) != len(self._lines))
            self._lines = lines


class Notes(Static):
    """The last few notices, or the last error. It takes no room while there are none."""

    def __init__(self, hint: str = "") -> None:
        super().__init__()
        self._hint = Content.styled(f"  ({hint})" if hint else "", "italic")
        self._notices: deque[str] = deque(maxlen=_MOST_NOTICES)
        self.display = False

    def add(self, note: Note) -> None:
        """Shows a notice below the others. An error replaces them all, and the next notice replaces it."""
        if note.is_error or self.has_class("-error"):
            self._notices.clear()
        if note.text not in self._notices:
            self._notices.append(f"Error: {note.text}" if note.is_error else note.text)
        self.set_class(note.is_error, "-error")
        self.update(_plain(tuple("\n".join(self._notices).split("\n"))) + self._hint)
        self.display = True

    def clear(self) -> None:
        """Removes them all."""
        self._notices.clear()
        self.display = False


def _plain(lines: tuple[str, ...]) -> Content:
    return Content("\n".join(map(printable, lines)))
