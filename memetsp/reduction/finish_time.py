"""The objective of `minimize="finish"`: the time of the return, or of the last departure on a path."""

import math

from memetsp.core.constrained.problem import NEVER
from memetsp.model.sums import Exact, nearest_float
from memetsp.model.survey import survey_of
from memetsp.model.timing import Timing
from memetsp.reduction.base import FLOAT_TOLERANCE, Objective
from memetsp.reduction.chain_times import Segment, segment
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.time_grid import TimeGrid


class FinishTime(Objective):
    """A total is the step at which a cycle reaches `closing`, the stops that end every tour."""

    def __init__(
        self,
        contraction: Contraction,
        timing: Timing,
        grid: TimeGrid,
        closing: list[int],
        target: float | None,
    ) -> None:
        super().__init__(target)
        self._contraction, self._timing, self._grid, self._closing = contraction, timing, grid, closing

    def tolerance(self, tour: list[int], cost: float) -> float:
        if not self._timing.is_float or self._grid.is_exact:
            return 0
        day = self._since_origin(cost)
        return FLOAT_TOLERANCE * nearest_float(day) + 2 * nearest_float(self._grid.noise(day))

    def first_bound(self) -> float:
        contraction = self._contraction
        if self._timing.travel is not contraction.costs:
            survey_of(contraction.costs)  # the costs decide nothing here, but bad ones are still refused
        contraction.check_fixed_arcs()
        return self._grid.reported(self._grid.clock(0))

    def bound(self, total: int) -> float:
        grid = self._grid
        day = self._day(max(total, 0))
        return grid.reported(grid.clock(day - (0 if grid.is_exact else grid.noise(day))))

    def estimate(self, total: int) -> float | None:
        grid = self._grid
        if (grid.is_capped and total >= grid.cap) or not (grid.is_exact or self._timing.is_float):
            return None
        return grid.reported(grid.clock(self._day(total)))

    def total_for(self, cost: float) -> int:
        if cost == math.inf:
            return NEVER
        grid, day = self._grid, self._since_origin(cost)
        closing = self._last_segment()
        total = (day + grid.noise(day)) // grid.step - closing.duration
        return min(total, NEVER) if total >= closing.earliest else -1

    def refine_grid(self, tour: list[int]) -> bool:
        """The first grid rests on a guess of how long the day is. Fit it to a tour's own day."""
        day = self._since_origin(self._timing.schedule(tour)[-1].departure)
        if self._grid.horizon is not None and self._grid.horizon <= 2 * day:
            return False
        self._grid.fit(day)
        return True

    def is_no_worse(self, tour: list[int], other: list[int]) -> bool:
        return self._contraction.travel(tour) <= self._contraction.travel(other)

    def _last_segment(self) -> Segment:
        """What follows the total. The search itself walks through a closing that is not plain."""
        grid = self._grid
        return segment(grid, self._closing) if grid.is_plain(self._closing) else Segment(0, math.inf, 0)

    def _since_origin(self, time: float) -> Exact:
        return self._timing.working_time(time) - self._grid.origin

    def _day(self, total: int) -> Exact:
        """From the origin to the finish."""
        closing = self._last_segment()
        return (max(total, closing.earliest) + closing.duration) * self._grid.step
