"""A report for the terminal, or as plain text."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from harness.report.chapters import Chapter, conclusions
from harness.report.report_table import ReportTable
from memetsp.formats.text import printable

_TEXT_WIDTH = 110  # of a file, and of prose on any screen: longer lines are hard to read


def show(chapters: Sequence[Chapter], console: Console) -> None:
    """Prints the report, with its conclusions last, where they stay on the screen."""

    def write(lines: Sequence[str], style: str = "") -> None:
        console.print(Text("\n".join(lines)), style=style, soft_wrap=True)

    def paragraph(text: str) -> list[str]:
        return textwrap.wrap(printable(text), min(console.width, _TEXT_WIDTH), break_on_hyphens=False)

    for chapter in chapters:
        write(paragraph(chapter.title), "bold underline")
        for name, fact in chapter.facts.items():
            write(paragraph(f"{name.capitalize()}: {fact or '-'}"))
        for table in chapter.tables:
            write(["", table.title], "bold")
            for headings, *lines in _fitted(table, console.width):
                write([headings], "bold")
                write(lines)
            for note in table.notes:
                write(paragraph(note))
        console.print()
    if paragraphs := conclusions(chapters):
        write(["In short"], "bold underline")
        write(["\n\n".join("\n".join(paragraph(text)) for text in paragraphs)])


def as_text(chapters: Sequence[Chapter]) -> str:
    """The same without styles."""
    text = io.StringIO()
    show(chapters, Console(file=text, width=_TEXT_WIDTH, color_system=None))
    return text.getvalue()


def _fitted(table: ReportTable, room: int) -> Iterator[list[str]]:
    """The table's lines, in one block or more. No cell is ever cut, so very long names still run over.

    Where room is short, the columns that hold for several rows become a line above those. If that is not
    enough, the columns on the right go into a further block, which names its rows again.
    """
    captions = [""] * len(table.rows)
    if _width(table) > room and (shared := [column for column in table.columns if not column.repeats]):
        captions = [
            ", ".join([first, *(f"{c.heading} {text}" for c, text in zip(shared[1:], rest, strict=True))])
            if first
            else ""
            for first, *rest in replace(table, columns=shared).text_rows()
        ]
        table = replace(table, columns=[column for column in table.columns if column.repeats])

    names = list(takewhile(lambda column: column.format is None, table.columns))
    blocks = [list(names)]
    for column in table.columns[len(names) :]:
        if len(blocks[-1]) > len(names) and _width(replace(table, columns=[*blocks[-1], column])) > room:
            blocks.append(list(names))
        blocks[-1].append(column)
    for columns in blocks:
        yield _lines(replace(table, columns=columns), captions, room)


def _column_widths(table: ReportTable) -> list[int]:
    return [max(map(cell_len, column)) for column in zip(table.headings(), *table.text_rows(), strict=True)]


def _width(table: ReportTable, spacing: int = 1) -> int:
    return sum(_column_widths(table)) + spacing * (len(table.columns) - 1)


def _lines(table: ReportTable, captions: Sequence[str], room: int) -> list[str]:
    widths, spacing = _column_widths(table), 2 if _width(table, 2) <= room else 1

    def line(cells: Sequence[str]) -> str:
        padded = []
        for column, width, cell in zip(table.columns, widths, cells, strict=True):
            padding = " " * (width - cell_len(cell))
            padded.append(padding + cell if column.format else cell + padding)
        return (" " * spacing).join(padded).rstrip()

    lines = [line(table.headings()), "─" * _width(table, spacing)]
    for caption, cells in zip(captions, table.text_rows(), strict=True):
        lines += [f"{caption}:", line(cells)] if caption else [line(cells)]
    return lines
