"""Places from rows of cells under headings, wherever those come from."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from memetsp.errors import InputError, Option, Text, listing
from memetsp.formats.documents.nodes import fields_of
from memetsp.formats.options import Options
from memetsp.formats.places.angles import parse_angle, parse_pair
from memetsp.formats.places.checks import degree_warnings, refuse_out_of_range
from memetsp.formats.places.columns import AXES, PositionColumns, given_positions
from memetsp.formats.rules.columns import read_rules
from memetsp.formats.rules.naming import find_names, find_order_names
from memetsp.formats.rules.records import Records
from memetsp.formats.rules.unread import hints_at_rule
from memetsp.formats.tables.notation import Notation
from memetsp.formats.tables.rows import Cell
from memetsp.formats.text import quoted
from memetsp.model import Stops
from memetsp.model.stops import Points

MAX_PLACES = 200_000  # ten times what can be solved, as --stops may pick from a long list
NO_POSITIONS = (
    "no columns are named latitude and longitude, or x and y, and none holds both coordinates; "
    "name them with " + Option("column")
)
MISSING_POSITION = "the position is missing, and addresses are not looked up"

_NOT_FOUND = {"#n/a", "n/a", "na", "nan", "null", "-"}
_GREATEST_PLAIN = 1e150  # whose square is still a float


def read_records(records: Records, position: PositionColumns | None = None) -> Stops:
    """The places with their names and rules. The `position` is found by the headings unless it is given."""
    if not records.rows:
        raise InputError("there are no stops")
    if len(records.rows) > MAX_PLACES:
        raise InputError(f"more than {MAX_PLACES:,} places are past the size limit")
    records.options.findings.kind = "places"
    positions = [position] if position else _positions(records)
    if not positions[0].is_geographic and "z" in map(str.lower, records.free):
        records.warnings.append("the column z is not read: the places are taken to lie in a plane")
    taken = {column for own in positions for column in own.columns}
    name = find_names(records, taken) if len(positions) == 1 else find_order_names(records, taken)
    records.begin([own.roles for own in positions], name)
    labels = None
    if name is not None or len(positions) > 1:
        # Two shops of one chain are two stops, so a repeated name is numbered, not refused.
        labels, renamed = records.names([f"Stop {number + 1}" for number in range(len(records.stops))])
        if renamed:
            records.warnings.append(
                f"a repeated name means its first stop, and the later ones are numbered: {listing(renamed)}"
            )
    points = _coordinates(records, positions[0], labels, records.options.has_stops, records.warnings)
    return replace(read_rules(records, labels), coordinates=points, is_geographic=positions[0].is_geographic)


def with_flat_rules(record: Mapping[str, Any]) -> dict[str, Any]:
    """A rule that is an object, such as a window with its start and end, gives a field for each part."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= fields_of({key: value}, with_lists=True) if hints_at_rule(key) else {key: value}
    return flat


def with_any_positions(records: Records) -> dict[str, Any]:
    """Give a list of stops its positions, so that the tour can be drawn, if all of them can be read."""
    before = records.ends
    try:
        positions = _positions(records)
        if len(positions) == len(before):
            records.ends = [roles | own.roles for roles, own in zip(before, positions, strict=True)]
            points = _coordinates(records, positions[0], None, False, [])
            return {"coordinates": points, "is_geographic": positions[0].is_geographic}
    except InputError:
        if dict(records.given).keys() & {*AXES[True], *AXES[False]}:
            raise
    records.ends = before
    return {}


def _positions(records: Records) -> list[PositionColumns]:
    """The one position of a row, or those of its pickup and its drop."""

    def found(is_own: Callable[[int], bool]) -> list[PositionColumns]:
        headings = [heading if is_own(column) else "" for column, heading in enumerate(records.free)]
        return given_positions([pair for pair in records.given if is_own(pair[1])], headings, records.rows)

    pickups, drops = found(lambda c: records.end_of(c) == 0), found(lambda c: records.end_of(c) == 1)
    if len(pickups) == len(drops) == 1 and len({(len(p.columns), p.leading) for p in pickups + drops}) == 1:
        return pickups + drops
    if not (positions := found(lambda column: True)):
        raise InputError(NO_POSITIONS)
    if len(positions) > 1:
        columns = sorted(set().union(*(position.columns for position in positions)))
        headings = listing([quoted(records.headings[column]) for column in columns])
        example = {role: records.headings[column] for role, column in positions[0].roles.items()}
        cause = f"the columns {headings} give a row more than one position; choose one, as in "
        raise InputError(cause + Option("column", example))
    return positions


def _coordinates(
    records: Records,
    position: PositionColumns,
    labels: list[str] | None,
    may_lack: bool,
    warnings: list[Text],
) -> Points:
    """With `may_lack`, a position that is missing is nan: the stop may not be among those to visit."""
    axes = AXES[position.is_geographic]

    def stop_at(index: int, axis: int = 0) -> str:
        return records.where(axes[axis], index) + (f" ({quoted(labels[index])})" if labels else "")

    parse = _parser(records, position, warnings)
    points = np.empty((len(records.stops), 2))
    for index, cells in enumerate(zip(*map(records.cells, axes), strict=True)):
        for axis, cell in enumerate(cells):
            try:
                is_missing = cell == "" or (may_lack and str(cell).lower() in _NOT_FOUND)
                if is_missing and not may_lack:
                    raise InputError(MISSING_POSITION)
                points[index, axis] = math.nan if is_missing else parse(cell, axis)
            except InputError as error:
                raise error.within(f"{stop_at(index, axis)}: ") from None
    placed = np.flatnonzero(~np.isnan(points).any(axis=1))
    if position.is_geographic and len(placed):
        refuse_out_of_range(points[placed], lambda index: stop_at(placed[index]))
        warnings.extend(degree_warnings(points[placed], lambda index: stop_at(placed[index])))
    return points


def _parser(
    records: Records, position: PositionColumns, warnings: list[Text]
) -> Callable[[Cell, int], float]:
    """What reads the first or the second coordinate from its cell."""
    if position.first == position.second:
        cell = records.rows[0][position.first]
        pair = parse_pair(cell)
        if position.is_geographic and pair and not (position.leading or pair[0].axis):
            warnings.append(
                f"{records.locate(0, position.first)}: {quoted(cell)} is read as latitude, then "
                "longitude; the heading 'lat lon' or 'lon lat' settles the order"
            )
        return lambda cell, axis: _from_pair(cell, axis, position)
    if position.is_geographic:
        return _degrees
    sample = (row[column] for row in records.rows for column in position.columns)
    notation = Notation(sample, records.delimiter, Options(decimal=records.options.decimal), warnings)
    return lambda cell, _: _plain(cell, notation)


def _degrees(cell: Cell, axis: int) -> float:
    angle = parse_angle(cell)
    if angle.axis not in ("", AXES[True][axis]):
        raise InputError(f"{quoted(cell)} is not a {AXES[True][axis]}; the two are likely swapped")
    return angle.degrees


def _from_pair(cell: Cell, axis: int, position: PositionColumns) -> float:
    pair = parse_pair(cell)
    if pair is None or pair[0].axis == pair[1].axis != "":
        raise InputError(f"{quoted(cell)} is not a pair of coordinates, such as '60.1699, 24.9384'")
    if position.is_geographic and (pair[0].axis or position.leading) == "longitude":
        return pair[1 - axis].degrees
    return pair[axis].degrees


def _plain(cell: Cell, notation: Notation) -> float:
    value = notation.parse(cell)
    if not math.fabs(value) < _GREATEST_PLAIN:
        raise InputError(f"{quoted(cell)} is not a coordinate")
    return value
