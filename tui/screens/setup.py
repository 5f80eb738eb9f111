"""The form from which a comparison starts."""

import threading
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.message import Message
from textual.screen import Screen
from textual.suggester import SuggestFromList
from textual.widgets import Input, Label, Static

from harness.planning.plan import Plan, PlanSettings, make_plan
from instances import suite_names
from memetsp import InputError
from memetsp.formats.text import printable
from tui.messages import Note, errors_posted
from tui.widgets.footer import compact_footer
from tui.widgets.notes import Lines, Notes


class _Field(NamedTuple):
    label: str
    if_empty: str  # what an empty field means; nothing, if it must be filled in
    hint: str  # shown while it is edited


# By the name of the setting.
_FIELDS = {
    "suites": _Field(
        "Suite", "", "Such as soler-like, tsplib, road or sop, or a folder or file of your own."
    ),
    "instances": _Field("Instances", "all", "Names with commas between, such as turns64,turns202."),
    "algorithms": _Field(
        "Algorithms", "", "Such as auto, ma, eax, ma-sc100, ma-cl300, lkh, ortools and pyvrp."
    ),
    "runs": _Field("Runs", "", "Of each algorithm on each instance."),
    "time_limit": _Field(
        "Budget (s)",
        "as in the paper",
        "CPU seconds a run. If empty, eax runs to its end and the others get its mean time.",
    ),
    "data": _Field(
        "Data", "none", "A folder or archive with the files of a suite such as soler, road or sop."
    ),
    "store": _Field("Store", "", "The file of results. Runs that it already holds are not made again."),
}


class SetupScreen(Screen[None]):
    """Makes a plan of the form. What is wrong with it is shown below the form, where it can be mended."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "start", "Start", priority=True),
        Binding("down", "app.focus_next", "Next field", key_display="↓", priority=True),
        Binding("up", "app.focus_previous", show=False, priority=True),
        Binding("ctrl+t", "app.paper", "Paper's table"),
        Binding("f1", "app.help", "Help"),
        Binding("escape", "app.quit", "Quit"),
    ]

    @dataclass
    class Ready(Message):
        """The instances are found, and the plan can run."""

        plan: Plan

    def __init__(self, settings: PlanSettings, start: bool = False) -> None:
        super().__init__()
        self._settings, self._start = settings, start
        self._busy = False

    def compose(self) -> ComposeResult:
        yield Lines("memetsp · compare the algorithms against GA_EAX", id="title")
        with (
            VerticalScroll(id="page", can_focus=False),
            VerticalScroll(classes="dialog", can_focus=False) as form,
        ):
            form.border_title, form.border_subtitle = "Set-up", "Enter starts"
            for name, field in _FIELDS.items():
                suggester = SuggestFromList(suite_names()) if name == "suites" else None
                text = _text(getattr(self._settings, name))
                with Horizontal(classes="field"):
                    yield Label(field.label)
                    yield Input(text, placeholder=field.if_empty, suggester=suggester, id=name, compact=True)
            yield Static(id="hint")
            yield Notes()
        yield compact_footer()

    def on_mount(self) -> None:
        if self._start:
            self.action_start()

    def on_descendant_focus(self) -> None:
        if self.focused and self.focused.id in _FIELDS:
            self.query_one("#hint", Static).update(_FIELDS[self.focused.id].hint)

    def on_note(self, note: Note) -> None:
        if note.is_error:
            self._busy = False
        self.query_one(Notes).add(note)
        self.query_one(Notes).scroll_visible()

    def action_start(self) -> None:
        if self._busy:
            return
        self._busy = True
        self.query_one(Notes).add(Note("Finding the instances, which may mean a download…"))
        texts = {box.id or "": box.value for box in self.query(Input)}
        # A daemon, so that quitting need not wait for a download.
        threading.Thread(target=self._plan, args=(texts,), daemon=True).start()

    def _plan(self, texts: dict[str, str]) -> None:
        with errors_posted(self.post_message):
            # An untouched field keeps its value, which may be a path with a comma in it.
            edited = {
                name: text for name, text in texts.items() if text != _text(getattr(self._settings, name))
            }
            settings = replace(self._settings, **{name: _value(name, text) for name, text in edited.items()})
            if "suites" in edited and "synthetic" not in settings.suites:
                settings = replace(settings, sizes=None)
            self.post_message(self.Ready(make_plan(settings)))


def _text(value: Any) -> str:
    if value is None:
        return ""
    return printable(",".join(value) if isinstance(value, tuple | list) else str(value))


def _value(name: str, text: str) -> Any:
    field = _FIELDS[name]
    if not text.strip(", "):
        if not field.if_empty:
            raise InputError(f"{field.label} is empty")
        return None
    if name in ("data", "store"):
        return Path(text.strip()).expanduser()
    if name in ("runs", "time_limit"):
        try:
            return int(text) if name == "runs" else float(text)
        except ValueError:
            expected = "a whole number" if name == "runs" else "a number"
            raise InputError(f"{field.label} takes {expected}, not {text!r}") from None
    return tuple(part.strip() for part in text.split(",") if part.strip())
