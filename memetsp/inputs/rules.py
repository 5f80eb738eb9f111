"""Rules as callers write them, checked, as a table of stops."""

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from memetsp.errors import InputError, Option
from memetsp.inputs.times import TimeReader, is_blank
from memetsp.instance import FixedEdge, Pair, Window
from memetsp.model.stops import NUMBER_COLUMNS, Stops

PAIR_RULES = ("fixed_arcs", "precedences", "pairs")
STOP_RULES = ("windows", *NUMBER_COLUMNS)
_PLAIN = {int, float, type(None)}


def is_given(rule: Any) -> bool:
    return not (rule is None or (isinstance(rule, tuple) and not rule))


def read_rules(
    stops: Stops, given: Mapping[str, Any], *others: Any, assumed: str = "min"
) -> tuple[Stops, TimeReader]:
    """A table of the same stops with the rules in `given`, and what has read its times.

    A stop that is named gets a filled cell, even for None. `others` are further times of the problem, and
    `assumed` is as for `TimeReader`.
    """
    rules: dict[str, Any] = {name: _pairs(stops, given[name], name) for name in PAIR_RULES if name in given}
    cells = {name: _by_stop(stops, given[name], name) for name in STOP_RULES if given.get(name) is not None}
    if "windows" in cells:
        cells["windows"] = [(row, _windows(cell, stops, row)) for row, cell in cells["windows"]]
    sides = (side for _, cell in cells.get("windows", ()) for window in cell for side in window)
    deadlines = (cell for _, cell in cells.get("finish_by", ()))
    times = TimeReader(stops.time_unit, stops.first_day, chain(sides, deadlines, others), assumed)
    for name, entries in cells.items():
        column = rules[name] = [None] * stops.n
        is_one_for_all = _is_single(given[name])
        for row, cell in entries:
            try:
                column[row] = column[0] if is_one_for_all and row else _read_cell(name, cell, times)
            except InputError as error:
                where = "" if is_one_for_all else f" at {stops.stop_name(row)}"
                error.stops = (row,)
                raise error.within(Option(name) + where) from None
    return Stops(stops.n, time_unit=times.unit, first_day=times.first_day, **rules), times


def rows_of(stops: Stops, names: Any, argument: str) -> list[int]:
    """The rows of a list of distinct stops. Its first may stand at its end again, as on a round trip."""
    rows = [stops.row(stop, argument) for stop in checked_list(names, argument)]
    if len(rows) > 1 and rows[0] == rows[-1]:
        rows.pop()
    seen: set[int] = set()
    for row in rows:
        if row in seen:
            raise InputError(f"{argument} visits {stops.stop_name(row)} twice", stops=[row])
        seen.add(row)
    return rows


def rows_by_index(stops: Stops, index: Sequence[Any], argument: str) -> list[int]:
    """What a pandas object holds are labels, as long as all are: its integers are then no row numbers."""
    rows = [row for row in map(stops.labelled, index) if row is not None]
    return rows if len(rows) == len(index) else [stops.row(stop, argument) for stop in index]


def checked_list(items: Any, argument: str) -> list[Any]:
    if isinstance(items, (str, bytes)) or not isinstance(items, Iterable):
        raise InputError(f"{argument} must be a list or tuple, not {items!r}")
    return items.tolist() if isinstance(items, np.ndarray) and items.dtype.kind in "iuf" else list(items)


def _pairs(stops: Stops, given: Any, argument: str) -> tuple[Pair, ...]:
    """There may be n^2 / 2, so each stop is looked up only once."""
    is_frame = hasattr(given, "itertuples")
    pairs = checked_list(
        given.itertuples(index=False) if is_frame else () if given is None else given, argument
    )
    if not set(map(type, pairs)) <= {tuple, list, FixedEdge}:
        pairs = [checked_list(pair, f"each of {argument}") for pair in pairs]
    if not set(map(len, pairs)) <= {2}:
        wrong = next(pair for pair in pairs if len(pair) != 2)
        raise InputError(f"each of {argument} must be a pair of stops, not {wrong!r}")
    try:
        named = list(dict.fromkeys(chain.from_iterable(pairs)))
    except TypeError as error:
        raise InputError(f"{argument} must name stops by row number or by label ({error})") from None
    rows = (
        rows_by_index(stops, named, argument) if is_frame else [stops.row(stop, argument) for stop in named]
    )
    if rows == named and set(map(type, pairs)) <= {tuple, FixedEdge} and set(map(type, named)) <= {int}:
        return tuple(pairs)
    row = dict(zip(named, rows, strict=True))
    return tuple(
        FixedEdge(row[pair[0]], row[pair[1]]) if isinstance(pair, FixedEdge) else (row[pair[0]], row[pair[1]])
        for pair in pairs
    )


