"""Where to cut a tour. A cut is named by the place after which it lies."""

from collections import deque
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.problem import ConstrainedProblem, Integers

_CHEAP_ARCS = 4  # of each vertex are followed. With more, the cuts would not get far from the first


def around(tour: Integers, vertices: Integers) -> Integers:
    """The cuts on both sides of those of these vertices that the tour visits."""
    is_chosen = np.isin(tour, vertices, kind="table")
    return np.flatnonzero(is_chosen | np.roll(is_chosen, -1))


def nearest(problem: ConstrainedProblem, centre: int, count: int) -> Integers:
    """So many vertices: the centre, and then those that cost least to reach from it."""
    row = problem.arc_costs[np.array([centre]), np.arange(problem.n)]
    row[centre] = row.min() - 1
    vertices = np.argpartition(row, min(count, problem.n - 1))[:count]
    return vertices[np.argsort(row[vertices], kind="stable")]


def at_dear_arcs(legs: Integers, count: int, random: np.random.Generator) -> Integers:
    """Drawn without repeats, each as likely as its leg is dearer than the cheapest."""
    return np.argsort(random.exponential(size=len(legs)) / (legs - legs.min() + 1))[:count]


def along_cheap_arcs(tour: Integers, near: NDArray[Any], first_cuts: Integers, count: int) -> Integers:
    """Each cut brings those before the vertices that could cheaply follow it, which `near` lists.

    Where costs are not distances, the vertices that are near one centre are not near each other.
    """
    place_before = np.full(len(near), -1)
    place_before[np.roll(tour, -1)] = np.arange(len(tour))
    cuts = set(first_cuts.tolist())
    waiting = deque(sorted(cuts))
    while waiting and len(cuts) < count:
        for place in place_before[near[tour[waiting.popleft()], :_CHEAP_ARCS]].tolist():
            if place >= 0 and place not in cuts:
                cuts.add(place)
                waiting.append(place)
    return np.array(sorted(cuts), np.int64)
