"""The map between the caller's times and the search's integers.

Times are rounded in a tour's favour. So every tour that is on time stays so, bounds hold, and a problem that
has no tour on the grid has none at all. The price is that the grid may pass a tour that is late by a hair.
"""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.lazy_matrix import LazyMatrix
from memetsp.model.sums import Exact, nearest_float, power_of_two, written
from memetsp.model.survey import MAX_DECIMALS, short_leg
from memetsp.model.timing import Timing
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.lazy import lazily_between_chains
from memetsp.reduction.periods import Period, periods_of, since
from memetsp.reduction.sharing import distinct, each

MAX_STEPS = 2**51  # of n times the longest step between two vertices, within the 2^52 that the search allows
HEADROOM = 64  # times are only capped beyond this multiple of those that matter, so lateness keeps its size
OUTLIER_DAYS = 2**16  # a leg that takes so many likely days is not meant to be used
NO_DEADLINE = 2**53  # a later one, such as 1e18, stands for "never" and has no say in the step


class TimeGrid:
    """Counts working time in steps from `origin`, the soonest that a tour can begin.

    Its lists have one more entry than there are stops, for the dummy: see `Vertices`. Times that do not
    fit, such as 1e18 for "avoid this arc", are capped. That changes nothing for a tour that ends sooner.

    Attributes:
        step: The length of one step, in the caller's unit.
        cap: The most steps that any one time counts as. `is_capped` says whether a time is longer.
        begins: When a tour from each stop begins, in steps, as are `windows`, `service` and `latest_finish`.
        windows: As `periods_of` gives them. The dummy has the deadline of the return.
        late_costs: As in `Timing`, with the dummy for the return.
        is_decimal: The step writes every time in full, but for the hard deadlines.
        is_exact: No time is rounded, and the grid passes just the tours that are on time.
        is_tightened: Some deadline has been moved forward, so the grid may refuse a tour that is on time.
    """

    def __init__(self, contraction: Contraction, timing: Timing) -> None:
        """It knows only its origin and the clock until `read_rules` is called."""
        self.timing, self.contraction, model = timing, contraction, contraction.model
        self._n, self._firsts = model.n, range(model.n) if model.first is None else [model.first]
        self.origin = timing.working_time(min(map(timing.begin, self._firsts)))

    def read_rules(self, check_time: Callable[[], None]) -> None:
        """And fit the grid to them."""
        timing, contraction, n = self.timing, self.contraction, self._n
        self._each = partial(each, check_time=check_time)
        timing.survey.count_decimals(check_time)
        self._begins = self._each(
            lambda time: since(timing, time, self.origin), map(timing.begin, self._firsts)
        )
        self._service = self._each(written, [*timing.service, 0])
        rules = zip(
            map(tuple, timing.windows), timing.service, timing.finish_by, timing.late_cost, strict=True
        )
        self._periods = self._each(lambda rule: periods_of(timing, self.origin, *rule), rules)
        self._periods.append([Period(0, math.inf)])
        self.late_costs = dict(timing.late_costs)
        if contraction.closed:
            start = contraction.anchor
            deadline = (
                since(timing, timing.deadline(start), self.origin) if timing.late_cost[start] else math.inf
            )
            self._periods[start], self._periods[n] = self._periods[n], [Period(0, deadline)]
            self.late_costs = {n if stop == start else stop: price for stop, price in self.late_costs.items()}
        self._latest_finish = since(timing, timing.latest_finish, self.origin)
        if n not in self.late_costs:
            self._periods[n] = [Period(0, min(self._periods[n][0].latest, self._latest_finish))]

        self._longest = written(timing.survey.highest) + written(max(timing.service))
        self._openings = distinct(
            [*(p.earliest for ps in distinct(self._periods) for p in ps), *self._begins]
        )
        self._last_opening = max(self._openings)
        never = self._last_opening + n * self._longest  # no tour lasts longer, so a later deadline is none
        for periods in distinct(self._periods):
            if isinstance(periods[-1].latest, float) or periods[-1].latest > never:
                periods[-1] = Period(periods[-1].earliest, math.inf)
        ends = enumerate(periods[-1].latest for periods in self._periods)
        self._deadlines: dict[int, Exact] = {stop: end for stop, end in ends if not isinstance(end, float)}
        self.late_costs = {stop: price for stop, price in self.late_costs.items() if stop in self._deadlines}
        self.has_deadlines = bool(self._deadlines) or self._latest_finish < never
        self._counts_all_time = contraction.model.minimize == "finish" or bool(self.late_costs)
        self.fit()

    def fit(self, horizon: Exact | None = None, must_cap: bool = False, least_step: Exact = 0) -> None:
        """Choose the step. No tour of interest takes longer than `horizon`."""
        self.horizon = horizon
        step, cap = self._decimal_step(), max(self._longest, self._last_opening)
        if must_cap or step is None or self._extent(cap) > MAX_STEPS * step:
            cap = min(cap, self._cap(horizon))
        least_step = max(least_step, Fraction(self._extent(cap) or 1, MAX_STEPS))
        self.is_decimal = step is not None and step >= least_step
        self.step = step if step is not None and self.is_decimal else power_of_two(2 * least_step)
        self.cap = math.ceil(Fraction(cap) / self.step)
        self.is_capped = cap < max(self._longest, self._last_opening)
        overdue = -min([0, *distinct(map(self._deadlines.__getitem__, self.late_costs))])
        # No order is later than this for any deadline.
        self.reach = min(self._last_opening, cap) + self._n * min(self._longest, 2 * cap) + overdue

        self._origin_steps = self._divided(self.origin)[0]
        self.service = self._each(self._steps, self._service, id)
        self.begins = [0] * (self._n + 1)
        for stop, steps in zip(self._firsts, self._each(self._steps, self._begins, id), strict=True):
            self.begins[stop] = steps
        self.is_exact, self.is_tightened = self.is_decimal, False
        self.windows = self._each(
            self._windows, range(self._n + 1), lambda stop: (id(self._periods[stop]), stop in self.late_costs)
        )
        self._not_plain = {
            stop for stop, windows in enumerate(self.windows) if windows[1:]
        } | self.late_costs.keys()
        self.latest_finish = self._last_step(Period(0, self._latest_finish))

    def _windows(self, stop: int) -> list[tuple[int, Any]]:
        """Rounding may make two periods touch."""
        *before, last = self._periods[stop]
        end = -(-last.latest // self.step) if stop in self.late_costs else self._last_step(last)
        windows = [(self._steps(last.earliest), end)]
        for period in reversed(before):
            earliest, latest = self._steps(period.earliest), self._last_step(period)
            if latest >= windows[0][0]:
                windows[0] = earliest, windows[0][1]
            else:
                windows.insert(0, (earliest, latest))
        return windows

    def _last_step(self, period: Period) -> Any:
        time = period.latest
        if isinstance(time, float):
            return math.inf
        if period.is_strict and self.is_decimal:
            return -(-time // self.step) - 1
        whole, part = self._divided(time)
        is_clear = (abs(self._origin_steps) + abs(whole) + 2) * (self._n + 2) < 2**50 * (
            1 - part
        )  # of the noise
        last = whole if is_clear else (time + self.noise(time)) // self.step
        self.is_exact &= last == whole
        return last

    def noise(self, time: Exact) -> Exact:
        """By how much float arithmetic can differ from the written numbers, up to a time since the origin."""
        size = max(self.origin, -self.origin) + max(time, -time)
        if self.is_decimal and self.step == 1 and (size < 2**53 or not self.timing.is_float):
            return 0
        return Fraction(self._n + 2, 2**51) * size  # a rounding for each of 2n sums, with room to spare

    def tighten(self, stop: int) -> bool:
        """Move a deadline forward by as much as rounding can have gained on it, if rounding is to blame."""
        earliest, latest = self.windows[stop][-1]
        if latest == math.inf or stop in self.late_costs or (self.is_capped and latest >= self.cap):
            return False
        rounded_terms = 0 if self.is_decimal else 2 * self._n
        latest -= 2 * self.noise(self._deadlines[stop]) // self.step + 1 + rounded_terms
        self.windows[stop] = [*self.windows[stop][:-1], (max(0, min(earliest, latest)), latest)]
        self.is_tightened = True
        return True

    def travel(self) -> LazyMatrix:
        """The travel times between the chains, from the anchor. A missing arc takes none."""
        return lazily_between_chains(
            self.contraction, self.timing.travel, self._encode, self.cap, may_stay=True
        )

    def _encode(self, times: NDArray[Any], missing: NDArray[np.bool_] | None) -> NDArray[np.int64]:
        if missing is not None:
            times[missing] = 0
        if times.dtype.kind == "O":
            times = np.minimum(times, int(sys.float_info.max))
        times = times.astype(np.float64, copy=False)
        with np.errstate(over="ignore", under="ignore"):
            if self.is_decimal:
                steps = np.rint(times * self.step.denominator)
            else:
                bits = self.step.denominator.bit_length() - self.step.numerator.bit_length()
                steps = np.floor(np.ldexp(times, bits))
        return np.minimum(steps, self.cap).astype(np.int64)

    def leg(self, tail: int, head: int) -> int:
        """From the start of service at one stop to the arrival at the next."""
        contraction = self.contraction
        if tail == contraction.dummy:
            return self.begins[head]
        if head == contraction.dummy and not contraction.closed:
            return self.service[tail]
        column = contraction.anchor if head == contraction.dummy else head
        return self.service[tail] + int(
            self._encode(*self.timing.travel.cells(*np.array([[tail], [column]])))[0]
        )

    def is_plain(self, stops: list[int]) -> bool:
        """Whether each has one hard window."""
        return self._not_plain.isdisjoint(stops)

    def clock(self, time: Exact) -> Exact:
        """The first moment at which so much working time has passed since the origin."""
        hours = self.timing.hours
        return self.origin + time if hours is None else hours.clock(self.origin + time)

    def reported(self, time: Exact) -> float:
        """A time in the caller's type of number."""
        return nearest_float(time) if self.timing.is_float else math.ceil(time)

    def _steps(self, time: Exact) -> int:
        return min(self._divided(time)[0], self.cap)

    def _divided(self, time: Exact) -> tuple[int, float]:
        """Into whole steps and a share of one. Dividing fractions would slow a small solve down."""
        divisor = time.denominator * self.step.numerator
        whole, rest = divmod(time.numerator * self.step.denominator, divisor)
        return whole, rest / divisor

    def _decimal_step(self) -> Exact | None:
        """The step that writes every time but the deadlines in full, if a few decimals do."""
        if (least := self.timing.survey.decimals) is None:
            return None
        times = *self._service, *self._openings, *map(self._deadlines.__getitem__, self.late_costs)
        denominator = math.lcm(*{time.denominator for time in distinct(times)})
        for decimals in range(least, MAX_DECIMALS + 1):
            if 10**decimals % denominator == 0:
                return Fraction(1, 10**decimals) if decimals else 1
        return None

    def _extent(self, cap: Exact) -> Exact:
        """n times the longest time from one vertex to the next. Inside a chain that may include waiting."""
        chain = max(map(len, self.contraction.chains))
        return self._n * (chain * min(self._longest, 2 * cap) + min(self._last_opening, cap))

    def _cap(self, horizon: Exact | None) -> Exact:
        """A length of time that no tour of interest reaches, so that longer ones need not be told apart."""
        last_deadline = max(
            [
                0,
                *(
                    time
                    for time in (*distinct(self._deadlines.values()), self._latest_finish)
                    if time < NO_DEADLINE
                ),
            ]
        )
        if horizon is not None:
            return 2 * max(horizon, last_deadline) or 1
        if not self._counts_all_time:
            return HEADROOM * last_deadline or 1
        likely_day = max(
            last_deadline, self._last_opening + sum(self._service) + self._n * short_leg(self.timing.travel)
        )
        has_outlier = self._longest > OUTLIER_DAYS * likely_day
        return (HEADROOM if has_outlier else OUTLIER_DAYS) * likely_day or 1
