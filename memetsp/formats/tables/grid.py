"""A table with a row and a column for each stop, with or without labels."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import Message, Option, Text
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import (
    UNEVEN_DIAGONAL,
    as_costs,
    check_size,
    is_unknown,
    missing_mark,
    settle_blanks,
    with_unit,
)
from memetsp.formats.options import Options
from memetsp.formats.tables.cells import MAY_BE_POINTS, GridCells, read_cells
from memetsp.formats.tables.frame import find_frame
from memetsp.formats.tables.headings import (
    DETAILS,
    FROM,
    METRICS,
    NAMES,
    TO,
    counts_up,
    is_only,
    unit_of,
    words,
)
from memetsp.formats.tables.labels import detect_labels, distinct_labels, match_columns, refuse_other_data
from memetsp.formats.tables.notation import Notation
from memetsp.formats.tables.rows import TOTAL, TOTAL_TOLERANCE, Table, label_of
from memetsp.formats.text import quoted
from memetsp.instance import Instance


def read_grid(source: Source, table: Table, options: Options) -> Instance:
    frame = find_frame(table, options, source.warnings)
    if options.labels is None:
        refuse_other_data(table, frame)
    sample = (cell for row in table.sample[frame.start + 1 :] for cell in row.cells[frame.margin + 1 :])
    notation = Notation(sample, table.delimiter, options, source.warnings)
    cells = read_cells(source, table, frame, notation)
    labelled = options.labels or detect_labels(cells, source.warnings)
    first_row, first_column = int(labelled in ("both", "columns")), int(labelled in ("both", "rows"))
    if not first_row:
        for column in range(first_column, len(cells.top)):
            cells.parse(0, column, cells.top[column])
    if not first_column:
        for row in range(first_row, len(cells.side)):
            cells.parse(row, 0, cells.side[row])

    labels, columns = _stops(cells, first_row, first_column, source.warnings)
    n = len(columns)
    check_size(n)
    if n == 1 and (cells.faults or len(table.sample) > first_row + 1):
        raise cells.error(0, 0, "this seems to be text with a number in it, not a table of costs")
    stop_of = {column: stop for stop, column in enumerate(columns)}
    for (row, column), cause in sorted(cells.faults.items()):
        if row - first_row < n and column in stop_of and stop_of[column] != row - first_row:
            raise cells.error(row, column, cause)
    costs = cells.values()[first_row : first_row + n]
    if costs.shape[1] != n or first_column:
        costs = costs.take(columns, axis=1)
    if first_column and 0 in columns:  # the labels' own, in place of the one that a start lacks
        costs[:, columns.index(0)] = missing_mark(costs)

    def locate(row: int, column: int) -> str:
        return cells.locate(first_row + row, columns[column])

    may_be_list = first_row != first_column or (not labels and n > 2 and counts_up(cells.side))
    if may_be_list and options.labels is None and not _is_uniform(costs.diagonal()):
        _refuse_other_headings(cells, labels or [])
        source.warnings.append(UNEVEN_DIAGONAL)
    settle_blanks(costs, labels, locate, options, source.warnings)
    is_to_first = labelled == "both" and _names_to_first(str(cells.top[0]))
    if is_to_first and not np.array_equal(costs, costs.T, equal_nan=True):
        source.warnings.append(
            f"the corner says {quoted(cells.top[0])}, but each row is taken for the costs from its "
            "stop; if it has those to its stop, swap the rows and columns"
        )
    corner_unit = unit_of(cells.top[0]) if labelled == "both" else None
    return with_unit(Instance(as_costs(costs), labels), notation.known_unit or corner_unit)


def _stops(
    cells: GridCells, first_row: int, first_column: int, warnings: list[Text]
) -> tuple[Any, list[int]]:
    """The labels, or None, and for each row of costs the column of the same stop."""
    top, side = cells.top[first_column:], cells.side[first_row:]
    values = cells.values()[first_row:, first_column:]
    if first_row and first_column:
        for edge, lines in (side, values), (top, values.T):
            if len(edge) > 2 and _is_total(label_of(edge[-1]), lines):
                warnings.append(f"{quoted(label_of(edge.pop()))} holds totals, and is not taken for a stop")
        rows = distinct_labels(side, lambda index: cells.locate(index + 1, 0))
        columns = distinct_labels(top, lambda index: cells.locate(0, index + 1))
        return rows, [column + 1 for column in match_columns(cells, rows, columns, warnings)]

    while len(top) > len(side) and top[-1] == "" and is_unknown(values[:, len(top) - 1]).all():
        top.pop()
    if len(top) != len(side):
        cause = Message(f"the matrix is not square: it has {len(side)} rows and {len(top)} columns")
        is_bare = not (first_row or first_column)
        if is_bare and len(top) == len(side) + 1 > 2 and _is_uniform(values.diagonal(1)):
            cause += "; if the first column holds labels, pass " + Option("labels", "rows")
        elif is_bare and len(side) == len(top) + 1 > 2 and _is_uniform(values.diagonal(-1)):
            cause += "; if the top row holds labels, pass " + Option("labels", "columns")
        elif len(side) > len(top) in (2, 3):
            cause += f"; {MAY_BE_POINTS}"
        raise cells.error(0, 0, cause)
    labels = None
    if first_row:
        labels = distinct_labels(top, lambda index: cells.locate(0, index))
    elif first_column:
        labels = distinct_labels(side, lambda index: cells.locate(index, 0))
    return labels, list(range(first_column, first_column + len(side)))


def _is_uniform(diagonal: NDArray[Any]) -> bool:
    """Whether it holds one filler throughout, as that of a matrix of costs does."""
    return bool((is_unknown(diagonal) | (diagonal == diagonal[-1])).all())


def _refuse_other_headings(cells: GridCells, labels: list[str]) -> None:
    """A list may be square by chance. Its diagonal is then like its other cells."""
    described = [label for label in labels if is_only(label, DETAILS | METRICS | NAMES)]
    if len(described) > 1:
        cause = f"this seems to be a table of other data, such as {' and '.join(map(quoted, described[:2]))}"
        raise cells.error(0, 0, f"{cause}, not of costs from one stop to another")


def _names_to_first(corner: str) -> bool:
    """Whether the corner cell is like "To/From", which may mean that the rows are the destinations."""
    first, *others = re.split(r"[/\\]", corner)
    return bool(words(first) & TO and words(" ".join(others)) & FROM)


def _is_total(label: str, lines: NDArray[Any]) -> bool:
    """Whether the last of the lines is named as a total and is one: a stop may have such a name too."""
    if not TOTAL.fullmatch(label):
        return False
    with np.errstate(all="ignore"):
        sums = lines[:-1].sum(axis=0, where=~is_unknown(lines[:-1]), dtype=float)
        adds_up = np.isclose(sums, lines[-1], TOTAL_TOLERANCE)[:-1].all()
    return label.lower().startswith("grand") or bool(adds_up)
