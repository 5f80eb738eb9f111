"""Text in columns: CSV, TSV and their kin."""

import re
from collections.abc import Container, Iterator
from itertools import chain

from memetsp.formats.io.source import Source
from memetsp.formats.tables.pasted import pasted_table
from memetsp.formats.tables.rows import Table, TableRow, line_and_column, split_record

_EMPTY_ROWS = re.compile(rb"[ \t\n,;|]*\n")
_COSTS_BY_COMMAS = re.compile(rb"[A-Za-z)],[-\d]|,[^,]*,[^,]*,")  # which no single number looks like
_QUOTED = re.compile(rb'"[^"]{0,1000}"')  # bounded, so that a stray quotation mark hides little
_NO_ROW = re.compile(rb"#|```|[ =-]*(?:-{4}|={4})[ =-]*$")  # a comment, a fence or a rule
_MAX_COMMENTS = 10_000  # lines, which ends an endless run of them
# The delimiter is told from so many bytes, or from a few lines if they are longer than that.
_JUDGED_BYTES = 65536
_JUDGED_LONG_LINES = 4
_JUDGED_LINES = 400
_JUDGED_LAST_LINES = 20  # of those, which lie below any title
_JUDGED_CELL = 200  # bytes


def text_table(source: Source, names: Container[str] = ()) -> Table:
    """A line that is one of the `names`, or begins with one, is never taken for a comment."""
    if hint := re.match(rb'"?sep=([,;|\t ])"?[,;\t]*\n', source.head, re.IGNORECASE):  # Excel's own
        source.read_line()
        delimiter = hint[1].decode()
    else:
        delimiter = _detect_delimiter(source.head)
        if source.is_short and (pasted := pasted_table(source.head.decode(), delimiter)):
            return pasted
    table = Table(_rows(source, delimiter, names), delimiter, line_and_column)
    table.is_streamed = True
    return table


def _detect_delimiter(head: bytes) -> str:
    size = max(_JUDGED_BYTES, _JUDGED_LONG_LINES * head.find(b"\n", _JUDGED_BYTES))
    text = _QUOTED.sub(b"q", head[:size])
    lines = text.split(b"\n", _JUDGED_LINES)[:_JUDGED_LINES]
    lines = [line for line in lines if line.strip() and not line.startswith(b"# ")]
    counts = {mark: sum(mark.encode() in line for line in lines) for mark in "\t;|,"}
    # Commas are also decimal marks and part of names, so the others need only be on most lines that have one.
    mark = max("\t;|", key=counts.__getitem__)
    # If commas part the costs after the last such mark, that mark is only in the labels.
    last_cells = (line.rpartition(mark.encode())[2][:_JUDGED_CELL] for line in lines)
    in_labels = sum(bool(_COSTS_BY_COMMAS.search(cell)) for cell in last_cells)
    if 3 * counts[mark] <= 2 * counts[","] or 2 * in_labels > len(lines):
        mark = ","
    elif mark == "\t" and counts[","] >= counts[mark] and not re.search(rb"[^,\s] *\t+ *[^,\s]", text):
        mark = ","  # the tabs only pad
    if mark in "\t," and _parted_by_spaces(lines, mark.encode()):
        return " "
    return mark if counts[mark] else " "


def _parted_by_spaces(lines: list[bytes], mark: bytes) -> bool:
    """Whether tabs only align the numbers, or commas are only in numbers or in a title."""
    last = lines[-_JUDGED_LAST_LINES:]
    if len({line.count(mark) for line in last}) == 1 and re.search(rb"[A-Za-z]%b\S" % mark, b" ".join(last)):
        return False  # though the other names may end in numbers
    bare = (re.sub(rb"^\s*[A-Za-z][^\s,]* ", b"", line) if mark == b"," else line for line in last)
    numeric = [
        line for line in bare if re.fullmatch(rb"[-+.,eE\d\s]*", line) and len(line.split(None, 1)) > 1
    ]
    if not numeric:
        return False
    if mark == b",":  # a decimal comma has digits on both sides, and a number has only one
        return not any(re.search(rb"(?<!\d),|,(?!\d)|,[\d.]+,", line) for line in numeric)
    if any(re.search(rb"\d +(?!\d{3}(?!\d))[-+\d]", line) for line in numeric):
        return True  # a space between two numbers, and not between groups of thousands
    return len({line.count(mark) for line in numeric[:-1]}) > 1 and all(
        len(line.split()) == len(lines) for line in numeric
    )


def _rows(source: Source, delimiter: str, names: Container[str]) -> Iterator[TableRow]:
    """The rows. Whoever reads costs from them tells the source, which bounds the rest."""
    lines = iter(source.read_line, None)
    skipped = 0
    while True:
        if empty := _EMPTY_ROWS.match(source.buffer, source.position):
            source.position = empty.end()
        number, line = source.line, next(lines, None)
        if line is None:
            return
        is_comment = delimiter == " " and _NO_ROW.match(line)
        if is_comment and any(text.decode() in names for text in (line.strip(), *line.split()[:1])):
            is_comment = False
        if is_comment or not line.strip():
            if (skipped := skipped + 1) > _MAX_COMMENTS:
                raise source.error(f"more than {_MAX_COMMENTS:,} lines of comment are past the size limit")
            continue
        if b"\0" in line:
            raise source.error("the text is damaged: it holds a null byte")
        if line.count(b'"') % 2 and delimiter != " ":  # a quoted cell may go on in the next line
            record = (f"{text.decode()}\n" for text in chain([line], lines))
            yield TableRow(number, split_record(record, delimiter, number))
        else:
            yield TableRow(number, line, delimiter)
