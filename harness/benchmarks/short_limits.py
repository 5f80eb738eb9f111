"""Thousands of stops under a short time limit: the tour, the overshoot and the memory."""

import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import click
import numpy as np
from numpy.typing import NDArray

import memetsp
from harness.benchmarks.isolation import forget_peak, in_new_process, peak_bytes, resident_bytes
from harness.benchmarks.live_table import LiveTable, percent
from harness.benchmarks.options import SECONDS, option
from harness.benchmarks.solving import solve, warm_up
from harness.planning.options import CommaList
from harness.report import cells
from instances.synthetic import KINDS, generate
from memetsp.instance import MAX_STOPS

# Each form of the matrix, with its unit in those of the generated one.
_FORMS: dict[str, tuple[Callable[[NDArray[Any]], NDArray[Any]], int]] = {
    "int32": (np.asarray, 1),
    "int64": (lambda costs: costs.astype(np.int64), 1),
    "decimals": (lambda costs: costs / 100, 100),
}
_WITHOUT_RULES = [("int32", "round trip"), ("int64", "path"), ("decimals", "round trip")]
_WITH_RULES = [("int32", "precedences"), ("int64", "pairs, path"), ("decimals", "deadlines")]
_SIZE = click.IntRange(20, MAX_STOPS)
_Row = tuple[str, float, float, float, float | None]  # the case, its limit, excess, overshoot and memory


@click.command("short-limits")
@option(
    "--kinds", CommaList(click.Choice(list(KINDS))), "near-symmetric,streets,clustered,uniform", "Of cost."
)
@option("--size", _SIZE, 6000, "The number of stops.")
@option("--seed", click.IntRange(min=0), 7, "Of the costs and the rules. The solver was tuned on 1.")
@option("--short", SECONDS, 0.3, "The time limit without rules.")
@option("--long", SECONDS, 2.0, "The time limit with a few rules.")
@option("--reference", SECONDS, 8.0, "The time for the tour without rules that the others are held against.")
@option("--places", _SIZE, 7000, "The number of places between which straight lines are timed.")
def short_limits(kinds: Sequence[str], size: int, seed: int, places: int, **limits: float) -> None:
    """A fair tour of thousands of stops under a short limit."""
    title = f"Short limits: {size} stops on one thread, wall time."
    table = LiveTable(title, "kind", "limit", "above", "overshoot", "memory", "case")
    rows: list[_Row] = []
    for kind in kinds:
        for case, limit, excess, overshoot, memory in in_new_process(_measure, kind, size, seed, limits):
            rows.append((case, limit, excess, overshoot, memory))
            times = None if memory is None else f"{memory:.2f}"
            table.add(kind, cells.seconds(limit), percent(excess, 1), cells.seconds(overshoot), times, case)
    worst = {limit: max(row[2] for row in rows if row[1] == limit) for limit in sorted({r[1] for r in rows})}
    table.conclude(
        f"Above: the round trip without rules of {limits['reference']:g} s. Memory: the peak, in matrices.",
        *(f"Most above at {limit:g} s: {percent(excess, 1)}." for limit, excess in worst.items()),
        f"Longest overshoot: {cells.seconds(max(row[3] for row in rows))}.",
        f"Straight lines between {places} places: {cells.seconds(in_new_process(_time_lines, places))}.",
    )


def _measure(kind: str, n: int, seed: int, limits: dict[str, float]) -> list[_Row]:
    generated = generate(kind, n, seed)
    warm_up()
    best, rows = solve(generated, time_limit=limits["reference"]).cost, []
    cases = [(limits["short"], *case) for case in _WITHOUT_RULES]
    cases += [(limits["long"], *case) for case in _WITH_RULES]
    for limit, form, name in [*cases, (0.0, "decimals", "deadlines")]:
        convert, unit = _FORMS[form]
        costs, rules = convert(generated), _rules(name, n, round(best / unit), seed)
        forget_peak()
        before, began = resident_bytes(), time.perf_counter()
        result = solve(costs, time_limit=limit, **rules)
        overshoot, peak = max(time.perf_counter() - began - limit, 0), peak_bytes()
        memory = None if peak is None or before is None else 1 + (peak - before) / costs.nbytes
        rows.append((f"{form}, {name}", limit, result.cost * unit / best - 1, overshoot, memory))
    return rows


def _rules(name: str, n: int, day: int, seed: int) -> dict[str, Any]:
    stops = (1 + np.random.default_rng(seed).permutation(n - 1)[:12]).tolist()
    pairs = list(zip(stops[:5], stops[5:10], strict=True))
    path = {"closed": False, "start": stops[10], "end": stops[11]}
    windows = {stops[0]: (0, day // 2), stops[1]: (0, day // 2), stops[2]: (day // 2, 2 * day)}
    rules: dict[str, dict[str, Any]] = {
        "round trip": {},
        "path": path,
        "precedences": {"precedences": pairs},
        "pairs, path": {"pairs": pairs, **path},
        "deadlines": {"windows": windows},
    }
    return rules[name]


def _time_lines(n: int) -> float:
    points = np.random.default_rng(0).uniform((60, 24), (60.4, 25), (n, 2))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", memetsp.InputWarning)
        memetsp.from_places(points[:3])
        began = time.perf_counter()
        memetsp.from_places(points)
    return time.perf_counter() - began
