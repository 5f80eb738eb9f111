"""The harness's own view of a matrix: what identifies it and what a tour costs. It shares no solver code."""

import hashlib
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp import Instance


def costs_and_gaps(instance: Instance) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """A 64-bit copy of the costs, zero on the diagonal and on missing arcs, and where arcs are missing."""
    data = np.ma.getdata(instance.costs)
    costs = data.astype("<f8" if data.dtype.kind == "f" else "<i8", order="C")
    missing = np.ma.getmaskarray(instance.costs) | np.isinf(costs)
    np.fill_diagonal(missing, False)
    np.fill_diagonal(costs, 0)
    costs[missing] = 0
    return costs, missing


def digest_of(instance: Instance) -> str:
    """Identifies the problem, whatever its file's name, form or diagonal."""
    costs, missing = costs_and_gaps(instance)
    digest = hashlib.sha256(costs.data)
    digest.update(np.packbits(missing).data)
    digest.update(repr(sorted((int(tail), int(head)) for tail, head in instance.fixed_arcs)).encode())
    return digest.hexdigest()[:32]


def price(instance: Instance, tour: Sequence[int]) -> float:
    """The cost of a closed tour. Raises ValueError if it is no tour of this instance."""
    if sorted(tour) != list(range(instance.n)):
        raise ValueError(f"the tour does not visit each of the {instance.n} stops once")
    if instance.n == 1:
        return 0
    heads = [*tour[1:], tour[0]]
    legs = instance.costs[list(tour), heads].tolist()
    if None in legs or math.inf in legs:
        raise ValueError("the tour uses a missing arc")
    if instance.fixed_arcs and not set(instance.fixed_arcs) <= set(zip(tour, heads, strict=True)):
        raise ValueError("the tour leaves out a fixed arc")
    return math.fsum(legs) if isinstance(legs[0], float) else sum(legs)


def reaches(cost: float, goal: float) -> bool:
    """Whether a cost is the goal or better. Floats may differ by rounding."""
    return cost <= goal or (isinstance(cost, float) and math.isclose(cost, goal, rel_tol=1e-12))


def same_cost(one: float, other: float) -> bool:
    """Whether two sums of the same legs agree."""
    return math.isclose(one, other, rel_tol=1e-9) if float in (type(one), type(other)) else one == other
