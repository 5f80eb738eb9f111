"""The rules as callers write them, checked and put in the order of the rows."""

import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError
from memetsp.inputs import Problem, as_problem
from memetsp.reduction.route import checked_list
from memetsp.reduction.survey import Survey, survey_of

Window = tuple[float, float]
OPEN_WINDOW: Window = (-math.inf, math.inf)


def read_precedences(problem: Problem, precedences: Any) -> NDArray[np.intp]:
    """The pairs as a k x 2 array of rows. There may be n^2 / 2, so each stop is looked up only once."""
    if isinstance(precedences, np.ndarray):
        precedences = precedences.tolist()
    pairs = checked_list(() if precedences is None else precedences, "precedences")
    if not set(map(type, pairs)) <= {tuple, list}:
        pairs = [checked_list(pair, "each of precedences") for pair in pairs]
    if not set(map(len, pairs)) <= {2}:
        wrong = next(pair for pair in pairs if len(pair) != 2)
        raise InputError(f"each of precedences must be a pair of stops, not {wrong!r}")
    stops = list(chain.from_iterable(pairs))
    try:
        rows = {stop: problem.row(stop, "precedences") for stop in dict.fromkeys(stops)}
    except TypeError as error:
        raise InputError(f"precedences must name stops by row number or by label ({error})") from None
    return np.fromiter(map(rows.__getitem__, stops), np.intp, len(stops)).reshape(-1, 2)


def read_windows(problem: Problem, *sources: Any) -> list[Window]:
    """A window for each stop, with infinite open sides. Where sources overlap, the last one holds."""
    windows = [OPEN_WINDOW] * problem.n
    for source in sources:
        for stop, window in _by_stop(problem, source, "windows", "an (earliest, latest) pair"):
            windows[stop] = (
                OPEN_WINDOW if window is None else _window(window, f"windows: {problem.name(stop)}")
            )
    return windows


def read_service(problem: Problem, *sources: Any) -> list[float]:
    """A time of service for each stop. Where sources overlap, the last one holds."""
    service: list[float] = [0] * problem.n
    for source in sources:
        if isinstance(source, (numbers.Number, str)):
            service = [_service_time(source, "service")] * problem.n
            continue
        for stop, length in _by_stop(problem, source, "service", "a number"):
            service[stop] = 0 if length is None else _service_time(length, f"service at {problem.name(stop)}")
    return service


def read_durations(problem: Problem, durations: Any) -> tuple[Problem, Survey]:
    """The travel times, which are the costs where `durations` is None."""
    if durations is None:
        travel, survey = problem, survey_of(problem)
    else:
        try:
            travel = as_problem(durations)
            survey = survey_of(travel)
        except InputError as error:
            raise InputError(str(error).replace("costs", "durations")) from None
        travel = _in_rows_of(problem, travel)
    if survey.lowest < 0:
        cause = f"a travel time cannot be negative, but one is {survey.lowest}"
        advice = "; if the costs are no travel times, pass durations"
        raise InputError(cause + advice if durations is None else f"durations: {cause}")
    return travel, survey


def _in_rows_of(problem: Problem, travel: Problem) -> Problem:
    """Where both matrices have labels, match their stops by label."""
    if travel.n != problem.n:
        raise InputError(f"durations has {travel.n} stops, but costs has {problem.n}")
    if travel.labels is None or problem.labels in (None, travel.labels):
        return travel
    row_of = {label: row for row, label in enumerate(travel.labels)}
    rows = [row_of.get(label, -1) for label in problem.labels or ()]
    if -1 in rows:
        raise InputError(f"durations has no {problem.name(rows.index(-1))}")
    cells = np.ix_(rows, rows)
    return Problem(travel.values[cells], None if travel.mask is None else travel.mask[cells])


def _by_stop(problem: Problem, source: Any, argument: str, entry: str) -> Iterable[tuple[int, Any]]:
    """The (row, entry) pairs of a dict, of a pandas object by its index, or of a list of all stops."""
    if source is None:
        return ()
    if hasattr(source, "itertuples"):
        source = {label: cells for label, *cells in source.itertuples()}
    if hasattr(source, "items"):
        return [(problem.row(stop, argument), value) for stop, value in source.items()]
    if isinstance(source, np.ndarray):
        source = source.tolist()
    if isinstance(source, (str, bytes)) or not isinstance(source, Iterable):
        raise InputError(f"{argument} must be a dict, or a list with {entry} for each stop, not {source!r}")
    entries = list(source)
    if len(entries) != problem.n:
        raise InputError(
            f"{argument} must have {entry} for each of the {problem.n} stops, but has {len(entries)} "
            "entries; to give only some, pass a dict"
        )
    return enumerate(entries)


def _window(window: Any, subject: str) -> Window:
    is_listed = isinstance(window, Iterable) and not isinstance(window, (str, bytes, set, dict))
    if not is_listed or len(sides := list(window)) != 2:
        raise InputError(f"{subject} needs an (earliest, latest) pair, not {window!r}")
    earliest, latest = (
        open_side if side is None else _number(side, f"{subject} has a time that", " or None")
        for side, open_side in zip(sides, OPEN_WINDOW, strict=True)
    )
    if earliest > latest or earliest == math.inf or latest == -math.inf:
        raise InputError(f"{subject} has no time between its earliest, {earliest}, and its latest, {latest}")
    return earliest, latest


def _service_time(value: Any, subject: str) -> float:
    length = _number(value, subject)
    if not 0 <= length < math.inf:
        raise InputError(f"{subject} must be 0 or more and finite, not {value!r}")
    return length


def _number(value: Any, subject: str, or_else: str = "") -> float:
    if not isinstance(value, (bool, np.timedelta64)):
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, (numbers.Real, Decimal)) and not math.isnan(value):
            return float(value)
    raise InputError(f"{subject} must be a number{or_else}, not {value!r}")
