"""Where a list has its headings and its stops: a name on each line, several on one, or a table."""

import re
from dataclasses import replace
from itertools import chain, islice

from memetsp.errors import InputError
from memetsp.formats.documents.parsing import looks_like_document, looks_like_json, parse_document
from memetsp.formats.documents.records import listed_records
from memetsp.formats.documents.waypoints import looks_like_waypoints, waypoint_table
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options, find_heading
from memetsp.formats.places.table import UNIT_OR_DASHES
from memetsp.formats.rules.headings import is_rule_heading
from memetsp.formats.rules.lookup import StopLookup
from memetsp.formats.rules.records import Records
from memetsp.formats.rules.unread import hints_at_rule
from memetsp.formats.rules.where import rows_where
from memetsp.formats.stop_list.columns import naming_rank
from memetsp.formats.tables.delimited import text_table
from memetsp.formats.tables.notation import is_number, is_word
from memetsp.formats.tables.rows import TOTAL, Cell, Table, TableRow, label_of, trim
from memetsp.formats.tables.workbook import looks_like_workbook, workbook_table
from memetsp.instance import MAX_STOPS
from memetsp.model import Stops

_MAX_ROWS = 2 * MAX_STOPS
_JUDGED = 30  # rows
# Unlike a heading, a number or a spreadsheet's error.
_COMMENT = re.compile(r"#(?![,;\t\d]|N/A|[A-Z/0]+[!?])")


def find_records(source: Source, problem: Stops, options: Options) -> tuple[Records, bool, StopLookup]:
    """The list, whether it holds names and nothing else, and what finds the stops as it names them."""
    table = rows_where(source, _table(source, problem, options), options)
    rows = [row for row in islice(table.rows(), _MAX_ROWS + 1) if row.filled]
    if len(rows) > _MAX_ROWS:
        raise InputError(f"more than {_MAX_ROWS:,} rows are past the size limit")
    known = _lookup(problem, rows)
    rows = [row for row in rows if not _is_remark(row) or _names_a_stop(row, known)]
    # The lists beside a document's matrix have their keys for headings, and need not name any stop.
    is_beside = options.is_own_list and bool(rows) and not table.delimiter and hints_at_rule(rows[0].at(0))
    header, body = (rows[0], rows[1:]) if is_beside else _split(rows, table.delimiter, known, options)
    if header and body and TOTAL.fullmatch(str(body[-1].cells[body[-1].filled[0]])):
        body = body if _names_a_stop(body[-1], known) else body[:-1]
    if not body:
        raise InputError("it names no stops")
    is_table = is_beside or (header and len(header.filled) > 1)
    lines = None if is_table else _plain_list(body, table.delimiter, known)
    if lines is None:
        width = max(len(row.cells) for row in (header or body[0], *body))
        headings, *cells = (row.padded(width) for row in (header or TableRow(0, []), *body))
    else:
        headings, cells = [_line(header) if header else ""], [[name] for name, _ in lines]

    def locate(index: int, column: int) -> str:
        index = min(index, len(cells) - 1)  # an end may be added below the rows
        return table.locate(*lines[index][1]) if lines else table.locate(body[index].number, column)

    records = Records(headings, cells, locate, source.warnings, options, table.delimiter)
    if lines is None and len(cells) == problem.n and _has_only_rules(records, known):
        source.warnings.append(
            "no column names the stops, so the rows are taken to be those of the matrix, in order"
        )
        named = [[*row, name] for row, name in zip(cells, problem.names, strict=True)]
        records = Records([*headings, "stop"], named, locate, source.warnings, options, table.delimiter)
    return records, lines is not None, known


def _has_only_rules(records: Records, known: StopLookup) -> bool:
    rules = records.rules().values()
    others = (cell for column, own in enumerate(records.samples) if column not in rules for cell in own)
    return bool(rules) and not any(is_word(cell) or known.row(label_of(cell)) is not None for cell in others)


def _table(source: Source, problem: Stops, options: Options) -> Table:
    if looks_like_waypoints(source):
        return waypoint_table(source, options)
    if looks_like_workbook(source):
        return workbook_table(source, options.stops_sheet, options, "stops_sheet")
    source.begin_text(code_page=options.encoding)
    if not (looks_like_document if options.is_own_list else looks_like_json)(source):
        return text_table(source, set(problem.names))
    options = replace(options, sheet=options.stops_sheet)
    if (table := listed_records(parse_document(source), options, source.warnings)) is None:
        raise InputError("the JSON holds no list of stops, with an object for each")
    return table


