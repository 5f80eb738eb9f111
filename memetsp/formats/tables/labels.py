"""Tell whether a grid's top row and first column are labels, and match columns to rows by them."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Option, Text
from memetsp.formats.matrix import is_unknown
from memetsp.formats.tables.cells import GridCells
from memetsp.formats.tables.frame import Frame
from memetsp.formats.tables.headings import counts_up, some_headings, words
from memetsp.formats.tables.notation import is_forbidden, is_number, is_word, is_zero_or_no_cost
from memetsp.formats.tables.rows import Cell, Table, label_key, label_of, loose
from memetsp.formats.text import either, quoted

_JUDGED = 50  # stops, which show what kind of labels and costs a grid has
_LIKENESS = 0.7  # by difflib's measure: enough for "New.York" and "New York"
_LONGEST_COMPARED = 99  # characters, since difflib takes quadratic time
_NO_LABELS = Option("labels", "none")
_STARTS = {"start", "setup", "initial", "idle", "empty", "clean", "depot", "0"}


def refuse_other_data(table: Table, frame: Frame) -> None:
    """Refuse a table whose columns are named unlike its rows, unless its diagonal is that of a matrix."""
    headings = [cell for cell in frame.top[1:] if cell != ""]
    top, *below = table.sample[frame.start :]
    rows = [row for row in below if any(map(is_number, row.cells[frame.margin + 1 :]))]
    names = [row.at(frame.margin) for row in rows]
    if not (headings and names and all(map(is_word, [*headings[:_JUDGED], *names[:_JUDGED]]))):
        return
    if not {label_key(cell) for cell in headings}.isdisjoint(label_key(cell) for cell in names):
        return
    diagonal = [row.at(frame.margin + 1 + index) for index, row in enumerate(rows)]
    if (table.is_whole or len(rows) > len(headings)) and not all(map(is_zero_or_no_cost, diagonal)):
        cause = f"this seems to be a table of other data, with columns such as {some_headings(frame.top)}"
        cause += ": none is named like a row, as in a matrix of costs"
        advice = "; if its first column tells several matrices apart, choose one with " + Option("where")
        raise table.error(top, frame.margin, cause + (advice if len(set(names)) < len(names) else ""))


def detect_labels(cells: GridCells, warnings: list[Text]) -> str:
    """Which have labels: "both", "rows", "columns" or "none"."""
    top, side = cells.top, cells.side
    if _mostly_words(cells, top[1:]) and _mostly_words(cells, side[1:]):
        return "both"
    if len(side) == len(top) + 1 and (_mostly_words(cells, top) or counts_up(top)):
        return "columns"
    if len(top) == len(side) + 1 and (_mostly_words(cells, side) or (len(side) > 2 and counts_up(side))):
        return "rows"
    if len(top) == 1:
        return "none"
    if len(top) != len(side):
        return "both" if not is_number(top[0]) and 2 * _shared(cells) > len(top) else "none"
    return "both" if _square_has_labels(cells, warnings) else "none"


def _square_has_labels(cells: GridCells, warnings: list[Text]) -> bool:
    """Numeric labels on both sides look like the first row and column of a symmetric matrix."""
    top, corner, n = cells.top[1:], cells.top[0], len(cells.top) - 1
    body, shared = cells.values()[1:, 1:], _shared(cells)
    has_words = _mostly_words(cells, cells.side[1:]) or _mostly_words(cells, top)
    if has_words or (shared == n and any(map(cells.notation.is_label, top))):
        return True
    is_symmetric = _starts_symmetric(body)
    ambiguity = f"{cells.locate(0, 1)}: the top row may be numeric labels or costs"

    def settled(has_labels: bool) -> bool:
        taken, other = ("labels", "none") if has_labels else ("costs", "both")
        warnings.append(f"{ambiguity}; read as {taken}, which " + Option("labels", other) + " changes")
        return has_labels

    if is_number(corner) and not cells.notation.is_label(corner):
        first = _number(top[0])
        counted = [first + index for index in range(n)] * 2
        is_numbered = n > 2 and first in (0, 1) and list(map(_number, [*top, *cells.side[1:]])) == counted
        # Small examples have such costs, and so have stops in a line, whose second row counts up too.
        is_unlikely = n > 4 or (n > 3 and not is_symmetric) or first == 0
        if is_numbered and is_unlikely and (body[0] != np.arange(n)).any():
            return settled(True)
        return ((shared == n > 2 and not is_symmetric) or (is_numbered and n > 3)) and settled(False)
    # The corner is on the diagonal only if it looks like the rest of the diagonal.
    if is_forbidden(corner) or (2 * shared <= n and len(set(top)) < n):
        return False
    if not is_unknown(body.diagonal()).all() or (cells.notation.is_label(corner) and not cells.faults):
        if 2 * shared >= n:
            return True
        cause = "the corner holds no cost, but the top row and the first column do not name the same stops"
        raise cells.error(0, 0, f"{cause}; if the table has no labels, pass " + _NO_LABELS)
    if 2 * shared <= n or len(set(top)) < n:
        return False
    if shared == n and n > 1 and counts_up(top):
        return True
    if shared == n and (not is_symmetric or corner != "" or _look_like_costs(top, body)):
        return settled(not is_symmetric)
    raise InputError(f"{ambiguity}; pass " + either("labels", "both", "none"))


def _number(cell: Cell) -> float:
    """NumPy saves even the stops' numbers as fractions, such as 1.0e+00."""
    return float(cell) if re.fullmatch(r"[0-9]{1,9}(?:\.[0-9]*)?(?:[eE]\+?[0-9]{1,2})?", str(cell)) else -1


