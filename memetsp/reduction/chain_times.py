"""When the stops of one chain of fixed arcs are served, in the steps of a `TimeGrid`."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from memetsp.model.sums import written
from memetsp.model.timing import as_exact
from memetsp.reduction.time_grid import TimeGrid


class Segment(NamedTuple):
    """Stops that follow each other, seen as one stop with a window of its own.

    `duration` runs from the start of service at the first stop to that at the last.
    """

    earliest: int
    latest: float
    duration: int


def segment(grid: TimeGrid, stops: list[int]) -> Segment:
    """Vidal et al.'s (2013) concatenation, for plain stops that can be on time in this order."""
    (earliest, latest), duration = grid.windows[stops[0]][0], 0
    for tail, head in pairwise(stops):
        opens, closes = grid.windows[head][0]
        duration += grid.leg(tail, head)
        latest = min(latest, closes - duration)
        earliest = int(min(latest, max(earliest, opens - duration)))
        duration = int(max(duration, opens - latest))
    return Segment(earliest, latest, duration)


def visits(grid: TimeGrid, stops: list[int], arrival: int) -> Iterator[tuple[int, int, int]]:
    """Each of these stops in turn, with its arrival and its start."""
    for place, stop in enumerate(stops):
        arrival += grid.leg(stops[place - 1], stop) if place else 0
        windows = grid.windows[stop]
        start = max(arrival, next((window for window in windows if arrival <= window[1]), windows[-1])[0])
        yield stop, arrival, start
        arrival = start


def first_late(grid: TimeGrid, stops: list[int], arrival: int) -> tuple[int, float] | None:
    """The first of these stops that is late after such an arrival, and must not be, and by how much."""
    timing, contraction = grid.timing, grid.contraction
    for stop, reached, start in visits(grid, stops, arrival):
        if start > grid.windows[stop][-1][1] and stop not in grid.late_costs:
            time = grid.clock(reached * grid.step)
            if stop != contraction.dummy:
                return stop, timing.visit(stop, time, 0, as_exact)[0].late
            is_hard = contraction.closed and timing.late_cost[contraction.anchor] == math.inf
            deadline = min(timing.latest_finish, timing.deadline(contraction.anchor) if is_hard else math.inf)
            return stop, grid.reported(time - written(deadline))
    return None
