"""The user's own columns, which every table carries beside ours."""

import datetime
from dataclasses import dataclass
from typing import Any

import numpy as np

from memetsp.errors import InputError
from memetsp.formats.options import RULE_ROLES
from memetsp.inputs.times import is_blank
from memetsp.model import Stops
from memetsp.output.number_text import hours_text

# What a plan shows in its own way, or has no use for once it is made.
_SPENT_ROLES = {"latitude", "longitude", "x", "y", *RULE_ROLES}
_LARGEST_WHOLE = 2**53  # that a float holds exactly


@dataclass(frozen=True)
class OwnColumn:
    """`cells` go by row, with None for a blank.

    Attributes:
        is_name: Its filled cells repeat the stops' names.
        is_note: It is neither that, nor a position or a rule.
        is_family: It names each order's row of the matrix.
    """

    heading: str
    cells: list[Any]
    is_name: bool
    is_note: bool
    is_family: bool


def own_columns(stops: Stops) -> list[OwnColumn]:
    readings = filter(None, [stops.reading, stops.reading and stops.reading.stops])
    roles = {column.heading: column.role.split()[-1] for reading in readings for column in reading.columns}
    columns = []
    for heading, written in (stops.columns or {}).items():
        if len(cells := list(map(_plain, written))) != stops.n:
            raise InputError(f"the column {heading!r} must have a cell for each of the {stops.n} stops")
        same = [
            cell_text(cell) == name for cell, name in zip(cells, stops.names, strict=True) if cell is not None
        ]
        is_name = bool(same) and all(same)
        is_note = bool(same) and not is_name and roles.get(heading) not in _SPENT_ROLES
        columns.append(OwnColumn(str(heading), cells, is_name, is_note, roles.get(heading) == "stop"))
    return columns


def cell_text(cell: Any) -> str:
    """A cell as a spreadsheet would show it, with dates as ISO 8601 has them."""
    if isinstance(cell, datetime.datetime | datetime.time):
        text = cell.isoformat(timespec="auto" if cell.second or cell.microsecond else "minutes")
        return text.replace("T", " ")
    if isinstance(cell, datetime.timedelta):
        return hours_text(round(cell.total_seconds()))
    return "" if cell is None else str(cell)


def text_width(text: str) -> int:
    """In columns, of which some characters take two."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len  # most runs never load it

    return cell_len(text)


def _plain(cell: Any) -> Any:
    """In Python's own types. A workbook holds every number as a float, even a count."""
    if is_blank(cell) or (isinstance(cell, str) and not cell):
        return None
    if isinstance(cell, np.generic):
        cell = (cell.astype(f"{cell.dtype.kind}8[us]") if cell.dtype.kind in "mM" else cell).item()
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < _LARGEST_WHOLE else cell
