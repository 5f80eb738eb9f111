"""An order of the stops, held against the model: its cost, its times and every rule that it breaks.

None of this shares arithmetic with the kernels, so it catches them out.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from memetsp.instance import FixedEdge
from memetsp.model.hours import Hours
from memetsp.model.stops import Stops
from memetsp.model.sums import Exact, float_sum, nearest_float, written
from memetsp.result import BrokenRule, Objective, RuleKind, Visit

if TYPE_CHECKING:
    from memetsp.model.problem import Model
    from memetsp.model.timing import Timing

_BREACHES: dict[RuleKind, str] = {
    "start": "does not keep the start at {}",
    "end": "does not keep the end at {}",
    "left_out": "leaves out {}",
    "missing_arc": "uses the missing arc from {} to {}",
    "fixed_arc": "does not keep the fixed arc from {} to {}",
    "precedence": "does not keep the precedence of {} before {}",
    "pair": "visits {} without {}",
    "late": "is late at {}",
    "hours": "ends at {} after the working hours",
}


@dataclass(eq=False, slots=True)
class Plan:
    """All that is needed to show a tour, and no matrix.

    Attributes:
        rows: The tour, and its first stop again if it returns there.
        legs: The cost of each step along `rows`, in `unit`. A missing arc costs inf.
        ways: The nodes of each leg, both ends included, where legs are shortest paths.
        travel: The sum of the legs.
        penalty: The price of the `skipped` stops and of lateness.
        cost: What the model minimises.
        done: The stops that were behind us, in order. The tour begins at the last.
    """

    stops: Stops
    closed: bool
    minimize: Objective
    unit: str | None
    tour: list[int]
    rows: list[int]
    legs: list[float]
    ways: list[Sequence[Hashable]] | None
    schedule: list[Visit] | None
    travel: float
    penalty: float
    cost: float
    skipped: list[int]
    done: tuple[int, ...]
    broken: list[BrokenRule]

    @property
    def hours(self) -> Hours | None:
        return self.stops.hours

    @property
    def walk(self) -> list[Hashable] | None:
        """Every node that is passed."""
        if self.ways is None:
            return None
        return [self.ways[0][0], *(node for way in self.ways for node in way[1:])]


def evaluate(model: "Model", tour: list[int]) -> Plan:
    if model.done and not model.closed:  # the order may be that of the whole day
        behind, returns = set(model.done), model.end in model.done[:-1]
        tour = [model.done[-1], *(stop for stop in tour if stop not in behind), *model.done[:returns]]
    has_rules = model.has_rules
    if model.closed and (has_rules or model.start is not None) and model.first in tour:
        turn = tour.index(model.first or 0)
        tour = tour[turn:] + tour[:turn]
    rows, timing = model.visits(tour), model.timing if has_rules else None
    present = model.costs.arc_costs(rows[:-1], rows[1:])
    legs, ways = model.costs.along(rows) if present is None else present, None
    schedule = None if timing is None else timing.schedule(tour)
    if model.ways is not None and present is not None:
        if timing and schedule and legs and model.way_choices and _is_hurried(model, timing, schedule):
            from memetsp.model.way_choice import best_ways

            legs, times, ways = map(list, zip(*best_ways(model, rows), strict=True))
            schedule = timing.schedule(tour, times)
        else:
            ways = [model.ways(*arc) for arc in pairwise(rows if legs else rows * 2)]
    travel = math.inf if present is None else float_sum(legs) if model.costs.is_float else sum(legs)
    skipped = [] if len(tour) == model.n else sorted(set(range(model.n)) - model.absent - set(tour))
    penalty, cost = _costs(model, travel, skipped, schedule or []) if has_rules else (0, travel)
    is_free = not (has_rules or skipped or model.stops.fixed_arcs) and model.closed and present is not None
    broken = [
        BrokenRule(kind, stops, _BREACHES[kind].format(*map(model.stops.stop_name, stops)), amount)
        for kind, stops, amount in (() if is_free else _breaches(model, tour, skipped, legs, schedule or []))
    ]
    setting = model.stops, model.closed, model.minimize, model.costs.unit
    return Plan(
        *setting, tour, rows, legs, ways, schedule, travel, penalty, cost, skipped, model.done, broken
    )


def _is_hurried(model: "Model", timing: "Timing", schedule: list[Visit]) -> bool:
    is_over = schedule[-1].departure > timing.latest_finish
    return model.minimize == "finish" or is_over or any(visit.late for visit in schedule)


def _breaches(
    model: "Model", tour: list[int], skipped: list[int], legs: list[float], schedule: list[Visit]
) -> Iterator[tuple[RuleKind, tuple[int, ...], float]]:
    if model.start not in (None, tour[0]):
        yield "start", (model.start or 0,), 0
    if not model.closed and model.end not in (None, tour[-1]):
        yield "end", (model.end or 0,), 0
    left_out = set(skipped)
    yield from (("left_out", (stop,), 0) for stop in skipped if stop not in model.skip_costs)
    yield from (("pair", (a, b), 0) for a, b in model.stops.pairs if a not in left_out and b in left_out)
    if math.inf in legs or model.stops.fixed_arcs:
        arcs = dict(zip(pairwise(model.visits(tour)), legs, strict=True))
        yield from (("missing_arc", arc, 0) for arc, leg in arcs.items() if leg == math.inf)
        for arc in model.stops.fixed_arcs:
            is_kept = arc in arcs or (isinstance(arc, FixedEdge) and arc[::-1] in arcs)
            if not (is_kept or left_out.issuperset(arc)):
                yield "fixed_arc", tuple(arc), 0
    if model.has_rules and len(pairs := model.precedences):
        places = np.full(model.n, model.n)
        places[tour] = range(len(tour))
        earlier, later = places[pairs].T
        reversed_pairs = pairs[(earlier >= later) & (later < model.n)].tolist()
        yield from (("precedence", pair, 0) for pair in dict.fromkeys(map(tuple, reversed_pairs)))
    if timing := model.timing:  # beyond a missing arc there are no times
        for visit in schedule:
            if 0 < visit.late < math.inf and timing.late_cost[visit.stop] == math.inf:
                yield "late", (visit.stop,), visit.late
        if timing.latest_finish < (finish := schedule[-1].departure) < math.inf:
            yield "hours", (schedule[-1].stop,), finish - timing.latest_finish


def _costs(model: "Model", travel: float, skipped: list[int], schedule: list[Visit]) -> tuple[float, float]:
    """The penalty, and what the model minimises. They are ints unless they are made of a float."""
    timing, by_time = model.timing, model.minimize == "finish"
    base = (
        0
        if model.minimize == "penalty" and travel < math.inf
        else schedule[-1].departure
        if by_time
        else travel
    )
    if not model.has_prices:
        return 0, base
    late_costs = timing.late_costs if timing else {}
    prices = (*model.skip_costs.values(), *late_costs.values())
    is_float = any(isinstance(price, float) for price in prices) or bool(
        timing and late_costs and timing.is_float
    )

    def reported(value: Exact, is_float: bool) -> float:
        return nearest_float(value) if is_float or value.denominator > 1 else int(value)

    counts = Counter(model.skip_costs.get(stop, 0) for stop in skipped)
    penalty = sum(count * written(price) for price, count in counts.items())
    penalty += timing.penalty(schedule) if timing else 0
    if abs(base) == math.inf:
        return reported(penalty, is_float), base
    counted = timing.working_time(base) + model.idle if timing and model.idle is not None else written(base)
    return reported(penalty, is_float), reported(counted + penalty, is_float or isinstance(base, float))
