"""The way that each leg of an order should take, where a dearer way may be quicker."""

import math
from itertools import pairwise
from typing import NamedTuple

from memetsp.model.problem import Model
from memetsp.model.timing import Time
from memetsp.model.ways import Way

# Of more paths than this over all legs, an even sample goes on, with the cheapest and the quickest.
_MOST_PATHS, _FEWEST_FOR_A_LEG = 3000, 4


class _Path(NamedTuple):
    late: float  # where that is forbidden
    cost: float  # without the time of finishing
    travel: float
    left: Time
    ways: tuple[Way, ...]


def best_ways(model: Model, rows: list[int]) -> tuple[Way, ...]:
    """Of the choices that are least late, the best. It extends the paths that no other beats in every way."""
    timing, ways = model.timing, model.way_choices
    assert timing is not None and ways is not None
    paths = [_Path(0, 0, 0, timing.first_visit(rows[0])[1], ())]
    for tail, head in pairwise(rows):
        step = timing.way_back if head == rows[0] else timing.visit
        longer = []
        for way in ways.between(tail, head):
            for path in paths:
                visit, left = step(head, path.left, way.time)
                late = path.late + visit.late * (timing.late_cost[head] == math.inf)
                cost = path.cost + float(timing.penalty([visit])) + way.cost * (model.minimize == "cost")
                longer.append(_Path(late, cost, path.travel + way.cost, left, (*path.ways, way)))
        longer.sort(key=lambda path: path[:4])
        paths = longer[:1]
        for path in longer:
            if path.late == paths[0].late and path.left < paths[-1].left:
                paths.append(path)
        paths = paths[: -1 : len(paths) // max(_MOST_PATHS // len(rows), _FEWEST_FOR_A_LEG) + 1] + paths[-1:]

    def rank(path: _Path) -> tuple[bool, float, float]:
        finish = float(path.left)
        return finish > timing.latest_finish, path.cost + finish * (model.minimize == "finish"), path.travel

    return min(paths, key=rank).ways
