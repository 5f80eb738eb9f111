"""JSON values as the cells of a table, each with its path for messages."""

import json
import math
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from memetsp.errors import InputError
from memetsp.formats.tables.rows import Cell, Table, TableRow, text_cell
from memetsp.formats.text import printable
from memetsp.instance import MAX_STOPS

SAMPLED_RECORDS = 1000  # which show what keys hold numbers
_LONGEST_SHOWN = 100  # characters of a value that is no cost, kept for the message
_MAX_NESTING = 3  # of the objects within one record
_MAX_CELLS = 50_000_000  # records with different keys make a table far larger than their file


class ListedArc(NamedTuple):
    tail: str
    head: str
    element: Any  # its cost, or an object of costs
    path: str


def is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def is_finite_number(value: Any) -> bool:
    """A bool is none, nor is an integer that no float can hold."""
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def cell_of(value: Any) -> Cell:
    """Null is a missing arc, and NaN a blank."""
    if is_finite_number(value):
        return value
    if isinstance(value, str):
        return text_cell(value)
    if value is None or value == math.inf:
        return "inf"
    return "" if value != value else json.dumps(value)[:_LONGEST_SHOWN]


def fields_of(record: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """The record's values that are not lists, those of the objects in it under keys such as "from.id"."""
    fields: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth < _MAX_NESTING:
            # Google and others write {"text": "5 km", "value": 5012}.
            inner = {"": value["value"]} if "value" in value else value
            fields |= {
                f"{key}.{part}".rstrip("."): held for part, held in fields_of(inner, depth + 1).items()
            }
        elif is_scalar(value):
            fields[key] = value
    return fields


def record_table(records: list[dict[str, Any]], path: str) -> Table:
    """A row for each record, under a header of their keys. Where the fields are no costs, null is blank."""
    flat = list(map(fields_of, records))
    keys = list(dict.fromkeys(chain.from_iterable(flat)))
    if len(keys) > MAX_STOPS or len(keys) * len(flat) > _MAX_CELLS:
        raise InputError("the records have so many different keys that they are past the size limit")
    sample = flat[:SAMPLED_RECORDS]
    is_cost = [any(type(record.get(key)) in (int, float) for record in sample) for key in keys]
    rows = (
        TableRow(
            number,
            [
                cell_of(value) if (value := record.get(key, "")) is not None or cost else ""
                for key, cost in zip(keys, is_cost, strict=True)
            ],
        )
        for number, record in enumerate(flat, 1)
    )

    def locate(number: int, column: int) -> str:
        key = keys[column] if number and 0 <= column < len(keys) else ""
        return printable(f"{path}[{max(number - 1, 0)}].{key}".removesuffix("."))

    return Table(chain([TableRow(0, list(map(cell_of, keys)))], rows), "", locate)


def row_table(rows: list[list[Any]], path: str, labels: list[str] | None) -> Table:
    cells = (
        TableRow(number, [*(labels[number : number + 1] if labels else ()), *map(cell_of, row)])
        for number, row in enumerate(rows)
    )
    return Table(
        cells, "", lambda number, column: printable(f"{path}[{number}][{max(column - bool(labels), 0)}]")
    )


def arc_table(stops: list[str], arcs: list[ListedArc], cost_of: Callable[[Any], Any]) -> Table:
    """A list of arcs, priced from their elements. Any `stops` come first, as loops, to keep their order."""
    listed = [arc for arc in arcs if arc.tail != arc.head or not stops]
    listed[:0] = [ListedArc(stop, stop, 0, stop) for stop in stops]

    def rows() -> Iterator[TableRow]:
        yield TableRow(0, ["from", "to", "cost"])
        for number, (tail, head, element, _) in enumerate(listed, 1):
            yield TableRow(number, [tail, head, cell_of(cost_of(element))])

    return Table(rows(), "", lambda number, _: printable(listed[max(number - 1, 0)].path))
