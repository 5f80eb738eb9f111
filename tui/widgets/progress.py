"""How far the plan has come."""

from datetime import timedelta

from textual.content import Content
from textual.widget import Widget

from harness.analysis.results import Tally
from tui.state import State

_STATE_WIDTH = 10
_COUNT_WIDTH = 38  # kept free for the runs and the time left, so that the bar does not jump as they change


class PlanProgress(Widget):
    """The state in a word, a bar, the runs done and the time left."""

    state: State | None = None
    tally = Tally(0, 0, None)

    def show(self, state: State, tally: Tally) -> None:
        """Time left is shown only while runs are being made."""
        if (state, tally) != (self.state, self.tally):
            self.state, self.tally = state, tally
            self.refresh()

    def render(self) -> Content:
        done, total, seconds = self.tally
        count = f" {done:,} of {total:,} runs" if total else ""
        if (
            seconds is not None
            and done < total
            and self.state in (State.RUNNING, State.PAUSED, State.FOLLOWING)
        ):
            count += f" · {timedelta(seconds=round(seconds))} left"
        width = max(0, self.size.width - _STATE_WIDTH - max(len(count), _COUNT_WIDTH))
        filled = min(width, width * done // total) if total else 0
        return Content.assemble(
            (
                f"{self.state.value if self.state else '':<{_STATE_WIDTH}}",
                "bold $text-warning" if self.state in (State.PAUSED, State.STOPPED) else "bold",
            ),
            ("━" * filled, "$text-primary"),
            ("─" * (width - filled), "$foreground 30%"),
            count,
        )
