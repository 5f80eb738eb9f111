"""The plan as a workbook to print and to work in. `formats/tours.py` reads it back."""

import io
import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import xlsxwriter

from memetsp.errors import warn
from memetsp.formats.text import printable, quoted
from memetsp.formats.tours import LEFT_OUT_BELOW, PLAN_SHEET
from memetsp.output import summary
from memetsp.output.columns import Column, our_columns, with_own_columns
from memetsp.output.itinerary import Itinerary
from memetsp.output.own_columns import text_width
from memetsp.output.workbook_cells import Cell, cells_of

_ORDER = ("position", "stop", "arrival", "wait", "pause", "start", "departure", "late", "window", "finish by")
_WIDEST, _NARROWEST = 40, 22  # characters in a column, beyond which its text wraps
_BUTTON = 3  # characters of a heading that its button for sorting covers
_PORTRAIT, _LANDSCAPE = 95, 150  # characters across a page
_LINE_POINTS, _TALLEST = 15, 409  # a line of text, and the most that a row may measure
_SUMMARY_WIDTH = 95
_LONGEST_TEXT = 32_767  # that a cell can hold
_LONGEST_TITLE = 40  # a page's header holds 255 characters in all
_A4 = 9

_HEADING = {"bold": True, "bg_color": "#DDE5EE", "bottom": 1}
_LINE: dict[str, Any] = {"valign": "top", "bottom": 1, "bottom_color": "#D0D0D0"}
_NEW_DAY = {"top": 2}
_LATE = {"bold": True, "font_color": "#9C0006", "bg_color": "#FFE3E3"}  # bold, for print in black and white
_LEFT_OUT = {"bg_color": "#FFF3CD"}
_DIVIDER = _HEADING | _LEFT_OUT


def workbook_bytes(itinerary: Itinerary) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        _add_plan(_Sheet(book, PLAN_SHEET), itinerary)
        _add_summary(_Sheet(book, "Summary"), itinerary)
    return file.getvalue()


class _Sheet:
    """Writes each cell by its type, so that no text becomes a formula, a link or a number."""

    def __init__(self, book: Any, title: str) -> None:
        self._book, self.page = book, book.add_worksheet(title)
        self._formats: dict[Any, Any] = {}
        self.page.set_paper(_A4)
        self.page.set_margins(left=0.4, right=0.4, top=0.8, bottom=0.7)
        self.page.fit_to_pages(1, 0)

    def put(self, row: int, column: int, cell: Cell, style: dict[str, Any]) -> None:
        style = style | {"num_format": cell.number_format}
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self._book.add_format(style)
        look, value = self._formats[key], cell.value
        if value is None or value == "":
            self.page.write_blank(row, column, None, look)
        elif not isinstance(value, str):
            self.page.write(row, column, value, look)
        else:
            if len(value) > _LONGEST_TEXT:
                warn(f"a workbook's cell holds {_LONGEST_TEXT:,} characters, so {quoted(value)} is cut short")
            text = value[:_LONGEST_TEXT].encode(errors="replace").decode()
            if text.startswith("<r>"):  # which the library would take for its own markup, if it were whole
                self.page.write_rich_string(row, column, text[0], text[1], text[2:], look)
            else:
                self.page.write_string(row, column, text, look)


def _columns(itinerary: Itinerary) -> list[Column]:
    """What a driver needs comes first. The user's columns that the plan has used up come last."""
    rows, stops, unit = itinerary.table_rows, itinerary.stops, itinerary.plan.unit
    deadlines = stops.numbers("finish_by")
    ours = [
        *our_columns(itinerary),
        Column("window", "plain", [itinerary.window(row) for row in rows]),
        Column("finish by", "time", [deadlines[row] if deadlines[row] < math.inf else None for row in rows]),
    ]
    ours = [
        replace(column, heading=f"{column.heading} ({unit})") if column.kind == "cost" and unit else column
        for column in ours
        if column.heading != "status" and _is_wanted(column)
    ]

    def rank(column: Column) -> tuple[bool, int, bool]:
        place = _ORDER.index(column.heading) if column in ours and column.heading in _ORDER else len(_ORDER)
        return column.kind == "input", place, column.kind != "note"

    return sorted(with_own_columns(itinerary, ours), key=rank)


def _is_wanted(column: Column) -> bool:
    """A time may be 0. The legs stay even if there are none, since they mark the sheet as a plan."""
    has_times = column.kind == "time" and any(cell is not None for cell in column.cells)
    return column.kind == "cost" or has_times or any(column.cells)


