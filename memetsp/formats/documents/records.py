"""The list of places in a document that holds no matrix, or else what that document seems to be."""

import re
from typing import Any

from memetsp.errors import InputError, Option, Text
from memetsp.formats.documents.beside import pass_over_others
from memetsp.formats.documents.nodes import (
    DocumentNode,
    columns_as_records,
    fields_of,
    is_finite_number,
    is_scalar,
    record_table,
    records_in,
)
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import COORDINATES, NAMES, some_headings, words
from memetsp.formats.tables.rows import Cell, Table, label_of, text_cell
from memetsp.formats.text import quoted

_STARTS = {"depot", "depots", "start", "origin", "warehouse", "home", "base", "hub"}
_ENDS = {"end", "finish", "destination"}
_POSITIONS = COORDINATES | {"location", "position", "point"}
_TIME = re.compile(r"[\d.]+|.{0,20}\d:\d\d.{0,20}")


def listed_records(document: Any, options: Options, warnings: list[Text]) -> Table | None:
    """The list that `sheet` names, or else the longest with positions, with any depot or end beside it."""
    lists = _lists(document) or [(DocumentNode(document), columns_as_records(document))]
    if not lists[0][1] or _is_vroom(document):
        return None

    def merit(found: tuple[DocumentNode, list[dict[str, Any]]]) -> tuple[bool, bool, int]:
        return found[0].path == options.sheet, bool(_axes(found[1][0])), len(found[1])

    node, records = max(lists, key=merit)
    axes, used = _axes(records[0]), [node.value]
    for key, value in node.siblings.items():
        place = value[0] if isinstance(value, list) and len(value) == 1 else value
        is_end = value is not node.value and isinstance(place, dict) and words(key) & (_STARTS | _ENDS)
        if is_end and axes and axes == _axes(place):
            place = {own: key for own in records[0] if words(own) & NAMES} | place
            records = [place, *records] if words(key) & _STARTS else [*records, place]
            used.append(value)
        elif axes and words(key) & _STARTS and not is_scalar(value) and value is not node.value:
            warnings.append(
                f"{quoted(key)} is not read; give it the keys that the places in {quoted(node.path)} have"
            )
    others = [(other.path, other.value, own[0]) for other, own in lists]
    others += [(key, value, value) for key, value in node.siblings.items() if isinstance(value, dict)]
    for path, value, first in others if axes and options.sheet != node.path else ():
        if axes <= _axes(first) and not any(value is own for own in used):
            read = f"{quoted(path)} holds places too, but only {quoted(node.path)} is read; "
            warnings.append(read + Option("sheet") + " chooses another list")
    pass_over_others(node, used, options)
    flat = (fields_of(record, with_lists=True) for record in records)
    return record_table([{key: as_cell(key, value) for key, value in own.items()} for own in flat], node.path)


def no_matrix(document: Any) -> InputError:
    """The error that says what the document seems to be."""
    if isinstance(document, dict) and {"routes", "trips", "paths", "trip", "tour"} & document.keys():
        what = "a route that is already worked out"
    elif _is_vroom(document):
        what = "a VROOM request without its matrices"
    elif lists := _lists(document):
        what = f"a list of records with {some_headings(list(max((own for _, own in lists), key=len)[0]))}"
    elif isinstance(document, dict) and document:
        what = f"an object with {some_headings(list(document))}"
    elif isinstance(document, list) and document:
        what = f"a list of {len(document)} values"
    else:
        what = "empty" if document in ([], {}) else "a single value"
    return InputError(f"there are no costs from one stop to another: this seems to be {what}")


def _is_vroom(document: Any) -> bool:
    return isinstance(document, dict) and {"vehicles", "jobs"} <= document.keys()


def _lists(document: Any) -> list[tuple[DocumentNode, list[dict[str, Any]]]]:
    nodes, lists = [] if is_scalar(document) else [DocumentNode(document)], []
    for node in nodes:  # breadth first: the list grows as it is read
        if records := records_in(node.value):
            lists.append((node, records))
        if not (records and _axes(records[0])):  # groups may hold their places
            nodes.extend(node.children())
    return lists


def _axes(record: dict[str, Any]) -> set[str]:
    return {key for key in fields_of(record) if words(key) & COORDINATES}


def as_cell(key: str, value: Any, depth: int = 0) -> Cell:
    """A value as a table would hold it: two times as "480 - 600", and other lists parted by semicolons."""
    if not isinstance(value, list | tuple):
        is_blank = isinstance(value, dict | float | None)
        return value if is_finite_number(value) else "" if is_blank else text_cell(str(value))
    if depth > 1 or words(key) & _POSITIONS:
        return ""  # nothing tells whether the latitude or the longitude comes first
    parts = [label_of(as_cell(key, entry, depth + 1)) for entry in value]
    times = [part for part, entry in zip(parts, value, strict=True) if entry is not None]
    is_span = len(parts) == 2 and times and all(map(_TIME.fullmatch, times))
    is_span = is_span and not any(isinstance(entry, list | tuple) for entry in value)
    return (" - " if is_span and not words(key) & {"after", "predecessors"} else "; ").join(parts)
