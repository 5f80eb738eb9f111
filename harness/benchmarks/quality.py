"""What a solve returns with few arguments or none."""

import time
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import click

from harness.benchmarks.live_table import LiveTable, cost_text, percent
from harness.benchmarks.options import (
    COUNT,
    SECONDS,
    chosen_entries,
    option,
    suite_options,
    synthetic_options,
)
from harness.benchmarks.solving import solve, warm_up
from harness.evaluation import price, reaches
from harness.report import cells
from instances.catalogue import DECIMAL_PLACES
from instances.synthetic import KINDS, generate
from memetsp import Result

_OPTIMAL, _MISSED, _UNDECIDED = "Optimal", "Missed", "Neither beaten nor proved"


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
        result = solve(entry.load(), time_limit=time_limit, minimize=entry.minimize)
        found.append((result.gap, entry.name))
        figures = entry.best_known, cost_text(result.cost), cost_text(result.lower_bound), percent(result.gap)
        table.add(entry.name, len(result.tour), *figures)
    largest, name = max(found)
    table.conclude(
        f"Largest gap: {percent(largest)}, on {name}. Mean: {percent(fmean(g for g, _ in found))}."
    )


@click.command()
@suite_options
@option("--runs", COUNT, 10, "Seeds for each instance.")
def defaults(runs: int, **suite: Any) -> None:
    """Time, hits and excess over the best known cost of a solve with no arguments but a seed."""
    entries = chosen_entries(**suite)
    title = f"Default solves: {runs} seeds, wall time. Excess: of the mean cost over the best known."
    table = LiveTable(title, "instance", "n", "best known", "worst", "hits", "excess", "mean time")
    warm_up()
    all_hits, excesses, times = 0, [], []
    for entry in entries:
        instance, best = entry.load(), entry.best_known
        solves = [_timed(instance, seed=seed, minimize=entry.minimize) for seed in range(runs)]
        costs = [price(instance, result.tour, entry.minimize) for result, _ in solves]
        times.append((fmean(seconds for _, seconds in solves), entry.name))
        quality: list[str | None] = [None, None]
        if best is not None:
            compared = [round(cost, DECIMAL_PLACES) for cost in costs]  # as the catalogues have them
            hits = sum(reaches(cost, best) for cost in compared)
            all_hits += hits
            excesses.append((fmean(compared) - best) / (abs(best) or 1))
            quality = [f"{hits}/{runs}", percent(excesses[-1], 3)]
        table.add(entry.name, instance.n, best, cost_text(max(costs)), *quality, cells.seconds(times[-1][0]))
    (longest, name), mean_time = max(times), fmean(seconds for seconds, _ in times)
    sentences = [f"Mean time: {cells.seconds(mean_time)}. Longest mean: {cells.seconds(longest)}, on {name}."]
    if excesses:
        total = runs * len(excesses)
        hit_rate = f"Hits: {all_hits} of {total} ({cells.share(all_hits / total)})."
        sentences.insert(0, f"{hit_rate} Mean excess: {percent(fmean(excesses), 3)}.")
    table.conclude(*sentences)


@click.command()
@synthetic_options(list(KINDS), "10,30")
@option("--runs", COUNT, 50, "Instances of each kind and size.")
@option("--proof-time", SECONDS, 10.0, "The most for proving one optimum.")
def small(kinds: Sequence[str], sizes: Sequence[int], runs: int, proof_time: float) -> None:
    """Time and optimality of default solves on small problems."""
    title = f"Small problems: default solves of {runs} instances a row, wall time, checked by a proof."
    table = LiveTable(title, "kind", "n", "optimal", "mean time", "longest")
    warm_up()
    sentences = []
    names: dict[str, list[str]] = {_OPTIMAL: [], _MISSED: [], _UNDECIDED: []}
    for n in sizes:
        means = []
        for kind in kinds:
            times, verdicts = [], []
            for seed in range(runs):
                costs = generate(kind, n, seed)
                result, seconds = _timed(costs)
                times.append(seconds)
                verdicts.append(_verdict(costs, result, proof_time))
                names[verdicts[-1]].append(f"{kind}-{n}-s{seed}")
            means.append(fmean(times))
            optimal = f"{verdicts.count(_OPTIMAL)}/{runs}"
            table.add(kind, n, optimal, cells.seconds(means[-1]), cells.seconds(max(times)))
        sentences.append(f"n = {n}: {cells.seconds(fmean(means))} on average.")
    sentences.append(f"Optimal: {len(names.pop(_OPTIMAL))} of {runs * len(kinds) * len(sizes)}.")
    table.conclude(*sentences, *(f"{verdict}: {', '.join(some)}." for verdict, some in names.items() if some))


def _verdict(costs: Any, result: Result, proof_time: float) -> str:
    """Checks a tour by a proof from another seed, unless its own solve has proved it."""
    proof = result
    if result.status != "optimal":
        proof = solve(costs, prove=True, seed=1, time_limit=proof_time)
    if proof.cost < result.cost:
        return _MISSED
    return _OPTIMAL if proof.lower_bound >= result.cost else _UNDECIDED


def _timed(costs: Any, **options: Any) -> tuple[Result, float]:
    began = time.perf_counter()
    result = solve(costs, **options)
    return result, time.perf_counter() - began
