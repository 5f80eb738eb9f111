"""A problem as a CSV grid or a TSPLIB file. A warning names whatever the format cannot hold."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Option, Text, warn
from memetsp.formats.text import printable
from memetsp.formats.tsplib.problems import PRECEDES
from memetsp.instance import FixedEdge, Instance
from memetsp.output.csv_text import csv_lines

# LKH multiplies costs by 100 by default, and refuses one that is then above half of a 32-bit integer.
_LARGEST_FOR_LKH = (2**31 - 1) // 2 // 100
_NO_DEADLINE = 2**31 - 1  # LKH has no open windows
_STOPS = Option("stops")
_NEVER_HELD = {
    "finish_by": "times to finish by",
    "skip_cost": "prices for leaving out",
    "late_cost": "prices of lateness",
    "pairs": "pairs",
}


def problem_lines(instance: Instance, is_tsplib: bool, scale: float | None = None) -> Iterator[str]:
    """With `scale`, the costs and times are multiplied and rounded."""
    instance = _holdable(instance, is_tsplib)
    if scale is not None:
        instance = _scaled(instance, scale)
    return tsplib_lines(_for_tsplib(instance)) if is_tsplib else grid_lines(instance)


def grid_lines(instance: Instance) -> Iterator[str]:
    """The instance as a CSV grid, with inf for a missing arc."""
    labels = None if instance.labels is None else list(map(str, instance.labels))
    rows = (
        [*([labels[i]] if labels else ()), *(np.inf if cost is None else cost for cost in row.tolist())]
        for i, row in enumerate(instance.costs)
    )
    if labels:
        yield from csv_lines([[f"From/To ({instance.unit})" if instance.unit else "From/To", *labels]])
    yield from csv_lines(rows)


def tsplib_lines(instance: Instance) -> Iterator[str]:
    """The instance as a FULL_MATRIX file: SOP for a path, else TSPTW if it has windows, else ATSP.

    Symmetric costs make it TSP, unless a fixed arc has a direction. Its costs must be finite and not masked.
    """
    kind = "SOP" if instance.is_path else "ATSP" if instance.windows is None else "TSPTW"
    has_direction = not all(isinstance(arc, FixedEdge) for arc in instance.fixed_arcs)
    if kind == "ATSP" and not has_direction and np.array_equal(instance.costs, np.transpose(instance.costs)):
        kind = "TSP"
    yield f"NAME: {printable(instance.name or 'unnamed')}\nTYPE: {kind}\nDIMENSION: {instance.n}\n"
    yield "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    if kind == "SOP":
        yield f"{instance.n}\n"
    for row in _marked_costs(instance) if kind == "SOP" else instance.costs:
        yield " ".join(map(str, row.tolist())) + "\n"
    if kind == "TSPTW":
        yield from _time_lines(instance)
    if instance.fixed_arcs:
        yield "FIXED_EDGES_SECTION\n"
        yield from (f"{tail + 1} {head + 1}\n" for tail, head in instance.fixed_arcs)
        yield "-1\n"
    yield "EOF\n"


def _marked_costs(instance: Instance) -> NDArray[Any]:
    """The costs as an SOP file holds them. Every vertex comes after the first and before the last."""
    costs = instance.costs.copy()
    np.fill_diagonal(costs, 0)
    if (costs == PRECEDES).any():
        raise InputError("an SOP file cannot hold a cost of -1, which there marks a precedence")
    earlier, later = np.array(instance.precedences, np.intp).reshape(-1, 2).T
    costs[later, earlier] = costs[1:, 0] = costs[-1, :-1] = PRECEDES
    return costs


def _time_lines(instance: Instance) -> Iterator[str]:
    """The sections of a TSPTW file."""
    yield "TIME_WINDOW_SECTION\n"
    for vertex, (earliest, latest) in enumerate(instance.windows or (), 1):
        yield f"{vertex} {earliest or 0} {_NO_DEADLINE if latest is None else latest}\n"
    if instance.service is not None:
        yield "SERVICE_TIME_SECTION\n"
        yield from (f"{vertex} {time}\n" for vertex, time in enumerate(instance.service, 1))
    yield "DEPOT_SECTION\n1\n-1\n"


def _holdable(instance: Instance, is_tsplib: bool) -> Instance:
    """What the format can hold of the instance. A warning names each thing that it cannot."""
    has_one_matrix = instance.durations is None
    has_one_window = instance.windows is not None and not any(
        isinstance(cell, list) for cell in instance.windows
    )
    holds_times = is_tsplib and has_one_window and has_one_matrix and not instance.is_path
    kept = replace(
        instance,
        fixed_arcs=instance.fixed_arcs if is_tsplib else (),
        is_path=is_tsplib and instance.is_path,
        precedences=instance.precedences if is_tsplib and instance.is_path else (),
        windows=instance.windows if holds_times else None,
        service=instance.service if holds_times else None,
        unit=None if is_tsplib or instance.labels is None else instance.unit,
    )
    for loss in _losses(instance, kept):
        warn(f"this {'TSPLIB' if is_tsplib else 'CSV'} file cannot hold " + loss)
    return kept


def _losses(instance: Instance, kept: Instance) -> Iterator[Text]:
    if instance.fixed_arcs and not kept.fixed_arcs:
        yield "the fixed arcs; pass them to solve with " + Option("fixed_arcs")
    elif {isinstance(arc, FixedEdge) for arc in kept.fixed_arcs} == {True, False}:
        yield "the free direction of a fixed edge, beside fixed arcs"
    if instance.is_path and not kept.is_path:
        yield "the precedences and ends of an SOP file, which TSPLIB keeps"
    elif instance.precedences and not kept.precedences:
        yield "the precedences; pass them to solve with " + Option("precedences") + " or " + _STOPS
    names = {
        **{name: bool(getattr(instance, field)) for field, name in _NEVER_HELD.items()},
        "time windows": instance.windows is not kept.windows,
        "service times": instance.service is not kept.service,
    }
    if lost := [name for name, is_lost in names.items() if is_lost]:
        yield f"the {' and '.join(lost)}; pass them to solve with " + _STOPS
    if instance.durations is not None and lost:
        yield "the travel times beside the costs"
    if instance.unit != kept.unit:
        yield "the unit; to use it with clock times, pass " + Option("unit", instance.unit)
    if instance.shortest_path is not None:
        yield "the walks, only their costs"


def _masked_costs(instance: Instance) -> np.ma.MaskedArray:
    """A copy of the costs, with the missing arcs masked and zero on the diagonal."""
    costs = np.ma.masked_invalid(instance.costs)
    np.fill_diagonal(costs, 0)
    return costs


def _scaled(instance: Instance, factor: float) -> Instance:
    """Windows and service times are in the costs' unit, so they are scaled too."""
    costs = _masked_costs(instance)
    with np.errstate(over="ignore"):
        scaled = np.rint(costs.filled(0) * factor)
    if not np.abs(scaled).max() < 2.0**63:
        raise InputError(Option("scale", factor) + " makes the costs too large for 64-bit whole numbers")

    def time(value: float | None) -> Any:
        return None if value is None else round(value * factor)

    return replace(
        instance,
        costs=np.ma.MaskedArray(scaled.astype(np.int64), costs.mask),
        windows=instance.windows
        and [(time(earliest), time(latest)) for earliest, latest in instance.windows],
        service=instance.service and list(map(time, instance.service)),
        unit=instance.unit if factor == 1 else None,
    )


