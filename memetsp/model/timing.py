"""When a tour reaches each stop, in the caller's own numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any

from memetsp.errors import InputError, Option
from memetsp.model.sums import Exact, nearest_float, written
from memetsp.model.survey import MAX_DECIMALS, survey_of
from memetsp.result import Visit

if TYPE_CHECKING:
    from memetsp.model.problem import Model

MAX_DIGITS = 12  # of a float that someone wrote down, as opposed to one that was computed

Time = Any  # a Decimal or a computed float; for whole numbers or with working hours, an int or a Fraction
Number = Callable[[Any], Time]  # takes one of the caller's numbers into the arithmetic of a schedule

_NOISE = 1e-9  # of a time: more than the float sums of any tour can be off by
_UNROUNDED = Context(prec=MAX_PREC)


@lru_cache(maxsize=256, typed=True)  # most stops share their service time, and many their windows
def as_written(number: float) -> Time:
    """A number of few digits as its exact decimal. A computed float stays one."""
    if isinstance(number, int):
        return Decimal(number)
    text = repr(number)
    is_written = (
        len(text) <= MAX_DIGITS
        or float(f"{number:.{MAX_DIGITS}g}") == number
        or round(number, MAX_DECIMALS) == number
    )
    return Decimal(text) if is_written else number


def as_exact(number: float) -> Time:
    return written(number) if type(number) is float and math.isfinite(number) else number


class Timing:
    """A model's times, checked and without blanks. `survey` is that of `travel`.

    Attributes:
        late_cost: For each stop, with inf where it must not be late.
        late_costs: Those that can come to something.
        deadlines: For each stop, with inf where it has none or lateness is free.
        has_deadlines: Whether any lateness is forbidden or has a price.
        latest_finish: The deadline for the whole tour.
    """

    def __init__(self, model: "Model") -> None:
        stops = model.stops
        self._costs, self._labels, self._closed = model.costs, stops.labels, model.closed
        self.hours, self._last_done = stops.hours, model.start if model.done else None
        self._home = model.first if model.closed else None
        self.travel = model.durations or model.costs
        self.survey = survey_of(self.travel)
        if self.survey.lowest < 0:
            cause = f"a travel time cannot be negative, but one is {self.survey.lowest}"
            advice = "; if the costs are no travel times, pass durations"
            raise InputError(f"durations: {cause}" if model.durations else cause + advice)
        self.windows = list(map(stops.windows_of, range(model.n)))
        self.service, self.finish_by, self.late_cost = map(
            stops.numbers, ("service", "finish_by", "late_cost")
        )
        for stop, windows in enumerate(self.windows):
            may_have_closed = self.late_cost[stop] < math.inf or model.has_begun
            for earliest, latest in windows[: -1 if may_have_closed else None]:
                if earliest > latest:
                    cause = f"has no time between its earliest, {earliest}, and its latest, {latest}"
                    message = Option("windows") + f": {stops.stop_name(stop)} {cause}"
                    raise InputError(message, kind="contradiction", stops=[stop])
        self.deadlines = [
            min(windows[-1][1], finish_by) if price else math.inf
            for windows, finish_by, price in zip(self.windows, self.finish_by, self.late_cost, strict=True)
        ]
        prices = {stop: self.late_cost[stop] for stop, time in enumerate(self.deadlines) if time < math.inf}
        self.late_costs = {stop: price for stop, price in prices.items() if price < math.inf}
        self.latest_finish = min(model.latest_finish, self.hours.end if self.hours else math.inf)
        self.has_deadlines = bool(prices) or self.latest_finish < math.inf
        times = chain(self.service, self.finish_by, *chain(*self.windows))
        self.is_float = (
            self.travel.is_float
            or any(isinstance(x, float) and math.isfinite(x) for x in times)
            or any(edge.denominator > 1 for edge in (self.hours.edges if self.hours else ()))
        )
        self._number = as_written if self.is_float and not self.hours else as_exact
        self._last_schedule: tuple[object, list[Visit]] = None, []

    def begin(self, stop: int) -> Any:
        """When a tour begins if this is its first stop."""
        earliest, hours = self.windows[stop][0][0], self.hours
        if hours is None:
            return 0 if earliest == -math.inf else earliest
        if stop == self._last_done:
            return earliest
        return (
            hours.opening
            if earliest == -math.inf
            else hours.resumed(written(earliest), self.service[stop] > 0)
        )

    def deadline(self, stop: int) -> float:
        """For a visit that takes no time, as the return does."""
        return min(self.windows[stop][-1][1], self.finish_by[stop])

    def working_time(self, time: float | Exact) -> Exact:
        return written(time) if self.hours is None else self.hours.working_time(written(time))

    def penalty(self, schedule: list[Visit]) -> Exact:
        """The price of its lateness, in which pauses do not count."""
        prices = self.late_costs
        late = [visit for visit in schedule if visit.stop in prices and 0 < visit.late < math.inf]
        if self.hours is not None:
            return sum(written(prices[visit.stop]) * self._late_in_hours(visit) for visit in late)
        with localcontext(_UNROUNDED):  # fractions would take ten times as long
            total = sum(Decimal(str(prices[visit.stop])) * Decimal(str(visit.late)) for visit in late)
        return Fraction(total)

    def _late_in_hours(self, visit: Visit) -> Exact:
        start = visit.departure if visit.stop == self._home else visit.start  # alone, it returns as it leaves
        limits = (start, self.windows[visit.stop][-1][1]), (visit.departure, self.finish_by[visit.stop])
        excess = (
            self.working_time(time) - self.working_time(limit) for time, limit in limits if limit < math.inf
        )
        return max(excess)

    def schedule(self, tour: list[int], travel: Sequence[float] | None = None) -> list[Visit]:
        """The visits of a tour, and its return. `travel` replaces the legs' times in the matrix.

        After a missing arc, every time is inf.

        Decimals count as they are written, so that 0.1 + 0.2 is in time for 0.3. A tour that is late by this
        reckoning alone gets the times of float arithmetic, since a program may have made its windows so.
        """
        if (tour, travel) != self._last_schedule[0]:
            legs = self._legs(tour) if travel is None else travel
            visits = self._visits(tour, legs, self._number)
            if (
                self.is_float
                and not self.hours
                and (late := late_stops(visits))
                and self._may_be_noise(late, visits)
            ):
                floats = self._visits(tour, legs, nearest_float)
                visits = floats if late_stops(floats).keys() < late.keys() else visits
            self._last_schedule = (list(tour), travel), visits
        return self._last_schedule[1]

    def first_visit(self, stop: int, number: Number | None = None) -> tuple[Visit, Time]:
        """As `visit`. On a round trip, the first stop's deadline is for the return."""
        number = number or self._number
        begin = number(self.begin(stop))
        if not self._closed:
            return self.visit(stop, begin, 0, number)
        departure = self._after(begin, number(self.service[stop]))
        return self._reported(stop, begin, begin, departure, 0), departure

    def visit(self, stop: int, left: Time, travel: float, number: Number | None = None) -> tuple[Visit, Time]:
        """The visit after leaving another stop and travelling so long, and its departure, unrounded."""
        number, service = number or self._number, self.service[stop]
        after = _add if self.hours is None else self._after
        arrival = after(left, number(travel))
        for earliest, latest in self.windows[stop]:
            waits = earliest > -math.inf and _add(arrival, number(-earliest)) < 0
            start = number(earliest) if waits else arrival
            if self.hours and (waits or service) and start < math.inf:
                start = self.hours.resumed(start, service > 0)
            if not (late := _excess(start, latest, number)):
                break
        departure = after(start, number(service)) if service else start
        if self.finish_by[stop] < math.inf:
            late = max(late, _excess(departure, self.finish_by[stop], number))
        return self._reported(stop, arrival, start, departure, late), departure

    def way_back(
        self, stop: int, left: Time, travel: float, number: Number | None = None
    ) -> tuple[Visit, Time]:
        """As `visit`, for the return of a round trip."""
        number = number or self._number
        back = self._after(left, number(travel))
        return self._reported(stop, back, back, back, _excess(back, self.deadline(stop), number)), back

    def _may_be_noise(self, late: dict[int, float], visits: list[Visit]) -> bool:
        """Whether floats might be on time somewhere. Missing one of several windows by a hair costs more."""
        size = max(abs(visits[0].arrival), abs(visits[-1].departure))
        return min(late.values()) <= _NOISE * size or any(windows[1:] for windows in self.windows)

    def _after(self, time: Time, length: Time) -> Time:
        if self.hours is None or math.inf in (time, length):
            return _add(time, length)
        return self.hours.after(time, length)

    def _visits(self, tour: list[int], travel: Sequence[float], number: Number) -> list[Visit]:
        visit, clock = self.first_visit(tour[0], number)
        visits = [visit]
        for stop, leg in zip(tour[1:], travel, strict=False):
            visit, clock = self.visit(stop, clock, leg, number)
            visits.append(visit)
        if not self._closed:
            return visits
        back, _ = self.way_back(tour[0], clock, travel[-1] if travel else 0, number)
        return [*visits, back] if travel else [replace(visit, late=back.late)]

    def _legs(self, tour: list[int]) -> list[float]:
        """The travel times, with inf for an arc that either matrix lacks."""
        stops = tour + tour[:1] if self._closed and len(tour) > 1 else tour
        both = zip(self.travel.along(stops), self._costs.along(stops), strict=True)
        return [math.inf if cost == math.inf else time for time, cost in both]

    def _reported(self, stop: int, *times: Time) -> Visit:
        numbers = (
            map(float, times)
            if self.is_float
            else [time if time == math.inf else int(time) for time in times]
        )
        return Visit(stop, None if self._labels is None else self._labels[stop], *numbers)


def late_stops(schedule: list[Visit]) -> dict[int, float]:
    """By how much each stop is late. Those behind a missing arc have no time, and are left out."""
    return {visit.stop: visit.late for visit in schedule if 0 < visit.late < math.inf}


def _excess(time: Time, limit: float, number: Number) -> Time:
    return 0 if limit == math.inf else max(_add(time, number(-limit)), 0)


def _add(first: Time, second: Time) -> Time:
    if type(first) is Decimal is type(second):
        return _UNROUNDED.add(first, second)
    kinds = type(first), type(second)
    return float(first) + float(second) if float in kinds else first + second
