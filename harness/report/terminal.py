"""A report for the terminal, or as plain text."""

import io
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from harness.report.cells import Table
from harness.report.chapters import Chapter
from memetsp.formats.text import printable


def show(chapters: Sequence[Chapter], console: Console) -> None:
    """Prints the report. A table wider than the terminal runs over, so that no digit is cut off."""
    for chapter in chapters:
        console.print(Text(printable(chapter.title), "bold underline"))
        for name, fact in chapter.facts.items():
            console.print(Text(printable(f"{name.capitalize()}: {fact or '-'}")))
        for table in chapter.tables:
            console.print(Text(f"\n{table.title}", "bold"))
            console.print(_grid(table, console.width), crop=False)
            for note in table.notes:
                console.print(Text(printable(note)))
        console.print()


def as_text(chapters: Sequence[Chapter]) -> str:
    """The same without styles."""
    text = io.StringIO()
    show(chapters, Console(file=text, width=110, color_system=None))
    return text.getvalue()


def _grid(table: Table, room: int) -> RichTable:
    headings, rows = table.headings(), table.text_rows()
    widths = [max(map(cell_len, column)) for column in zip(headings, *rows, strict=True)]
    gaps = len(widths) - 1
    padding = int(sum(widths) + 2 * gaps <= room)
    grid = RichTable(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        padding=(0, padding, 0, 0),
        width=sum(widths) + (1 + padding) * gaps,
    )
    for column, heading in zip(table.columns, headings, strict=True):
        grid.add_column(Text(heading), justify="right" if column.format else "left", no_wrap=True)
    for row in rows:
        grid.add_row(*map(Text, row))
    return grid
