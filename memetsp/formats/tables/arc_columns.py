"""Tell whether a table is a list of arcs, and which columns hold the stops and the costs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from memetsp.errors import InputError
from memetsp.formats.options import Options
from memetsp.formats.tables.directions import DirectionColumn, find_direction_column
from memetsp.formats.tables.frame import is_note, title_rows
from memetsp.formats.tables.headings import (
    COORDINATES,
    DETAILS,
    FROM,
    METRICS,
    TO,
    choose_metric,
    is_from,
    is_to,
    unit_of,
    words,
)
from memetsp.formats.tables.notation import is_forbidden, is_number, is_word
from memetsp.formats.tables.rows import Table, TableRow, label_of
from memetsp.formats.text import quoted

_MAX_TITLES = 30
_MAX_COLUMNS = 30
# Headings that differ in just these words name the two ends of an arc, as do "city 1" and "city 2".
_PAIRED_WORDS = ({"0"}, {"1"}), ({"1"}, {"2"}), ({"a"}, {"b"}), ({"u"}, {"v"}), ({"i"}, {"j"})
_STATES = frozenset(("status", "error", "reachable", "closed", "blocked", "allowed", "forbidden"))


@dataclass(frozen=True)
class ArcColumns:
    start: int  # the first arc's index in the table's sample
    tail: int
    head: int
    cost: int
    width: int
    is_declared: bool = False  # the header says that the rows lead from one stop to another
    unit: str | None = None
    direction: DirectionColumn | None = None
    reverse_cost: int | None = None  # that of the way back, as pgRouting lists it


@dataclass(frozen=True)
class _Header:
    index: int  # in the table's sample
    tails: list[int]  # all the columns that describe where an arc begins
    heads: list[int]


def has_arc_header(table: Table) -> bool:
    return _find_header(table) is not None


def looks_like_arcs(table: Table) -> bool:
    if has_arc_header(table):
        return True
    rows = [row for row in table.sample[title_rows(table.sample) :] if not is_note(row)]
    if len(rows) < 2 or max(len(row.filled) for row in rows) != 3:
        return False
    first = min(row.filled[0] for row in rows)
    if max(row.filled[-1] for row in rows) != first + 2:
        return False
    tails, heads = ({label_of(row.at(column)) for row in rows[1:]} for column in (first, first + 1))
    if all(map(is_word, heads)):
        return True
    if len(rows) <= 4 or not all(label.isalnum() or is_word(label) for label in tails | heads):
        return False  # a square of three columns has four rows at most
    # Unlike those of a list of points, the two columns name the same stops, and the first names some twice.
    is_shared = len(tails) == 1 or 2 * len(tails & heads) >= min(len(tails), 40)
    return tails == heads or (is_shared and len(tails) < len(rows) - 1) or any(map(is_word, heads))


def find_columns(table: Table, options: Options, warnings: list[str]) -> ArcColumns:
    if header := _find_header(table):
        index, ends = header.index, header.tails + header.heads
        tail, head = _stop_columns(table, header)
        top = table.sample[index]
    else:
        index = title_rows(table.sample)
        top = table.sample[index]
        tail, head = ends = [top.filled[0], top.filled[0] + 1]
        if not is_word(top.at(head + 1)):
            if any(row.filled[-1] > head + 1 for row in table.sample[index:]):
                place = table.place(top.number, head + 2)
                raise InputError(f"{place}: more than three columns need a header, such as from, to, cost")
            return ArcColumns(index, tail, head, head + 1, head + 2)
    body = table.sample[index + 1 :]
    direction = find_direction_column(top, body, options.symmetric, warnings)
    reverse_costs = _reverse_costs(top)
    taken = {*ends, *reverse_costs.values(), direction.index if direction else None}
    others = [column for column in top.filled if column not in taken]
    numeric = [column for column in others if any(is_number(row.at(column)) for row in body)]
    costs = [
        column for column in numeric or others if not header or _may_be_cost(top, column, options.metric)
    ]
    if options.metric is None:  # "start time" and "end time" are no costs
        costs = [c for c in costs if not (is_from(top.cells[c]) or is_to(top.cells[c]))] or costs
    try:
        if not costs:
            raise InputError("this seems to be a list of connections, but no column holds their costs")
        names = [str(top.cells[column]) for column in costs]
        cost = costs[choose_metric(names, options.metric, ("cost", "duration", "distance"), warnings)]
    except InputError as error:
        raise InputError(f"{table.place(top.number, tail)}: {error}") from None
    warnings.extend(_doubts_about_unread(top, body, others, cost))
    width, unit = len(top.cells), unit_of(top.cells[cost])
    return ArcColumns(
        index + 1, tail, head, cost, width, bool(header), unit, direction, reverse_costs.get(cost)
    )


def _doubts_about_unread(top: TableRow, body: list[TableRow], columns: list[int], cost: int) -> Iterator[str]:
    """Warn of a column that may close some arcs: a status that varies, or another metric with a null."""
    priced = [row for row in body if is_number(row.at(cost))]
    for column in columns:
        heading = words(top.cells[column])
        has_states = heading & _STATES and len({row.at(column) for row in body if not is_note(row)}) > 1
        has_nulls = heading & METRICS and any(is_forbidden(row.at(column)) for row in priced)
        if has_states or has_nulls:
            yield (
                f"the column {quoted(str(top.cells[column]))} is not read; "
                "leave out the rows of arcs that cannot be used"
            )


def _reverse_costs(top: TableRow) -> dict[int, int]:
    """For a column such as "cost", the one such as "reverse_cost"."""
    columns = {words(top.cells[column]): column for column in top.filled}
    return {
        column: columns[heading | {word}]
        for heading, column in columns.items()
        for word in ("reverse", "return", "back")
        if word not in heading and heading & METRICS and heading | {word} in columns
    }


def _may_be_cost(top: TableRow, column: int, metric: str | None) -> bool:
    heading = str(top.cells[column])
    return not words(heading) <= DETAILS - {"x", "y"} or not words(heading) or heading == metric


def _find_header(table: Table) -> _Header | None:
    for index, row in enumerate(table.sample[:_MAX_TITLES]):
        if not 3 <= len(row.filled) <= _MAX_COLUMNS:
            continue
        body = table.sample[index + 1 :]
        tails, heads = _end_columns(row, body)
        if not (tails and heads and body):
            continue
        # A grid may have stops named Start and End. They name its rows too.
        firsts = {
            label_of(other.at(column)) for other in body[: 2 * _MAX_COLUMNS] for column in other.filled[:2]
        }
        if firsts & {label_of(row.cells[tails[0]]), label_of(row.cells[heads[0]])}:
            continue
        is_plain = words(row.cells[tails[0]]) == {"from"} or words(row.cells[heads[0]]) == {"to"}
        if _is_square(row, body) and not is_plain:
            continue
        is_aligned = table.delimiter != " " or len(row.filled) in (3, len(body[0].filled))
        if row.filled[-1] >= body[0].filled[-1] and is_aligned:
            return _Header(index, tails, heads)
    return _header_by_content(table) if table.sample else None


def _header_by_content(table: Table) -> _Header | None:
    """Whatever its language, a header may stand over two columns that name the same stops."""
    rows = enumerate(table.sample[:_MAX_TITLES])
    index = max(next((i for i, row in rows if any(map(is_number, row.cells))), 0) - 1, 0)
    if len(table.sample[index].cells) > _MAX_COLUMNS:
        return None
    top, *body = (row for row in table.sample[index:] if row is table.sample[index] or not is_note(row))
    named = [cell for cell in top.cells if is_word(cell)]
    if not (3 <= len(top.filled) <= _MAX_COLUMNS and len(body) > 1):
        return None
    for tail, head in pairwise(top.filled):
        first, second = words(top.cells[tail]), words(top.cells[head])
        is_paired = (first - second, second - first) in _PAIRED_WORDS and bool(first & second)
        tails, heads = ({row.at(column) for row in body} for column in (tail, head))
        if "" in tails | heads or {top.cells[tail], top.cells[head]} & (tails | heads):
            continue
        is_named = all(map(is_word, tails | heads)) and (is_paired or len(named) == len(top.filled))
        is_shared = 2 * len(tails & heads) >= min(len(tails), len(heads)) and len(heads) > 1
        is_listed = len({(row.at(tail), row.at(head)) for row in body}) > len(tails) or tails == heads
        if is_named and is_shared and is_listed and any(row.at(tail) != row.at(head) for row in body):
            return _Header(index, [tail], [head])
    return None


def _end_columns(top: TableRow, body: list[TableRow]) -> tuple[list[int], list[int]]:
    """The columns about an arc's tail, and those about its head."""
    columns = [column for column in top.filled if not words(top.cells[column]) & METRICS]
    tails = [column for column in columns if is_from(top.cells[column])]
    heads = [column for column in columns if is_to(top.cells[column])]
    if tails and heads:
        return tails, heads
    for tail in columns:
        for head in columns:
            first, second = words(top.cells[tail]), words(top.cells[head])
            if (first - second, second - first) in _PAIRED_WORDS:
                tails, heads = [*tails, tail], [*heads, head]
    # A grid's labels may be paired too, but it has no column that is named as costs.
    has_costs = len(body) > 1 and words(top.cells[top.filled[-1]]) & (METRICS | {"value"})
    return (tails, heads) if has_costs else ([], [])


