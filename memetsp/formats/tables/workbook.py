"""Workbooks (xlsx, xls, xlsb and ods) as tables."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from typing import Any

from memetsp.errors import InputError, Option
from memetsp.formats.io.source import MAX_WHOLE, Source
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import MAX_CHOICES
from memetsp.formats.tables.notation import is_word
from memetsp.formats.tables.rows import Cell, Table, TableRow, Typed, trim
from memetsp.formats.tables.sheets import MAX_SPAN, Sheet, SpanError, load_sheets, load_sheets_apart
from memetsp.formats.tables.xlsx import Xlsx, column_name
from memetsp.formats.text import excerpt, quoted

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CACHED_TEXTS = 50_000  # more than there can be labels
_JUDGED_ROWS = 100  # of each sheet, to see whether it holds a table
# A time of a day or more in a cell formatted h:mm comes as a date soon after its calendar's day zero.
_DAYS_ZERO = datetime.datetime(1899, 12, 31), datetime.datetime(1904, 1, 1)
_LONGEST_TIME = datetime.timedelta(days=59)  # then comes the 29th of February 1900, which never was
# Calamine leaves an ods time as text, unless it is a time of day.
_ODS_TIME = re.compile(r"(-?)P(?:(\d{1,5})D)?T(\d{1,6})H(\d\d?)M(?:(\d\d?(?:\.\d+)?)S)?")
_ODS_ERROR = re.compile(rb'<table:table-cell ([^<>]*value-type="error"[^<>]*)>')
_ODS_HIDDEN = re.compile(rb'table:visibility="(?:filter|collapse)"')
# The record of an error in xls: BOOLERR, or FORMULA with that result ([MS-XLS] 2.4.24 and 2.4.127).
_XLS_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.\x00.{6}\x02\x00.{4}\xff\xff", re.DOTALL)


def looks_like_workbook(source: Source) -> bool:
    return source.head.startswith((_ZIP, _COMPOUND))


def workbook_table(
    source: Source, name: str | None, options: Options | None = None, option: str = "sheet"
) -> Table:
    """The sheet of this name, which `option` gave, or else the only one that holds a table."""
    options = options or Options()
    with _damage_reported():
        data, xlsx, ods = _open(source)
        titles, sheets = load_sheets(data, name, xlsx.check_span) if xlsx else load_sheets_apart(data, name)
    of_stops = (options.stops_sheet or "").casefold()
    if option == "sheet" and name is None:
        sheets = [sheet for sheet in sheets if sheet[0].casefold() != of_stops]
    sheet = title, (top, left), rows, _ = _choose(titles, sheets, name, option)

    def locate(row: int, column: int) -> str:
        return f"sheet {quoted(title)}, cell {column_name(max(left + column, 0))}{row}"

    if xlsx:
        _correct_cells(sheet, xlsx)
    is_hiding = xlsx.hides_cells(title) if xlsx else _ods_hides_cells(ods, titles.index(title))
    if is_hiding and not options.where:
        source.warnings.append(
            f"the sheet {quoted(title)} has hidden rows or columns, which are read like the others; "
            "to keep only some rows, pass " + Option("where")
        )
    settled = {title.casefold(), of_stops, *(other[0].casefold() for other in sheets if not other[2])}
    for other in titles if option == "sheet" else ():
        if other.casefold() not in settled:
            options.findings.pass_over(f"sheet {other}")
    _spread_merged_cells(sheet)
    return Table(_rows(rows, top + 1), "", locate)


def _correct_cells(sheet: Sheet, xlsx: Xlsx) -> None:
    """Calamine gives an error such as #N/A as blank, and -0:10 as 23:50."""
    title, (top, left), rows, _ = sheet
    if cell := xlsx.unsaved_formula(title):
        raise InputError(
            f"sheet {quoted(title)}, cell {cell}: the formula has no saved result; "
            "open the workbook in a spreadsheet program and save it"
        )
    has_times = any(xlsx.values(title, b"-")) and any(datetime.time in map(type, row) for row in rows)
    for row, column, text in chain(xlsx.values(title, b"#"), xlsx.values(title, b"-") if has_times else ()):
        if 0 <= row - top < len(rows) and 0 <= column - left < len(rows[0]):
            cells = rows[row - top]
            if text.startswith("#"):
                cells[column - left] = text
            elif isinstance(cells[column - left], datetime.time):
                with _damage_reported():
                    cells[column - left] = datetime.timedelta(float(text))


