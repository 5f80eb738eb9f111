"""`python -m tui.measure`: the dashboard's cost to the solvers, its memory, and its key delay.

The real command runs in a pseudo-terminal, with more rows than the paper has instances.
"""

import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

import click

from harness.storage.records import Run
from harness.storage.store import Store
from instances import load_suite
from instances.synthetic import KINDS
from memetsp.settings import core_count
from tui.pseudo_terminal import PseudoTerminal
from tui.widgets.table import CURSOR

if TYPE_CHECKING:
    import psutil

_KINDS = sorted(KINDS)  # which begins with a kind whose runs last their whole time
_SIZES = range(100, 280, 10)  # of each kind
_RUN_SECONDS = 0.1
_PAPER_RUNS = 100
_PLAN = [
    "--suite=synthetic",
    f"--sizes={','.join(map(str, _SIZES))}",
    f"--instances={','.join(_KINDS)}",
    "--algorithms=ma,eax",
    "--stop-at=never",
    f"--time-limit={_RUN_SECONDS}",
]
_FIRST_DRAWN = {"harness": "left", "tui": "signed-rank"}  # a text that each command shows once it is up
_START_SECONDS = 60  # the longest wait for that text
_WARM_UP_SECONDS = 5  # after it, for the workers to start
_MEMORY_INTERVALS = 6
_HOME, _DOWN = "\x1b[H", "\x1b[B"
_KEY_PRESSES = 80
_KEY_GAPS = (0.03, 0.1, 0.2, 0.5)  # seconds; after 0.2 a key meets the drawing of the last plots
_KEY_TIMEOUT_SECONDS = 5


@dataclass(frozen=True)
class _Workload:
    """The plan, on a store that already holds one run of each series so that every row has figures."""

    folder: Path
    workers: int
    seconds: float  # for which it must keep the workers busy

    def store(self, name: str) -> Path:
        return self.folder / f"{name}.sqlite"

    def fill(self) -> None:
        command = [sys.executable, "-m", "harness", *self._options(1, "filled")]
        subprocess.run(command, check=True, capture_output=True)

    @contextmanager
    def running(self, command: str) -> Iterator[PseudoTerminal]:
        """Runs the plan in `harness` or `tui`, on a copy of the filled store that is named after it."""
        shutil.copy(self.store("filled"), self.store(command))
        # Either algorithm alone must last, since the other may end its runs early.
        runs = math.ceil(self.seconds * self.workers / (len(_KINDS) * len(_SIZES) * _RUN_SECONDS))
        terminal = PseudoTerminal([command, *self._options(max(runs, _PAPER_RUNS), command)])
        try:
            if not terminal.read(_START_SECONDS, until=_FIRST_DRAWN[command]):
                raise click.ClickException(f"python -m {command} did not start")
            terminal.read(_WARM_UP_SECONDS)
            yield terminal
        finally:
            terminal.close()

    def runs(self, store: str) -> dict[tuple[int, int], Run]:
        """The runs in a store, by series and number."""
        with Store(self.store(store)) as opened:
            runs = (run for series in opened.series() for run in opened.runs(series.id, tours=False))
            return {(run.series, run.number): run for run in runs}

    def _options(self, runs: int, store: str) -> list[str]:
        return [*_PLAN, f"--runs={runs}", f"--workers={self.workers}", f"--store={self.store(store)}"]


@click.command()
@click.option("--seconds", default=20.0, show_default=True, help="How long to compare the solvers' speed.")
@click.option("--memory-seconds", default=30.0, show_default=True, help="How long to watch the memory.")
@click.option("--memory-only", is_flag=True, help="Time nothing, so that the machine need not be idle.")
@click.option("--workers", type=click.IntRange(min=1), help="Runs at once.  [default: every core]")
def main(seconds: float, memory_seconds: float, memory_only: bool, workers: int | None) -> None:
    """Measure the dashboard. Needs psutil, a POSIX system and an otherwise idle machine."""
    try:
        import psutil
    except ImportError:
        raise click.UsageError("this needs psutil: pip install psutil") from None
    if not hasattr(os, "openpty"):
        raise click.UsageError("this needs a system with pseudo-terminals")
    with tempfile.TemporaryDirectory() as folder:
        workload = _Workload(Path(folder), workers or core_count(), seconds + memory_seconds)
        workload.fill()
        if memory_only:
            with workload.running("tui") as terminal:
                _report_memory(workload, terminal, psutil.Process(terminal.process.pid), memory_seconds)
            return
        with workload.running("harness") as terminal:
            share_alone = _solving_share(workload, "harness", terminal, seconds)
        with workload.running("tui") as terminal:
            dashboard = psutil.Process(terminal.process.pid)
            _report_cost(workload, terminal, dashboard, seconds, share_alone)
            _report_memory(workload, terminal, dashboard, memory_seconds)
            delays = _key_delays(terminal)
            click.echo(f"Key to screen: median {median(delays):.0f} ms, worst {max(delays):.0f} ms")


