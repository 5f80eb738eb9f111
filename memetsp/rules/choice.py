"""Which reduction a problem with rules gets."""

import warnings
from typing import Any

from memetsp.errors import InputError, InputWarning
from memetsp.reduction.base import Reduction
from memetsp.reduction.closed_tour import ClosedTourReduction
from memetsp.reduction.route import Route
from memetsp.rules.reduction import ConstrainedReduction
from memetsp.rules.rules import Rules
from memetsp.rules.timing import late_stops
from memetsp.settings import Settings


def reduce_with_rules(
    route: Route, rules: Rules, settings: Settings, initial_tour: list[int] | None
) -> Reduction[Any]:
    """Rules that allow every order and leave its cost alone need no search of their own."""
    if not settings.is_auto and (len(rules.precedences) or rules.has_windows or rules.minimize_finish):
        raise InputError(
            "the algorithms 'ma' and 'eax' cannot keep precedences or time windows, nor minimize the time of "
            "finishing; use 'auto'"
        )
    if not (len(rules.precedences) or rules.times_matter):
        return ClosedTourReduction(route, settings)
    reduction = ConstrainedReduction(route, rules, settings)
    if initial_tour is not None:
        _check_initial_tour(route, rules, initial_tour)
    return reduction


def _check_initial_tour(route: Route, rules: Rules, tour: list[int]) -> None:
    name = route.problem.name
    if len(broken := rules.broken_precedences(tour)):
        earlier, later = broken[0].tolist()
        raise InputError(f"initial_tour does not keep the precedence of {name(earlier)} before {name(later)}")
    if late := late_stops(rules.schedule(tour) or []):
        cause = f"initial_tour is late at {name(next(iter(late)))}"
        warnings.warn(f"{cause}, so the result may cost more than it does", InputWarning, stacklevel=4)
