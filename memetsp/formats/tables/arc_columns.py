"""Which columns of a list of arcs hold the stops, the costs, the travel times and the direction."""

import re
from dataclasses import dataclass
from functools import lru_cache

from memetsp.errors import InputError, Option, Text
from memetsp.formats.options import ARC_ROLES, Options, find_heading
from memetsp.formats.tables.arc_header import ArcHeader, bare_header, find_arc_header
from memetsp.formats.tables.frame import is_note
from memetsp.formats.tables.headings import (
    COORDINATES,
    DETAILS,
    FROM,
    METRICS,
    TO,
    choose_metric,
    durations_beside,
    is_end,
    is_only,
    unit_of,
    words,
)
from memetsp.formats.tables.notation import is_forbidden, is_number, is_word
from memetsp.formats.tables.rows import Cell, Table, TableRow, label_of
from memetsp.formats.text import quoted

_STATES = frozenset(("status", "error", "reachable", "closed", "blocked", "allowed", "forbidden"))
FORWARD, BACKWARD, BOTH = "forward", "backward", "both"

_LONGEST_SPELLING = 30  # characters
_YES, _NO = ("yes", "y", "true", "t", "1", "x"), ("no", "n", "false", "f", "0", "")
_SPELLED = (
    dict.fromkeys(("forward", "forwards", "oneway", "directed", "unidirectional", "ft"), FORWARD)
    | dict.fromkeys(("backward", "backwards", "reverse", "tf"), BACKWARD)
    | dict.fromkeys(("both", "bothways", "twoway", "undirected", "bidirectional"), BOTH)
)
# OpenStreetMap writes -1 for one way against the order of the row.
_IS_ONE_WAY = _SPELLED | dict.fromkeys(_YES, FORWARD) | dict.fromkeys(_NO, BOTH) | {"-1": BACKWARD}
_IS_TWO_WAY = _SPELLED | dict.fromkeys(_YES, BOTH) | dict.fromkeys(_NO, FORWARD)
_BY_HEADING = (
    dict.fromkeys(("oneway", "directed"), _IS_ONE_WAY)
    | dict.fromkeys(("twoway", "bothways", "undirected", "bidirectional", "symmetric"), _IS_TWO_WAY)
    | dict.fromkeys(("direction", "dir", "type"), _SPELLED)
)


@dataclass(frozen=True)
class ArcColumns:
    header: ArcHeader
    tail: int
    head: int
    metrics: list[int]  # the costs, and then the travel times if they are others
    reverse_metrics: list[int]  # the same for the way back, as pgRouting lists it, or none
    direction: int | None
    unread: list[int]


def find_columns(table: Table, options: Options, warnings: list[Text]) -> ArcColumns:
    header = find_arc_header(table, options) or bare_header(table)
    tail, head = _stop_columns(table, header)
    given = options.roles(header.top.cells, ARC_ROLES)
    top = header.top.without(column for role, column in given if role == "none")
    body = table.sample[header.start :]
    direction = _direction_column(top, body, options.symmetric, warnings)
    reverse = _reverse_columns(top)
    filters = [find_heading(top.cells, heading) for heading, _ in options.where]
    taken = {*header.tails, *header.heads, *reverse.values(), direction, *filters}
    free = [column for column in top.filled if column not in taken]
    numeric = [column for column in free if any(is_number(row.at(column)) for row in body)] or free
    try:
        metrics = _metric_columns(header, numeric, dict(given).get("duration"), options, warnings)
    except InputError as error:
        raise error.within(f"{table.locate(top.number, tail)}: ") from None
    back = [reverse.get(column, column) for column in metrics] if metrics[0] in reverse else []
    roles = {tail: "from", head: "to", direction: "direction"} | dict.fromkeys(metrics[1:], "duration")
    roles |= {column: "way back" for column in back if column not in metrics}
    unread = [column for column in header.top.filled if column not in (*roles, metrics[0], *filters)]
    options.findings.kind, options.findings.costs = "arcs", str(top.cells[metrics[0]])
    for column in (column for column in top.filled if column in roles):
        unit = unit_of(top.cells[column]) if column in metrics else None
        options.findings.use(top.cells[column], roles[column], unit)
    for column in unread:
        options.findings.pass_over(header.top.cells[column], (row.at(column) for row in body))
        if column in free and _may_close_arcs(top, body, column, metrics[0]):
            advice = "leave out the rows of arcs that cannot be used, or pass " + Option("where")
            warnings.append(f"the column {quoted(top.cells[column])} is not read; " + advice)
    return ArcColumns(header, tail, head, metrics, back, direction, unread)


