"""Small problems with time windows: what a solve without a limit takes, and whether it finds the optimum."""

import time
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import click
import numpy as np

from harness.benchmarks.isolation import in_new_process, peak_bytes, resident_bytes
from harness.benchmarks.live_table import LiveTable
from harness.benchmarks.options import COUNT, SECONDS, option
from harness.benchmarks.solving import solve
from harness.planning.options import CommaList
from harness.report import cells
from instances.synthetic import generate

# The share of the stops that have a window, and the widths that are drawn, as shares of the day.
_WINDOWS = {
    "narrow": (1, [0.1]),
    "medium": (1, [0.4]),
    "wide": (1, [0.9]),
    "mixed": (1, [0.1, 0.4, 2]),
    "few": (0.15, [0.2]),
}
_KINDS = "near-symmetric", "symmetric", "uniform", "streets"
_PRICES = "none", "skip", "late", "both"


class _Outcome(NamedTuple):
    seconds: float
    case: str
    is_proved: bool
    is_optimal: bool | None  # None where no proof ended


@click.command()
@option("--sizes", CommaList(click.IntRange(5, 100)), ",".join(map(str, range(10, 31))), "Numbers of stops.")
@option("--seeds", COUNT, 1, "Problems of each size, width of windows, type of number and objective.")
@option("--first-seed", click.IntRange(min=0), 100, "The solver was tuned on those below 100.")
@option("--proof-limit", SECONDS, 0.3, "For the proof that an unproved tour is held against.")
@option("--prices", CommaList(click.Choice(_PRICES)), "none", "For leaving a stop out, or for being late.")
def windows(
    sizes: Sequence[int], seeds: int, first_seed: int, proof_limit: float, prices: Sequence[str]
) -> None:
    """Time and memory of default solves of 10 to 30 stops with windows."""
    headings = (
        "size",
        "median",
        "slowest",
        "which is",
        "extra MB",
        "proved",
        "optimal",
        "not optimal",
        "unknown",
    )
    table = LiveTable("Windows: default solves on one thread, CPU time.", *headings)
    slowest = most = 0.0
    for n in sizes:
        outcomes, peak = in_new_process(
            _measure, n, range(first_seed, first_seed + seeds), prices, proof_limit
        )
        worst, verdicts = max(outcomes), [outcome.is_optimal for outcome in outcomes]
        slowest, most = max(slowest, worst.seconds), max(most, peak or 0)
        table.add(
            f"{n} stops",
            cells.seconds(float(np.median([outcome.seconds for outcome in outcomes]))),
            cells.seconds(worst.seconds),
            worst.case,
            None if peak is None else round(peak / 1e6),
            sum(outcome.is_proved for outcome in outcomes),
            *map(verdicts.count, (True, False, None)),
        )
    table.conclude(
        f"Slowest: {cells.seconds(slowest)}. Most memory that solves added: {most / 1e6:.0f} MB.",
        f"Optimal: as cheap as the tour of prove=True. Unknown: that proved nothing in {proof_limit:g} s.",
    )


def _measure(
    n: int, seeds: range, prices: Sequence[str], proof_limit: float
) -> tuple[list[_Outcome], int | None]:
    solve(**_day(10, "mixed", True, "cost", 0))  # keeps imports out of the first measurement
    before = resident_bytes()
    cases = list(product(_WINDOWS, (False, True), ("cost", "finish"), seeds, prices))
    runs = []
    for case in cases:
        problem, began = _day(n, *case), time.thread_time()
        runs.append((problem, solve(**problem), time.thread_time() - began))
    peak, outcomes = peak_bytes(), []
    for (width, has_decimals, minimize, *_), (problem, result, seconds) in zip(cases, runs, strict=True):
        is_proved = result.status == "optimal"
        best = result if is_proved else solve(**problem, prove=True, time_limit=proof_limit)
        is_optimal = False if best.cost < result.cost - 1e-9 else True if best.status == "optimal" else None
        name = f"{width}, {'decimals' if has_decimals else 'integers'}, {minimize}"
        outcomes.append(_Outcome(seconds, name, is_proved, is_optimal))
    return outcomes, None if peak is None or before is None else peak - before


def _day(
    n: int, width: str, has_decimals: bool, minimize: str, seed: int, prices: str = "none"
) -> dict[str, Any]:
    """The arguments of `solve`. The windows lie around one fair order, so a tour exists."""
    share, widths = _WINDOWS[width]
    random = np.random.default_rng([n, list(_WINDOWS).index(width), has_decimals, minimize == "cost", seed])
    costs = generate(random.choice(_KINDS), n, int(random.integers(2**31))) // 10
    order, left = [0], list(range(1, n))
    while left:
        order.append(left.pop(int(np.argmin(costs[order[-1], left] * random.uniform(1, 3, len(left))))))
    legs = costs[order[:-1], order[1:]]
    service = int(legs.mean() / 2)
    starts = np.cumsum(legs + service)
    lengths = starts[-1] * random.choice(widths, n - 1)
    before = lengths * random.random(n - 1)
    sides = np.column_stack([np.maximum(starts - before, 0), starts - before + lengths + 1]).astype(int)
    chosen = random.permutation(n - 1)[: max(round(share * (n - 1)), 1)]
    unit = np.divide if has_decimals else lambda times, _: np.asarray(times)
    return {
        "costs": unit(costs, 100),
        "windows": {order[place + 1]: tuple(unit(sides[place], 100).tolist()) for place in chosen},
        "service": unit(service, 100).item(),
        "minimize": minimize,
        "skip_cost": unit(3 * int(legs.mean()), 100).item() if prices in ("skip", "both") else None,
        "late_cost": 1 if prices in ("late", "both") else None,
    }
