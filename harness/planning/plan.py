"""From what the user asked for to a plan: instances, algorithms, runs and their budget."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from harness import machine
from harness.planning.algorithms import LKH_SETTINGS, Algorithm, installed_version, resolve
from harness.planning.external import external_solvers
from harness.planning.normaliser import SPEED_SOURCES
from harness.planning.reference_times import name_reference_times, read_reference_times
from harness.storage.records import MEASURED_REFERENCE, STOP_RULES, Budget
from harness.storage.store import DEFAULT_STORE
from instances import Entry, load_suite, suite_names
from instances.suites import picks
from memetsp import InputError


@dataclass(frozen=True)
class PlanSettings:
    """The options of a run of the harness, under the names that `harness.planning.options` gives them."""

    suites: Sequence[str] = ("soler",)
    instances: Sequence[str] | None = None
    sizes: Sequence[int] | None = None
    up_to: int | None = None
    data: Path | None = None
    algorithms: Sequence[str] = ("ma", "eax", "auto")
    solvers: Sequence[str] = ()
    programs: Sequence[str] = ()
    runs: int = 10
    seed: int = 0
    time_limit: float | None = None
    stop_at: str | None = None
    reference_times: Path | None = None
    speed_by: str | None = None
    reference_speed: float | None = None
    own_speed: float | None = None
    language_factor: float = 1.0
    time_multiple: float | None = None
    workers: int = 0  # every core
    scheduler: str | None = None
    store: Path = DEFAULT_STORE

    def with_external_solvers(self) -> "PlanSettings":
        """The settings where the user has chosen no algorithms: theirs run first, then the usual ones."""
        names = [text.partition("=")[0] for text in (*self.solvers, *self.programs)]
        return replace(self, algorithms=(*names, *self.algorithms))


@dataclass(frozen=True)
class Plan:
    """What to run, and where."""

    settings: PlanSettings
    entries: list[Entry]
    algorithms: list[Algorithm]
    budget: Budget
    reference_times: dict[str, float] | None = None
    notes: list[str] = field(default_factory=list)  # what the user should be told
    sources: dict[str, str] = field(default_factory=dict)  # the path of each suite that is the user's own


def make_plan(settings: PlanSettings, entries: Sequence[Entry] | None = None) -> Plan:
    """Checks the settings and finds their instances, which may mean a download. `entries` replaces suites."""
    _check_numbers(settings)
    external = external_solvers(settings.solvers, settings.programs)
    algorithms = resolve(settings.algorithms, external)
    if not algorithms:
        raise InputError("--algorithms names no algorithm")
    times = None
    if settings.reference_times and settings.time_limit is None:
        times = read_reference_times(Path(settings.reference_times))
    budget = replace(_budget(settings, algorithms, times), seed=settings.seed or None)
    plan = Plan(settings, list(entries or ()), algorithms, budget, times)
    plan.notes.extend(
        f"{s.name} is not run, since --algorithms does not name it." for s in external if s not in algorithms
    )
    if entries is None:
        _add_suites(plan)
    if not plan.entries:
        raise InputError(" ".join(["there is no instance to run.", *plan.notes]))
    if times and (absent := [entry.name for entry in plan.entries if entry.name.lower() not in times]):
        raise InputError(f"{settings.reference_times} has no time for {', '.join(absent)}")
    return plan


def _check_numbers(settings: PlanSettings) -> None:
    speeds = "reference_speed", "own_speed", "language_factor"
    for name in ("runs", "up_to", "time_limit", "time_multiple", *speeds):
        value = getattr(settings, name)
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"--{name.replace('_', '-')} must be a positive number, not {value}")
    if settings.workers < 0:
        raise InputError(f"--workers must be 0 (every core) or more, not {settings.workers}")


def _budget(settings: PlanSettings, algorithms: list[Algorithm], times: dict[str, float] | None) -> Budget:
    # LKH leaves no trace, so its time to a cost is known only if it stops there.
    has_lkh = any(algorithm.name in LKH_SETTINGS for algorithm in algorithms)
    is_race = has_lkh or settings.time_limit is not None
    stop_at = settings.stop_at or ("best-known" if is_race else "optimum")
    if stop_at not in STOP_RULES:
        raise InputError(f"--stop-at takes one of {', '.join(STOP_RULES)}")
    if settings.time_limit is not None and settings.time_multiple is not None:
        raise InputError("--time-multiple multiplies the time of eax, so it does not go with --time-limit")
    if settings.time_limit is not None:
        return Budget(stop_at, float(settings.time_limit))

    by, theirs, ours = settings.speed_by, settings.reference_speed, settings.own_speed
    if by not in SPEED_SOURCES and (by or theirs or ours):
        raise InputError(f"say what the speeds are with --speed-by {'|'.join(SPEED_SOURCES)}")
    if by and theirs is None and (times or by != "calibration"):
        raise InputError(f"--speed-by {by} needs --reference-speed, that of the reference times' machine")
    if ours is None and (by == "score" or (by == "clock" and machine.clock_ghz() is None)):
        raise InputError(f"--speed-by {by} needs --own-speed, that of this machine")
    reference = name_reference_times(times) if times else f"{MEASURED_REFERENCE} ({installed_version('eax')})"
    multiple = None if settings.time_multiple in (None, 1) else settings.time_multiple
    return Budget(stop_at, None, reference, by, theirs, ours, float(settings.language_factor), multiple)


def _add_suites(plan: Plan) -> None:
    settings = plan.settings
    names = list(dict.fromkeys(settings.suites))
    if settings.sizes and "synthetic" not in map(str.lower, names):
        raise InputError("--sizes goes with --suite synthetic")
    # A single suite is given the names, since it knows other spellings of them. Several suites are loaded
    # whole and filtered here, since each would refuse the names that belong to another.
    wanted = (settings.instances or ()) if len(names) > 1 else ()

    def is_wanted(suite: str, name: str) -> bool:
        return not wanted or any(picks(asked, suite, name) for asked in wanted)

    found = {}
    for name in names:
        suite = load_suite(
            name,
            settings.data,
            names=None if wanted else settings.instances,
            sizes=settings.sizes if name.lower() == "synthetic" else None,
        )
        plan.notes.extend(suite.notes)
        if missing := [absent for absent in suite.missing if is_wanted(suite.name, absent)]:
            plan.notes.append(f"Missing from {suite.name} ({len(missing)}): {', '.join(missing)}.")
        for entry in suite.entries:
            if is_wanted(entry.suite, entry.name):
                found[entry.suite, entry.name] = entry
                if entry.suite not in suite_names():
                    plan.sources[entry.suite] = str(Path(name).expanduser().resolve())
    if unknown := {asked for asked in wanted if not any(picks(asked, *key) for key in found)}:
        raise InputError(f"found no instance named {', '.join(sorted(unknown))} in {', '.join(names)}")
    most = settings.up_to
    plan.entries.extend(entry for entry in found.values() if not most or (entry.n or entry.load().n) <= most)
    if found and not plan.entries:
        plan.notes.append(f"Each has more than --up-to {most} stops.")
