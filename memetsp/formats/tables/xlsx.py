"""What calamine does not tell of an xlsx sheet: its span, its errors and its formulas without a result."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from memetsp.formats.tables._span import span
from memetsp.formats.tables.sheets import MAX_SPAN, SpanError

_FORMULA = rb"<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>([^<]*)</(?:\w+:)?f>)\s*"
_ERROR = re.compile(rb"""t=["']e["'][^<>]*>\s*(?:%b)?<(?:\w+:)?v>([^<]*)""" % _FORMULA)
_UNSAVED = re.compile(rb"%b(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></|</(?:\w+:)?c>)" % _FORMULA)
_REFERENCE = re.compile(rb"""\sr=["']([A-Za-z]{1,3})(\d{1,7})["']""")
_LONGEST_TAG = 500  # bytes; a cell's has a few short attributes


def column_name(column: int) -> str:
    """The letters of a column counted from 0."""
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(letters: bytes) -> int:
    """Undo `column_name`."""
    return sum(26**power * (letter - ord("A") + 1) for power, letter in enumerate(letters.upper()[::-1])) - 1


class Xlsx:
    """An archive's sheets as XML, each unpacked once."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        members = {member.lower(): member for member in archive.namelist()}
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:].lower()
            for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        self._members = {
            sheet.get("name"): members.get(targets.get(value, ""), "")
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        self._texts: dict[str, bytes] = {}
        self._has_formulas: dict[str, bool] = {}

    def check_span(self, title: str) -> None:
        """Refuse a sheet whose filled cells span too large a rectangle."""
        xml = self._texts[title] = self._archive.read(self._members[title])
        height, width, self._has_formulas[title] = span(xml)
        if height * width > MAX_SPAN:
            raise SpanError

    def errors(self, title: str) -> Iterator[tuple[int, int, str]]:
        """The row, column and text of each cell such as #DIV/0!, which calamine gives as blank."""
        xml = self._texts[title]
        for match in _ERROR.finditer(xml) if b"#" in xml else ():
            if reference := _REFERENCE.search(_cell_tag(xml, match.start())):
                yield int(reference[2]) - 1, _column_number(reference[1]), match[2].decode(errors="replace")

    def unsaved_formula(self, title: str) -> str | None:
        """The first cell with a formula that no program has worked out, and that is not meant to be blank."""
        xml = self._texts[title]
        if not self._has_formulas[title]:
            return None
        for match in _UNSAVED.finditer(xml):
            tag = _cell_tag(xml, match.start() - 1)
            if b'"str"' not in tag and not re.search(rb'""|&quot;&quot;', match[1] or b""):
                reference = _REFERENCE.search(tag)
                return b"".join(reference.groups()).decode() if reference else "?"
        return None


def _cell_tag(xml: bytes, position: int) -> bytes:
    """The last tag that begins at or before this position."""
    start = max(xml.rfind(b"<", max(position - _LONGEST_TAG, 0), position + 1), 0)
    return xml[start : xml.find(b">", start)]
