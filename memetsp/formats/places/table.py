"""A table with a row for each place."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from memetsp.errors import InputError
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.places.angles import parse_angle, parse_pair
from memetsp.formats.places.columns import AXES, PositionColumns, Rows, find_positions, given_positions
from memetsp.formats.places.records import MAX_PLACES, NO_POSITIONS, read_records
from memetsp.formats.rules.headings import is_rule_heading
from memetsp.formats.rules.records import Records
from memetsp.formats.rules.where import MAX_TITLE
from memetsp.formats.tables.headings import DETAILS, NAMES, is_from, is_to, words
from memetsp.formats.tables.notation import is_number, is_word, is_zero_or_no_cost
from memetsp.formats.tables.rows import (
    MAX_NOTES,
    TOTAL,
    TOTAL_TOLERANCE,
    Cell,
    Table,
    TableRow,
    label_key,
    label_of,
)
from memetsp.formats.text import either, quoted
from memetsp.model import Stops

_AXIS_ROLES = (*AXES[True], *AXES[False])
_JUDGED = 30  # rows below the headings
_LIKE_DEGREES = re.compile(r"-?1?[0-9]{1,2}[.,][0-9]{3,}")
UNIT_OR_DASHES = re.compile(r"\W{0,200}(?:(?:deg|degrees|m|km|min|h+:mm)\W{0,5})?", re.IGNORECASE)


def looks_like_places(table: Table, options: Options) -> bool:
    """A grid of costs or a list of arcs may have columns of coordinates too. Refuses what may be either."""
    found = _find_headings(table, options)
    if found is None:
        return False
    index, positions = found
    if index < 0 or any(role != "none" for role, _ in options.roles(table.sample[index].cells, _AXIS_ROLES)):
        return True
    headings = table.sample[index].cells
    rows = [row.padded(len(headings)) for row in table.sample[index + 1 :] if len(row.filled) > 1]
    if _is_grid(headings, rows, positions[0]) or _is_arcs(headings, rows, positions):
        return False
    if _may_be_grid(headings, rows, positions[0]):
        cause = "x and y may be coordinates, or two stops of a grid of costs; pass "
        raise table.error(table.sample[index], positions[0].first, cause + either("format", "places", "grid"))
    return True


def lacks_only_headings(table: Table) -> bool:
    """Whether the rows have two numbers like degrees, which may be in either order."""
    rows = table.sample[1:_JUDGED]
    pairs = sum(sum(bool(_LIKE_DEGREES.fullmatch(str(cell))) for cell in row.cells) == 2 for row in rows)
    return 2 * pairs > len(rows) > 2


def read_places(source: Source, table: Table, options: Options) -> Stops:
    found = _find_headings(table, options)
    if found is None:
        raise InputError(NO_POSITIONS)
    start, (position, *_) = found
    top = table.sample[start] if start >= 0 else TableRow(0, [""] * max(len(r.cells) for r in table.sample))
    rows = list(islice(_place_rows(source, table, top, start, position), MAX_PLACES + 1))
    if _ends_in_sums(rows, position.first):
        rows.pop()

    def locate(index: int, column: int) -> str:
        return table.locate(rows[index].number, column)

    cells = [row.padded(len(top.cells)) for row in rows]
    return read_records(Records(top.cells, cells, locate, source.warnings, options, table.delimiter))


def _find_headings(table: Table, options: Options) -> tuple[int, list[PositionColumns]] | None:
    """The index of the row that names the positions. A title may mention them too, so the last one wins.

    The index is -1 if `column` gives the positions by number, and the first row has one.
    """
    found = None
    for index, row in enumerate(table.sample[:MAX_TITLE]):
        if (found or _heads_arcs(table.sample[:index])) and any(map(is_number, row.cells)):
            break
        if found and parse_pair(row.at(found[1][0].first)):  # "POINT (24.9 60.1)" reads like a heading too
            break
        given = options.roles(row.cells, _AXIS_ROLES)
        axes = [row.cells[column] for role, column in given if role != "none"]
        if axes and not index and all(re.search(r"\d\d|^\d", str(cell)) for cell in axes):
            positions = given_positions(given, [""] * len(row.cells), [row.cells])
            return (-1, positions) if positions else None
        if not any(map(is_word, row.cells)):
            continue
        below = [other.padded(len(row.cells)) for other in table.sample[index + 1 : index + 1 + _JUDGED]]
        is_heading = not find_positions(["heading"] * len(row.cells), [row.cells])
        positions = given_positions(given, row.cells, below) if is_heading else []
        if positions and not (found and (len(row.filled) < 2 or row.cells == table.sample[found[0]].cells)):
            found = index, positions
    return found


def _heads_arcs(rows: list[TableRow]) -> bool:
    """Whether one of these rows has the headings of a list of arcs, whose stops may be called X and Y."""
    return any(
        len(row.filled) > 2 and any(map(is_from, row.cells)) and any(map(is_to, row.cells)) for row in rows
    )


def _place_rows(
    source: Source, table: Table, top: TableRow, start: int, position: PositionColumns
) -> Iterator[TableRow]:
    """The rows but for notes. A lone name in the midst of them is no note, but a stop without a position."""
    last, step, notes = top.number, 0, 0
    for row in (row for row in table.rows(start + 1) if row.filled):
        filled = [str(row.cells[column]) for column in row.filled]
        has_position = len(filled) >= len(position.columns) and any(row.at(c) != "" for c in position.columns)
        is_remark = not has_position and "".join(filled).startswith("# ")
        is_layout = row.cells == top.cells or is_remark or all(map(UNIT_OR_DASHES.fullmatch, filled))
        is_apart = len(filled) == 1 and not has_position and 0 < step < row.number - last
        is_total = not has_position and TOTAL.fullmatch(filled[0])
        if (is_layout or is_apart or is_total) and notes < MAX_NOTES:
            notes += 1
            if not is_layout:
                where = table.locate(row.number, row.filled[0])
                source.warnings.append(f"{where}: {quoted(filled[0])} is taken for a note, and not a stop")
            continue
        if table.delimiter and row.filled[-1] >= len(top.cells):
            raise InputError(
                f"line {row.number}: the row has more cells than there are headings; put quotation marks "
                "round a cell that holds a comma, or a space"
            )
        last, step = row.number, row.number - last
        source.allow(len(top.cells))
        yield row


def _ends_in_sums(rows: list[TableRow], column: int) -> bool:
    """A filling station may be named Total too, so the numbers must add up."""
    if len(rows) < 3 or not TOTAL.fullmatch(str(rows[-1].cells[rows[-1].filled[0]])):
        return False
    try:
        *parts, total = (parse_angle(row.at(column)).degrees for row in rows)
    except ValueError:
        return False
    return math.isclose(sum(parts), total, rel_tol=TOTAL_TOLERANCE)


def _is_grid(headings: Sequence[Cell], rows: Rows, position: PositionColumns) -> bool:
    """Whether the rows' names recur as headings, or x and y are two stops of a square with no such names."""
    names = {label_key(heading) for heading in headings} - {""}
    for column in range(len(headings)):
        shared = names & {label_key(row[column]) for row in rows[:_JUDGED]}
        if 2 * len(shared - {label_key(headings[column])}) > max(min(len(rows), _JUDGED), 2):
            return True
    if position.is_geographic or len(rows) != len(headings):
        return False
    return len({row[index] for index, row in enumerate(rows)}) == 1 and not any(map(is_word, rows[0][1:]))


