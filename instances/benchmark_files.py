"""Benchmark files in formats of their own: with optional stops, due dates, or pickups and deliveries."""

import gzip
import io
import math
import re
import zlib
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path

import numpy as np

import memetsp
from memetsp import InputError, Instance
from memetsp.formats.text import quoted
from memetsp.instance import MAX_STOPS
from memetsp.result import Objective

_HEAD_BYTES = 4096  # enough to tell the formats apart
_MOST_BYTES = 1 << 28
_NUMBER = r"-?[0-9]{1,12}(?:\.[0-9]{1,9})?(?:[eE][+-]?0?[0-9])?"


def read_benchmark(path: Path) -> Instance:
    """A file in the format of oplib, optw, wtsds or pdtsp, or else whatever `memetsp.read` takes."""
    if (parse := _parser_for(path)) is None:
        return memetsp.read(path)
    try:
        return parse(_text(path, _MOST_BYTES), path.name)
    except InputError as error:
        raise error.within(f"{path}: ", kind="file") from None


def objective_of(path: Path) -> Objective:
    """What the file's format asks to minimise."""
    return "penalty" if _parser_for(path) in (_oplib, _optw, _wtsds) else "cost"


def _text(path: Path, size: int) -> str:
    try:
        with path.open("rb") as file:
            content = (gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file).read(size)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    return "\n".join(content.decode("utf-8-sig", errors="replace").splitlines()) + "\n"


def _parser_for(path: Path) -> Callable[[str, str], Instance] | None:
    try:
        head = _text(path, _HEAD_BYTES)
    except InputError:
        return None
    if re.search(r"^[ \t]*COST_LIMIT\b", head, re.MULTILINE):
        return _oplib
    if re.search(r"^[ \t]*Problem Size:", head, re.MULTILINE):
        return _wtsds
    lines = [line.split() for line in head.splitlines() if line.strip()][:4]
    if [len(line) for line in lines[:2]] == [4, 2] and len(lines) == 4 and len(lines[2]) >= 7:
        return _optw if (lines[2][0], lines[3][0]) == ("0", "1") else None
    if [len(line) for line in lines] == [1, 3, 5, 5] and lines[1][0] == "1":
        return _pdtsp if {lines[2][3], lines[3][3]} <= {"0", "1"} else None
    return None


def _oplib(text: str, name: str) -> Instance:
    """TSPLIB with a longest allowed tour and scores. The start has a score too, which is never lost."""
    limit = _part(r"^[ \t]*COST_LIMIT[ \t:]*(\S+)[ \t]*\n", text, "COST_LIMIT")
    scores = _part(r"NODE_SCORE_SECTION[ \t:]*([^A-Za-z]*)", text, "NODE_SCORE_SECTION")
    depot = _part(r"DEPOT_SECTION\s+1\s+-1\b", text, "DEPOT_SECTION with the vertex 1 alone")
    for found in (limit, scores, depot):
        text = text.replace(found[0], "\n" * found[0].count("\n"))
    costs = memetsp.read(io.BytesIO(re.sub(r"\bTYPE[ \t:]+OP\b", "TYPE: TSP", text).encode())).costs
    n, numbers = len(costs), _numbers(scores[1])
    if numbers[::2] != list(range(1, n + 1)) or len(numbers) != 2 * n:
        raise InputError(f"NODE_SCORE_SECTION must give the vertices 1 to {n} in turn, each with its score")
    windows = [(0, *_numbers(limit[1])), *[(None, None)] * (n - 1)]
    return Instance(costs, windows=windows, skip_cost=numbers[1::2])


