"""A matrix that was found in a document, and how it becomes an instance."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from numpy.typing import NDArray

from memetsp.errors import InputError, Text
from memetsp.formats._numbers import Numbers
from memetsp.formats.documents.beside import names_beside
from memetsp.formats.documents.nodes import DocumentNode, fields_of, is_finite_number, record_table, table_of
from memetsp.formats.findings import Findings
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import as_costs, check_size, with_unit
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import unit_of
from memetsp.formats.tables.layouts import read_table
from memetsp.formats.tables.rows import Table
from memetsp.formats.text import printable, quoted
from memetsp.instance import Instance

_FIXED_UNITS = {"durations": "s", "distances": "m", "travel_time": "s", "distance": "m"}


@dataclass(frozen=True)
class FoundMatrix:
    """Rows of values, named arcs, or records. The layout of rows and records is told from their cells."""

    node: DocumentNode
    key: str = ""  # under which the node's entries have the costs
    _: KW_ONLY
    rows: Sequence[list[Any]] = ()
    ends: Sequence[tuple[str, str]] = ()  # of named arcs
    costs: Sequence[Any] = ()  # of those
    records: Sequence[dict[str, Any]] = ()
    labels: list[str] | None = None  # of the rows, or of the arcs' origins in their order
    is_arcs: bool = False  # the rows are from, to and cost
    has_columns: bool = False  # the records may have several costs
    unit: str | None = None  # where a service fixes it
    is_square: bool = False  # the rows can have no other layout
    cost_of: Callable[[Any], Any] | None = None  # that of an element of such rows, or None if it has no route
    warnings: Sequence[Text] = ()  # to give if this matrix is the one that is read

    @property
    def name(self) -> str:
        return ".".join(filter(None, (self.node.path, self.key)))

    def read(self, source: Source, options: Options) -> Instance:
        source.warnings.extend(self.warnings)
        options = replace(options, format=None, decimal=options.decimal or "point")
        if not self.has_columns:  # the table that is made below has headings of our own
            options.findings.costs = self.name or None
            options = replace(options, column=(), findings=Findings())
        if self.is_square:
            return with_unit(Instance(square_of(self.node.value, self.node.path, self.cost_of)), self.unit)
        if self.records:
            table = record_table(list(map(fields_of, self.records)), self.name)
            instance = read_table(source, table, options)
        elif self.ends:
            instance = read_table(source, self._arc_table(), options)
        else:
            instance = self._read_rows(source, options)
            instance = instance if instance.labels else _named(instance, self.node.holders)
        return instance if instance.unit else with_unit(instance, self._unit())

    def _arc_table(self) -> Table:
        """The origins come first, each with its loop, so that they keep their order."""
        arcs = [(tail, head, cost) for (tail, head), cost in zip(self.ends, self.costs, strict=True)]
        loops = dict.fromkeys(self.labels or (), 0) | {
            a: cost for a, b, cost in arcs if a == b and self.labels
        }
        others = (arc for arc in arcs if arc[0] != arc[1] or not self.labels)
        rows = [("from", "to", "cost"), *((stop, stop, cost) for stop, cost in loops.items()), *others]
        return table_of(rows, lambda row, _: f"{self.node.path}[{rows[row][0]!r}][{rows[row][1]!r}]")

    def _read_rows(self, source: Source, options: Options) -> Instance:
        rows, labels = list(self.rows), self.labels
        if self.is_arcs and len(rows[0]) == 3:
            options = replace(options, format="arcs")
        elif not _needs_layout(rows):
            if not any(value != value for row in rows if not _is_plain(row) for value in row):
                return Instance(square_of(rows, self.name), labels)
            options = replace(options, labels="rows" if labels else "none")  # NaN is a blank
        labelled = ([label, *row] for label, row in zip(labels, rows, strict=True)) if labels else rows
        table = table_of(labelled, lambda row, column: f"{self.name}[{row}][{max(column - bool(labels), 0)}]")
        return read_table(source, table, options)

    def _unit(self) -> str | None:
        """That of the key, unless VROOM or TravelTime wrote it, whose units are fixed."""
        is_vroom = self.name.startswith("matrices.") and "vehicles" in self.node.holders[0]
        if is_vroom or self.name.startswith("results.locations.properties."):
            return _FIXED_UNITS.get(self.name.rpartition(".")[2])
        return unit_of(self.name)


def _needs_layout(rows: list[list[Any]]) -> bool:
    """Whether the rows are anything but a plain square, or one with a flaw."""
    widths = set(map(len, rows))
    is_arcs = widths == {3} and len(rows) > 4  # a labelled square of three columns has fewer
    has_text = any({str} & set(map(type, row)) for row in rows)
    is_staircase = len(widths) == len(rows) > 2
    return is_arcs or has_text or is_staircase


def _named(instance: Instance, holders: tuple[Any, ...]) -> Instance:
    rows, columns = names_beside(holders, instance.n)
    if rows is None or columns is None or rows == columns:
        return replace(instance, labels=rows)
    row, column = next(pair for pair in zip(rows, columns, strict=True) if pair[0] != pair[1])
    raise InputError(
        f"the origin {quoted(row)} stands where the destination {quoted(column)} does; a tour needs the same "
        "stops, in the same order, as both"
    )


def check_square(rows: int, columns: int) -> None:
    if rows != columns:
        advice = "a tour needs the same stops as both"
        if columns == 2 and rows > 3:
            advice = "if these are coordinates, save them as CSV under a header such as x,y"
        raise InputError(
            f"the matrix is not square: it has {rows} origins and {columns} destinations; {advice}"
        )
    check_size(rows)


def square_of(rows: Any, path: str, cost_of: Callable[[Any], Any] | None = None) -> NDArray[Any]:
    """The costs in a list of rows, whose elements `cost_of` turns into a number or None."""
    path = printable(path)
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError(f"{path or 'the JSON'} must be a list of rows")
    n = len(rows)
    check_square(n, len(rows[0]) if rows else 0)
    for i, row in enumerate(rows):
        if len(row) != n:
            raise InputError(f"{path}[{i}]: the row has {len(row)} elements, but the first has {n}")
    numbers = Numbers(n * n)
    for i, row in enumerate(rows):
        if cost_of is not None or not _is_plain(row):
            row = [_cost(element, cost_of, (path, i, j)) for j, element in enumerate(row)]
        numbers.take_cells(row, 0, n)
        numbers.put(i * n, row[0])  # which, in a table, might be a label
    return as_costs(numbers.array().reshape(n, n))


def _is_plain(row: list[Any]) -> bool:
    """Whether the row holds only finite numbers, and so needs no look at each."""
    try:
        return set(map(type, row)) <= {int, float} and math.isfinite(math.fsum(row))
    except (OverflowError, ValueError):
        return False


def _cost(element: Any, cost_of: Callable[[Any], Any] | None, where: tuple[str, int, int]) -> float:
    try:
        cost = element if cost_of is None else cost_of(element)
    except (KeyError, TypeError, AttributeError):
        cost = math.nan
    path, i, j = where
    if is_finite_number(cost):
        return cost
    if cost is None or cost == math.inf or i == j:
        return math.inf
    raise InputError(f"{path}[{i}][{j}]: {quoted(json.dumps(element))} is not a cost")
