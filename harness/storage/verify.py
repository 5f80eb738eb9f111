"""Checks a store's tours against the instances, with tsplib95 as a second reader of TSPLIB files."""

import gzip
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from harness.evaluation import digest_of, price, same_cost
from harness.storage.records import Case, Run, Series
from harness.storage.store import Store
from instances import Entry, has_rules, load_suite
from memetsp import InputError, Instance

Pricer = Callable[[list[int]], float]


@dataclass
class Verification:
    """What `verify` found."""

    checked: int = 0
    by_tsplib95: int = 0
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def verify(store: Store, data: Path | None) -> Verification:
    """Prices every stored tour again. An instance that cannot be had is a fault, not a pass."""
    verification = Verification()
    if not find_spec("tsplib95"):
        verification.notes.append(
            "tsplib95 is not installed, so only our own reader was used: pip install tsplib95"
        )
    by_case: dict[Case, list[Series]] = defaultdict(list)
    for series in store.series():
        by_case[series.case].append(series)
    for case, members in by_case.items():
        runs = [(series, run) for series in members for run in store.runs(series.id) if run.cost is not None]
        if not runs:
            continue
        try:
            entry, instance = _find(case, data)
        except InputError as error:
            verification.faults.append(f"{case.name}: {len(runs)} tours were not checked: {error}")
            continue
        path = None if has_rules(instance) else entry.path
        second = _tsplib95_pricer(path, verification.notes) if path else None
        for series, run in runs:
            verification.checked += 1
            verification.by_tsplib95 += second is not None
            if fault := _fault(run, instance, entry.minimize, second):
                verification.faults.append(f"{case.name}, {series.algorithm}, run {run.number}: {fault}")
    return verification


def _find(case: Case, data: Path | None) -> tuple[Entry, Instance]:
    moved = data and Path(case.source).is_absolute() and not Path(case.source).exists()
    (entry,) = load_suite(data if data and moved else case.source, data, names=[case.name]).entries
    instance = entry.load()
    if digest_of(instance, entry.minimize) != case.digest:
        raise InputError("its matrix or its rules are no longer those that were run")
    return entry, instance


def _fault(run: Run, instance: Instance, minimize: str, second: Pricer | None) -> str | None:
    assert run.cost is not None
    try:
        costs = {"the tour costs": price(instance, run.tour, minimize)}
    except (ValueError, TypeError, IndexError) as error:
        return str(error)
    if second and instance.n > 1:
        costs["tsplib95 prices the tour at"] = second(run.tour)
    wrong = (f"{who} {cost}, not {run.cost}" for who, cost in costs.items() if not same_cost(cost, run.cost))
    return next(wrong, None)


def _tsplib95_pricer(path: Path, notes: list[str]) -> Pricer | None:
    content = path.read_bytes()
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    # tsplib95 takes a file with lower-case keys for a matrix of ones, and has another pi for GEO.
    if not find_spec("tsplib95") or not re.search(
        rb"^\s*EDGE_WEIGHT_TYPE\s*:(?!\s*GEO)", content, re.MULTILINE
    ):
        return None
    import tsplib95

    try:
        problem = tsplib95.parse(content.decode("utf-8-sig", errors="replace"))
        nodes = list(problem.get_nodes())  # from 0 or from 1, depending on the file
        problem.trace_tours([nodes])
    except Exception as error:  # it raises many kinds
        notes.append(f"tsplib95 cannot read {path} ({error}), so only our own reader was used.")
        return None
    return lambda tour: problem.trace_tours([[nodes[stop] for stop in tour]])[0]