def _for_tsplib(instance: Instance) -> Instance:
    """TSPLIB knows neither labels, fractions nor missing arcs."""
    if instance.labels is not None:
        warn("TSPLIB has no labels; its vertices are the stops in their order, counted from 1")
    if instance.costs.dtype.kind == "f":
        warn("most TSPLIB readers need whole numbers, which " + Option("scale") + " gives")
    costs = _masked_costs(instance)
    if np.ma.max(np.abs(costs)) > _LARGEST_FOR_LKH:
        warn(f"LKH takes costs above {_LARGEST_FOR_LKH:,} only with a lower PRECISION than its default")
    if not np.ma.is_masked(costs):
        return instance
    earlier, later = np.array(instance.precedences, np.intp).reshape(-1, 2).T
    costs[later, earlier] = 0  # the writer marks these
    if not np.ma.is_masked(costs):
        return replace(instance, costs=costs.data)
    big = _cost_of_no_arc(costs)
    return replace(instance, costs=costs.filled(float(big) if costs.dtype.kind == "f" else big))


def _cost_of_no_arc(costs: np.ma.MaskedArray) -> int:
    """At best, a round number at which a tour with one such arc costs more than any tour with none."""
    dearest, cheapest = (np.ma.filled(extreme(axis=1), 0).tolist() for extreme in (costs.max, costs.min))
    least = sum(map(math.ceil, dearest)) - sum(map(math.floor, cheapest)) + 1
    big, note = 10 ** len(str(least)), ""
    if big > _LARGEST_FOR_LKH > max(dearest):
        big = _LARGEST_FOR_LKH
        note = ", the most that LKH takes; check that its tour uses none" * (least > big)
    if big > (np.finfo if costs.dtype.kind == "f" else np.iinfo)(costs.dtype).max:
        raise InputError("the costs leave no number large enough to stand for a missing arc; convert to CSV")
    warn(f"TSPLIB has no missing arcs; they are written as {big}{note}")
    return big
