"""The rules of a list of stops or of places, from the columns that have their roles."""

from collections.abc import Iterator
from typing import Any

from memetsp.errors import InputError
from memetsp.formats.rules.headings import is_blank
from memetsp.formats.rules.lookup import StopLookup, split_names
from memetsp.formats.rules.records import Records
from memetsp.formats.rules.times import MINUTES_IN, clock_time, tidy
from memetsp.formats.rules.windows import ListTimes
from memetsp.formats.tables.rows import label_of
from memetsp.formats.text import quoted
from memetsp.model import Stops


def read_rules(records: Records, labels: list[str] | None, known: StopLookup | None = None) -> Stops:
    """The list as a table of stops. Its times are minutes, or have no unit if all are plain numbers.

    `known` finds the stops of the problem that the list picks from.
    """
    n = len(records.stops)
    names = StopLookup(labels or list(map(str, range(n))))
    times = ListTimes(records) if records.has_rules else None
    rules: dict[str, Any] = {}
    if times:
        rules = dict(zip(("windows", "finish_by", "service"), times.read(), strict=True))
        rules |= {role: _prices(records, times, role) for role in ("skip_cost", "late_cost")}
        rules = {name: cells for name, cells in rules.items() if cells.count(None) < n}
        rules |= {"time_unit": "min" if times.in_minutes else None, "first_day": times.first_day}
    records.state(times.plain_unit if times else lambda _: None, [names, known] if known else [names])
    return Stops(
        n,
        labels,
        precedences=tuple(_precedences(records, names, known)) if records.has("after") else (),
        pairs=tuple((i - 1, i) for i, stop in enumerate(records.stops) if stop.is_paired and stop.end),
        columns=records.as_written(),
        **rules,
    )


def _prices(records: Records, times: ListTimes, role: str) -> list[float | None]:
    prices: list[float | None] = []
    for entry, stop in zip(times.entries(role), records.stops, strict=True):
        price = entry and times.number(entry._replace(cell=_without_currency(entry.cell)), "is not a price")
        if entry and price:
            if price < 0:
                raise times.error(entry, "is a negative price")
            if role == "late_cost" and (unit := records.unit(role, entry.stop)):
                price = tidy(price / MINUTES_IN[unit])
        is_free = role == "skip_cost" and stop.is_paired and stop.end and prices[-1] is not None
        prices.append(0 if price is None and is_free else price)  # the pickup has the price of both
    return prices


def _without_currency(cell: Any) -> Any:
    return cell.strip(" \xa0$\xa3\xa5\u20ac") if isinstance(cell, str) else cell


def _precedences(records: Records, names: StopLookup, known: StopLookup | None) -> Iterator[tuple[int, int]]:
    """A name may also be that of a whole row, or of a stop of the problem, and then means all their stops."""
    orders: dict[object, list[int]] = {}
    for index, cells in enumerate(zip(records.cells("name"), records.cells("stop"), strict=True)):
        for key in label_of(cells[0]), known and known.row(label_of(cells[1])):
            orders.setdefault(key, []).append(index)
    orders.pop(None, None)

    def stops_named(name: str) -> list[int]:
        row = names.row(name)
        return [row] if row is not None else orders.get(name) or orders.get(known and known.row(name), [])

    for index, text in enumerate(map(label_of, records.cells("after"))):
        if not text or (is_blank(text) and not stops_named(text)):
            continue
        for name in split_names(text, stops_named):
            if not (earlier := stops_named(name)):
                hint = "a time goes under earliest" if clock_time(name) else "it names stops of this list"
                where = records.where("after", index)
                raise InputError(f"{where}: {names.unknown(name)} (in the column after, {hint})")
            if index in earlier:
                raise InputError(f"{records.where('after', index)}: {quoted(name)} cannot come after itself")
            yield from ((row, index) for row in earlier)