def _starts_symmetric(values: NDArray[Any]) -> bool:
    start = values[:_JUDGED, :_JUDGED]
    is_equal = start == start.T
    np.fill_diagonal(is_equal, True)
    return bool(is_equal.all())


def _look_like_costs(edge: Sequence[Cell], body: NDArray[Any]) -> bool:
    """Codes are whole numbers, and mostly far larger than the costs."""
    largest = float(body.max(where=~is_unknown(body), initial=0))
    return not all(label.isdecimal() and float(label) > largest for label in map(label_of, edge))


def _shared(cells: GridCells) -> int:
    """How many labels the top row and the first column would have in common."""
    top, side = ({label_key(cell) for cell in edge[1:]} for edge in (cells.top, cells.side))
    return len(top & side)


def _mostly_words(cells: GridCells, edge: Sequence[Cell]) -> bool:
    others = [cell for cell in edge if not cells.notation.is_label(cell)]
    return len(edge) - len(others) > sum(map(is_number, others))


def distinct_labels(edge: Sequence[Cell], locate: Callable[[int], str]) -> list[str]:
    seen: dict[str, int] = {}
    for index, label in enumerate(map(label_of, edge)):
        if not label:
            raise InputError(f"{locate(index)}: the label is missing; if there are none, pass " + _NO_LABELS)
        if seen.setdefault(label, index) != index:
            raise InputError(f"{locate(index)}: the label {quoted(label)} is also at {locate(seen[label])}")
    return list(seen)


def match_columns(cells: GridCells, rows: list[str], columns: list[str], warnings: list[Text]) -> list[int]:
    """For each row, the index of the column with its label, or -1 for a start that has none."""
    if set(rows) != set(columns) and all(len(set(map(loose, edge))) == len(edge) for edge in (rows, columns)):
        keys = list(map(loose, rows)), list(map(loose, columns))
    else:
        keys = rows, columns
    column_of = {key: index for index, key in enumerate(keys[1])}
    strangers = [index for index, key in enumerate(keys[0]) if key not in column_of]
    if strangers and _match_by_position(cells, *keys):
        warnings.append(
            f"the rows and columns are named differently, as {quoted(rows[strangers[0]])} and "
            f"{quoted(columns[strangers[0]])}, and are taken to be in the same order"
        )
        return list(range(len(rows)))
    for index in strangers:
        cause = f"{cells.locate(index + 1, 0)}: the row {quoted(rows[index])} has no column"
        is_start = len(rows) == len(columns) + 1 > 2 and (index == 0 or words(rows[index]) & _STARTS)
        if len(strangers) > 1 or not is_start:
            raise InputError(cause)
        warnings.append(f"{cause}, so nothing leads to it: it can only be the start of an open path")
    for index in sorted(column_of[key] for key in column_of.keys() - set(keys[0])):
        cause = f"{cells.locate(0, index + 1)}: the column {quoted(columns[index])} has no row"
        if not is_unknown(cells.values()[:, index + 1]).all():
            raise InputError(cause)
        warnings.append(f"{cause} and no costs, and is passed over")
    return [column_of.get(key, -1) for key in keys[0]]


def _match_by_position(cells: GridCells, rows: list[str], columns: list[str]) -> bool:
    """Whether an empty diagonal and the labels, abridged or of another kind, show one order on both edges."""
    n = len(rows)
    diagonal = cells.values()[1 : n + 1, 1:].diagonal()
    if len(columns) != n or n < 3 or not ((diagonal == 0) | is_unknown(diagonal)).all():
        return False
    shared = set(rows) & set(columns)
    return not shared or all(
        row == column or (not shared & {row, column} and _are_alike(row, column))
        for row, column in zip(rows, columns, strict=True)
    )


def _are_alike(first: str, second: str) -> bool:
    matcher = SequenceMatcher(None, first[:_LONGEST_COMPARED], second[:_LONGEST_COMPARED])
    return first in second or second in first or matcher.ratio() > _LIKENESS
