"""The times of a `TimeGrid`, as those between the vertices of the search."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from operator import gt
from typing import cast

import numpy as np

from memetsp.core.constrained.problem import NEVER, ConstrainedProblem, Integers, Step
from memetsp.reduction.chain_times import Segment, first_late, segment, visits
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.priced_total import FINISH
from memetsp.reduction.time_grid import TimeGrid
from memetsp.reduction.vertices import Vertices

_ANY_TIME = Segment(0, NEVER, 0)


def with_times(
    problem: ConstrainedProblem,
    contraction: Contraction,
    vertices: Vertices,
    grid: TimeGrid,
    rates: Mapping[int, int],
) -> ConstrainedProblem:
    """A chain of plain stops becomes one window, and any other a list of steps. `rates` price lateness."""
    segments, steps, usable = [], {}, problem.usable
    for vertex, stops in enumerate(vertices.stops):
        segments.append(_ANY_TIME)
        may_be_left_out = contraction.model.skip_costs
        if may_be_left_out and _may_be_late(grid, stops) and first_late(grid, stops, 0):  # and must be
            usable = np.ones((problem.n, problem.n), bool) if usable is None else usable
            usable[vertex] = usable[:, vertex] = False
        elif not grid.is_plain(stops) or (vertex == 0 and FINISH in rates and len(stops) > 1):
            steps[vertex] = list(_steps(grid, stops, rates))
        else:
            segments[-1] = segment(grid, stops)
    if contraction.dummy in grid.late_costs and grid.latest_finish < NEVER:
        steps[0].append(Step(0, [(0, grid.latest_finish)]))
    earliest, latest, durations = map(list, zip(*segments, strict=True))
    # A tour leaves vertex 0 from the last stop of the opening, and returns to the closing.
    *_, (_, _, earliest[0]) = visits(grid, vertices.opening, 0)
    durations[0] = 0
    lasts = [vertices.opening[-1], *(chain[-1] for chain in vertices.stops[1:])]
    times = grid.travel()
    times.offset_rows(
        [duration + grid.service[last] for duration, last in zip(durations, lasts, strict=True)]
    )
    if vertices.opening == [contraction.dummy]:
        times.replace_first_row([grid.begins[chain[0]] for chain in vertices.stops])
    opens, closes = (np.array([min(time, NEVER) for time in side], np.int64) for side in (earliest, latest))
    return replace(
        problem, usable=usable, times=cast(Integers, times), earliest=opens, latest=closes, steps=steps
    )


def late_in_any_order(grid: TimeGrid, vertices: Vertices) -> tuple[int, float] | None:
    """A required stop that is late even if its chain of fixed arcs comes first, and by how much."""
    required = (
        stops
        for stops, is_required in zip(vertices.stops, vertices.is_required.tolist(), strict=True)
        if is_required
    )
    doubtful = (stops for stops in required if _may_be_late(grid, stops))
    return next(filter(None, (first_late(grid, stops, 0) for stops in (vertices.opening, *doubtful))), None)


def _may_be_late(grid: TimeGrid, stops: list[int]) -> bool:
    """Even if the chain comes first."""
    return len(stops) > 1 or gt(*grid.windows[stops[0]][-1])


def _steps(grid: TimeGrid, stops: list[int], rates: Mapping[int, int]) -> Iterator[Step]:
    for place, stop in enumerate(stops):
        delay = grid.leg(stops[place - 1], stop) if place else 0
        *before, (opens, due) = [(earliest, min(latest, NEVER)) for earliest, latest in grid.windows[stop]]
        if before and due < opens and stop in grid.late_costs:  # it is late in the earlier windows too
            yield Step(delay, [*before, (opens, NEVER)])
            delay, before, opens = 0, [], 0
        yield Step(delay, [*before, (opens, due)], rates.get(stop))