def _ods_hides_cells(xml: bytes, sheet: int) -> bool:
    starts = [match.start() for match in re.finditer(b"<table:table ", xml)]
    return bool(starts[sheet:] and _ODS_HIDDEN.search(xml, *starts[sheet : sheet + 2]))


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


def _open(source: Source) -> tuple[bytes, Xlsx | None, bytes]:
    """The file for calamine, and what we read ourselves: the sheets of an xlsx, or the XML of an ods."""
    data = source.all_bytes()
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError("the workbook is protected by a password; save it without one")
        if _XLS_ERROR.search(data):
            source.warnings.append("a cell has an error such as #N/A, which reads as blank; save it as xlsx")
        return data, None, b""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > MAX_WHOLE:
        raise InputError(f"the workbook swells past the size limit of {MAX_WHOLE >> 20} MB; save it as CSV")
    if "xl/workbook.xml" in members:
        return data, Xlsx(archive), b""
    if "xl/workbook.bin" in members:
        source.warnings.append("in xlsb an error such as #N/A reads as blank; if it has any, save it as xlsx")
        return data, None, b""
    if "content.xml" in members:
        xml = archive.read("content.xml") if _has_errors_or_hides(archive) else b""
        return _with_errors_as_text(archive, xml) if b'type="error"' in xml else data, None, xml
    if any(member.endswith(".npy") for member in members):
        raise InputError("this is an archive of NumPy arrays (npz); save the matrix alone with numpy.save")
    raise InputError("this archive is not a workbook; unpack it, or export the table as xlsx or CSV")


def _has_errors_or_hides(ods: zipfile.ZipFile) -> bool:
    """Few files do. Small pieces stay in the processor's cache, and `rfind` is the quicker search."""
    with ods.open("content.xml") as xml:
        piece = b""
        while more := xml.read(1 << 16):
            piece = piece[-20:] + more  # a mark may lie across two pieces
            if piece.rfind(b'value-type="error') >= 0 or piece.rfind(b"table:visibility=") >= 0:
                return True
    return False


def _with_errors_as_text(ods: zipfile.ZipFile, xml: bytes) -> bytes:
    """Calamine gives an error as blank or as zero, but a cell of type string as the text that it shows."""

    def as_text(tag: re.Match[bytes]) -> bytes:
        return b'<table:table-cell office:value-type="string" %b>' % re.sub(
            rb"(?:office|calcext):\S+", b"", tag[1]
        )

    with zipfile.ZipFile(data := io.BytesIO(), "w") as copy:
        copy.writestr("content.xml", _ODS_ERROR.sub(as_text, xml))
        for member in "mimetype", "META-INF/manifest.xml":
            copy.writestr(member, ods.read(member))
    return data.getvalue()


def _choose(titles: list[str], sheets: list[Sheet], name: str | None, option: str) -> Sheet:
    if len(sheets) > 1:
        sheets = [sheet for sheet in sheets if _holds_table(sheet[2])]
    if len(sheets) != 1:
        cause = f"no sheet is named {quoted(name)}" if name else f"{len(sheets)} sheets hold a table"
        listed = ", ".join(map(quoted, titles[:MAX_CHOICES]))
        raise InputError(f"{cause}; choose one of {listed} with " + Option(option))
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
    if isinstance(value, str) and (match := _ODS_TIME.fullmatch(value)):
        days, hours, minutes, seconds = (float(match[1] + part) for part in match.groups("0")[1:])
        value = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
    if isinstance(value, str):
        return Typed.of(value, value) if value == "#N/A" else trim(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    if (time := _duration(value)) is None:
        return Typed.of(str(value), value)
    minutes, seconds = divmod(abs(time.total_seconds()), 60)
    return Typed.of(f"{'-' * (time.days < 0)}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}", value)


def _duration(value: object) -> datetime.timedelta | None:
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.date):
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime(*value.timetuple()[:3])
        return next((moment - zero for zero in _DAYS_ZERO if zero <= moment <= zero + _LONGEST_TIME), None)
    return value if isinstance(value, datetime.timedelta) else None