def _by_stop(stops: Stops, source: Any, argument: str) -> list[tuple[int, Any]]:
    """The (row, cell) pairs of a dict, a pandas object by its index, a list of all stops, or one for all."""
    if hasattr(source, "itertuples"):
        cells = [
            cells[0] if len(cells) == 1 else cells for cells in source.itertuples(index=False, name=None)
        ]
    elif hasattr(source, "items") and hasattr(source, "index"):
        cells = source.tolist()
    elif hasattr(source, "items"):
        return [(stops.row(stop, argument), value) for stop, value in source.items()]
    elif _is_single(source) and argument != "windows":
        return list(enumerate([source] * stops.n))
    else:
        return _listed(stops.n, source, argument)
    rows = rows_by_index(stops, source.index.tolist(), argument)
    if len(set(rows)) < len(rows):
        twice = next(row for row in rows if rows.count(row) > 1)
        raise InputError(f"{argument} has several rows for {stops.stop_name(twice)}", stops=[twice])
    return list(zip(rows, cells, strict=True))


def _listed(n: int, source: Any, argument: str) -> list[tuple[int, Any]]:
    entry = "an (earliest, latest) pair" if argument == "windows" else "a number"
    if _is_single(source):
        raise InputError(f"{argument} must be a dict, or a list with {entry} for each stop, not {source!r}")
    if len(entries := checked_list(source, argument)) != n:
        raise InputError(
            f"{argument} must have {entry} for each of the {n} stops, but has {len(entries)} "
            "entries; to give only some, pass a dict"
        )
    return list(enumerate(entries))


def _is_single(value: Any) -> bool:
    return isinstance(value, (str, bytes)) or not isinstance(value, Iterable)


def _windows(cell: Any, stops: Stops, row: int) -> list[Any]:
    """One pair or a list of pairs, as a list of pairs."""
    if type(cell) is tuple and len(cell) == 2 and _PLAIN.issuperset(map(type, cell)):
        return [cell]
    if _is_single(cell) and is_blank(cell):
        return [[None, None]]
    parts: list[Any] = [None] if _is_single(cell) or isinstance(cell, (set, dict)) else list(cell)
    windows = [parts] if any(map(_is_single, parts)) else list(map(list, parts))
    if not windows or any(len(window) != 2 for window in windows):
        cause = f"needs an (earliest, latest) pair, or a list of one or more, not {cell!r}"
        raise InputError(f"windows: {stops.stop_name(row)} {cause}", stops=[row])
    return windows


def _read_cell(name: str, cell: Any, times: TimeReader) -> Any:
    """Its errors go on from the name of the cell."""
    if name == "windows":
        return list(_read_windows(cell, times))
    if name == "finish_by":
        value = times.number(cell, "", is_end=True)
        if value == -math.inf:
            raise InputError(" must be a time, not -inf")
    elif name == "service":
        if not 0 <= (value := times.number(cell, "", is_length_only=True) or 0) < math.inf:
            raise InputError(f" must be 0 or more and finite, not {cell!r}")
    else:
        value = _price(cell)
    return math.inf if value is None else value


def _read_windows(windows: list[Any], times: TimeReader) -> Iterator[Window]:
    for first, last in windows:
        earliest = times.number(first, " has a time that")
        latest = times.number(last, " has a time that", is_end=True)
        if earliest == math.inf or latest == -math.inf:
            raise InputError(f" has no time between its earliest, {earliest}, and its latest, {latest}")
        yield -math.inf if earliest is None else earliest, math.inf if latest is None else latest


def _price(cell: Any) -> float | None:
    if is_blank(cell):
        return None
    if isinstance(cell, (bool, np.timedelta64)) or not isinstance(cell, (numbers.Real, Decimal)) or cell < 0:
        raise InputError(f" must be a number, 0 or more, or None, not {cell!r}")
    return int(cell) if isinstance(cell, numbers.Integral) else float(cell)