def _lookup(problem: Stops, rows: list[TableRow]) -> StopLookup:
    """By the problem's names or, if few rows have one, by another column of its file, such as an id."""
    known = StopLookup(problem.names)
    others = (list(map(label_of, own)) for key, own in (problem.columns or {}).items() if naming_rank(key))
    for lookup in chain([known], (StopLookup(names) for names in others if len(set(names)) == problem.n)):
        if 2 * sum(_names_a_stop(row, lookup) for row in rows[:_JUDGED]) >= len(rows[:_JUDGED]):
            return lookup
    return known


def _split(
    rows: list[TableRow], delimiter: str, known: StopLookup, options: Options
) -> tuple[TableRow | None, list[TableRow]]:
    """The row of headings, if there is one, and the rows below it.

    A first row is a heading only if it reads like one: a misspelt first stop must not be passed over.
    """
    wanted = [heading for _, heading in options.column] + list(dict(options.where))
    wanted = [heading for heading in wanted if not heading.startswith("#")]

    def has_roles(row: TableRow) -> bool:
        is_wanted = any(find_heading(row.cells, heading) is not None for heading in wanted)
        return is_wanted or (len(row.filled) > 1 and any(map(is_rule_heading, row.cells)))

    header = None
    for index, row in enumerate(rows):
        # Below headings, a stop's row may hold a word such as "Service".
        is_below = header is not None and len(rows[header].filled) > 1
        if has_roles(row) and not (is_below and _names_a_stop(row, known)):
            header = index
        elif _names_a_stop(row, known):
            break
        elif header is None or not (has_roles(rows[header]) or any(map(is_number, row.cells))):
            below = rows[index + 1 : index + _JUDGED]
            is_table = header is None and delimiter != " " and _heads_numbers(row, below)
            header = index if is_table or any(map(naming_rank, row.cells)) else header
    if header is None:
        return None, rows
    top = rows[header]
    body = [row for row in rows[header + 1 :] if row.cells != top.cells]
    if delimiter != " ":
        return top, body
    if not has_roles(top):
        return TableRow(top.number, [_line(top)]), body
    if odd := next((row for row in body if len(row.cells) != len(top.cells)), None):
        raise InputError(
            f"line {odd.number}: the row has {len(odd.cells)} words under {len(top.cells)} headings; "
            "part the columns by commas or tabs"
        )
    return top, body


def _heads_numbers(row: TableRow, below: list[TableRow]) -> bool:
    """Whether the row has several words, with numbers or times under one of them."""

    def has_figures(cells: list[Cell]) -> bool:
        return any(str(cell)[:1].isdigit() for cell in cells)

    is_text = all(is_word(row.cells[column]) for column in row.filled) and not has_figures(row.cells)
    return is_text and len(row.filled) > 1 and has_figures([own.at(c) for own in below for c in row.filled])


def _line(row: TableRow) -> str:
    """The whole row as one name, which may hold spaces and commas."""
    is_split = row.raw is not None and len(row.filled) > 1
    return label_of(trim(row.raw.decode()) if row.raw and is_split else row.cells[row.filled[0]])


def _is_remark(row: TableRow) -> bool:
    return bool(_COMMENT.match(_line(row))) or all(UNIT_OR_DASHES.fullmatch(str(cell)) for cell in row.cells)


def _names_a_stop(row: TableRow, known: StopLookup) -> bool:
    return any(known.row(text) is not None for text in (_line(row), *map(label_of, row.cells)) if text)


def _plain_list(
    body: list[TableRow], delimiter: str, known: StopLookup
) -> list[tuple[Cell, tuple[int, int]]] | None:
    """Each name with its line and column, if there is one on a line, or several, and nothing else."""
    lines: list[tuple[Cell, tuple[int, int]]] = [(_line(row), (row.number, row.filled[0])) for row in body]
    is_whole = [known.row(_line(row)) is not None for row in body if len(row.filled) > 1]
    if all(is_whole):
        return lines
    cells = [(row.at(column), (row.number, column)) for row in body for column in row.filled]
    if len(body) == 1 or all(is_word(name) and known.row(label_of(name)) is not None for name, _ in cells):
        return cells
    return lines if delimiter == " " or any(is_whole) else None
