"""Labels for a bare matrix, from a list of its own."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from memetsp.errors import InputError, Option
from memetsp.formats.documents.beside import names_in
from memetsp.formats.documents.parsing import looks_like_document, parse_document
from memetsp.formats.io.opening import File, opened
from memetsp.formats.io.source import Source
from memetsp.formats.tables.delimited import text_table
from memetsp.formats.tables.headings import NAMES, ranks_of, words
from memetsp.formats.tables.notation import is_word
from memetsp.formats.tables.rows import MAX_NOTES, Table, label_of, trim
from memetsp.formats.tables.workbook import looks_like_workbook, workbook_table
from memetsp.formats.text import quoted
from memetsp.instance import Instance


def with_names(instance: Instance, names: File | Sequence[str], code_page: str | None) -> Instance:
    """The instance labelled by a list of names in the order of its rows, or by a file with such a list."""
    if isinstance(names, str | os.PathLike) or hasattr(names, "read"):
        with opened(names) as source:  # type: ignore[arg-type]
            return _labelled(instance, _read_names(source, instance.n, code_page))
    if not isinstance(names, Iterable) or isinstance(names, bytes | set):
        raise InputError(f"names must be a file or a list of names, not {type(names).__name__}")
    return _labelled(instance, list(map(str, names)))


def _labelled(instance: Instance, names: list[str]) -> Instance:
    if len(names) != instance.n:
        raise InputError(f"there are {len(names)} names, but the matrix has {instance.n} stops")
    seen: set[str] = set()
    for number, name in enumerate(names, 1):
        if not name or name in seen:
            raise InputError(f"the name {quoted(name)} is given twice" if name else f"name {number} is empty")
        seen.add(name)
    if instance.labels is not None:
        if (ranks := ranks_of(list(map(str, instance.labels)))) is None:
            cause = f"the matrix has labels of its own, such as {quoted(instance.labels[0])}; "
            raise InputError(
                cause + Option("names") + " is for one whose stops have none, or are only counted"
            )
        names = [names[rank] for rank in ranks]
    return replace(instance, labels=names)


def _read_names(source: Source, n: int, code_page: str | None) -> list[str]:
    if looks_like_workbook(source):
        return _table_names(workbook_table(source, None), n)
    source.begin_text(code_page=code_page)
    if looks_like_document(source):
        if (names := names_in(parse_document(source), n)) is None:
            raise InputError(f"the JSON holds no list of {n} distinct names")
        return names
    lines = [trim(line) for line in source.head.decode().split("\n") if trim(line)]
    lines = [line for line in lines if not (line == "#" or line.startswith("# "))]
    table = text_table(source)
    is_table = table.delimiter != " " and len({len(row.cells) for row in table.sample[-len(lines) :]}) == 1
    if is_table or (len(lines) == 1 and n > 1):
        return _table_names(table, n)
    return _without_heading([label_of(line.strip('"')) for line in lines], n)


def _table_names(table: Table, n: int) -> list[str]:
    """The only row, or the column that most looks like names, in the order of a column that numbers them."""
    rows = [row for row in islice(table.rows(), 2 * n + MAX_NOTES) if row.filled]
    if len(rows) == 1:
        return _without_heading([label_of(rows[0].cells[column]) for column in rows[0].filled], n)
    width = max((len(row.filled) for row in rows), default=0)
    rows = [row for row in rows if len(row.filled) > 1 or width == 1]  # without titles
    used = sorted({column for row in rows for column in row.filled})
    columns = [[label_of(row.at(column)) for row in rows] for column in used]

    def merit(column: list[str]) -> tuple[bool, bool, bool]:
        return len(set(column[-n:])) == n, "name" in words(column[0]), is_word(column[-1])

    names = _without_heading(max(columns, key=merit, default=[]), n)
    if len(names) == n and names != columns[0][-n:] and (ranks := ranks_of(columns[0][-n:])):
        return [name for _, name in sorted(zip(ranks, names, strict=True))]
    return names


def _without_heading(names: list[str], n: int) -> list[str]:
    """One name too many may be a heading, but only if it reads like one: else all would be shifted."""
    if len(names) == n + 1 and (names[0] in ("", "0") or words(names[0]) & NAMES):
        return names[1:]
    return names[1:] if names and names[0].lower() in ("name", "names") else names