def _add_plan(sheet: _Sheet, itinerary: Itinerary) -> None:
    """The stops left out stand apart, so that sorting the plan does not draw them in."""
    columns, page, count = _columns(itinerary), sheet.page, len(itinerary.rows)
    has_divider = bool(itinerary.left_out or itinerary.stops.skip_cost)
    lines = [*range(1, count + 1), *range(count + 3, count + 3 + len(itinerary.left_out))]
    styles, content = _line_styles(itinerary), [cells_of(column, itinerary) for column in columns]
    printed = sum(column.kind != "input" for column in columns)
    widths = _widths(columns, content, printed)
    for index, (column, cells) in enumerate(zip(columns, content, strict=True)):
        look = {"align": "left", "text_wrap": True} if _has_text(cells) else {"align": "center"}
        page.set_column(index, index, widths[index])
        sheet.put(0, index, Cell.of_text(column.heading), _HEADING | look)
        for line, cell, style in zip(lines, cells, styles, strict=True):
            sheet.put(line, index, cell, style | look)
        if has_divider:
            sheet.put(count + 2, index, Cell.of_text(LEFT_OUT_BELOW * (index == 1)), _DIVIDER)
    for line, cells in zip(lines, zip(*content[:printed], strict=True), strict=True):
        depth = max(map(_depth, cells, widths))  # not every program fits a row to its wrapped text
        page.set_row(line, min(depth * _LINE_POINTS + 2, _TALLEST))
    page.freeze_panes(1, 2)
    page.autofilter(0, 0, count, len(columns) - 1)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if printed < len(columns):
        page.print_area(0, 0, max(lines[-1], count + 2 * has_divider), printed - 1)
    if sum(widths[:printed]) > _PORTRAIT:
        page.set_landscape()
    page.repeat_rows(0)
    _add_margins(sheet, itinerary)


def _has_text(cells: list[Cell]) -> bool:
    return any(isinstance(cell.value, str) and cell.value for cell in cells)


def _depth(cell: Cell, width: int) -> int:
    """How many lines it takes in a column of this width."""
    lines = cell.value[:_LONGEST_TEXT].split("\n") if isinstance(cell.value, str) else [""]
    if cell.width <= width:
        return len(lines)
    return sum(max(len(textwrap.wrap(line, width)), math.ceil(text_width(line) / width), 1) for line in lines)


def _widths(columns: list[Column], content: list[list[Cell]], printed: int) -> list[int]:
    """Where the first `printed` columns overfill a page, long texts wrap, so that the print stays large."""
    widths: list[int] = []
    for widest in range(_WIDEST, _NARROWEST - 1, -1):
        widths = [
            max(
                min(Cell.of_text(column.heading).width + _BUTTON, _WIDEST),
                min(max(cell.width for cell in cells) + 2, widest if _has_text(cells) else _WIDEST),
            )
            for column, cells in zip(columns, content, strict=True)
        ]
        if sum(widths[:printed]) <= _LANDSCAPE:
            break
    return widths


def _line_styles(itinerary: Itinerary) -> Sequence[dict[str, Any]]:
    styles = [_LINE] * len(itinerary.rows) + [_LINE | _LEFT_OUT] * len(itinerary.left_out)
    clock, day = itinerary.clock, None
    for index, visit in enumerate(itinerary.schedule or ()):
        if 0 < visit.late < math.inf:
            styles[index] = styles[index] | _LATE
        if clock.has_days and visit.start < math.inf and day != (day := clock.day(visit.start)) and index:
            styles[index] = styles[index] | _NEW_DAY
    return styles


def _add_margins(sheet: _Sheet, itinerary: Itinerary) -> None:
    """Every printed page says which plan it belongs to, and what is amiss."""
    clock, visits = itinerary.clock, itinerary.schedule
    title = printable(itinerary.stops.name or "Plan")[:_LONGEST_TITLE].replace("&", "&&")
    if visits and clock.first_day:
        days = dict.fromkeys(clock.day(t) for t in (visits[0].start, visits[-1].departure) if t < math.inf)
        title += ", " + " to ".join(clock.day_text(day, with_year=True) for day in days)
    broken = [rule for rule in itinerary.plan.broken if rule.kind not in ("late", "left_out")]
    counts = {"late": itinerary.late, "left out": itinerary.left_out, "against the rules": broken}
    amiss = ", ".join(f"{len(items):,} {what}" for what, items in counts.items() if items)
    sheet.page.set_header(f"&L&B {title}&R&B {amiss}")
    sheet.page.set_footer("&RPage &P of &N")


def _add_summary(sheet: _Sheet, itinerary: Itinerary) -> None:
    """In one column, so that a reader of tables passes this sheet over."""
    lines = "".join(summary.sentences(itinerary)).strip().splitlines()
    faults = [f"This order {fault}." for fault in summary.faults(itinerary)]
    row = 0
    for index, line in enumerate([*lines[:1], *faults, *lines[1:]]):
        style = _LATE if 0 < index <= len(faults) else {"bold": index == 0}
        for piece in textwrap.wrap(line, _SUMMARY_WIDTH, subsequent_indent="    "):
            sheet.put(row, 0, Cell.of_text(piece), style)
            row += 1
    sheet.page.set_column(0, 0, _SUMMARY_WIDTH)
    sheet.page.hide_gridlines(2)
    if faults or itinerary.late or itinerary.left_out:
        sheet.page.set_tab_color(_LATE["font_color"])
    _add_margins(sheet, itinerary)
