"""A tour leg by leg: its costs, its times and the way that it takes."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from memetsp.cli.clock import Clock
from memetsp.cli.number_text import brief
from memetsp.cli.stops import stop_names
from memetsp.instance import Instance
from memetsp.reduction.survey import MAX_DECIMALS
from memetsp.result import Visit

_LARGEST_IN_FULL = 1e15  # a larger float has digits before the point that mean nothing


class Itinerary:
    """The stops in order, the first repeated if the tour returns to it. A missing arc costs inf.

    `schedule` has a visit for each of `rows`, if there are times.
    """

    def __init__(
        self, instance: Instance, tour: Sequence[int], closed: bool, schedule: list[Visit] | None = None
    ) -> None:
        self.instance, self.n, self.closed, self.schedule = instance, len(tour), closed, schedule
        self.rows = [*tour, tour[0]] if closed and len(tour) > 1 else list(tour)
        names = stop_names(instance)
        self.names = [names[row] for row in self.rows]
        costs = (instance.costs[arc] for arc in pairwise(self.rows))
        self.legs: list[float] = [math.inf if cost is np.ma.masked else cost.item() for cost in costs]
        self.totals = list(accumulate(self.legs))
        self.cost = self.totals[-1] if self.totals else 0
        if isinstance(self.cost, float) and all(map(math.isfinite, self.totals)):
            self.cost = self.totals[-1] = math.fsum(self.legs)
        self._decimals = _decimals_of(self.legs)
        times = (time for visit in schedule or () for time in (visit.arrival, visit.start, visit.departure))
        self.clock = Clock(instance, times)

    @cached_property
    def ways(self) -> list[Sequence[Hashable]] | None:
        """For each leg the nodes that it passes between its stops, if legs are shortest paths."""
        if self.instance.shortest_path is None or math.inf in self.legs:
            return None
        return [self.instance.shortest_path(*arc)[1:-1] for arc in pairwise(self.rows)]

    @property
    def title(self) -> str:
        return f"{'round trip' if self.closed else 'path'} through {self.n:,} stop{'s' * (self.n > 1)}"

    @property
    def walk(self) -> list[str] | None:
        """Every stop and node in the order in which it is passed."""
        if self.ways is None:
            return None
        legs = zip([(), *self.ways], self.names, strict=True)
        return [str(node) for way, stop in legs for node in (*way, stop)]

    def value(self, minimize: str) -> float:
        """What is minimized, as results show it: the cost, or the time of finishing."""
        if minimize == "cost" or self.schedule is None:
            return self.cost
        return self.clock.minutes(self.schedule[-1].departure)

    def window(self, row: int) -> str:
        """Such as 09:00-12:00, or "by 12:00"."""
        clock = Clock(self.instance)
        ends = ["" if time is None else clock.text(time) for time in (self.instance.windows or ())[row]]
        if all(ends):
            return "-".join(ends)
        return f"from {ends[0]}" if ends[0] else f"by {ends[1]}" if ends[1] else ""

    def number(self, value: float) -> str:
        """With as many decimals as the legs have, so columns line up and sums show no rounding noise."""
        if isinstance(value, int):
            return str(value)
        if self._decimals is None or abs(value) > _LARGEST_IN_FULL:
            return brief(value)
        return f"{value:.{self._decimals}f}"


def _decimals_of(legs: list[float]) -> int | None:
    """How many places write every leg in full, or None if that takes too many."""
    candidates = range(MAX_DECIMALS + 1)
    return next((places for places in candidates if all(round(leg, places) == leg for leg in legs)), None)
