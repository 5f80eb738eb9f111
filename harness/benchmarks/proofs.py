"""How soon optima are proved, beside CP-SAT."""

import math
import time
from importlib import import_module
from importlib.util import find_spec
from statistics import geometric_mean
from typing import Any

import click

from harness.analysis.statistics import SHORTEST_SECONDS
from harness.benchmarks.cp_sat import Attempt, fits_cp_sat, prove_with_cp_sat
from harness.benchmarks.isolation import in_new_process, side_by_side
from harness.benchmarks.live_table import LiveTable, cost_text, percent, yes_or_no
from harness.benchmarks.options import COUNT, SECONDS, chosen_entries, option, suite_options
from harness.benchmarks.solving import solve, warm_up
from harness.errors import HarnessError
from harness.evaluation import price
from harness.report import cells
from instances import Entry, is_settled_by_assignment
from instances.catalogue import DECIMAL_PLACES
from memetsp import InputError, Instance, NoTourError
from memetsp.result import relative_gap


@click.command()
@suite_options
@option("--time-limit", SECONDS, 60.0, "For each solver on each instance.")
@click.option("--cp-sat/--no-cp-sat", default=True, help="Whether to run CP-SAT's circuit model too.")
@option("--workers", COUNT, 1, "Instances at once, each on one core.")
def proofs(time_limit: float, cp_sat: bool, workers: int, **suite: Any) -> None:
    """Time to a proof of optimality, beside CP-SAT."""
    if cp_sat and not find_spec("ortools"):
        raise InputError("CP-SAT needs the `peers` extra: install it, or give --no-cp-sat")
    entries = chosen_entries(**suite)

    def measure(entry: Entry) -> tuple[int, Attempt, Attempt | None]:
        instance = entry.load()
        ours = in_new_process(_prove, instance, entry.minimize, time_limit)
        has_rival = cp_sat and fits_cp_sat(instance)
        theirs = in_new_process(prove_with_cp_sat, instance, time_limit) if has_rival else None
        check_agreement(entry, [ours, theirs] if theirs else [ours])
        return instance.n, ours, theirs

    title = f"Proofs: CPU time of one run on one core, at most {time_limit:g} s."
    headings = ["instance", "n", "cost", "gap", "proved", "time"]
    table = LiveTable(title, *headings, *(["CP-SAT proved", "CP-SAT time", "ratio"] if cp_sat else []))
    proved, rival_proved, ratios, ratios_without_rbg = 0, 0, [], []
    for entry, (n, ours, theirs) in zip(entries, side_by_side(measure, entries, workers), strict=True):
        gap = None if ours.cost is None else percent(relative_gap(ours.cost, ours.bound))
        figures = [n, cost_text(ours.cost), gap, yes_or_no(ours.proved), cells.seconds(ours.seconds)]
        proved += ours.proved
        if theirs:
            rival_proved += theirs.proved
            ratios.append(max(theirs.seconds, SHORTEST_SECONDS) / max(ours.seconds, SHORTEST_SECONDS))
            if not is_settled_by_assignment(entry.suite, entry.name):
                ratios_without_rbg.append(ratios[-1])
            figures += [
                yes_or_no(theirs.proved),
                cells.seconds(theirs.seconds),
                cells.significant(ratios[-1]),
            ]
        elif cp_sat:
            figures += [None] * 3
        table.add(entry.name, *figures)
    sentences = [f"Proved: {proved} of {len(entries)}."]
    if ratios:
        leaves_out_rbg = 0 < len(ratios_without_rbg) < len(ratios)
        scope = " without rbg, which the assignment bound settles" if leaves_out_rbg else ""
        mean = cells.significant(geometric_mean(ratios_without_rbg or ratios))
        sentences += [
            f"CP-SAT proved {rival_proved} of the {len(ratios)} that its circuit model can pose.",
            f"Its time over ours, as a geometric mean{scope}: {mean}.",
            "A run without a proof counts with the time that it used.",
        ]
    table.conclude(*sentences)


def check_agreement(entry: Entry, attempts: list[Attempt]) -> None:
    """No bound may exceed a tour's cost, whether it comes from a solver or from the catalogue."""
    costs = [cost for cost in (entry.best_known, *(a.cost for a in attempts)) if cost is not None]
    bounds = [a.cost if a.proved and a.cost is not None else a.bound for a in attempts]
    if entry.proved and entry.best_known is not None:
        bounds.append(entry.best_known)
    bound, cost = max(bounds), min(costs, default=math.inf)
    if isinstance(entry.best_known, float):  # the catalogue has it rounded
        bound, cost = round(bound, DECIMAL_PLACES), round(cost, DECIMAL_PLACES)
    if bound > cost:
        raise HarnessError(f"{entry.name}: the bound {bound} contradicts a tour of cost {cost}")


def _prove(instance: Instance, minimize: str, time_limit: float) -> Attempt:
    import_module("memetsp.exact")  # neither side's time includes its imports
    warm_up()
    began = time.process_time()
    try:
        result = solve(instance, prove=True, time_limit=time_limit, minimize=minimize)
    except NoTourError:
        return Attempt(None, -math.inf, False, time.process_time() - began)
    seconds = time.process_time() - began
    return Attempt(
        price(instance, result.tour, minimize), result.lower_bound, result.status == "optimal", seconds
    )
