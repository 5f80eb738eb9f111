"""The main screen: the table, the totals, the selected instance and the progress."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message

from harness.analysis.results import Tally
from harness.planning.plan import Plan
from tui.messages import Note
from tui.runner_thread import RunnerThread
from tui.screens.export import ExportScreen
from tui.screens.sheet import FilterBar, SheetScreen
from tui.state import State
from tui.traces import Traces
from tui.watcher import Selection, Watcher
from tui.widgets.footer import compact_footer
from tui.widgets.notes import Lines, Notes
from tui.widgets.plots import GapPlot, TargetPlot
from tui.widgets.progress import PlanProgress
from tui.widgets.table import SheetTable

Item = TypeVar("Item")

_VIEWS = ("-gap", "-target", "-no-plot")  # classes of the style sheet, which say what plot is shown
_WIDE_VIEWS = ("-gap", "-no-plot")  # a wide screen shows both plots at once
_ALLOWED_IN = {
    "pause": {State.STARTING, State.RUNNING},
    "resume": {State.PAUSED, State.STOPPED},
    "stop": {State.STARTING, State.RUNNING, State.PAUSED},
    "setup": set(State) - {State.STARTING, State.RUNNING, State.PAUSED},
}
_IDLE_SECONDS = 60  # a store that got no run for so long no longer counts as being followed
_SETTLING_SECONDS = 0.15  # no plot is drawn for a row that the cursor only passes
_CLOSING_SECONDS = 10  # how long quitting waits for the workers to end


class DashboardScreen(SheetScreen):
    """Shows a store. Given a plan, it also has the harness run that, and shows only its runs."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("p", "pause", "Pause"),
        Binding("p", "resume", "Resume"),
        Binding("x", "stop", "Stop"),
        Binding("n", "setup", "New"),
        Binding("a", "next_algorithm", "Algo"),
        Binding("v", "next_view", "Plot"),
        Binding("t", "app.paper", "Paper"),
        Binding("e", "export", "Export"),
        Binding("question_mark,f1", "app.help", "Help", key_display="?"),
        Binding("q", "app.quit", "Quit"),
        Binding("g", "next_section", show=False),
        Binding("f", "follow", show=False),
        Binding("escape", "clear", show=False),
    ]

    class Left(Message):
        """The user wants to set up another comparison."""

    def __init__(self, store: Path, plan: Plan | None = None) -> None:
        super().__init__(classes=_VIEWS[0])
        self._store, self._plan = store, plan
        self._traces = Traces()
        self._series: list[int] | None = None
        self._runner_thread: RunnerThread | None = None
        self._watcher: Watcher | None = None
        self._snapshot: Watcher.Snapshot | None = None
        self._selection = Selection()
        self.state = State.STORED

    def compose(self) -> ComposeResult:
        yield Lines("memetsp", id="title")
        yield Notes("Esc hides this")
        yield SheetTable()
        yield FilterBar()
        yield Lines(id="totals")
        with Horizontal(id="plots"):
            yield GapPlot()
            yield TargetPlot()
        yield Lines(id="search")
        yield PlanProgress()
        yield compact_footer()

    def on_mount(self) -> None:
        if self._plan:
            self._run(self._plan)
        else:
            self._watch_store()

    def on_unmount(self) -> None:
        if self._watcher:
            self._watcher.close()
        if self._runner_thread:
            self._runner_thread.runner.stop()
            self._runner_thread.join(_CLOSING_SECONDS)

    def on_note(self, note: Note) -> None:
        self.query_one(Notes).add(note)

    def on_runner_thread_began(self, message: RunnerThread.Began) -> None:
        self._series = message.series
        if self._watcher is None:
            self._watch_store()
        if self.state is State.STARTING:
            self._enter(State.RUNNING)

    def on_runner_thread_ended(self, message: RunnerThread.Ended) -> None:
        self._enter(State.DONE if message.complete else State.STOPPED)
        self._look_at(self._selection)

    def on_watcher_snapshot(self, snapshot: Watcher.Snapshot) -> None:
        if snapshot.asked is not self._selection:
            return  # the user has moved on, and the answer to that is on its way
        self._snapshot, overview = snapshot, snapshot.overview
        self.query_one("#title", Lines).show(f"{overview.title} · {overview.budget}")
        self.table.show(overview.sheet)
        self.table.select(snapshot.selection.instance)
        self.query_one("#totals", Lines).show(overview.totals, snapshot.tests)
        self.query_one(GapPlot).show(snapshot.detail)
        self.query_one(TargetPlot).show(snapshot.detail)
        self.query_one("#search", Lines).show(*snapshot.detail.lines)
        if self._plan is None:
            is_live = snapshot.quiet_seconds is not None and snapshot.quiet_seconds < _IDLE_SECONDS
            is_unfinished = snapshot.tally.done < snapshot.tally.total
            self.state = State.FOLLOWING if is_live and is_unfinished else State.STORED
        self._show_progress()

    def on_sheet_table_moved(self, message: SheetTable.Moved) -> None:
        self._selection = selection = replace(self._current(), instance=message.name, follow=False)
        self.set_timer(
            _SETTLING_SECONDS, lambda: self._look_at(selection) if selection is self._selection else None
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in _ALLOWED_IN or self.state in _ALLOWED_IN[action]

    def action_pause(self) -> None:
        if self._runner_thread:
            self._runner_thread.runner.pause()
            self._enter(State.PAUSED)

    def action_resume(self) -> None:
        if self._runner_thread and self.state is State.PAUSED:
            self._runner_thread.runner.resume()
            self._enter(State.RUNNING)
        elif self._plan:
            self._run(self._plan)

    def action_stop(self) -> None:
        if self._runner_thread:
            self._runner_thread.runner.stop()
            self._enter(State.STOPPING)

    def action_next_algorithm(self) -> None:
        if self._snapshot:
            selection = self._current()
            self._look_at(
                replace(selection, algorithm=_after(selection.algorithm, self._snapshot.overview.algorithms))
            )

    def action_next_section(self) -> None:
        if self._snapshot:
            selection = self._current()
            self._look_at(
                replace(
                    selection,
                    section=_after(selection.section, self._snapshot.overview.sections),
                    follow=False,
                )
            )

    def action_next_view(self) -> None:
        view = next(view for view in _VIEWS if self.has_class(view))
        following = _after(view, _WIDE_VIEWS if self.has_class("-wide") else _VIEWS)
        self.remove_class(view).add_class(following)

    def action_setup(self) -> None:
        self.post_message(self.Left())

    def action_follow(self) -> None:
        self._look_at(replace(self._current(), follow=True))

    def action_export(self) -> None:
        self.app.push_screen(ExportScreen(self._store, self._series), self._exported)

    def action_clear(self) -> None:
        if not self.clear_filter():
            self.query_one(Notes).clear()

    def _run(self, plan: Plan) -> None:
        self._runner_thread = RunnerThread(plan, self._traces, self.post_message)
        self._runner_thread.start()
        self._enter(State.STARTING)

    def _watch_store(self) -> None:
        self._watcher = Watcher(self._store, self._series, self._traces, self.post_message)
        self._watcher.look_at(self._selection)
        self._watcher.start()

    def _current(self) -> Selection:
        """The selection as the watcher filled it in, unless the user has changed it since."""
        return (
            self._snapshot.selection
            if self._snapshot and self._snapshot.asked is self._selection
            else self._selection
        )

    def _look_at(self, selection: Selection) -> None:
        self._selection = selection
        if self._watcher:
            self._watcher.look_at(selection)

    def _enter(self, state: State) -> None:
        self.state = state
        self._show_progress()
        self.refresh_bindings()

    def _show_progress(self) -> None:
        tally = self._runner_thread.tally if self._runner_thread else self._snapshot and self._snapshot.tally
        self.query_one(PlanProgress).show(self.state, tally or Tally(0, 0, None))

    def _exported(self, path: Path | None) -> None:
        if path:
            self.query_one(Notes).add(Note(f"Wrote {path}."))


def _after(item: Item, items: Sequence[Item]) -> Item:
    """The next of a ring of items."""
    return items[(items.index(item) + 1) % len(items)] if item in items else items[0]
