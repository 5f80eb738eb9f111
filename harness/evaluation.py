"""The harness's own view of an instance: what identifies it and what a tour costs, without solver code."""

import hashlib
import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instances import has_rules
from instances.catalogue import checksum_with_rules
from instances.rules import further_rules, is_timed, windows_of
from memetsp import Instance

# Both are relative, and for floats only.
_GOAL_TOLERANCE = 1e-12  # tight, so that no dearer tour counts as a hit
_SUM_TOLERANCE = 1e-9  # looser, since a solver may add up thousands of legs in another order
_RULES = ("fixed_arcs", "precedences", "windows", "service", "durations")


def costs_and_missing(instance: Instance) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """A 64-bit copy of the costs, zero on the diagonal and on missing arcs, and where arcs are missing."""
    data = np.ma.getdata(instance.costs)
    costs = data.astype("<f8" if data.dtype.kind == "f" else "<i8", order="C")
    missing = np.ma.getmaskarray(instance.costs) | np.isinf(costs)
    np.fill_diagonal(missing, False)
    np.fill_diagonal(costs, 0)
    costs[missing] = 0
    return costs, missing


def digest_of(instance: Instance, minimize: str = "cost") -> str:
    """Identifies the problem, whatever its file's name, form or diagonal."""
    if has_rules(instance):
        digest = hashlib.sha256(f"{checksum_with_rules(instance)} {minimize}".encode())
    else:
        costs, missing = costs_and_missing(instance)
        digest = hashlib.sha256(costs.data)
        digest.update(np.packbits(missing).data)
    digest.update(repr(sorted((int(tail), int(head)) for tail, head in instance.fixed_arcs)).encode())
    return digest.hexdigest()[:32]


def rules_of(instance: Instance, minimize: str) -> dict[str, Any]:
    """The keywords with which `solve` would be given this problem beside its costs, where it has any."""
    rules = {name: getattr(instance, name) for name in _RULES}
    rules = {name: value for name, value in rules.items() if value is not None and len(value)}
    rules |= further_rules(instance)
    if instance.is_path:
        rules |= {"closed": False, "start": 0, "end": instance.n - 1}
    return rules if minimize == "cost" else rules | {"minimize": minimize}


def price(instance: Instance, tour: Sequence[int], minimize: str = "cost") -> float:
    """What `solve` minimises: the penalty, plus the legs for "cost" or the time of finishing for "finish".

    The penalty is the price of what is left out or late. Raises ValueError if the tour breaks any rule.
    """
    _check_stops(instance, tour)
    if uses_missing_arc(instance, tour):
        raise ValueError("the tour uses a missing arc")
    tails, heads = _arcs(instance, tour)
    visited, arcs = set(tour), set(zip(tails, heads, strict=True))
    if any(visited.intersection(arc) and tuple(arc) not in arcs for arc in instance.fixed_arcs):
        raise ValueError("the tour leaves out a fixed arc")
    if has_rules(instance):
        _check_order(instance, tour)
    finish = penalty = Decimal(0)
    if is_timed(instance) or minimize == "finish":
        finish, penalty = _drive(instance, tour)
    penalty += sum(
        _exact(price) for stop, price in enumerate(instance.skip_cost or ()) if stop not in visited
    )
    exact = penalty + finish if minimize == "finish" else penalty
    terms = [int(exact) if exact.as_tuple().exponent == 0 else float(exact)]
    if minimize == "cost":
        terms += instance.costs[tails, heads].tolist()
    return math.fsum(terms) if any(isinstance(term, float) for term in terms) else sum(terms)


def total_score(instance: Instance, minimize: str) -> float | None:
    """In orienteering, where only what is left out counts: the score of a tour that leaves out nothing."""
    if minimize != "penalty" or instance.skip_cost is None or instance.late_cost is not None:
        return None
    return sum(price for price in instance.skip_cost if price is not None)


def uses_missing_arc(instance: Instance, tour: Sequence[int]) -> bool:
    """Whether one of the tour's arcs does not exist."""
    legs = instance.costs[_arcs(instance, tour)].tolist()
    return None in legs or math.inf in legs


def reaches(cost: float, goal: float) -> bool:
    """Whether a cost is the goal or better. Floats may differ by rounding."""
    return cost <= goal or (isinstance(cost, float) and math.isclose(cost, goal, rel_tol=_GOAL_TOLERANCE))


def same_cost(one: float, other: float) -> bool:
    """Whether two sums of the same legs agree."""
    if float in (type(one), type(other)):
        return math.isclose(one, other, rel_tol=_SUM_TOLERANCE)
    return one == other


def _arcs(instance: Instance, tour: Sequence[int]) -> tuple[list[int], list[int]]:
    stops = list(tour) if instance.is_path or len(tour) == 1 else [*tour, tour[0]]
    return stops[:-1], stops[1:]


def _check_stops(instance: Instance, tour: Sequence[int]) -> None:
    visited, stops = set(tour), range(instance.n)
    optional = {stop for stop, price in enumerate(instance.skip_cost or ()) if price is not None}
    if not tour or len(visited) < len(tour) or not set(stops) - optional <= visited <= set(stops):
        unless = ", or leave it out where that is allowed" if optional else ""
        raise ValueError(f"the tour does not visit each of the {instance.n} stops once{unless}")


def _check_order(instance: Instance, tour: Sequence[int]) -> None:
    if tour[0] != 0 or (instance.is_path and tour[-1] != instance.n - 1):
        raise ValueError("the tour begins or ends at the wrong stop")
    place = {stop: index for index, stop in enumerate(tour)}
    for first, second in (*instance.precedences, *instance.pairs):
        if second in place and place.get(first, math.inf) > place[second]:
            raise ValueError(f"the tour visits stop {second} before stop {first}")
    for pickup, drop in instance.pairs:
        if pickup in place and drop not in place:
            raise ValueError(f"the tour visits stop {pickup} without stop {drop}")


def _drive(instance: Instance, tour: Sequence[int]) -> tuple[Decimal, Decimal]:
    """The time of finishing, and the price of all lateness. Raises ValueError where that has no price."""
    windows, nothing = windows_of(instance), [None] * instance.n
    service = instance.service or [0] * instance.n
    finish_by, late_cost = instance.finish_by or nothing, instance.late_cost or nothing
    travel = instance.costs if instance.durations is None else instance.durations
    time, penalty = _exact(windows[0][0][0] or 0) + _exact(service[0]), Decimal(0)
    for tail, head in zip(*_arcs(instance, tour), strict=True):
        time += _exact(travel[tail, head])
        takes = _exact(service[head] if head else 0)  # the return to stop 0 is neither served nor waited for
        still_open = (window for window in windows[head] if window[1] is None or time <= _exact(window[1]))
        earliest, latest = next(still_open, windows[head][-1])
        if head and earliest is not None:
            time = max(time, _exact(earliest))
        deadline = min(_exact(latest), _exact(finish_by[head]) - takes)
        if time > deadline:
            if late_cost[head] is None:
                raise ValueError(f"the tour reaches stop {head} at {time}, after {deadline}")
            penalty += _exact(late_cost[head]) * (time - deadline)
        time += takes
    return time, penalty


def _exact(number: float | None) -> Decimal:
    """In the decimals as they were written. None is an open end."""
    return Decimal("inf" if number is None else str(number))
