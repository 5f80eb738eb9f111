"""The user's own table of reference times, for the normaliser."""

import csv
import hashlib
import json
import math
import re
from pathlib import Path

from memetsp import InputError
from memetsp.formats.io.encoding import detect_encoding

_Rows = list[tuple[int, list[str]]]  # each with its line number


def read_reference_times(path: Path) -> dict[str, float]:
    """Seconds by lower-case instance name, from a CSV file of two columns or one headed `name`, `seconds`."""
    rows, delimiter = _csv_rows(path)
    times: dict[str, float] = {}
    for line, cells in _below_header(rows):
        if len(cells) != 2 or not all(cells):
            raise InputError(f"{path}, line {line}: expected two cells, an instance's name and its seconds")
        name, value = cells
        try:
            seconds = float(value if delimiter == "," else value.replace(",", "."))
        except ValueError:
            seconds = math.nan
        if not 0 < seconds < math.inf:
            raise InputError(f"{path}, line {line}: {value!r} is not a positive number of seconds, like 1.5")
        if name.lower() in times:
            raise InputError(f"{path}, line {line}: a second time for {name}")
        times[name.lower()] = seconds
    if not times:
        raise InputError(f"{path} holds no times; expected rows of name,seconds")
    return times


def name_reference_times(times: dict[str, float]) -> str:
    """A name for a table of times that changes with its content."""
    digest = hashlib.sha256(json.dumps(times, sort_keys=True).encode()).hexdigest()[:7]
    return f"the given reference time (table {digest})"


def _csv_rows(path: Path) -> tuple[_Rows, str]:
    try:
        data = path.read_bytes()
        text = data.decode(detect_encoding(data)[0], errors="replace").lstrip("\ufeff")
        # By the last line, since the first may be a title.
        delimiter = next((mark for mark in "\t;" if mark in text.strip().rpartition("\n")[2]), ",")
        reader = csv.reader(text.splitlines(), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except (OSError, csv.Error, InputError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    return [(line, cells) for line, cells in rows if any(cells)], delimiter


def _below_header(rows: _Rows) -> _Rows:
    """The cells under `name` and `seconds`; or without those headings, each row that is no heading."""
    for index, (_, cells) in enumerate(rows):
        headings = [cell.lower() for cell in cells]
        if "name" in headings and "seconds" in headings:
            places = headings.index("name"), headings.index("seconds")
            # A row that is longer than the header has been split at a comma inside a value.
            return [
                (line, row if any(row[len(cells) :]) else [row[at] for at in places if at < len(row)])
                for line, row in rows[index + 1 :]
            ]
    filled = [(line, list(filter(None, cells))) for line, cells in rows]
    return filled[1:] if filled and not re.search(r"\d", filled[0][1][-1]) else filled
