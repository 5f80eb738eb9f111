"""Read a grid's cells, leaving open whether its top row and its first column are labels or costs."""

import math
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from memetsp.errors import InputError, Message, Option, Text
from memetsp.formats._numbers import Numbers
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import check_size, is_unknown
from memetsp.formats.tables.frame import Frame
from memetsp.formats.tables.headings import some_headings
from memetsp.formats.tables.notation import Notation, is_number, is_word
from memetsp.formats.tables.rows import MAX_NOTES, Cell, Table, TableRow, label_of, scanned_cell
from memetsp.formats.text import quoted

_LONG_LINE = 500  # bytes; a longer one is left to the scanner
_JUDGED_CELLS = 20  # of a workbook's row
_SPARE_ROWS = 2  # beyond a square: the labels, where only the columns have them, and the totals
MAY_BE_POINTS = "if these are coordinates, give them a header such as x,y or latitude,longitude"


@dataclass
class GridCells:
    """The top row and the first column as written, and the others as numbers in their places."""

    table: Table
    top: list[Cell]
    margin: int  # the columns to the left
    notation: Notation
    numbers: Numbers
    side: list[Cell] = field(default_factory=list)  # the first column
    lines: list[int] = field(default_factory=list)  # each row's number in the file
    # (row, column): why the cell is no cost. That is harmless if it turns out to be on the diagonal.
    faults: dict[tuple[int, int], Message] = field(default_factory=dict)

    def values(self) -> NDArray[Any]:
        return self.numbers.array().reshape(-1, len(self.top))

    def locate(self, row: int, column: int) -> str:
        return self.table.locate(self.lines[row], self.margin + column)

    def error(self, row: int, column: int, cause: Text) -> InputError:
        return InputError(f"{self.locate(row, column)}: " + cause)

    def parse(self, row: int, column: int, cell: Cell) -> None:
        """Take a cell as a cost."""
        try:
            value = self.notation.parse(cell)
        except InputError as error:
            self.faults[row, column] = error.message
        else:
            if not math.isnan(value):
                self.numbers.put(row * len(self.top) + column, value)


def read_cells(source: Source, table: Table, frame: Frame, notation: Notation) -> GridCells:
    width = len(frame.top)
    check_size(max(width - 1, 1))
    cells = GridCells(table, frame.top, frame.margin, notation, Numbers((width + _SPARE_ROWS) * width))
    cells.numbers.extend(width)
    cells.side, cells.lines = [frame.top[0]], [table.sample[frame.start].number]
    labels = set(map(label_of, frame.top[1:]))
    notes = 0
    for row in table.rows(frame.start + 1):
        if _is_aside(row, labels, frame):
            if (notes := notes + 1) > MAX_NOTES:
                raise table.error(row, 0, f"more than {MAX_NOTES} rows hold no costs")
        elif _repeats_header(row, frame):
            raise table.error(row, 0, "a second table begins here; keep only one")
        elif len(cells.side) == width + _SPARE_ROWS:
            raise table.error(row, 0, _too_long(frame))
        else:
            _read_row(cells, row)
            source.allow(width)
    return cells


def _repeats_header(row: TableRow, frame: Frame) -> bool:
    is_short = row.raw is None or len(row.raw) <= _LONG_LINE
    return is_short and is_word(frame.top[-1]) and row.cells[frame.margin + 1 :] == frame.top[1:]


def _too_long(frame: Frame) -> Message:
    """What a table with more rows than columns seems to be."""
    width = len(frame.top)
    cause = f"the matrix is not square: it has {width} columns and more rows"
    if all(is_word(cell) or cell.lower() in ("", "x") for cell in map(str, frame.top)):
        headings = some_headings(frame.top)
        cause += f"; it seems to be a list with the columns {headings}, not costs from one stop to another"
    elif width in (2, 3):
        cause += f"; {MAY_BE_POINTS}"
    advice = "; if the rows are from, to and cost, pass " + Option("format", "arcs")
    return Message(cause, advice if width == 3 else "")


def _is_aside(row: TableRow, labels: set[str], frame: Frame) -> bool:
    """Whether the row is empty, a remark, a footer or the columns' units: no number, and no stop's row."""
    if _is_surely_costs(row):
        return False
    filled = [row.cells[column] for column in row.filled]
    if not filled or label_of(filled[0]) in labels:
        return not filled
    if row.at(frame.margin) == "" and is_word(frame.top[-1]) and not any(map(is_number, filled)):
        return True
    return str(filled[0]).startswith("# ") or all(map(is_word, filled))


def _is_surely_costs(row: TableRow) -> bool:
    """A quick answer for the rows of a large grid, which spares splitting them."""
    if row.raw is not None:
        return len(row.raw) > _LONG_LINE
    return 2 * list(map(type, row.cells[:_JUDGED_CELLS])).count(float) > _JUDGED_CELLS


def _read_row(cells: GridCells, row: TableRow) -> None:
    index, width = len(cells.side), len(cells.top)
    cells.side.append("")
    cells.lines.append(row.number)
    count, unread = _scan(cells, row)
    wrong = []
    for column, cell in unread:
        if column == 0:
            cells.side[index] = cell
        elif 0 < column < width:
            cells.parse(index, column, cell)
            if (index, column) in cells.faults:
                wrong.append(column)
            if len(wrong) == 2:  # one at most is on the diagonal
                is_diagonal = wrong[0] == index or cells.top[wrong[0]] == cells.side[index]
                column = wrong[is_diagonal]
                raise cells.error(index, column, cells.faults[index, column])
        elif is_number(cell):  # text beside the matrix is a remark
            raise cells.error(index, column, f"{quoted(cell)} lies outside the matrix")
    if count < width and cells.table.delimiter and not _lost_its_last_tab(cells, count):
        raise InputError(f"line {row.number}: the row has {max(count, 0)} cells, but others have {width}")


def _lost_its_last_tab(cells: GridCells, count: int) -> bool:
    """Trimming a file takes the last cell of a blank diagonal with it. Any other short row was cut off."""
    is_last = len(cells.side) > max(count, 2) and count == len(cells.top) - 1
    return cells.table.delimiter == "\t" and is_last and bool(is_unknown(cells.values()[-2, -2:-1])[0])


def _scan(cells: GridCells, row: TableRow) -> tuple[int, list[tuple[int, Cell]]]:
    """Append the row's plain numbers. Return the count of its cells and the other cells, by column."""
    width, margin, delimiter = len(cells.top), cells.margin, cells.table.delimiter
    if cells.notation.unit:
        cells.numbers.extend(width)
        return len(row.cells) - margin, list(enumerate(row.cells, -margin))
    if row.raw is None:
        return len(row.cells) - margin, cells.numbers.take_cells(row.cells, margin, width)
    decimal = ord(cells.notation.decimal or "\0")
    count, unread = cells.numbers.scan_cells(row.raw, ord(delimiter), decimal, margin, width)
    return count, [(column, scanned_cell(text, delimiter)) for column, text in unread]