def _metric_columns(
    header: ArcHeader, columns: list[int], duration: int | None, options: Options, warnings: list[Text]
) -> list[int]:
    """The column that `metric` means, or else the one most surely headed as costs, and that of the times."""
    headings = list(map(str, header.top.cells))
    cost = find_heading(headings, options.metric) if options.metric else None
    if header.is_declared:
        columns = [column for column in columns if not is_only(headings[column], DETAILS - {"x", "y"})]
    # "start time" and "end time" are no costs.
    plain = [column for column in columns if not is_end(headings[column])]
    if cost is None or cost in header.tails + header.heads:
        if not columns:
            raise InputError("this seems to be a list of connections, but no column holds their costs")
        among = columns if options.metric else [c for c in plain if c != duration] or plain or columns
        names = [headings[column] for column in among]
        cost = among[choose_metric(names, options.metric, ("cost", "duration", "distance"), warnings)]
    if duration is None:
        index = durations_beside([headings[column] for column in plain], headings[cost])
        duration = None if index is None else plain[index]
    return [cost] if duration in (None, cost) else [cost, duration]


def _may_close_arcs(top: TableRow, body: list[TableRow], column: int, cost: int) -> bool:
    """Whether the column is a status that varies, or another metric with a null."""
    heading = words(top.cells[column])
    if heading & _STATES and len({row.at(column) for row in body if not is_note(row)}) > 1:
        return True
    return bool(heading & METRICS) and any(is_forbidden(r.at(column)) and is_number(r.at(cost)) for r in body)


def _reverse_columns(top: TableRow) -> dict[int, int]:
    """For a column such as "cost", the one such as "reverse_cost"."""
    columns = {words(top.cells[column]): column for column in top.filled}
    return {
        column: columns[heading | {word}]
        for heading, column in columns.items()
        for word in ("reverse", "return", "back")
        if word not in heading and heading & METRICS and heading | {word} in columns
    }


def _stop_columns(table: Table, header: ArcHeader) -> tuple[int, int]:
    """Of id, name, town, latitude and the like, the pair of columns that best tells the stops apart."""
    top, body = header.top, table.sample[header.start :]
    pairs = [(tail, head) for tail in header.tails for head in header.heads]
    named = [pair for pair in pairs if not any(words(top.at(column)) & COORDINATES for column in pair)]
    if not named and len(header.tails) == len(header.heads) > 1:
        return _join_coordinates(table, header)
    values = {column: {row.at(column) for row in body} for column in header.tails + header.heads}

    def merit(pair: tuple[int, int]) -> tuple[bool | int, ...]:
        """Numbers under unlike headings, such as an id and a rank, coincide by chance."""
        tail, head = pair
        is_alike, shared = words(top.at(tail)) - FROM == words(top.at(head)) - TO, values[tail] & values[head]
        is_sure = bool(shared) and (is_alike or any(map(is_word, shared)))
        arcs = {(row.at(tail), row.at(head)) for row in body}
        return is_sure, is_alike, bool(shared), len(arcs), len(words(top.at(tail))) == 1

    return max(named or pairs, key=merit)


def _join_coordinates(table: Table, header: ArcHeader) -> tuple[int, int]:
    """Name the stops by their coordinates, in the first column of each end."""
    top = header.top
    ends = [
        sorted(columns, key=lambda column: sorted(words(top.cells[column]) & COORDINATES))
        for columns in (header.tails, header.heads)
    ]

    def joined(row: TableRow) -> TableRow:
        cells = row.padded(max(len(row.cells), len(top.cells)))
        for columns in ends:
            cells[columns[0]] = " ".join(label_of(row.at(column)) for column in columns).strip()
        return TableRow(row.number, cells)

    table.rewrite(joined)
    return ends[0][0], ends[1][0]


def direction_of(heading: Cell, cell: Cell) -> str | None:
    """None if the heading is about something else, or the cell is not understood."""
    return _meanings(heading).get(_bare(cell))


def _direction_column(
    top: TableRow, body: list[TableRow], symmetric: bool, warnings: list[Text]
) -> int | None:
    for index, heading in enumerate(top.cells):
        if not _meanings(heading):
            continue
        cells = (row.at(index) for row in body if len(row.filled) > 2)
        odd = [cell for cell in cells if not direction_of(heading, cell)]
        unread = f"the column {quoted(heading)} is not read, since "
        if not odd and not symmetric:
            return index
        if not odd:
            warnings.append(unread + Option("symmetric", True) + " makes every arc two-way")
        elif _bare(heading) != "type":  # which is more often that of the road
            warnings.append(f"{unread}{quoted(label_of(odd[0]))} is not forward, backward or both")
    return None


def _meanings(heading: Cell) -> dict[str, str]:
    return _BY_HEADING.get(_bare(heading).removeprefix("is"), {})


@lru_cache
def _bare(cell: Cell) -> str:
    """Without case or spacing: "One-way", "one_way" and "oneWay" are the same."""
    return re.sub(r"(?<=\w)[ _?-]", "", label_of(cell)[:_LONGEST_SPELLING].lower())
