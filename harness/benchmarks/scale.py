"""Large instances: the tour beside LKH's, how it improves with time, and the memory."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import product

import click

from harness.benchmarks.isolation import in_new_process, peak_bytes, resident_bytes, side_by_side
from harness.benchmarks.live_table import LiveTable, percent
from harness.benchmarks.options import COUNT, SECONDS, option, synthetic_options
from harness.benchmarks.solving import solve
from harness.evaluation import price
from harness.execution.job import Job
from harness.execution.worker import Worker
from harness.planning.algorithms import LKH_PLAIN_SETTINGS, algorithm_named
from harness.planning.options import CommaList
from harness.report import cells
from harness.storage.records import Run
from instances.synthetic import generate
from memetsp import InputError, Instance

_ALL_SETTINGS = ",".join(LKH_PLAIN_SETTINGS)
_SHORT_LIMIT, _LONG_LIMIT = 10.0, 60.0  # seconds
_SHORT_UP_TO = 2000  # stops


@dataclass(frozen=True)
class _Measurement:
    """One solve of ours."""

    cost: float
    gap: float
    seconds: float
    matrix_bytes: int
    extra_bytes: int | None


@click.command()
@synthetic_options(["streets", "near-symmetric"], "2000,5000,10000")
@click.option(
    "--time-limits",
    type=CommaList(SECONDS),
    help="One for each size or for all, or several for one size."
    f"  [default: {_SHORT_LIMIT:g} up to {_SHORT_UP_TO} stops, else {_LONG_LIMIT:g}]",
)
@option("--lkh-up-to", click.IntRange(min=0), 5000, "The largest size at which LKH runs. 0 leaves it out.")
@option(
    "--lkh-multiple", click.FloatRange(0, 1000, min_open=True), 1.0, "LKH gets so many times our time limit."
)
@option(
    "--lkh-settings",
    CommaList(click.Choice(list(LKH_PLAIN_SETTINGS))),
    _ALL_SETTINGS,
    "Of which the best counts.",
)
@option("--workers", COUNT, 1, "Instances at once, each on one core.")
def scale(
    kinds: Sequence[str],
    sizes: Sequence[int],
    time_limits: Sequence[float] | None,
    lkh_up_to: int,
    lkh_multiple: float,
    lkh_settings: Sequence[str],
    workers: int,
) -> None:
    """Large instances beside LKH, and peak memory."""
    cases = [(kind, n, limit) for n, limit in _with_limits(sizes, time_limits) for kind in kinds]
    if min(sizes) <= lkh_up_to and not find_spec("elkai"):
        raise InputError("LKH needs the `peers` extra: install it, or give --lkh-up-to 0")

    def measure(case: tuple[str, int, float]) -> tuple[_Measurement, Run | None]:
        kind, n, limit = case
        ours = in_new_process(_measure, kind, n, limit)
        return ours, _best_of_lkh(kind, n, lkh_multiple * limit, lkh_settings) if n <= lkh_up_to else None

    headings = (
        "kind",
        "n",
        "time",
        "cost",
        "gap",
        "LKH time",
        "LKH cost",
        "LKH above",
        "matrix MB",
        "extra MB",
    )
    table = LiveTable("Scale: one run on one thread.", *headings)
    sentences = [
        f"LKH: the best tour of {', '.join(lkh_settings)}, and the CPU time that it took.",
        f"Each setting gets {lkh_multiple:g} times our limit, after its preprocessing.",
        "Extra: the peak of resident memory beyond the caller's matrix.",
    ]
    costs: dict[str, dict[float, float]] = defaultdict(dict)
    for (kind, n, limit), (ours, lkh) in zip(cases, side_by_side(measure, cases, workers), strict=True):
        costs[f"{kind}-{n}"][limit] = ours.cost
        rival: list[object] = [None] * 3
        if lkh and lkh.cost is not None:
            rival = [
                cells.seconds(lkh.seconds),
                lkh.cost,
                percent((lkh.cost - ours.cost) / max(ours.cost, 1), 4),
            ]
        elif lkh:
            sentences.append(f"LKH gave no tour on {kind} at n = {n}: {lkh.error or 'it ran out of time'}.")
        memory = [
            None if size is None else round(size / 1e6) for size in (ours.matrix_bytes, ours.extra_bytes)
        ]
        table.add(kind, n, cells.seconds(ours.seconds), ours.cost, percent(ours.gap), *rival, *memory)
    table.conclude(*sentences, *(line for name, by_limit in costs.items() for line in _gains(name, by_limit)))


def _with_limits(sizes: Sequence[int], time_limits: Sequence[float] | None) -> list[tuple[int, float]]:
    if time_limits is None:
        return [(n, _SHORT_LIMIT if n <= _SHORT_UP_TO else _LONG_LIMIT) for n in sizes]
    if len(time_limits) == 1 or len(sizes) == 1:
        return list(product(sizes, time_limits))
    if len(time_limits) != len(sizes):
        raise InputError(f"--time-limits has {len(time_limits)} values for {len(sizes)} sizes")
    return list(zip(sizes, time_limits, strict=True))


def _gains(name: str, costs: dict[float, float]) -> list[str]:
    """How far the tour of each shorter time limit lies above that of the longest."""
    *shorter, (longest, best) = sorted(costs.items())
    return [
        f"{name} after {limit:g} s: {percent((cost - best) / max(best, 1))} above the tour of {longest:g} s."
        for limit, cost in shorter
    ]


def _measure(kind: str, n: int, time_limit: float) -> _Measurement:
    costs = generate(kind, n, 0)
    before, began = resident_bytes(), time.perf_counter()
    result = solve(costs, time_limit=time_limit)
    seconds, peak = time.perf_counter() - began, peak_bytes()
    extra = None if peak is None or before is None else peak - before
    return _Measurement(price(Instance(costs), result.tour), result.gap, seconds, costs.nbytes, extra)


def _best_of_lkh(kind: str, n: int, time_limit: float, settings: Sequence[str]) -> Run:
    instance = Instance(generate(kind, n, 0))
    with Worker() as worker:
        jobs = [Job(algorithm_named(name), seed=1, time_limit=time_limit) for name in settings]
        runs = [worker.run(job, instance) for job in jobs]
    return min(runs, key=lambda run: (run.cost is None, run.cost or 0))
