"""Why a problem with missing arcs has no tour."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import NoTourError
from memetsp.inputs.problem import Problem, row_blocks
from memetsp.reduction.route import Route


def check_connected(
    problem: Problem, route: Route, matrix: NDArray[Any], missing: int, out_of_time: Callable[[], bool]
) -> None:
    """Raise `NoTourError` unless the reduced matrix leads from every chain to every other."""
    root = next((chain for chain, stops in enumerate(route.chains) if route.gap in stops), 0)
    for forward in (True, False):
        cut_off = _unreached(matrix if forward else matrix.T, root, missing, out_of_time)
        if cut_off is not None:
            stop = problem.name((route.firsts if forward else route.lasts)[cut_off])
            other = problem.name(route.chains[root][0]) if route.closed else None
            if forward:
                obstacle = f"{stop} cannot be reached from {other or 'the start'}"
            else:
                obstacle = f"no way leads from {stop} to {other or 'the end'}"
            raise NoTourError(f"no tour exists: {_dead_end(problem, route) or obstacle}", proved=True)


def no_tour_error(problem: Problem, route: Route, proved: bool) -> NoTourError:
    """The error for a search that has ended without a tour."""
    if proved:
        obstacle = _dead_end(problem, route) or "every order of the stops uses a missing arc"
        return NoTourError(f"no tour exists: {obstacle}", proved=True)
    return NoTourError(
        "no tour was found that avoids the missing arcs, but it is not proved that none exists; "
        "allow more time, or ask for a proof"
    )


def _unreached(matrix: NDArray[Any], root: int, missing: int, out_of_time: Callable[[], bool]) -> int | None:
    """A vertex that no path from `root` reaches, or None if there is none or no time to tell."""
    unseen = np.delete(np.arange(len(matrix)), root)
    waiting = np.array([root])
    while len(waiting) and len(unseen):
        if out_of_time():
            return None
        rows = next(row_blocks(waiting, len(unseen)))
        reached = (matrix[rows[:, None], unseen] != missing).any(axis=0)
        waiting, unseen = np.concatenate([waiting[len(rows) :], unseen[reached]]), unseen[~reached]
    return int(unseen[0]) if len(unseen) else None


def _dead_end(problem: Problem, route: Route) -> str | None:
    """Name the stops without an arc in, or without one out, if the route cannot begin or end there."""
    entered, left = np.zeros(problem.n, bool), np.zeros(problem.n, bool)
    for rows in row_blocks(np.arange(problem.n), problem.n):
        costs, missing = problem.block(rows)
        present = np.ones(costs.shape, bool) if missing is None else ~missing
        present[np.arange(len(rows)), rows] = False
        entered |= present.any(axis=0)
        left[rows] = present.any(axis=1)
    for served, terminal, verb in ((entered, route.start, "reached"), (left, route.end, "left")):
        stops = np.flatnonzero(~served).tolist()
        if not route.closed and terminal is None:
            if len(stops) > 1:
                return f"neither {problem.name(stops[0])} nor {problem.name(stops[1])} can be {verb}"
        elif stops := [stop for stop in stops if route.closed or stop != terminal]:
            return f"{problem.name(stops[0])} cannot be {verb}"
    return None