def _report_cost(
    workload: _Workload,
    terminal: PseudoTerminal,
    dashboard: "psutil.Process",
    seconds: float,
    share_alone: float,
) -> None:
    before = _cpu_seconds(dashboard)
    share = _solving_share(workload, "tui", terminal, seconds)
    own_cores = (_cpu_seconds(dashboard) - before) / seconds
    speed = _relative_speed(workload)
    click.echo(f"CPU time that reaches the solvers: {share_alone:.1%} alone, {share:.1%} watched")
    click.echo(f"Iterations per CPU second in the same runs, watched over alone: {speed:.3f}")
    click.echo(f"Cost of watching: {1 - speed * share / share_alone:.1%}")
    click.echo(f"The dashboard with its runner: {own_cores / core_count():.1%} of {core_count()} cores")


def _cpu_seconds(process: "psutil.Process") -> float:
    times = process.cpu_times()
    return float(times.user + times.system)


def _solving_share(workload: _Workload, command: str, terminal: PseudoTerminal, seconds: float) -> float:
    """The CPU time of the runs that end within so many seconds, over that of the workers' cores."""
    with Store(workload.store(command)) as store:
        _, mark = store.outcomes()
        terminal.read(seconds)
        ended, _ = store.outcomes(mark)
    return sum(outcome.seconds for outcome in ended) / seconds / workload.workers


def _relative_speed(workload: _Workload) -> float:
    """Iterations per CPU second in the dashboard over those in the harness, in the runs that both made."""
    old, alone, watched = map(workload.runs, ("filled", "harness", "tui"))
    pairs = [(alone[key], watched[key]) for key in (alone.keys() & watched.keys()) - old.keys()]
    ratios = [b.iterations / b.seconds / (a.iterations / a.seconds) for a, b in pairs if a.iterations]
    if not ratios:
        raise click.ClickException("no run ended in time; give more --seconds, or use an idle machine")
    return median(ratios)


def _report_memory(
    workload: _Workload, terminal: PseudoTerminal, dashboard: "psutil.Process", seconds: float
) -> None:
    samples, before = [dashboard.memory_info().rss], len(workload.runs("tui"))
    for _ in range(_MEMORY_INTERVALS):
        terminal.read(seconds / _MEMORY_INTERVALS)
        if terminal.process.poll() is not None:
            raise click.ClickException("the dashboard ended while its memory was being watched")
        samples.append(dashboard.memory_info().rss)
    megabytes = ", ".join(f"{sample / 1e6:.1f}" for sample in samples)
    click.echo(f"Memory over {seconds:g} s and {len(workload.runs('tui')) - before} runs, in MB: {megabytes}")


def _key_delays(terminal: PseudoTerminal) -> list[float]:
    """Milliseconds from the key "down" until the cursor is drawn on the next row."""
    names = [entry.name for entry in load_suite("synthetic", names=_KINDS, sizes=_SIZES).entries]
    terminal.press(_HOME)
    terminal.read(1)
    delays = []
    for name, gap in zip(names[1 : _KEY_PRESSES + 1], cycle(_KEY_GAPS)):
        began = time.perf_counter()
        terminal.press(_DOWN)
        if not terminal.read(_KEY_TIMEOUT_SECONDS, until=f"{CURSOR}{name} "):
            raise click.ClickException(f"the cursor never reached {name}")
        delays.append(1000 * (time.perf_counter() - began))
        terminal.read(gap)
    return delays


if __name__ == "__main__":
    main()
