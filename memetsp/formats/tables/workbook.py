"""Workbooks (xlsx, xls, xlsb and ods) as tables."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from memetsp.errors import InputError
from memetsp.formats.io.source import MAX_WHOLE, Source
from memetsp.formats.tables.headings import MAX_CHOICES
from memetsp.formats.tables.notation import is_word
from memetsp.formats.tables.rows import Cell, Table, TableRow, trim
from memetsp.formats.tables.sheets import MAX_SPAN, Sheet, SpanError, load_sheets, load_sheets_apart
from memetsp.formats.tables.xlsx import Xlsx, column_name
from memetsp.formats.text import excerpt, quoted

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CACHED_TEXTS = 50_000  # more than there can be labels
_JUDGED_ROWS = 100  # of each sheet, to see whether it holds a table
# A time of a day or more in a cell formatted h:mm comes as a date soon after its calendar's day zero.
_DAYS_ZERO = datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1)
_LONGEST_TIME = datetime.timedelta(days=59)  # then comes the 29th of February 1900, which never was


def looks_like_workbook(source: Source) -> bool:
    return source.head.startswith((_ZIP, _COMPOUND))


def workbook_table(source: Source, name: str | None) -> Table:
    """The sheet of this name, or else the only one that holds a table."""
    data = source.all_bytes()
    with _damage_reported():
        xlsx = _open_xlsx(data)
        titles, sheets = load_sheets(data, name, xlsx.check_span) if xlsx else load_sheets_apart(data, name)
    sheet = title, (top, left), rows, _ = _choose(titles, sheets, name)
    if xlsx:
        if cell := xlsx.unsaved_formula(title):
            raise InputError(
                f"sheet {quoted(title)}, cell {cell}: the formula has no saved result; "
                "open the workbook in a spreadsheet program and save it"
            )
        for row, column, text in xlsx.errors(title):
            if 0 <= row - top < len(rows) and 0 <= column - left < len(rows[0]):
                rows[row - top][column - left] = text

    def locate(row: int, column: int) -> str:
        return f"sheet {quoted(title)}, cell {column_name(max(left + column, 0))}{row}"

    _spread_merged_cells(sheet)
    return Table(_rows(rows, top + 1), "", locate)


def _rows(rows: list[list[Any]], first: int) -> Iterator[TableRow]:
    as_cell = lru_cache(_CACHED_TEXTS, typed=True)(_cell)  # a list of arcs repeats its labels
    for number, values in enumerate(rows, first):
        if _is_filled(values):
            yield TableRow(number, [value if type(value) is float else as_cell(value) for value in values])


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except SpanError:
        raise InputError(
            f"the filled cells span more than {MAX_SPAN:,} cells, which is past the size limit; delete any "
            "that lie far from the table, or save it as CSV"
        ) from None
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise InputError(f"the workbook is damaged: {excerpt(error)}") from None


def _open_xlsx(data: bytes) -> Xlsx | None:
    """None for the other kinds of workbook."""
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError("the workbook is protected by a password; save it without one")
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > MAX_WHOLE:
        raise InputError(f"the workbook swells past the size limit of {MAX_WHOLE >> 20} MB; save it as CSV")
    if "xl/workbook.xml" in members:
        return Xlsx(archive)
    if "xl/workbook.bin" in members or "content.xml" in members:
        return None
    if any(member.endswith(".npy") for member in members):
        raise InputError("this is an archive of NumPy arrays (npz); save the matrix alone with numpy.save")
    raise InputError("this archive is not a workbook; unpack it, or export the table as xlsx or CSV")


def _choose(titles: list[str], sheets: list[Sheet], name: str | None) -> Sheet:
    if len(sheets) > 1:
        sheets = [sheet for sheet in sheets if _holds_table(sheet[2])]
    if len(sheets) != 1:
        cause = f"no sheet is named {quoted(name)}" if name else f"{len(sheets)} sheets hold a table"
        listed = ", ".join(map(quoted, titles[:MAX_CHOICES]))
        raise InputError(f"{cause}; choose one of {listed} with --sheet")
    return sheets[0]


def _holds_table(rows: list[list[Any]]) -> bool:
    return sum(len(row) - row.count("") > 1 for row in rows[:_JUDGED_ROWS]) > 1


def _is_filled(values: list[Any]) -> bool:
    return values[-1] != "" or values.count("") < len(values)


def _spread_merged_cells(sheet: Sheet) -> None:
    """A merged cell holds for all that it covers. Text spreads only down: across, it is a title."""
    _, (top, left), rows, ranges = sheet
    room = MAX_SPAN  # the ranges of a damaged file may overlap
    for (first_row, first_column), (last_row, last_column) in ranges:
        first, start = first_row - top, first_column - left
        if room < 0 or not (0 <= first < len(rows) and 0 <= start < len(rows[0])):
            continue
        value = rows[first][start]
        end = start + 1 if is_word(_cell(value)) else min(last_column - left + 1, len(rows[0]))
        for row in rows[first : last_row - top + 1]:
            room -= len(row)
            if _is_filled(row) and end > start:  # else the row only makes a header or title taller
                row[start:end] = [value] * (end - start)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return trim(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    if (time := _duration(value)) is None:
        return str(value)
    minutes, seconds = divmod(abs(time.total_seconds()), 60)
    return f"{'-' * (time.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"


def _duration(value: object) -> datetime.timedelta | None:
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.date):
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime(*value.timetuple()[:3])
        return next((moment - zero for zero in _DAYS_ZERO if zero <= moment <= zero + _LONGEST_TIME), None)
    return value if isinstance(value, datetime.timedelta) else None
