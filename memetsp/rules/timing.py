"""When a tour reaches each stop, in the caller's own numbers."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import MAX_PREC, Context, Decimal, localcontext
from itertools import chain, pairwise
from typing import Any

from memetsp.inputs import Problem
from memetsp.reduction.route import Route
from memetsp.reduction.sums import nearest_float
from memetsp.reduction.survey import MAX_DECIMALS, Survey
from memetsp.result import Visit
from memetsp.rules.arguments import Window

MAX_DIGITS = 12  # of a float that someone wrote down, as opposed to one that was computed

Time = Decimal | float

_UNROUNDED = Context(prec=MAX_PREC)


class Timing:
    """The travel times, windows and service of a route. `survey` is that of `travel`."""

    def __init__(
        self, route: Route, travel: Problem, survey: Survey, windows: list[Window], service: list[float]
    ) -> None:
        self.route, self.travel, self.survey = route, travel, survey
        self.windows, self.service = windows, service
        self.has_deadlines = any(latest < math.inf for _, latest in windows)
        numbers = chain(service, *windows)
        self.is_float = travel.is_float or any(isinstance(x, float) and math.isfinite(x) for x in numbers)
        self._last_schedule: tuple[list[int], list[Visit]] = [], []

    def begin(self, stop: int) -> float:
        """When a tour begins if this is its first stop."""
        earliest = self.windows[stop][0]
        return 0 if earliest == -math.inf else earliest

    def schedule(self, tour: list[int]) -> list[Visit]:
        """The visits of a tour, and its return. After a missing arc, every time is inf.

        Decimals count as they are written, so that 0.1 + 0.2 is in time for 0.3. A tour that is late by this
        reckoning alone gets the times of float arithmetic, since a program may have made its windows so.
        """
        if tour != self._last_schedule[0]:
            with localcontext(_UNROUNDED):
                visits = self._visits(tour, _decimal_if_written)
            if self.is_float and is_late(visits) and not is_late(floats := self._visits(tour, nearest_float)):
                visits = floats
            self._last_schedule = list(tour), visits
        return self._last_schedule[1]

    def _visits(self, tour: list[int], number: Callable[[Any], Time]) -> list[Visit]:
        labels, closed, first = self.route.problem.labels, self.route.closed, tour[0]

        def visit(stop: int, arrival: Time, start: Time, departure: Time, latest: float) -> Visit:
            late = 0 if latest == math.inf else max(_add(start, number(-latest)), 0)
            times = map(self._reported, (arrival, start, departure, late))
            return Visit(stop, None if labels is None else labels[stop], *times)

        visits: list[Visit] = []
        legs = iter(self._legs(self.route.visits(tour)))
        clock = number(self.begin(first))
        for stop in tour:
            earliest, latest = self.windows[stop]
            waits = earliest > -math.inf and _add(clock, number(-earliest)) < 0
            start = number(earliest) if waits else clock
            departure = _add(start, number(self.service[stop]))
            visits.append(visit(stop, clock, start, departure, math.inf if closed and not visits else latest))
            clock = _add(departure, number(next(legs, 0)))
        if closed:
            back = visit(first, clock, clock, clock, self.windows[first][1])
            return [*visits, back] if len(tour) > 1 else [replace(visits[0], late=back.late)]
        return visits

    def _legs(self, stops: list[int]) -> list[float]:
        """The travel times along these stops, with inf for an arc that either matrix lacks."""
        tails, heads = stops[:-1], stops[1:]
        times = self.travel.arc_costs(tails, heads)
        if times is not None and self.route.problem.arc_costs(tails, heads) is not None:
            return times
        return [math.inf] if len(tails) == 1 else [self._legs(list(arc))[0] for arc in pairwise(stops)]

    def _reported(self, time: Time) -> float:
        return float(time) if self.is_float or time == math.inf else int(time)


def is_late(schedule: list[Visit]) -> bool:
    return any(visit.late for visit in schedule)


def late_stops(schedule: list[Visit]) -> dict[int, float]:
    """By how much each stop is late. Those behind a missing arc have no time, and are left out."""
    return {visit.stop: visit.late for visit in schedule if 0 < visit.late < math.inf}


def _decimal_if_written(number: float) -> Time:
    """A number of few digits as its exact decimal. A computed float stays one."""
    if isinstance(number, int):
        return Decimal(number)
    is_written = float(f"{number:.{MAX_DIGITS}g}") == number or round(number, MAX_DECIMALS) == number
    return Decimal(repr(number)) if is_written else number


def _add(first: Time, second: Time) -> Time:
    if isinstance(first, Decimal) and isinstance(second, Decimal):
        return first + second
    return float(first) + float(second)
