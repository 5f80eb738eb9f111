"""The table with a row for each stop: its name, its position and its rules."""

import datetime
import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, warn
from memetsp.instance import FixedEdge, Label, Pair, Window
from memetsp.model.hours import Hours
from memetsp.model.units import converted
from memetsp.reading import Reading

Points = NDArray[np.float64]  # a row for each point: latitude and longitude, or x and y
Column = Sequence[float | None] | None

NUMBER_COLUMNS = ("service", "finish_by", "skip_cost", "late_cost")
_COLUMNS = ("labels", "families", "windows", *NUMBER_COLUMNS)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


@dataclass(frozen=True, eq=False)
class Stops:
    """The fields mean what they do in `Instance`, but rules name stops by row, and windows come in lists.

    A column that is None says nothing, and so does a cell or a window's side that is None: `merge` keeps what
    it finds there. An infinite time or price says that there is no limit.
    """

    n: int
    labels: Sequence[Hashable] | None = None
    _: KW_ONLY
    labels_are_keys: bool = False
    name: str | None = None
    windows: Sequence[Sequence[Window] | None] | None = None
    service: Column = None
    finish_by: Column = None
    skip_cost: Column = None
    late_cost: Column = None
    precedences: Sequence[Pair] = ()
    pairs: Sequence[Pair] = ()
    fixed_arcs: Sequence[Pair] = ()
    time_unit: str | None = None
    first_day: datetime.date | None = None
    hours: Hours | None = None
    coordinates: NDArray[Any] | None = None
    is_geographic: bool = False
    families: Sequence[Hashable] | None = None
    columns: Mapping[str, Sequence[Any]] | None = None
    reading: Reading | None = None

    @property
    def has_times(self) -> bool:
        return not (
            self.windows is None and self.service is None and self.finish_by is None and self.hours is None
        )

    @property
    def points(self) -> Points:
        """The coordinates, of stops that are known to have some."""
        assert self.coordinates is not None
        return self.coordinates

    @cached_property
    def names(self) -> list[str]:
        """The labels as text, or else the row numbers from 0."""
        return list(map(str, range(self.n) if self.labels is None else self.labels))

    def stop_name(self, row: int) -> str:
        return stop_name(self.labels, row)

    def labels_of(self, rows: Iterable[int]) -> list[Hashable] | None:
        return None if self.labels is None else [self.labels[row] for row in rows]

    def row(self, stop: Any, argument: str) -> int:
        """The row of a stop that an argument gives by number or by label."""
        unknown = "the stops have no labels" if self.labels is None else "no stop has that label"
        if isinstance(stop, Label):
            if (row := self.labelled(stop.value)) is None:
                raise _unknown(f"{argument}: {stop.value!r} is given as a label, but {unknown}")
            return row
        labelled = self.labelled(stop)
        if isinstance(stop, bool) or not isinstance(stop, (int, np.integer)):
            if labelled is None:
                raise _unknown(f"{argument}: {stop!r} is not a row number, and {unknown}")
            return labelled
        hint = ""
        if labelled is not None:
            hint = f"; an int is a row number, and the label {stop} is row {labelled}, or Label({stop})"
        if not 0 <= stop < self.n:
            raise _unknown(f"{argument}: there is no row {stop}, only 0 to {self.n - 1}{hint}")
        if self.labels_are_keys and labelled not in (None, stop):
            meaning = self.stop_name(int(stop))
            warn(f"{argument}: {stop} means {meaning}{hint}")
        return int(stop)

    def labelled(self, label: Any) -> int | None:
        """The row with this label. A file holds as text what a program holds as an int, so both match."""
        if self.labels is None:
            return None
        try:
            row = self._rows.get(label)
        except TypeError:  # unhashable
            return None
        if row is None and isinstance(label, (int, np.integer)):
            return self._rows.get(str(label))
        if row is None and isinstance(label, str) and _INTEGER.fullmatch(label):
            return self._rows.get(int(label))
        return row

    def check_labels(self) -> None:
        if self.labels is None:
            return
        if len(self.labels) != self.n:
            raise InputError(f"there are {len(self.labels)} labels for {self.n} stops")
        try:
            distinct = len(self._rows)
        except TypeError as error:
            raise InputError(f"labels must be hashable, like strings or tuples ({error})") from None
        if distinct != self.n:
            raise InputError(f"two stops have the label {Counter(self.labels).most_common(1)[0][0]!r}")

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return {label: row for row, label in enumerate(self.labels or ())}

    def select(self, rows: Sequence[int]) -> "Stops":
        """These stops in this order. A row may be repeated, and each copy then has its rules.

        An order that holds by way of an omitted stop still holds. A pair or a fixed arc that loses one of its
        stops draws a warning.
        """
        copies: dict[int, list[int]] = {}
        for new, row in enumerate(rows):
            copies.setdefault(row, []).append(new)

        def between_copies(pairs: Iterable[Pair]) -> tuple[Pair, ...]:
            return tuple(new for a, b in pairs for new in product(copies.get(a, ()), copies.get(b, ())))

        def picked(column: Sequence[Any] | None) -> Any:
            return None if column is None else [column[row] for row in rows]

        for rule, pairs in ("pair", self.pairs), ("fixed arc", self.fixed_arcs):
            if halves := [pair for pair in pairs if (pair[0] in copies) != (pair[1] in copies)]:
                a, b = map(self.stop_name, halves[0])
                message = f"the {rule} from {a} to {b} does not hold, as only one of the two is visited"
                warn(message)
        implied = _through_omitted([*self.precedences, *self.pairs], copies)
        return replace(
            self,
            n=len(rows),
            **{name: picked(getattr(self, name)) for name in _COLUMNS},
            precedences=between_copies(dict.fromkeys([*self.precedences, *implied])),
            pairs=between_copies(self.pairs),
            fixed_arcs=tuple(
                FixedEdge(*new) if isinstance(arc, FixedEdge) else new
                for arc in self.fixed_arcs
                for new in zip(copies.get(arc[0], [])[-1:], copies.get(arc[1], []), strict=False)
            ),
            coordinates=None if self.coordinates is None else self.coordinates[list(rows)],
            columns=self.columns and {heading: picked(cells) for heading, cells in self.columns.items()},
        )

    def merge(self, more: "Stops") -> "Stops":
        """With the rules of another table of the same stops. Each filled cell of it replaces that one value.

        Times of two known units take this table's, and dated times count from the earlier first day.
        """
        unit = self.time_unit or more.time_unit
        day = min(filter(None, (self.first_day, more.first_day)), default=None)
        own, more = self.counted_in(unit, day), more.counted_in(unit, day)

        columns = {name: cells for name in _COLUMNS if (cells := getattr(more, name))}
        for name, cells in columns.items():
            if (old := getattr(own, name)) is not None:
                columns[name] = list(map(_merged_windows if name == "windows" else _filled, old, cells))
        placed = own if more.coordinates is None else more
        return replace(
            own,
            **columns,
            precedences=(*own.precedences, *more.precedences),
            pairs=(*own.pairs, *more.pairs),
            fixed_arcs=(*own.fixed_arcs, *more.fixed_arcs),
            hours=more.hours or own.hours,
            coordinates=placed.coordinates,
            is_geographic=placed.is_geographic,
            columns={**(own.columns or {}), **(more.columns or {})} or None,
        )

    def counted_in(self, unit: str | None, first_day: datetime.date | None = None) -> "Stops":
        """With its times in this unit, and from the midnight of this day. Those of no known unit stay."""
        old, first_day = self.time_unit, first_day or self.first_day
        days = (self.first_day - first_day).days if self.first_day and first_day else 0
        if (unit, first_day) == (old, self.first_day):
            return self
        if old is None or unit is None or (old == unit and not days):
            return replace(self, time_unit=unit, first_day=first_day)

        def each(cells: Column, source: str, to: str, shift: float = 0) -> Any:
            return cells and [None if x is None else converted(x, source, to) + shift for x in cells]

        later = converted(days, "day", unit)
        return replace(
            self,
            windows=self.windows
            and [
                cell and [tuple(each(window, old, unit, later)) for window in cell] for cell in self.windows
            ],
            service=each(self.service, old, unit),
            finish_by=each(self.finish_by, old, unit, later),
            late_cost=each(self.late_cost, unit, old),  # a price for each unit goes the other way
            time_unit=unit,
            first_day=first_day,
        )

    def windows_of(self, row: int) -> list[tuple[float, float]]:
        """A stop's windows in order, with infinite open sides, and joined where they overlap."""
        cell = self.windows[row] if self.windows else None
        if not cell:
            return [(-math.inf, math.inf)]
        if len(cell) == 1 and None not in cell[0]:
            return list(cell)  # type: ignore[arg-type]
        sides = ((_filled(-math.inf, a), _filled(math.inf, b)) for a, b in cell)
        joined: list[tuple[float, float]] = []
        for earliest, latest in sorted(sides):
            if joined and earliest <= joined[-1][1]:
                joined[-1] = joined[-1][0], max(latest, joined[-1][1])
            else:
                joined.append((earliest, latest))
        return joined

    def numbers(self, name: str) -> list[float]:
        """One of `NUMBER_COLUMNS` without blanks: those take no time, and have no limit and no price."""
        blank = 0 if name == "service" else math.inf
        return [blank if cell is None else cell for cell in getattr(self, name) or [None] * self.n]


