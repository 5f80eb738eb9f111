"""Recognise a file's format and hand it to that format's module."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from memetsp.errors import InputError, Option
from memetsp.formats.adjustments import adjust
from memetsp.formats.documents.choosing import read_document
from memetsp.formats.documents.literals import MAX_LITERAL_BYTES, looks_like_literal, parse_literal
from memetsp.formats.documents.parsing import looks_like_json, parse_document
from memetsp.formats.documents.records import listed_records, no_matrix
from memetsp.formats.documents.waypoints import looks_like_waypoints, waypoint_table
from memetsp.formats.foreign import refuse_foreign_bytes, refuse_foreign_text, refuse_list_of_rules
from memetsp.formats.io.opening import File, file_name, opened
from memetsp.formats.io.source import Source
from memetsp.formats.names import with_names
from memetsp.formats.npy import read_npy
from memetsp.formats.options import Options
from memetsp.formats.places.geojson import looks_like_geojson, read_geojson
from memetsp.formats.places.table import lacks_only_headings, looks_like_places, read_places
from memetsp.formats.plain import looks_like_plain, read_plain
from memetsp.formats.routing.replies import read_reply, refuse_error
from memetsp.formats.rules.unread import hints_at_rule, role_of_values
from memetsp.formats.rules.where import records_where, rows_where
from memetsp.formats.tables.delimited import text_table
from memetsp.formats.tables.layouts import is_large_grid, read_table
from memetsp.formats.tables.rows import Table
from memetsp.formats.tables.workbook import looks_like_workbook, workbook_table
from memetsp.formats.text import quoted
from memetsp.formats.tsplib.keywords import looks_like_tsplib
from memetsp.formats.tsplib.problems import read_tsplib
from memetsp.instance import Instance
from memetsp.model import Stops


def load(path: File, options: Options, names: File | Sequence[str] | None = None) -> Instance | Stops:
    """What the file itself holds, with its reading: costs, or places that have none yet."""
    with opened(path) as source:
        found = _read(source, options)
        if isinstance(found, Instance):
            found = adjust(found, options, source.warnings)
            _warn_of_rules(source, options)
        elif options.symmetric or options.no_arc is not None or names is not None:
            listed = Option("symmetric", True) + ", " + Option("no_arc") + " and " + Option("names")
            raise InputError("this is a list of places; " + listed + " are for a matrix")
        _warn_of_code_page(source, found)
    reading = options.findings.reading(source.name, found.n, getattr(found, "unit", None))
    stem = Path(file_name(path).removesuffix(".gz")).stem
    found = replace(found, name=found.name or stem or None, reading=reading)
    return found if names is None or isinstance(found, Stops) else with_names(found, names, options.encoding)


def _warn_of_rules(source: Source, options: Options) -> None:
    """Beside a matrix no rule is read."""
    if options.is_own_list:
        return
    excused = {heading for role, heading in options.column if role == "none"}
    for heading, values in options.findings.passed_over.items():
        if heading not in excused and (hints_at_rule(heading) or role_of_values(values) == "window"):
            warning = f"{quoted(heading)} is not read; if it holds rules, "
            if heading.startswith("sheet "):
                source.warnings.append(warning + "name it with " + Option("stops_sheet"))
            else:
                again = ", which may be this file again" * (options.findings.kind == "document")
                source.warnings.append(warning + "put them in a table for " + Option("stops") + again)


def _warn_of_code_page(source: Source, found: Instance | Stops) -> None:
    """A wrong guess matters only if it changes a label."""
    odd = next((str(label) for label in found.labels or () if not str(label).isascii()), None)
    if odd and source.guessed_encoding:
        source.warnings.append(
            f"the text is not UTF-8 and was read as {source.guessed_encoding}; if {quoted(odd)} is "
            "misspelt, name the encoding with " + Option("encoding")
        )


def _read(source: Source, options: Options) -> Instance | Stops:
    if source.head.startswith(b"\x93NUMPY"):
        options.findings.kind = "npy"
        return read_npy(source)
    if looks_like_waypoints(source):
        table = rows_where(source, waypoint_table(source, options), options)
        return read_places(source, table, replace(options, decimal="point"))
    if looks_like_workbook(source):
        return _read_table(source, workbook_table(source, options.sheet, options), options)
    refuse_foreign_bytes(source.head)
    source.begin_text(options.encoding)
    refuse_foreign_text(source.head)
    options.findings.kind = form = options.format or _detect(source, options)
    match form:
        case "json":
            return _read_values(source, parse_document(source), options)
        case "literal":
            return _read_literal(source, options)
        case "tsplib":
            return read_tsplib(source)
        case "plain":
            return read_plain(source)
    return _read_table(source, text_table(source), options)


def _detect(source: Source, options: Options) -> str:
    if looks_like_tsplib(source):
        return "tsplib"
    if looks_like_json(source):
        return "json"
    if looks_like_literal(source.head):
        return "literal"
    return "plain" if options.labels is None and looks_like_plain(source) else "table"


def _read_table(source: Source, table: Table, options: Options) -> Instance | Stops:
    options.findings.kind = "grid"
    table = rows_where(source, table, options)
    has_ends = any(role in ("from", "to") for role, _ in options.column)
    may_be_places = not (options.format or options.labels or has_ends or is_large_grid(table))
    if options.format == "places" or (may_be_places and looks_like_places(table, options)):
        return read_places(source, table, options)
    if not (options.format or options.labels):
        refuse_list_of_rules(table, options)
    try:
        return read_table(source, table, options)
    except InputError as error:
        if not lacks_only_headings(table):
            raise
        advice = "; if these are places, head their columns latitude and longitude, or name them with "
        raise error.within(after=advice + Option("column")) from None


def _read_literal(source: Source, options: Options) -> Instance | Stops:
    """Brackets that hold no matrix may be part of a table's labels."""
    text = source.peek_text(MAX_LITERAL_BYTES)
    try:
        return _read_values(source, parse_literal(text), options)
    except InputError:
        source.warnings.clear()
        with suppress(InputError):
            found = _read_table(source, text_table(source), options)
            # Without a bracket in a label it is a flawed literal, whose first row would pass for labels.
            if any(bracket in str(label) for label in found.labels or () for bracket in "[{("):
                return found
        raise


def _read_values(source: Source, document: Any, options: Options) -> Instance | Stops:
    document = records_where(document, options)
    if looks_like_geojson(document):
        return read_geojson(source, document, options)
    for kind, read in ("reply", read_reply), ("document", read_document):
        if found := read(source, document, options):
            options.findings.kind = kind
            return found
    refuse_error(document)
    records = listed_records(document, options, source.warnings)
    if records is not None and records.sample and looks_like_places(records, options):
        return read_places(source, records, replace(options, decimal=options.decimal or "point"))
    raise no_matrix(document)
