"""The harness's runner on a thread of its own."""

import threading
from dataclasses import dataclass

from textual.message import Message

from harness.analysis.names import label
from harness.analysis.results import Tally
from harness.execution.events import Event, Notice, Planned, RunFinished, RunProgress, RunStarted
from harness.execution.runner import Runner
from harness.planning.plan import Plan
from tui.messages import Note, Post, errors_posted
from tui.traces import Traces


class RunnerThread(threading.Thread):
    """Runs a plan once. Frequent events only update `traces` and `tally`, so they never crowd out a key."""

    @dataclass
    class Began(Message):
        """The store holds the plan's series."""

        series: list[int]

    @dataclass
    class Ended(Message):
        """The runner has returned, and its workers are gone."""

        complete: bool

    def __init__(self, plan: Plan, traces: Traces, post: Post) -> None:
        super().__init__(daemon=True)
        self.runner = Runner(plan, self._take, live=True)
        self.tally: Tally | None = None
        self._traces, self._post = traces, post

    def run(self) -> None:
        complete = False
        with errors_posted(self._post):
            complete = self.runner.run()
        self._traces.abandon()
        self._post(self.Ended(complete))

    def _take(self, event: Event) -> None:
        match event:
            case RunProgress():
                self._traces.report(event.series, event.number, event.progress)
            case RunStarted():
                self._traces.report(event.series, event.number)
            case RunFinished(series=series, run=run):
                self._traces.finish(series, run)
                self.tally = event.tally
                if run.error:
                    which = f"Run {run.number + 1} of {label(series.algorithm)} on {series.case.name}"
                    self._post(Note(f"{which} failed: {run.error}. The others go on.", is_error=True))
            case Planned():
                self.tally = event.tally
                self._post(self.Began([series.id for series in event.series]))
            case Notice():
                self._post(Note(event.text))
