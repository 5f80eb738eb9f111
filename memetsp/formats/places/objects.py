"""Places that a program holds in memory."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from memetsp.errors import InputError, Text, warn
from memetsp.formats.documents.records import as_cell
from memetsp.formats.options import Options
from memetsp.formats.places.records import read_records, with_flat_rules
from memetsp.formats.rules.costs import slowed
from memetsp.formats.rules.records import Records
from memetsp.formats.rules.unread import hints_at_rule
from memetsp.formats.tables.rows import Cell
from memetsp.inputs import as_instance
from memetsp.instance import Instance
from memetsp.roads import Travel, measure

_FORMS = (
    "places must be pairs of latitude and longitude, a dict of such pairs, a list of dicts or a DataFrame"
)


def from_places(
    places: Any,
    *,
    router: str | None = None,
    profile: str | None = None,
    metric: str | None = None,
    speed: float | None = None,
    slowdown: float | None = None,
    column: Mapping[str, Any] | None = None,
    times: str | None = None,
) -> Instance:
    """The problem of visiting some places, as `read` gives it for a file of them.

    Args:
        places: Pairs of latitude and longitude, or a dict from names to such pairs. Or a table with the
            columns that a file may have, such as x and y or windows: a DataFrame or a list of dicts.
        router: The URL of a Valhalla or OSRM server. Without it, the costs are straight lines.
        profile: "car", "truck", "bicycle" or "foot", for the router.
        metric: "duration" or "distance".
        speed: Along straight lines, in km/h. Windows need it, or a router.
        slowdown, column, times: As for `read`.
    """
    travel = Travel(router, profile, metric, speed, slowdown)
    options = Options(column=column, times=times)  # type: ignore[arg-type]
    labels = _index(places)
    headings, rows = _table(places)
    if labels is not None:  # as a column, so that rules can name them
        headings, rows = ["name", *headings], [[label, *row] for label, row in zip(labels, rows, strict=True)]
    warnings: list[Text] = []

    def locate(index: int, column: int) -> str:
        return f"place {index}, {headings[column]}"

    cells = [list(map(_cell, headings, map(_plain, row))) for row in rows]
    found = read_records(Records(headings, cells, locate, warnings, options))
    options.refuse_unmatched()
    for warning in warnings:
        warn(warning)
    found = found if found.pairs else replace(found, labels=labels or found.labels)
    return as_instance(slowed(measure(found, travel), slowdown))


def _index(places: Any) -> list[Hashable] | None:
    """The names that are in no column."""
    if isinstance(places, Mapping):
        return list(places)
    # Bare numbers that have no name are what is left of a row count.
    is_named = _is_frame(places) and (places.index.name is not None or places.index.dtype.kind != "i")
    return list(places.index) if is_named else None


def _is_frame(places: Any) -> bool:
    return hasattr(places, "columns") and hasattr(places, "itertuples")


def _table(places: Any) -> tuple[list[str], list[Any]]:
    if _is_frame(places):
        filled = places.astype(object).where(places.notna(), None)
        return list(map(str, places.columns)), list(filled.itertuples(index=False, name=None))
    if isinstance(places, str | bytes) or not isinstance(places, Iterable):
        raise InputError(f"{_FORMS}; `read` takes a file")
    items = list(places.values() if isinstance(places, Mapping) else places)
    if all(isinstance(item, Mapping) for item in items):
        items = list(map(with_flat_rules, items))
        keys = list(dict.fromkeys(key for item in items for key in item))
        return list(map(str, keys)), [[item.get(key) for key in keys] for item in items]
    pairs = list(map(_plain, items))
    if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
        raise InputError(_FORMS)
    return ["latitude", "longitude"], pairs


def _cell(heading: str, value: Any) -> Cell:
    """Two numbers are a window under such a heading, and under any other they may be a position."""
    is_pair = isinstance(value, list | tuple) and all(isinstance(number, Real) for number in value)
    return "; ".join(map(str, value)) if is_pair and not hints_at_rule(heading) else as_cell(heading, value)


def _plain(value: Any) -> Any:
    """Python's own numbers and lists for NumPy's."""
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value
