"""The parts of a document, the signs that one is a matrix, and its values as the cells of a table."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from memetsp.errors import InputError
from memetsp.formats.matrix import is_staircase
from memetsp.formats.tables.headings import COORDINATES, METRICS, STOP_TIMES, words
from memetsp.formats.tables.rows import Cell, Table, TableRow, text_cell
from memetsp.formats.text import printable
from memetsp.instance import MAX_STOPS

SAMPLED_RECORDS = 1000  # which show what keys hold numbers
_LONGEST_SHOWN = 100  # characters of a value that is no cost, kept for the message
_CONTAINERS = frozenset((list, dict))
_MAX_NESTING = 3  # of the objects within one record
_MAX_CELLS = 50_000_000  # records with different keys make a table far larger than their file
_MAX_DEPTH = 8  # of the lists and objects around a matrix
MAX_BRANCHES = 50  # more entries than this are data, not the parts of a document
LEAST_SHARED = 1 / 3  # of the names must be both origins and destinations, for them to be stops
_COST_KEYS = METRICS | {"matrix", "matrices"}
PLACE_KEYS = COORDINATES | {"location", "locations", "points", "window", "windows", "tw", "geometry", "bbox"}


@dataclass(frozen=True)
class DocumentNode:
    """A value, with the keys that lead to it and the objects that hold it."""

    value: Any
    path: str = ""
    holders: tuple[Any, ...] = field(default=(), repr=False)

    @property
    def key_words(self) -> frozenset[str]:
        return words(self.path.rpartition(".")[2])

    @property
    def siblings(self) -> dict[str, Any]:
        """The object that holds the value. Empty if none does."""
        return self.holders[-1] if self.holders and isinstance(self.holders[-1], dict) else {}

    def children(self) -> Iterator["DocumentNode"]:
        if len(self.value) <= MAX_BRANCHES and len(self.holders) < _MAX_DEPTH:
            for key, value in entries_of(self.value):
                if isinstance(value, list | dict) and value:
                    step = f"[{key}]" if isinstance(key, int) else f".{key}"
                    path = (self.path + step).removeprefix(".")
                    yield DocumentNode(value, path, (*self.holders, self.value))


def entries_of(collection: list[Any] | dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    return iter(collection.items()) if isinstance(collection, dict) else enumerate(collection)


def records_in(value: Any) -> list[dict[str, Any]]:
    """The records of a list, or of an object that has one under each name. Empty for anything else."""
    entries = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        return []
    if isinstance(value, list):
        return entries
    is_listed = len(entries) > 2 and all(entry.keys() == entries[0].keys() for entry in entries)
    return [{"name": name, **entry} for name, entry in value.items()] if is_listed else []


def columns_as_records(value: Any) -> list[dict[str, Any]]:
    """The rows of columns such as {"x": [1, 2], "y": [3, 4]}, which may be objects too."""
    columns = {}
    for key, own in value.items() if isinstance(value, dict) else ():
        cells = list(own.values()) if isinstance(own, dict) else own if isinstance(own, list) else []
        if cells and not (isinstance(cells[0], list) and len(cells[0]) == len(cells) > 2):  # no matrix
            columns[key] = cells
    if len(set(map(len, columns.values()))) != 1:
        return []
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def is_named_costs(key_words: frozenset[str]) -> bool:
    return bool(key_words & _COST_KEYS) and not key_words & (PLACE_KEYS | STOP_TIMES)


def has_empty_diagonal(diagonal: list[Any]) -> bool:
    """Whether these are all zero, or all the same filler."""
    first = diagonal[0]
    may_be_chance = first and len(diagonal) <= 2 and isinstance(first, int)
    return not may_be_chance and all(value == first or value != value for value in diagonal)


def is_triangle(rows: list[list[Any]]) -> bool:
    return is_staircase(list(map(len, rows)))


def is_scalar(value: Any) -> bool:
    return type(value) not in _CONTAINERS


def is_finite_number(value: Any) -> bool:
    """A bool is none, nor is an integer that no float can hold."""
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def cell_of(value: Any) -> Cell:
    """Null is a missing arc, and NaN a blank."""
    if isinstance(value, str):
        return text_cell(value)
    if is_finite_number(value):
        return value
    if value is None or value == math.inf:
        return "inf"
    return "" if value != value else json.dumps(value)[:_LONGEST_SHOWN]


def fields_of(record: dict[str, Any], with_lists: bool = False, depth: int = 0) -> dict[str, Any]:
    """The record's values, and those of the objects in it under keys such as "from.id"."""
    if _CONTAINERS.isdisjoint(map(type, record.values())):  # most are flat, so be quick
        return record
    fields: dict[str, Any] = {}
    for key, value in record.items():
        if type(value) is list and len(value) == 1 and type(value[0]) is dict:
            value = value[0]  # as TravelTime wraps its properties
        if type(value) is dict and depth < _MAX_NESTING:
            # Google and others write {"text": "5 km", "value": 5012}.
            inner = fields_of({"": value["value"]} if "value" in value else value, with_lists, depth + 1)
            fields |= {f"{key}.{part}".rstrip("."): held for part, held in inner.items()}
        elif is_scalar(value) or with_lists:
            fields[key] = value
    return fields


def table_of(rows: Iterable[Iterable[Any]], path_of: Callable[[int, int], str]) -> Table:
    """Rows of values. `path_of` says where a cell is in the document, from its row and column."""
    cells = (TableRow(number, list(map(cell_of, row))) for number, row in enumerate(rows))
    return Table(cells, "", lambda row, column: printable(path_of(row, column)))


def record_table(records: list[dict[str, Any]], path: str) -> Table:
    """A row for each flat record, under their keys. Where the fields are no costs, null is blank."""
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    if len(keys) > MAX_STOPS or len(keys) * len(records) > _MAX_CELLS:
        raise InputError("the records have so many different keys that they are past the size limit")
    costs = {
        key for record in records[:SAMPLED_RECORDS] for key in record if type(record[key]) in (int, float)
    }
    rows = (
        [value if (value := record.get(key, "")) is not None or key in costs else "" for key in keys]
        for record in records
    )

    def path_of(row: int, column: int) -> str:
        return f"{path}[{max(row - 1, 0)}]" + (f".{keys[column]}" if row and 0 <= column < len(keys) else "")

    return table_of(chain([keys], rows), path_of)
