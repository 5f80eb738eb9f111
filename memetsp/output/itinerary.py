"""A tour leg by leg: its costs, its times and the way that it takes."""

import math
from functools import cached_property
from itertools import accumulate, pairwise

from memetsp.errors import InputError
from memetsp.formats.text import counted
from memetsp.model.plan import Plan
from memetsp.model.survey import MAX_DECIMALS
from memetsp.output.clock import Clock
from memetsp.output.number_text import brief, plain, without_noise
from memetsp.output.own_columns import OwnColumn, cell_text, own_columns
from memetsp.result import Evaluation, Result

_LARGEST_IN_FULL = 1e15  # a larger float has digits before the point that mean nothing


class Itinerary:
    """The stops in order, the first repeated if the tour returns to it. A missing arc costs inf.

    Attributes:
        schedule: A visit for each of `rows`, if there are times.
        ways: For each leg the nodes that it passes between its stops, if legs are shortest paths.
        waits: For each visit how long it waits for its window, in working time.
        pauses: For each visit the time outside the working hours, since the stop before was left.
        late: By how much each late stop is late, by row. A round trip's start stands for its return.
        left_out: The rows that are neither visited nor done, whether that is allowed or not.
        table_rows: The stop of each line of a table: `rows`, and then `left_out`.
        best: The result of a search, if the order is to be compared with one.
        decimals: How many places write every leg in full, or None if that takes too many.
    """

    def __init__(self, result: Result | Evaluation, best: Result | None = None) -> None:
        plan: Plan | None = getattr(result, "_plan", None)
        if plan is None:
            raise InputError("only what solve or evaluate has returned can be written, as it was returned")
        self.result, self.best, self.plan, self.stops = result, best, plan, plan.stops
        self.n, self.closed, self.schedule = len(plan.tour), plan.closed, plan.schedule
        self.rows, self.legs, self.travel = plan.rows, plan.legs, plan.travel
        self.names = [plan.stops.names[row] for row in self.rows]
        self.totals = [*accumulate(self.legs[:-1]), *[plan.travel] * bool(self.legs)]
        self.ways = plan.ways and [way[1:-1] for way in plan.ways[: len(self.legs)]]
        self.decimals = _decimals_of(self.legs)
        self.hours, self.done = plan.hours, plan.done
        self.penalty, self.left_out = plan.penalty, plan.skipped
        self.table_rows = [*self.rows, *self.left_out]
        visits = self.schedule or []
        times = (time for visit in visits for time in (visit.arrival, visit.start, visit.departure))
        self.clock = Clock(self.stops, times)
        self.waits = [self._worked(visit.arrival, visit.start) for visit in visits]
        departures = [visit.arrival for visit in visits[:1]] + [visit.departure for visit in visits]
        self.pauses = [self._paused(*span) for span in pairwise(departures)]
        self.late = {visit.stop: visit.late for visit in visits if 0 < visit.late < math.inf}

    def _worked(self, begin: float, end: float) -> float:
        if not begin < end:
            return 0
        return without_noise(end - begin if self.hours is None else self.hours.worked(begin, end))

    def _paused(self, begin: float, end: float) -> float:
        if self.hours is None or not begin < end < math.inf:
            return 0
        return without_noise(sum(last - first for first, last in self.hours.pauses(begin, end)))

    @cached_property
    def own_columns(self) -> list[OwnColumn]:
        return own_columns(self.stops)

    def notes(self, row: int) -> dict[str, str]:
        """The user's filled cells that say what the plan does not, such as an address, by heading."""
        texts = {own.heading: cell_text(own.cells[row]) for own in self.own_columns if own.is_note}
        return {heading: text for heading, text in texts.items() if text}

    @property
    def has_prices(self) -> bool:
        """Whether a stop may be left out or be late, at a price."""
        return bool(self.stops.skip_cost or self.stops.late_cost)

    @property
    def title(self) -> str:
        return f"{'round trip' if self.closed else 'path'} through {counted(self.n, 'stop')}"

    @property
    def walk(self) -> list[str] | None:
        """Every stop and node in the order in which it is passed."""
        if self.ways is None:
            return None
        legs = zip([(), *self.ways], self.names, strict=True)
        return [str(node) for way, stop in legs for node in (*way, stop)]

    def shown(self, cost: float) -> float:
        """A value of what is minimised, as results give it: a time of finishing is in the clock's minutes."""
        return self.clock.minutes(cost) if self.plan.minimize == "finish" else cost

    def cost_text(self, cost: float) -> str:
        is_travel = self.plan.minimize == "cost" and not self.has_prices
        return self.number(cost) if is_travel else plain(self.shown(cost))

    def window(self, row: int, on: float | None = None) -> str:
        """Such as "09:00-12:00; 14:00-17:00". The day of the time `on` goes without saying."""
        return "; ".join(self.clock.window(*window, on) for window in self.stops.windows_of(row))

    def number(self, value: float) -> str:
        """With as many decimals as the legs have, so columns line up and sums show no rounding noise."""
        if isinstance(value, int):
            return str(value)
        if self.decimals is None or abs(value) > _LARGEST_IN_FULL:
            return brief(value)
        return f"{value:.{self.decimals}f}"


def _decimals_of(legs: list[float]) -> int | None:
    """How many places write every leg in full, or None if that takes too many."""
    candidates = range(MAX_DECIMALS + 1)
    return next((places for places in candidates if all(round(leg, places) == leg for leg in legs)), None)
