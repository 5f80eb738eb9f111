"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Iterator

from memetsp.formats.text import FORMULA


def safe_cell(text: str) -> str:
    """`text` as a CSV cell that no spreadsheet takes for a formula. `plain_cell` undoes it."""
    return "'" + text if FORMULA.match(text) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """The rows as CSV, with text that no spreadsheet takes for a formula."""
    line = io.StringIO()
    plain, quoting = csv.writer(line), csv.writer(line, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        cells = [safe_cell(cell) if isinstance(cell, str) else cell for cell in row]
        # Where these part the cells, an unquoted label could begin a formula in its middle.
        is_risky = any(isinstance(cell, str) and not set(cell).isdisjoint(";|\t") for cell in cells)
        (quoting if is_risky else plain).writerow(cells)
        yield line.getvalue()
        line.seek(0)
        line.truncate()