def _optw(text: str, name: str) -> Instance:
    """Lines of `id x y service score ... opens closes`, below two of which only the count of stops matters.

    Distances are rounded down as in the literature: to two decimals in Cordeau's pr01 to pr20, else to one.
    """
    header, _, *rows = (line.split() for line in text.splitlines() if line.strip())
    stops = [_numbers(" ".join(row)) for row in rows]
    n = _size(_numbers(header[2])[0] + 1)
    if [stop[0] for stop in stops] != list(range(n)) or any(len(stop) < 7 for stop in stops):
        raise InputError(f"expected the stops 0 to {n - 1}, each as id x y service score ... opens closes")
    for stop in stops[1:]:  # in the middle, a count says how many further numbers follow
        if len(stop) != 9 + stop[6]:
            raise InputError(f"the line of stop {stop[0]} should have {9 + stop[6]} numbers")
    scale = 100 if name.lower().startswith("pr") else 10
    points = [(scale * Decimal(row[1]), scale * Decimal(row[2])) for row in rows]  # floats could round down
    whole = [[math.isqrt(int((x - u) ** 2 + (y - v) ** 2)) for u, v in points] for x, y in points]
    return Instance(
        np.array(whole) / scale,
        windows=[(stop[-2], stop[-1]) for stop in stops],
        service=[stop[3] for stop in stops],
        skip_cost=[stop[4] for stop in stops],
    )


def _wtsds(text: str, name: str) -> Instance:
    """Job j becomes stop j + 1. Stop 0 is the idle machine, to which the return is free."""
    jobs = _size(_numbers(_part(r"Problem Size:[ \t]*(\S+)", text, "Problem Size")[1])[0])
    counts = {"Process Times": jobs, "Weights": jobs, "Duedates": jobs, "Setup Times": 3 * jobs * jobs}
    lists = []
    for title, count in counts.items():
        lists.append(_numbers(_part(rf"{title}:([^A-Za-z]*)[A-Za-z]", text, f"whole list of {title}")[1]))
        if len(lists[-1]) != count:
            raise InputError(f"expected {count} numbers under {title}, but found {len(lists[-1])}")
    times, weights, due_dates, setups = lists
    tails, heads = np.array(setups[::3]) + 1, np.array(setups[1::3]) + 1
    arcs = {(tail, head) for tail in range(jobs + 1) for head in range(1, jobs + 1) if tail != head}
    if set(zip(tails.tolist(), heads.tolist(), strict=True)) != arcs:
        raise InputError("Setup Times must have a line for each pair of jobs, and from -1 to each job")
    costs = np.zeros((jobs + 1, jobs + 1), np.array(setups).dtype)
    costs[tails, heads] = setups[2::3]
    return Instance(costs, service=[0, *times], finish_by=[None, *due_dates], late_cost=[None, *weights])


def _pdtsp(text: str, name: str) -> Instance:
    """The size, the depot as `id x y`, lines of `id x y kind partner`, and -999. Kind 0 is a pickup.

    A partner is given by its place in the file: in half of the published files the ids are out of step.
    """
    size, *stops, end = (_numbers(line) for line in text.splitlines() if line.strip())
    n = _size(size[0])
    if end != [-999] or len(stops) != n:
        raise InputError(f"expected {n} stops, and then -999")
    if bad := next((stop for stop in stops[1:] if stop[3:-1] not in ([0], [1])), None):
        raise InputError(f"the line of stop {bad[0]} should be id x y kind partner, with the kind 0 or 1")
    pickups = {(place, stop[4]) for place, stop in enumerate(stops[1:], 2) if stop[3] == 0}
    deliveries = {(stop[4], place) for place, stop in enumerate(stops[1:], 2) if stop[3] == 1}
    if unpaired := pickups ^ deliveries:
        raise InputError("the pickup {} and the delivery {} do not name each other".format(*min(unpaired)))
    x, y = np.array([stop[1:3] for stop in stops], dtype=float).T
    costs = (np.hypot(x[:, None] - x, y[:, None] - y) + 0.5).astype(np.int64)
    return Instance(costs, precedences=tuple((int(a) - 1, int(b) - 1) for a, b in sorted(pickups)))


def _part(pattern: str, text: str, what: str) -> re.Match[str]:
    if found := re.search(pattern, text, re.MULTILINE):
        return found
    raise InputError(f"found no {what}")


def _numbers(text: str) -> list[float]:
    """Whole ones come as integers."""
    words = text.split()
    if bad := next((word for word in words if not re.fullmatch(_NUMBER, word)), None):
        raise InputError(f"expected a number, but found {quoted(bad)}")
    return [int(value) if value.is_integer() else value for value in map(float, words)]


def _size(value: float) -> int:
    if not isinstance(value, int) or not 1 <= value <= MAX_STOPS:
        raise InputError(f"the size must be a whole number from 1 to {MAX_STOPS:,}, not {value}")
    return value
