"""What the options and a list of stops make of the costs and travel times."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Option, warn
from memetsp.model import Matrix, Model, Stops, units

_DECIMALS = 4  # of a minute: too fine to notice, and sums stay exact


def with_speed(model: Model, speed: float) -> Model:
    """With the travel times that its distances take at so many kilometres an hour."""
    unit = model.costs.unit
    if unit not in units.KILOMETRES_IN:
        known = f"are in {units.NAMES[unit]}" if unit else "have no known unit"
        advice = "; if they are distances, add " + Option("unit", "km") + " or " + Option("unit", "m")
        raise InputError(Option("speed") + f" needs distances, but the costs {known}" + advice)
    return _with_minutes(model, model.costs, 60 * units.KILOMETRES_IN[unit] / speed)


def ready_for(model: Model, listed: Stops) -> Model:
    """With the unit of time that suits a list's times. Beside clock times, costs of no unit are minutes."""
    if not listed.has_times:
        return model
    model.require_travel_times("a list of stops with times")
    unit = model.stops.time_unit
    if listed.time_unit is None:
        if unit in (None, "min"):
            return model
        counted = f" are plain numbers, so they count in {units.NAMES[str(unit)]} as the travel times do; "
        warn("the times of " + Option("stops") + counted + Option("times") + " says how else they count")
        return replace(model, stops=replace(model.stops, time_unit=None))
    if unit == "h" and not (model.ways and model.ways.network):  # ten minutes are no decimal of an hour
        return _with_minutes(model, model.durations or model.costs, 60)
    return replace(model, stops=model.stops.counted_in(unit or "min"))


def _with_minutes(model: Model, matrix: Matrix, factor: float) -> Model:
    minutes = replace(matrix, values=(matrix.values * float(factor)).round(_DECIMALS), unit="min")
    return replace(model, stops=model.stops.counted_in("min")).with_durations(minutes)


def slowed(model: Model, factor: float | None, has_times: bool = False) -> Model:
    """With longer travel times. Costs of no known unit are such times if the stops or a list `has_times`."""
    if factor is None:
        return model
    matrix = model.durations or model.costs
    is_timed = matrix.unit is None and (has_times or model.stops.has_times)
    if not (model.durations or matrix.unit in units.SECONDS_IN or is_timed):
        cause = Option("slowdown") + " needs travel times, and there are none; pass " + Option("speed")
        raise InputError(cause + " if the costs are distances, or " + Option("unit", "min") + " if minutes")
    values = (matrix.values * float(factor)).round(2 * _DECIMALS)
    slower: dict[str, Any] = {"durations" if model.durations else "costs": replace(matrix, values=values)}
    return replace(model, **slower)


def diagonal_within(matrix: Matrix) -> NDArray[Any]:
    """The cost between two orders of each row: its diagonal, but 0 for a filler such as 9999 or -1."""
    diagonal = matrix.values.diagonal()
    others = matrix.values[matrix.present_arcs()]
    if not others.size:
        return diagonal
    return np.where((diagonal > others.max()) | (diagonal < min(others.min(), 0)), 0, diagonal)


def with_within(model: Model, rows: Sequence[int], costs: Any, durations: Any) -> Model:
    """With these costs and travel times, one for each stop or for all, between two stops of one row."""
    copies = np.asarray(rows)[:, None] == np.asarray(rows)
    np.fill_diagonal(copies, False)
    for name, within in ("costs", costs), ("durations", durations):
        if (matrix := getattr(model, name)) and np.any(within):
            changed: dict[str, Any] = {name: replace(matrix, values=np.where(copies, within, matrix.values))}
            model = replace(model, **changed)
    return model
