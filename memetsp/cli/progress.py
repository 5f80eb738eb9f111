"""What a terminal shows meanwhile: a bar while a router is asked, and a live line during the search."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from memetsp.cli.terminal import USUAL_WIDTH, width_of, write_status
from memetsp.output.clock import Clock
from memetsp.output.number_text import percent, plain
from memetsp.result import Progress
from memetsp.roads.travel import OnFetched

_DELAY = 0.2  # seconds before the first line, so that a quick solve shows none
_INTERVAL = 0.1  # seconds between lines: lively, but still legible


@contextmanager
def fetch_bar(what: str = "travel times") -> Iterator[OnFetched | None]:
    """It appears at the first report and is wiped at the end. Off a terminal there is none."""
    if not width_of(sys.stderr):
        yield None
        return
    with ExitStack() as stack:
        bar = None

        def report(done: int, total: int) -> None:
            nonlocal bar
            if bar is None:
                from rich.console import Console
                from rich.progress import Progress as Bar

                bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
                bar.add_task(f"Fetching {what}", total=total, completed=done)
                stack.enter_context(bar)
            bar.update(bar.task_ids[0], completed=done)

        yield report


class ProgressLine:
    """Drawn over itself on standard error, with no escape codes, so that any terminal can show it."""

    def __init__(self, clock: Clock | None = None) -> None:
        """With a `clock`, the cost is a time of finishing."""
        self._number = plain if clock is None else clock.text
        self._due = _DELAY
        self._length = 0

    def update(self, progress: Progress) -> None:
        if progress.seconds < self._due:
            return
        self._due = progress.seconds + _INTERVAL
        parts = [f"{progress.seconds:.1f} s", progress.phase]
        if progress.cost is None or progress.gap is None:
            parts.append("no tour yet")
        else:
            parts += [f"cost {self._number(progress.cost)}", f"gap {percent(progress.gap)}"]
        parts += [
            f"bound {self._number(progress.lower_bound)}",
            f"{progress.iterations:,} iterations",
            "Ctrl-C stops",
        ]
        room = _room()
        while len(parts) > 1 and len("  ".join(parts)) > room:
            parts.pop()
        line = "  ".join(parts)
        write_status("\r" + line.ljust(min(self._length, room)))
        self._length = len(line)

    def clear(self) -> None:
        if self._length:
            write_status("\r" + " " * min(self._length + len("^C"), _room()) + "\r")


def _room() -> int:
    """One column is left free, since some terminals begin a new line when the last is written."""
    return (width_of(sys.stderr) or USUAL_WIDTH) - 1
