"""The schedule of a given order, and every rule that it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from memetsp.inputs import as_problem
from memetsp.instance import Instance
from memetsp.reduction.route import Route
from memetsp.result import Visit
from memetsp.rules.rules import Rules
from memetsp.rules.timing import late_stops

Pair = tuple[int, int]


@dataclass(frozen=True)
class Evaluation:
    """Stops are named by row. `late` holds the amounts, and a round trip's start stands for its return."""

    schedule: list[Visit] | None
    missing_arcs: list[Pair]
    broken_fixed_arcs: list[Pair]
    broken_precedences: list[Pair]
    late: dict[int, float]


def evaluate(instance: Instance, tour: Sequence[int], closed: bool = True) -> Evaluation:
    """Hold an order of all rows against the instance's rules. Its first stop counts as the start."""
    problem, tour = as_problem(instance), list(tour)
    fixed_arcs = problem.fixed_arcs
    problem.fixed_arcs = ()  # they are reported here, so the route must not refuse them
    route = Route(problem, closed and not instance.is_path, tour[0], None, ())
    rules = Rules(route, instance)
    schedule, arcs = rules.schedule(tour), dict.fromkeys(pairwise(route.visits(tour)))
    return Evaluation(
        schedule=schedule,
        missing_arcs=[(tail, head) for tail, head in arcs if problem.arc_costs([tail], [head]) is None],
        broken_fixed_arcs=[(tail, head) for tail, head in fixed_arcs if (tail, head) not in arcs],
        broken_precedences=list(dict.fromkeys(map(tuple, rules.broken_precedences(tour).tolist()))),
        late=late_stops(schedule or []),
    )
