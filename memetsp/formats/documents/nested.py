"""A matrix as a collection of origins, each with a collection of destinations, each with its costs.

A collection is a list or an object. Its entries are named by their keys, by a field, or not at all.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, product
from typing import Any

from memetsp.errors import Option
from memetsp.formats.documents.beside import name_of
from memetsp.formats.documents.matrices import FoundMatrix
from memetsp.formats.documents.nodes import (
    LEAST_SHARED,
    MAX_BRANCHES,
    SAMPLED_RECORDS,
    DocumentNode,
    cell_of,
    entries_of,
    fields_of,
    has_empty_diagonal,
    is_named_costs,
    is_scalar,
    is_triangle,
)
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import (
    COORDINATES,
    DETAILS,
    METRICS,
    NAMES,
    is_end,
    is_from,
    is_only,
    is_to,
    words,
)
from memetsp.formats.tables.notation import is_number, is_word, is_zero_or_no_cost
from memetsp.formats.text import printable
from memetsp.instance import MAX_STOPS

_NO_STOPS = ("meta", "metadata", "units")
# Beside its fields, an entry may be named by its key in an object, or by its index in a list.
_BY_KEY, _BY_INDEX = "", "[]"
# The fields that stand for a value that is no object, and for the name in a pair such as ["B", 5].
_BARE, _FIRST_OF_PAIR = "", "[0]"
_SAMPLED_ROWS = 3  # origins, which show what fields all have
_ERROR_KEYS = {"error", "errors", "failed"}
_NO_ERROR = {"ok", "none", "null", "no", "false", "0", "no error"}
_BAD_STATUS = re.compile("zero.?results|not.?found|no.?route|unreachable|fail|error|invalid", re.IGNORECASE)
# Both kinds of search get the same reply.
_ASK_DIRECTION = (
    "each of TravelTime's searches is taken to leave its 'search_id'; if they arrive there, pass "
    + Option("column", {"to": "search_id"})
)


def nested_matrices(node: DocumentNode, options: Options) -> Iterator[FoundMatrix]:
    """Origins that are, or that hold in some field, their destinations."""
    origins: list[tuple[Any, Any]] = [
        (key, value)
        for key, value in entries_of(node.value)
        if isinstance(value, list | dict) and key not in _NO_STOPS
    ]
    if len(origins) < 2 or len(origins) > MAX_STOPS or 2 * len(origins) < len(node.value):
        return
    namings = _namings(origins)
    if found := list(_with_destinations(node, "", origins, namings, options)):
        yield from found
    elif all(isinstance(record, dict) for _, record in origins):
        for key in _keys_of_destinations([record for _, record in origins]):
            rows = [(name, record.get(key) or []) for name, record in origins]
            if all(isinstance(row, list | dict) for _, row in rows):
                yield from _with_destinations(node, key, rows, namings, options)


def _keys_of_destinations(records: list[dict[str, Any]]) -> list[str]:
    """The fields in which most of these origins have a collection, other than a position or windows."""
    held = dict.fromkeys(
        key for record in records[:_SAMPLED_ROWS] for key, value in record.items() if not is_scalar(value)
    )
    return [
        key
        for key in list(held)[:MAX_BRANCHES]
        if 2 * sum(key in record for record in records) > len(records)
        and not words(key) & (COORDINATES | {"window", "windows", "tw"})
    ]


def _namings(entries: list[tuple[Any, Any]]) -> dict[str, list[str]]:
    """The ways to name a collection's entries: by their keys, and by each field that could."""
    namings = {_BY_KEY: [name_of(key) for key, _ in entries]} if isinstance(entries[0][0], str) else {}
    for key, value in _record(entries[0][1]).items():
        is_name = words(key) & NAMES or is_end(key) or key == _FIRST_OF_PAIR
        if key and (is_name or isinstance(value, str)) and not words(key) & METRICS:
            names = [name_of(_record(entry).get(key)) for _, entry in entries]
            if all(names):
                namings[key] = names
    return namings


def _record(value: Any) -> dict[str, Any]:
    """An entry's fields. A pair such as ["B", 5] has two."""
    if type(value) is list:
        return {_FIRST_OF_PAIR: value[0], _BARE: value[1]} if len(value) == 2 else {}
    return fields_of(value) if type(value) is dict else {_BARE: value}