def stop_name(labels: Sequence[Hashable] | None, row: int) -> str:
    """A stop as messages call it."""
    return f"stop {row if labels is None else labels[row]!r}"


def _unknown(message: str) -> InputError:
    return InputError(message, kind="unknown_stop")


def _filled(old: Any, new: Any) -> Any:
    return old if new is None else new


def _merged_windows(old: Sequence[Window] | None, new: Sequence[Window] | None) -> Sequence[Window] | None:
    """A window with one blank side moves only the other end of the old windows."""
    if not (old and new) or len(new) > 1 or None not in new[0]:
        return new or old
    earliest, latest = new[0]
    ordered = sorted(old, key=lambda window: _filled(-math.inf, window[0]))
    if earliest is not None:
        ordered = [w for w in ordered if _filled(math.inf, w[1]) >= earliest] or ordered[-1:]
        ordered[0] = earliest, ordered[0][1]
    if latest is not None:
        ordered = [w for w in ordered if _filled(-math.inf, w[0]) <= latest] or ordered[:1]
        ordered[-1] = ordered[-1][0], latest
    return ordered


def _through_omitted(pairs: Sequence[Pair], kept: Mapping[int, object]) -> list[Pair]:
    """The precedences that chains of these imply, where only their ends are kept."""
    after: defaultdict[int, set[int]] = defaultdict(set)
    before: defaultdict[int, set[int]] = defaultdict(set)
    for a, b in pairs:
        if a not in kept or b not in kept:
            after[a].add(b)
            before[b].add(a)
    for omitted in [stop for stop in after if stop not in kept]:
        for earlier in before[omitted] - {omitted}:
            after[earlier] |= after[omitted]
        for later in after[omitted] - {omitted}:
            before[later] |= before[omitted]
    return [(a, b) for a in after if a in kept for b in sorted(after[a]) if b in kept]
