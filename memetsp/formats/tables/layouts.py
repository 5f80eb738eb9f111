"""Find the matrix in a table's cells, whichever way it is laid out."""

from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.tables.arc_header import looks_like_arcs
from memetsp.formats.tables.arcs import read_arcs
from memetsp.formats.tables.grid import read_grid
from memetsp.formats.tables.notation import is_word
from memetsp.formats.tables.rows import Table
from memetsp.formats.tables.triangles import find_triangle, read_triangle
from memetsp.instance import Instance

_WIDE = 100  # columns, more than a list of arcs or of places has


def is_large_grid(table: Table) -> bool:
    """Whether the table is wide and its rows end without text, which spares the search for other layouts."""
    rows = table.sample[-3:]
    return bool(rows) and all(
        len(row.cells) > _WIDE and not any(map(is_word, row.cells[-_WIDE // 2 :])) for row in rows
    )


def read_table(source: Source, table: Table, options: Options) -> Instance:
    may_be_arcs = options.format != "grid" and not options.labels
    if options.format == "arcs" or (may_be_arcs and looks_like_arcs(table, options)):
        return read_arcs(source, table, options)
    if triangle := find_triangle(source, table):
        return read_triangle(source, table, triangle, options)
    return read_grid(source, table, options)
