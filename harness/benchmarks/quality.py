"""What a solve returns with few arguments or none."""

import time
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import click

from harness.benchmarks.choices import (
    COUNT,
    SECONDS,
    chosen_entries,
    option,
    suite_options,
    synthetic_options,
)
from harness.benchmarks.isolation import solve, warm_up
from harness.benchmarks.table import LiveTable, percent
from harness.matrices import price, reaches
from harness.report import cells
from instances.synthetic import KINDS, generate
from memetsp import InputError, Result


@click.command()
@suite_options
@option("--time-limit", SECONDS, 2.0, "For each instance.")
def gaps(time_limit: float, **suite: Any) -> None:
    """The gap that a solve reports without a proof."""
    entries = chosen_entries(**suite)
    title = f"Reported gaps with a time limit of {time_limit:g} s and no proof."
    table = LiveTable(title, "instance", "n", "best known", "cost", "bound", "gap")
    warm_up()
    found = []
    for entry in entries:
        result = solve(entry.load(), time_limit=time_limit)
        found.append((result.gap, entry.name))
        figures = entry.best_known, result.cost, result.lower_bound, percent(result.gap)
        table.add(entry.name, len(result.tour), *figures)
    largest, name = max(found)
    table.conclude(
        f"Largest gap: {percent(largest)}, on {name}. Mean: {percent(fmean(g for g, _ in found))}."
    )


@click.command()
@suite_options
@option("--runs", COUNT, 10, "Seeds for each instance.")
def defaults(runs: int, **suite: Any) -> None:
    """Hit rate and time of a solve with no arguments but a seed."""
    entries = chosen_entries(**suite)
    goals = [(entry, entry.best_known) for entry in entries if entry.best_known is not None]
    if not goals:
        raise InputError("no best cost is known for these instances, so there is nothing to hit")
    title = f"Default solves: {runs} seeds, wall time."
    table = LiveTable(title, "instance", "n", "best known", "worst", "hits", "mean time")
    warm_up()
    all_hits, means = 0, []
    for entry, goal in goals:
        instance = entry.load()
        solves = [_timed(instance, seed) for seed in range(runs)]
        costs = [price(instance, result.tour) for result, _ in solves]
        hits = sum(reaches(cost, goal) for cost in costs)
        all_hits += hits
        means.append(fmean(seconds for _, seconds in solves))
        table.add(entry.name, instance.n, goal, max(costs), f"{hits}/{runs}", cells.seconds(means[-1]))
    total = runs * len(goals)
    table.conclude(
        f"Hits: {all_hits} of {total} ({cells.share(all_hits / total)}).",
        f"Mean time: {cells.seconds(fmean(means))}.",
    )


@click.command()
@synthetic_options(list(KINDS), "10,30")
@option("--runs", COUNT, 50, "Instances of each kind and size.")
def small(kinds: Sequence[str], sizes: Sequence[int], runs: int) -> None:
    """Time and optimality of default solves on small problems."""
    title = f"Small problems: default solves of {runs} instances a row, wall time, checked by a proof."
    table = LiveTable(title, "kind", "n", "optimal", "mean time", "longest")
    warm_up()
    sentences = []
    for n in sizes:
        all_hits, means = 0, []
        for kind in kinds:
            matrices = [generate(kind, n, seed) for seed in range(runs)]
            results, times = zip(*(_timed(costs) for costs in matrices), strict=True)
            optima = [solve(costs, prove=True).cost for costs in matrices]
            hits = sum(result.cost == optimum for result, optimum in zip(results, optima, strict=True))
            all_hits += hits
            means.append(fmean(times))
            table.add(kind, n, f"{hits}/{runs}", cells.seconds(means[-1]), cells.seconds(max(times)))
        optimal = f"{all_hits} of {runs * len(kinds)} optimal"
        sentences.append(f"n = {n}: {optimal}, in {cells.seconds(fmean(means))} on average.")
    table.conclude(*sentences)


def _timed(costs: Any, seed: int = 0) -> tuple[Result, float]:
    began = time.perf_counter()
    result = solve(costs, seed=seed)
    return result, time.perf_counter() - began