def _may_be_grid(headings: Sequence[Cell], rows: Rows, position: PositionColumns) -> bool:
    """Whether x and y head a square with an empty diagonal, whose rows are named in another way."""
    if position.is_geographic or len(rows) < 3 or len(headings) != len(rows) + 1:
        return False
    others = [headings[column] for column in range(1, len(headings)) if column not in position.columns]
    if any(words(heading) & (NAMES | DETAILS) or is_rule_heading(heading) for heading in others):
        return False
    return all(is_zero_or_no_cost(row[column]) for column, row in enumerate(rows, 1))


def _is_arcs(headings: Sequence[Cell], rows: Rows, positions: list[PositionColumns]) -> bool:
    """Whether each row has two ends. The "from" and "to" of a window hold times, and name no stops."""
    others = [column for column, heading in enumerate(headings) if not is_rule_heading(heading)]
    tails, heads = ([column for column in others if is_end(headings[column])] for is_end in (is_from, is_to))
    if not (tails and heads):
        return False
    if len(positions) > 1 or positions[0].columns & {*tails, *heads}:
        return True

    def stops(column: int) -> set[str]:
        return {label_of(row[column]) for row in rows if ":" not in str(row[column])} - {""}

    # With one position a row, both ends name the same stops, and one of them goes with the position.
    distinct = len({tuple(row[column] for column in positions[0].columns) for row in rows})
    ends = [(stops(tail), stops(head)) for tail in tails for head in heads]
    return any(a & b and distinct in (len(a), len(b)) for a, b in ends)
