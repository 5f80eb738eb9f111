"""What more threads gain on the same work."""

import time
from collections.abc import Sequence
from statistics import geometric_mean

import click

from harness.benchmarks.live_table import LiveTable, yes_or_no
from harness.benchmarks.options import COUNT, SECONDS, option, synthetic_options
from harness.benchmarks.solving import solve, warm_up
from harness.report import cells
from instances.synthetic import generate


@click.command()
@synthetic_options(["near-symmetric", "clustered", "streets"], "500,1000")
@option("--threads", click.IntRange(min=2), 2, "To set against one.")
@option("--seconds", SECONDS, 3.0, "The work is the iterations that one thread makes in this time.")
@option("--runs", COUNT, 1, "Timings of each solve, of which the shortest counts.")
def threads(kinds: Sequence[str], sizes: Sequence[int], threads: int, seconds: float, runs: int) -> None:
    """One thread against several, at a fixed number of iterations."""
    headings = "kind", "n", "iterations", "1 thread", f"{threads} threads", "speed-up", "same tour"
    table = LiveTable("Threads: wall time for the same seed and iterations.", *headings)
    warm_up()
    gains, same = [], []
    for n in sizes:
        for kind in kinds:
            costs = generate(kind, n, 0)
            work = max(solve(costs, time_limit=seconds).iterations, 1)
            times: dict[int, list[float]] = {1: [], threads: []}
            tours = set()
            for count in [1, threads] * runs:
                began = time.perf_counter()
                tours.add(tuple(solve(costs, max_iterations=work, threads=count).tour))
                times[count].append(time.perf_counter() - began)
            alone, together = min(times[1]), min(times[threads])
            gains.append(alone / together)
            same.append(len(tours) == 1)
            figures = cells.seconds(alone), cells.seconds(together), f"{gains[-1]:.2f}", yes_or_no(same[-1])
            table.add(kind, n, work, *figures)
    table.conclude(
        f"Speed-up: {geometric_mean(gains):.2f} as a geometric mean, {min(gains):.2f} at least.",
        f"Same tour: {sum(same)} of {len(same)}.",
    )
