"""A table's rows, whether they come from text or from a workbook."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain

from memetsp.errors import InputError, Text
from memetsp.formats.text import plain_cell

Cell = str | int | float  # text is stripped; only a workbook has numbers

TOTAL = re.compile(r"(grand )?totals?:?|sum|summe|gesamt\w*|all", re.IGNORECASE)
TOTAL_TOLERANCE = 1e-3  # the share by which a total may differ from the sum of its rounded parts
MAX_NOTES = 1000  # rows of remarks that are passed over; more show that the file is something else

# The sample takes some thousands of cells, and of a wide table enough rows to get past a title.
_SAMPLE_CELLS = 20_000
_SAMPLE_ROWS = 12
_MAX_SAMPLE_CELLS = 400_000
_LEAST_ROW_WEIGHT = 10  # in cells, since even an empty row takes time and memory
_LONGEST_QUOTED = 10_000  # bytes; the csv module refuses huge cells, and no number is so long
_CODE = re.compile(r"0{0,20}(\d+)(?:[.,]0+)?")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class Typed(str):
    """A workbook's date, time, truth value or error as text, with the `value` that it has there."""

    value: object

    @classmethod
    def of(cls, text: str, value: object) -> "Typed":
        cell = cls(text)
        cell.value = value
        return cell


def as_written(cell: Cell) -> object:
    """The cell with the type that its file gave it."""
    return cell.value if isinstance(cell, Typed) else cell


def trim(text: str) -> str:
    """A cell's text without the padding and the invisible characters that pasting leaves."""
    return text.strip() if text.isascii() else text.translate(_INVISIBLE).strip()


def text_cell(text: str) -> str:
    """Text from JSON or a program as a cell. Unlike a file's, it may hold what UTF-8 cannot."""
    return text.strip() if text.isascii() else trim(text.encode(errors="replace").decode())


def label_of(cell: Cell) -> str:
    """The cell as the name of a stop."""
    if not isinstance(cell, str):
        return str(cell).removesuffix(".0")
    if cell.isascii() and cell[:1] not in "='":  # most are plain, so be quick
        return cell
    if cell.startswith('="') and cell.endswith('"') and cell[2:-1].isalnum():
        return cell[2:-1]  # how exports keep a code's leading zeros from Excel
    return unicodedata.normalize("NFC", plain_cell(cell)).replace("\xa0", " ")


def loose(label: str) -> str:
    """The label but for letter case, spacing, a full stop, and what a spreadsheet does to a numeric code."""
    words = unicodedata.normalize("NFKC", label).casefold().rstrip(".").split()
    return code[1] if (code := _CODE.fullmatch(text := " ".join(words))) else text


def label_key(cell: Cell) -> str:
    """What two cells have in common if they name the same stop."""
    return loose(label_of(cell))


def split_record(lines: Iterable[str], delimiter: str, number: int) -> list[Cell]:
    """The cells of the first record in `lines`, which begins at line `number`."""
    if delimiter == " ":
        lines = (" ".join(filter(None, line.strip().replace("\t", " ").split(" "))) for line in lines)
    try:
        return [trim(cell) for cell in next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(
            f"line {number}: a quotation mark is not closed, or a cell is huge ({error})"
        ) from None


def scanned_cell(text: bytes, delimiter: str) -> Cell:
    """One cell as the scanner cut it from a line."""
    is_quoted = b'"' in text and len(text) < _LONGEST_QUOTED
    return split_record([text.decode()], delimiter, 0)[0] if is_quoted else trim(text.decode())


def line_and_column(line: int, column: int) -> str:
    return f"line {line}, column {column + 1}"


class TableRow:
    """A row with its line number. A `raw` line is split only on demand: the scanner is much quicker."""

    def __init__(self, number: int, content: list[Cell] | bytes, delimiter: str = "") -> None:
        self.number = number
        self.raw: bytes | None = None
        if isinstance(content, bytes):
            self.raw, self._delimiter = content, delimiter
        else:
            self.cells = content

    @cached_property
    def cells(self) -> list[Cell]:
        return split_record([(self.raw or b"").decode()], self._delimiter, self.number)

    @cached_property
    def filled(self) -> list[int]:
        """The columns that hold something."""
        return [column for column, cell in enumerate(self.cells) if cell != ""]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def padded(self, width: int) -> list[Cell]:
        """So many cells."""
        return [*self.cells[:width], *[""] * (width - len(self.cells))]

    def without(self, columns: Iterable[int]) -> "TableRow":
        """The row with these cells blank."""
        blank = set(columns)
        return TableRow(self.number, ["" if i in blank else cell for i, cell in enumerate(self.cells)])


class Table:
    """Rows that are not empty, to be read once, with a `sample` of the first to judge the layout by.

    The `delimiter` is a space for any white space, and empty where numbers come as such, as in a workbook.
    """

    def __init__(self, rows: Iterator[TableRow], delimiter: str, locate: Callable[[int, int], str]) -> None:
        self.delimiter = delimiter
        self.locate = locate  # names a cell, from its row's number and its column
        self.sample: list[TableRow] = []
        self.is_whole = False  # the sample is all there is
        self.is_streamed = False  # the other rows are the unread lines of the source, as they stand
        self._rest = rows
        cells = 0
        for row in rows:
            if row.filled:
                self.sample.append(row)
            cells += max(len(row.cells), _LEAST_ROW_WEIGHT)
            if cells > _SAMPLE_CELLS and (len(self.sample) >= _SAMPLE_ROWS or cells > _MAX_SAMPLE_CELLS):
                return
        self.is_whole = True

    def rows(self, start: int = 0) -> Iterator[TableRow]:
        return chain(self.sample[start:], self._rest)

    def error(self, row: TableRow, column: int, cause: Text) -> InputError:
        """An error at this cell."""
        return InputError(f"{self.locate(row.number, column)}: " + cause)

    def sample_all(self, most_cells: int, allow: Callable[[int], None]) -> None:
        """Take all rows into the sample, telling `allow` of their cells."""
        for row in self._rest:
            if (most_cells := most_cells - max(len(row.cells), _LEAST_ROW_WEIGHT)) < 0:
                raise self.error(row, 0, "the table is past the size limit of its layout")
            allow(len(row.filled))
            if row.filled:
                self.sample.append(row)
        self.is_whole = True

    def rewrite(self, change: Callable[[TableRow], TableRow]) -> None:
        """Pass each row through `change`. One of the sample that this would empty stays as it is."""
        self.sample = [new if (new := change(row)).filled else row for row in self.sample]
        self._rest = map(change, self._rest)
        self.is_streamed = False

    def keep_columns(self, label: int, first: int, end: int | None) -> None:
        """Keep one column and then a run of them. `locate` still names each cell where the file has it."""
        locate = self.locate
        self.rewrite(lambda row: TableRow(row.number, [row.at(label), *row.cells[first:end]]))
        self.locate = lambda number, column: locate(number, first + column - 1 if column > 0 else label)
