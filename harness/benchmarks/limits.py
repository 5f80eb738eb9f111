"""How closely a solve obeys its time limit and Ctrl-C."""

import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import click

import memetsp
from harness.benchmarks.isolation import in_new_process
from harness.benchmarks.live_table import LiveTable
from harness.benchmarks.options import SECONDS, option, synthetic_options
from harness.benchmarks.solving import solve, warm_up
from harness.evaluation import price
from harness.planning.options import CommaList
from harness.report import cells
from instances.generated import synthetic_instance
from instances.rules import RULES

_ALLOWED_SHARE, _ALLOWED_SECONDS = 0.05, 0.05  # of overshoot: a share of the limit, and a time on top
_ALLOWED = f"{100 * _ALLOWED_SHARE:g} % + {1000 * _ALLOWED_SECONDS:g} ms"
_IGNORED_SECONDS = 10  # after which a solve that ignores Ctrl-C ends all the same


@click.command()
@synthetic_options(["near-symmetric"], "300,1000,3000,10000")
@option("--time-limits", CommaList(SECONDS), "0.01,0.1,1,3", "Also the moments of Ctrl-C.")
@option("--algorithm", click.Choice(["auto", "ma", "eax"]), "auto", "The algorithm to stop.")
@click.option("--prove", is_flag=True, help="Solve with prove=True.")
@option("--rules-up-to", click.IntRange(min=0), 1000, "The largest size at which auto also gets rules.")
def limits(
    kinds: Sequence[str], sizes: Sequence[int], time_limits: Sequence[float], rules_up_to: int, **options: Any
) -> None:
    """Overshoot of the time limit, and the delay after Ctrl-C."""
    title = f"Limits: {options['algorithm']}{' with a proof' if options['prove'] else ''}, wall time."
    table = LiveTable(title, "kind", "n", "limit", "overshoot", _ALLOWED, "Ctrl-C delay")
    kept, delays = [], []
    for n in sizes:
        rules = [None, *(RULES if n <= rules_up_to and options["algorithm"] == "auto" else ())]
        for kind, rule in product(kinds, rules):
            for limit, overshoot, delay in in_new_process(_measure, kind, n, rule, time_limits, options):
                allowed = _ALLOWED_SHARE * limit + _ALLOWED_SECONDS
                kept.append(overshoot <= allowed)
                if delay is not None:
                    delays.append(delay)
                figures = limit, max(overshoot, 0), allowed, delay
                texts = [None if value is None else cells.seconds(value) for value in figures]
                table.add(f"{kind}, {rule}" if rule else kind, n, *texts)
    table.conclude(
        f"Within {_ALLOWED}: {sum(kept)} of {len(kept)}.",
        f"Longest delay after Ctrl-C: {cells.seconds(max(delays)) if delays else 'none measured'}.",
        "A dash: the solve had ended before Ctrl-C.",
    )


def _measure(
    kind: str, n: int, rule: str | None, time_limits: Sequence[float], options: dict[str, Any]
) -> list[tuple[float, float, float | None]]:
    """For each limit: the limit, its overshoot, and the delay after a Ctrl-C at that moment."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    instance = synthetic_instance(kind, n, 0, rule)
    warm_up()
    rows = []
    for limit in time_limits:
        began, tour = time.perf_counter(), None
        with suppress(memetsp.NoTourError):  # under rules, the limit may come before the first tour
            tour = solve(instance, time_limit=limit, **options).tour
        overshoot = time.perf_counter() - began - limit
        if tour is not None:
            price(instance, tour)  # refuses anything but a feasible tour
        rows.append((limit, overshoot, _interrupt_delay(instance, limit, options)))
    return rows


def _interrupt_delay(instance: memetsp.Instance, moment: float, options: dict[str, Any]) -> float | None:
    """From the planned moment, so that the timer's wait for the GIL counts against the solver."""
    timer = threading.Timer(moment, signal.raise_signal, [signal.SIGINT])
    began = time.perf_counter()
    try:
        timer.start()
        with suppress(memetsp.NoTourError):
            memetsp.solve(instance, time_limit=moment + _IGNORED_SECONDS, **options)
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:  # it came before the search began, or after it ended
        pass
    delay = time.perf_counter() - began - moment
    return delay if delay >= 0 else None
