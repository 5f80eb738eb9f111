"""Keep the rows of one machine, van or day of many."""

from collections.abc import Iterator
from typing import Any

from memetsp.errors import InputError, Option, listing
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options, find_heading
from memetsp.formats.tables.rows import Cell, Table, TableRow, label_key, label_of
from memetsp.formats.text import quoted

MAX_TITLE = 12  # rows above the headings
_MAX_DEPTH = 20  # of lists and objects: deeper than any reader looks


def rows_where(source: Source, table: Table, options: Options) -> Table:
    """The table with its title, its headings and the rows that `where` keeps."""
    for heading in dict(options.where):
        for row in table.sample[:MAX_TITLE]:
            if len(row.filled) > 1 and (column := find_heading(row.cells, heading)) is not None:
                first = row.number + (not heading.startswith("#") or heading in row.cells)
                rows = _kept(source, table, first, column, _Filter(heading, options))
                table = Table(rows, table.delimiter, table.locate)
                break
    return table


def records_where(document: Any, options: Options, depth: int = 0) -> Any:
    """The document, with only those records that `where` keeps in each list whose records have the key."""
    if not options.where or not isinstance(document, list | dict) or depth > _MAX_DEPTH:
        return document
    if isinstance(document, dict):
        return {key: records_where(value, options, depth + 1) for key, value in document.items()}
    if not all(isinstance(entry, dict) for entry in document):
        return document
    for heading in dict(options.where):
        records = [own if isinstance(own := entry.get("properties"), dict) else entry for entry in document]
        keys = list(dict.fromkeys(key for record in records for key in record))
        if (index := find_heading(keys, heading)) is not None:
            chosen = _Filter(heading, options)
            values = (str(record.get(keys[index], "")) for record in records)
            document = [entry for entry, value in zip(document, values, strict=True) if chosen.keeps(value)]
            chosen.finish()
    return [records_where(entry, options, depth + 1) for entry in document]


class _Filter:
    """The values that are wanted under one heading, of which any will do."""

    def __init__(self, heading: str, options: Options) -> None:
        self._heading, self._seen = heading, dict[Cell, bool]()
        self._values = [value for own, value in options.where if own == heading]
        self._keys = set(map(label_key, self._values))
        options.findings.matched.update((heading, value) for value in self._values)

    def keeps(self, cell: Cell) -> bool:
        if cell not in self._seen:
            self._seen[cell] = label_key(cell) in self._keys
        return self._seen[cell]

    def finish(self) -> None:
        """A value that no row has is likely misspelt."""
        found = set(map(label_key, self._seen))
        for value in self._values:
            if label_key(value) not in found:
                others = listing([quoted(label_of(cell)) for cell in self._seen])
                raise InputError(
                    Option("where", {self._heading: value}) + f" keeps no row; there are {others}"
                )


def _kept(source: Source, table: Table, first: int, column: int, chosen: _Filter) -> Iterator[TableRow]:
    for row in table.rows():
        if row.number < first or chosen.keeps(row.at(column)):
            yield row
        else:
            source.allow(len(row.filled))
    chosen.finish()
