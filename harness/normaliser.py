"""The time normaliser: a budget is a reference time x a ratio of CPU speeds x a language factor."""

import csv
import hashlib
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from harness import machine
from harness.records import Outcome
from memetsp import InputError
from memetsp.formats.encoding import detect_encoding

_Rows = list[tuple[int, list[str]]]  # each with its line number

REFERENCE_RUNS = 5
SPEED_SOURCES = ("clock", "score", "calibration")
STOP_RULES = {
    "optimum": "runs stop at a proved or published optimum",
    "best-known": "runs stop at the best known cost",
    "never": "runs use all their time",
}


@dataclass(frozen=True)
class Budget:
    """The rule for how long runs last. Runs under different budgets are never pooled."""

    stop_at: str
    time_limit: float | None = None
    reference: str | None = None  # names the source of the reference times
    speed_by: str | None = None
    reference_speed: float | None = None
    own_speed: float | None = None
    language_factor: float = 1.0

    def __str__(self) -> str:
        if self.time_limit is not None:
            return f"{self.time_limit:g} s of CPU time a run; {STOP_RULES[self.stop_at]}"
        rule = f"eax runs to its end, the others get {self.reference}"
        if self.speed_by:
            theirs, ours = (f"{s:g}" if s else "measured" for s in (self.reference_speed, self.own_speed))
            rule += f" x {self.speed_by} ratio ({theirs} / {ours})"
        if self.language_factor != 1:
            rule += f" x {self.language_factor:g} for the language"
        return f"{rule}; {STOP_RULES[self.stop_at]}"


@dataclass(frozen=True)
class Reference:
    """An instance's reference time. If we measured it: where, and at what calibration score."""

    seconds: float
    machine: str | None = None
    score: float | None = None

    @classmethod
    def measured(cls, runs: Sequence[Outcome]) -> "Reference":
        """The mean of finished runs. Times from unlike machines are first brought to their mean score."""
        score = fmean(run.score for run in runs)
        if len({run.machine for run in runs}) == 1:
            return cls(fmean(run.seconds for run in runs), runs[0].machine, score)
        return cls(fmean(run.seconds * run.score for run in runs) / score, "several", score)


def factor_here(budget: Budget, reference: Reference) -> tuple[float, str]:
    """What the reference time is multiplied by on this machine, and the source of that factor."""
    source = budget.speed_by
    if source is None and reference.machine in (None, machine.describe_machine()):
        return budget.language_factor, "same machine"
    source = source or "calibration"
    theirs = budget.reference_speed or reference.score
    ours = budget.own_speed or (machine.clock_ghz() if source == "clock" else machine.calibration_score())
    if theirs is None or ours is None:
        raise InputError("this machine does not tell its clock rate; give it in GHz with --own-speed")
    return theirs / ours * budget.language_factor, f"{source} {theirs:g}/{ours:g}"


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
        delimiter = next((mark for mark in "\t;" if mark in text.strip().rpartition("\n")[2]), ",")
        reader = csv.reader(text.splitlines(), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except (OSError, csv.Error, InputError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None
    return [(line, cells) for line, cells in rows if any(cells)], delimiter


def _below_header(rows: _Rows) -> _Rows:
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