def _with_destinations(
    node: DocumentNode, key: str, rows: list[tuple[Any, Any]], namings: dict[str, list[str]], options: Options
) -> Iterator[FoundMatrix]:
    """The matrices in these rows. Destinations are matched to origins by name, or else by position."""
    n = len(rows)
    sample = [entry for _, row in rows[:MAX_BRANCHES] for entry in entries_of(row)]
    if not sample or len({type(name) for name, _ in sample}) > 1:
        return
    outer = {name: names for name, names in namings.items() if len(set(names)) == n}
    inner = _namings(sample)
    if isinstance(rows[0][0], int):
        outer[_BY_INDEX] = list(map(str, range(n)))

    def merit(pair: tuple[str, str]) -> tuple[float, bool, int, bool]:
        """First of all, the share of the destinations that are origins too. Indices must cover them all."""
        origin_field, field = pair
        destinations, is_named = set(inner[field]), origin_field != _BY_INDEX
        share = len(destinations.intersection(outer[origin_field])) / len(destinations)
        varies = len(set(inner[field][: len(rows[0][1])]))  # unlike a field that repeats the origin
        return share if is_named or share == 1 else 0, is_to(field), varies, is_named

    best = max(product(outer, inner), key=merit, default=None)
    if best is not None and merit(best)[0] >= LEAST_SHARED:
        origin_field, field = best
        given = dict(options.roles([origin_field], ("from", "to")))
        is_reversed = not is_to(field) and (is_from(field) or is_to(origin_field))
        is_reversed = "to" in given or (is_reversed and "from" not in given)
        ends, elements = [], []
        for (_, row), origin in zip(rows, outer[origin_field], strict=True):
            for index, element in entries_of(row):
                other = name_of(index if field == _BY_KEY else _record(element).get(field))
                ends.append((other, origin) if is_reversed else (origin, other))
                elements.append(element)
        warnings = [_ASK_DIRECTION] if origin_field == "search_id" and not given else []
        for matrix in named_arcs(node, key, ends, elements, set(inner) - {_BY_KEY}):
            yield replace(matrix, labels=outer[origin_field], warnings=[*matrix.warnings, *warnings])
    elif all(isinstance(row, list) for _, row in rows):
        outer.pop(_BY_INDEX, None)
        labels = max(outer.items(), key=lambda item: "name" in words(item[0]), default=(None, None))[1]
        yield from _by_position(node, key, [row for _, row in rows], labels)


def _by_position(
    node: DocumentNode, key: str, rows: list[list[Any]], labels: list[str] | None
) -> Iterator[FoundMatrix]:
    is_matrix = is_triangle(rows) or all(len(row) == len(rows) for row in rows)
    if not is_matrix or list in map(type, rows[0] + rows[-1]):  # lists are matrices themselves
        return
    ends = ((i, j) for i, row in enumerate(rows) for j in range(len(row)))
    for matrix, costs in _by_metric(node, key, ends, list(chain.from_iterable(rows))):
        values = [list(islice(costs, len(row))) for row in rows]
        is_named = is_named_costs(words(matrix.key.removeprefix(key) or matrix.name.rpartition(".")[2]))
        if is_named or is_triangle(rows) or has_empty_diagonal([row[i] for i, row in enumerate(values)]):
            yield replace(matrix, rows=values, labels=labels)


def named_arcs(
    node: DocumentNode, key: str, ends: list[tuple[str, str]], elements: list[Any], skipped: Collection[str]
) -> Iterator[FoundMatrix]:
    """A matrix for each number that the elements hold under a key that is not `skipped`."""
    for matrix, costs in _by_metric(node, key, ends, elements, skipped):
        yield replace(matrix, ends=ends, costs=list(costs))


def _by_metric(
    node: DocumentNode, key: str, ends: Iterable[Any], elements: list[Any], skipped: Collection[str] = ()
) -> Iterator[tuple[FoundMatrix, Iterator[Any]]]:
    """For each metric, its matrix as yet without costs, and the cost of each element."""
    records = list(map(_record, elements))
    metrics = _metrics(records[:: len(records) // SAMPLED_RECORDS + 1], skipped)
    keys = set(chain.from_iterable(element for element in elements if type(element) is dict))
    reports = [own for own in keys if words(own) & (_ERROR_KEYS | {"status"})]
    failed = []
    for index, (tail, head) in enumerate(ends if reports else ()):
        if tail != head and _has_failed(elements[index], reports, metrics):
            records[index] = _record(None)
            failed.append(printable(f"{node.path}[{tail!r}][{head!r}]"))
    others = f", and likewise {len(failed) - 1:,} more" if len(failed) > 1 else ""
    warnings = [f"{at}: a cost of 0 beside an error is taken for a missing arc{others}" for at in failed[:1]]
    for metric in metrics:
        # An element that is a bare null or zero stands for all its metrics. One without this metric is blank.
        costs = [record[metric] if metric in record else record.get(_BARE, "") for record in records]
        yield FoundMatrix(node, f"{key}.{metric}".strip("."), warnings=warnings), iter(costs)


def _has_failed(element: Any, reports: list[str], metrics: list[str]) -> bool:
    """Whether a program that found no route gave a cost of 0, even as "0 km", and said so beside it."""
    for key in element.keys() & reports[:MAX_BRANCHES] if isinstance(element, dict) else ():
        report = str(element[key] or "ok")
        if report.lower() not in _NO_ERROR if words(key) & _ERROR_KEYS else _BAD_STATUS.search(report):
            cells = (cell_of(value) for own, value in fields_of(element).items() if own in metrics)
            return any(is_number(cell) and is_zero_or_no_cost(cell) for cell in cells)
    return False


def _metrics(records: list[dict[str, Any]], skipped: Collection[str]) -> list[str]:
    """The fields that hold costs: numbers rather than text, and those named as costs rather than others."""
    skipped = {*skipped, *(key for key in set().union(*records) if is_only(key, DETAILS))}
    values = [(key, value) for record in records for key, value in record.items() if key not in skipped]
    keys = [key for key, value in values if type(value) in (int, float)]
    texts = (key for key, own in values if type(own) is str and re.search(r"\d", own) and not is_word(own))
    keys = list(dict.fromkeys(keys or texts))
    return ([key for key in keys if words(key) & METRICS] or keys)[:MAX_BRANCHES]