def _is_square(top: TableRow, body: list[TableRow]) -> bool:
    """Whether these are as many rows of bare costs as there are headings."""
    rows = [row for row in body if not is_note(row)]
    return len(rows) == len(top.filled) and not any(is_word(cell) for row in rows for cell in row.cells)


def _stop_columns(table: Table, header: _Header) -> tuple[int, int]:
    """Of id, name, town, latitude and the like, the pair of columns that best tells the stops apart."""
    top, *body = table.sample[header.index :]
    pairs = [(tail, head) for tail in header.tails for head in header.heads]
    named = [pair for pair in pairs if not any(words(top.cells[column]) & COORDINATES for column in pair)]
    if not named and len(header.tails) == len(header.heads) > 1:
        return _join_coordinates(table, header)
    values = {column: {row.at(column) for row in body} for column in header.tails + header.heads}

    def merit(pair: tuple[int, int]) -> tuple[bool, bool, int, bool]:
        tail, head = pair
        is_alike = words(top.cells[tail]) - FROM == words(top.cells[head]) - TO
        arcs = {(row.at(tail), row.at(head)) for row in body}
        return bool(values[tail] & values[head]), is_alike, len(arcs), len(words(top.cells[tail])) == 1

    return max(named or pairs, key=merit)


def _join_coordinates(table: Table, header: _Header) -> tuple[int, int]:
    """Name the stops by their coordinates, in the first column of each end."""
    top = table.sample[header.index]
    ends = [
        sorted(columns, key=lambda column: sorted(words(top.cells[column]) & COORDINATES))
        for columns in (header.tails, header.heads)
    ]

    def joined(row: TableRow) -> TableRow:
        cells = list(map(row.at, range(max(len(row.cells), len(top.cells)))))
        for columns in ends:
            cells[columns[0]] = " ".join(label_of(row.at(column)) for column in columns).strip()
        return TableRow(row.number, cells)

    table.rewrite(joined)
    return ends[0][0], ends[1][0]
