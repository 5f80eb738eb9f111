"""`recombine`: the paper's optimal recombination, on two tours of the caller's."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from memetsp.algorithms.checks import check_count
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.optimal_recombination import OptimalRecombination
from memetsp.core.genetic.population import Population
from memetsp.core.matrix import SUM_LIMIT
from memetsp.core.search import Search
from memetsp.core.tour import Tour
from memetsp.errors import InputError, Option, warn
from memetsp.inputs import pose
from memetsp.inputs.rules import rows_of
from memetsp.model import Model
from memetsp.model.survey import survey_of

_Arc = tuple[int, int]


def recombine(
    costs: Any, a: Iterable[Hashable], b: Iterable[Hashable], *, node_cap: int = 10**8
) -> list[int]:
    """The cheapest tour that has every arc common to two tours, and no arc foreign to both.

    It is an order of rows that begins where `a` does, and is never dearer than either parent. The parents
    may use missing arcs, and the child then uses as few as it can.

    Args:
        costs: As for `solve`. An `Instance` may be a path or have fixed arcs, but no other rules.
        a, b: The parents: orders of all stops, by row number or label.
        node_cap: The most nodes to search, since the worst case is exponential. The default takes a second
            or two. A search that reaches it warns, and returns its best child so far.

    Raises:
        InputError: The costs cannot be used, or a parent is no tour of them.
    """
    check_count("node_cap", node_cap, 1, 10**18)
    model = pose(costs)
    survey_of(model.costs)  # refuses what is no cost
    if len(model.precedences) or model.times_matter or model.has_prices:
        raise InputError(
            "recombine takes no precedences or time windows, nor prices, since a child could break them"
        )
    (first, arcs_a), (second, arcs_b) = _parent(model, a, "a"), _parent(model, b, "b")
    for arc in model.stops.fixed_arcs:
        if (arc in arcs_a) != (arc in arcs_b):
            ends = " and ".join(map(model.stops.stop_name, arc))
            raise InputError(f"a and b take the fixed edge between {ends} in opposite directions", stops=arc)

    regrets = _regrets(arcs_a, arcs_b)
    child = min((arcs.keys() & regrets for arcs in (arcs_a, arcs_b)), key=lambda arcs: _total(regrets, arcs))
    # A child far below its parents was found on too coarse a scale, and is sought again on its own.
    ceiling = None
    while (total := _total(regrets, child)) and (ceiling is None or total < ceiling >> 8):
        ceiling = total
        found = _cheapest_child(first, second, regrets, ceiling, node_cap)
        child = min(found, child, key=lambda arcs: _total(regrets, arcs))

    following, tour = dict(arcs_a.keys()) | dict(child), first[:1]
    while len(tour) < len(first):
        tour.append(following[tour[-1]])
    return tour if model.closed else tour[1:]


def _parent(model: Model, tour: Any, argument: str) -> tuple[list[int], dict[_Arc, Any]]:
    """Its ring and the cost of each arc. A path's ring begins at one more vertex, whose arcs are free."""
    if not (rows := rows_of(model.stops, tour, argument)):
        raise InputError(Option(argument) + " names no stops")
    plan = model.evaluate(rows)
    if fault := next((rule for rule in plan.broken if rule.kind != "missing_arc"), None):
        raise InputError(Option(argument) + f" {fault.text}", stops=fault.stops)
    ring, legs = (plan.tour, plan.legs) if model.closed else ([model.n, *plan.tour], [0, *plan.legs, 0])
    return ring, dict(zip(_arcs(ring), legs or [0], strict=True))


def _regrets(a: dict[_Arc, Any], b: dict[_Arc, Any]) -> dict[_Arc, int]:
    """Of each arc of only one parent: what it costs more than the other's from its tail, as a whole number.

    Nothing is rounded, and a missing arc costs more than all others can make up for.
    """
    legs = {arc: leg for own, other in ((a, b), (b, a)) for arc, leg in own.items() if arc not in other}
    ratios = {arc: leg.as_integer_ratio() for arc, leg in legs.items() if leg != math.inf}
    scale = math.lcm(*{denominator for _, denominator in ratios.values()})
    whole = {arc: numerator * (scale // denominator) for arc, (numerator, denominator) in ratios.items()}
    missing = 2 * sum(map(abs, whole.values())) + 1
    least: dict[int, int] = {}
    for arc in legs:
        least[arc[0]] = min(whole.setdefault(arc, missing), least.get(arc[0], missing))
    return {arc: cost - least[arc[0]] for arc, cost in whole.items()}


def _cheapest_child(
    a: list[int], b: list[int], regrets: dict[_Arc, int], ceiling: int, node_cap: int
) -> set[_Arc]:
    """Its arcs among `regrets`, given that some child's add up to `ceiling`.

    The kernel sees each path that the parents share as one vertex, and as many digits as it has room for.
    """
    vertex = {tail: k for k, tail in enumerate(sorted({tail for tail, _ in regrets}))}
    shift = (2 * ceiling * len(vertex) // SUM_LIMIT).bit_length()
    matrix, orders, meant = np.zeros((len(vertex), len(vertex)), np.int64), [], {}
    for ring in (a, b):
        own = [arc for arc in _arcs(ring) if arc in regrets]
        orders.append([vertex[tail] for tail, _ in own])
        for contracted, arc in zip(_arcs(orders[-1]), own, strict=True):
            matrix[contracted], meant[contracted] = min(regrets[arc], 2 * ceiling) >> shift, arc

    search = Search(matrix)
    if (lists := lists_by_cost(search, 1)) is not None:
        parents = Population(lists, 2)
        for member, order in enumerate(orders):
            parents.put(member, Tour(lists, order))
        recombination = OptimalRecombination(parents, node_cap)
        is_complete = recombination.cross(0, 1)
    if search.finished():
        raise KeyboardInterrupt
    if not is_complete:
        warn("the search reached " + Option("node_cap", node_cap) + ", so a cheaper child may exist")
    return {meant[arc] for arc in _arcs(recombination.child.vertices())}


def _total(regrets: dict[_Arc, int], arcs: set[_Arc]) -> int:
    return sum(regrets[arc] for arc in arcs)


def _arcs(ring: list[int]) -> list[_Arc]:
    return list(zip(ring, ring[1:] + ring[:1], strict=True))
