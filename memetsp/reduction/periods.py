"""A stop's windows and its time to finish by, as the periods of working time in which service may start."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from memetsp.model.sums import Exact, written
from memetsp.model.timing import Timing


class Period(NamedTuple):
    """Counted from an origin, before which nothing starts. A side that `is_strict` is itself too late."""

    earliest: Exact
    latest: Any  # exact, or inf
    is_strict: bool = False


def periods_of(
    timing: Timing,
    origin: Exact,
    windows: Sequence[tuple[float, float]],
    service_time: float,
    finish_by: float,
    late_cost: float,
) -> list[Period]:
    """In order. The last ends at the stop's deadline, which may lie before it, and before the others end."""
    hours = timing.hours
    if hours is None and finish_by == math.inf and len(windows) == 1 and late_cost:
        ((earliest, latest),) = windows
        return [
            Period(
                0 if earliest == -math.inf else max(since(timing, earliest, origin), 0),
                since(timing, latest, origin),
            )
        ]
    service, periods = written(service_time), []
    for earliest, latest in windows:
        if not service and late_cost == math.inf:
            latest = min(latest, finish_by)
        begin = 0 if earliest == -math.inf else max(timing.working_time(earliest) - origin, 0)
        if earliest > timing.latest_finish and origin + begin == timing.working_time(timing.latest_finish):
            begin += 1  # only a pause lies between the two, which would make it seem in time
        # What takes time cannot start in a pause, and nobody waits in one for a window that closes in it.
        waits_from = latest if service else earliest
        is_strict = bool(
            hours and abs(waits_from) < math.inf and hours.resumed(written(waits_from), service > 0) > latest
        )
        period = Period(begin, since(timing, latest, origin), is_strict)
        if (last_start := since(timing, finish_by, origin + service)) < period.latest:
            period = Period(begin, last_start) if late_cost == math.inf else period
        periods.append(period)
    if late_cost == math.inf:
        return [period for period in periods if not _is_empty(period)] or periods[:1]
    *before, last = periods
    due = min(last.latest, since(timing, finish_by, origin + service)) if late_cost else math.inf
    return [*(period for period in before if not _is_empty(period)), Period(last.earliest, due)]


def since(timing: Timing, time: float, origin: Exact) -> Any:
    if time == math.inf:
        return time
    return timing.working_time(time) - origin if origin else timing.working_time(time)  # fractions are slow


def _is_empty(period: Period) -> bool:
    return period.earliest >= period.latest if period.is_strict else period.earliest > period.latest
