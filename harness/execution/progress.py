"""Shows a runner's events on standard error: a bar on a terminal, and a line now and then in a log."""

import time
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from harness.analysis.names import label
from harness.execution.events import Event, Notice, Planned, RunFinished
from memetsp.formats.text import printable

_LOG_EVERY = 60  # seconds
_NAME_WIDTH = 24  # leaves room for the bar in 80 columns


class ProgressDisplay:
    """A context manager, to be called with each event."""

    def __init__(self) -> None:
        self.failed = 0
        self._console = console = Console(stderr=True)
        self._bar = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.fields[left]}"),
            console=console,
            transient=True,
            refresh_per_second=2,
            disable=not console.is_terminal,
        )
        self._task = self._bar.add_task("Loading", total=None, left="")
        self._logged_at = time.monotonic()

    def __enter__(self) -> "ProgressDisplay":
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def __call__(self, event: Event) -> None:
        if isinstance(event, Notice):
            self._say(event.text)
        if not isinstance(event, Planned | RunFinished):
            return
        done, total, seconds = event.tally
        left = "" if seconds is None else f"{timedelta(seconds=round(seconds))} left"
        self._bar.update(self._task, completed=done, total=total, left=left)
        if isinstance(event, Planned):
            self._bar.update(self._task, description="Running")
            self._say(f"{total} runs" + (f", of which {done} are in the store already." if done else "."))
            return
        series, run = event.series, event.run
        self._bar.update(self._task, description=printable(series.case.name)[:_NAME_WIDTH])
        if run.error:
            self.failed += 1
            self._say(f"{series.case.name}, {label(series.algorithm)}, run {run.number} failed: {run.error}")
        if self._bar.disable and time.monotonic() - self._logged_at > _LOG_EVERY:
            self._logged_at = time.monotonic()
            self._say(f"{done} of {total} runs, {left}.")

    def _say(self, text: str) -> None:
        self._console.print(Text("\n".join(map(printable, text.split("\n")))), soft_wrap=True)
