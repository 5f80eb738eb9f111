"""Why a problem with missing arcs has no tour, and what would give it one."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import NoTourError, Option, Text
from memetsp.model.matrix import row_blocks
from memetsp.reduction.contraction import Contraction

_Obstacle = tuple[str, list[int]]  # in words, and its stops

UNPROVED = "it is not proved that none exists; allow more time, or pass " + Option("prove", True)


def check_connected(
    contraction: Contraction,
    matrix: NDArray[Any],
    missing: int,
    check_time: Callable[[], None],
    from_anchor: bool = False,
) -> None:
    """Raise `NoTourError` unless the reduced matrix leads from every chain to every other."""
    name, order = contraction.name, contraction.from_anchor if from_anchor else range(contraction.size)
    chains = [contraction.chains[chain] for chain in order]
    root = order.index(0 if contraction.closed else contraction.from_anchor[0])
    for forward in (True, False):
        cut_off = _unreached(matrix if forward else matrix.T, root, missing, check_time)
        if len(cut_off):
            stop = name(row := chains[cut_off[0]][0 if forward else -1])
            other = name(chains[root][0]) if contraction.closed else None
            if forward:
                obstacle = f"{stop} cannot be reached from {other or 'the start'}"
            else:
                obstacle = f"no way leads from {stop} to {other or 'the end'}"
            raise no_tour_error(contraction, True, (obstacle, [row]))


def no_tour_error(contraction: Contraction, proved: bool, obstacle: _Obstacle | None = None) -> NoTourError:
    present = contraction.costs.present_arcs()
    is_whole = not contraction.model.absent  # or else the matrix has stops that do not count
    advice = _remedies(contraction, present) if is_whole else []
    if not proved:
        return unproved_error(advice)
    cause, stops = (
        (is_whole and _dead_end(contraction, present))
        or obstacle
        or ("every order of the stops uses a missing arc", [])
    )
    return NoTourError(f"no tour exists: {cause}", True, stops=stops, advice=advice)


def unproved_error(advice: Sequence[Text] = ()) -> NoTourError:
    return NoTourError("no tour was found that avoids the missing arcs, but " + UNPROVED, advice=advice)


def _dead_end(contraction: Contraction, present: NDArray[np.bool_]) -> _Obstacle | None:
    """Name the stops without an arc in, or without one out, if the tour cannot begin or end there."""
    name = contraction.name
    for axis, terminal, verb in ((0, contraction.start, "reached"), (1, contraction.end, "left")):
        stops = np.flatnonzero(~present.any(axis=axis)).tolist()
        if not contraction.closed and terminal is None:
            if len(stops) > 1:
                return f"neither {name(stops[0])} nor {name(stops[1])} can be {verb}", stops[:2]
        elif stops := [stop for stop in stops if contraction.closed or stop != terminal]:
            return f"{name(stops[0])} cannot be {verb}", stops[:1]
    return None


def _remedies(contraction: Contraction, present: NDArray[np.bool_]) -> list[Text]:
    """The ways of reading the same arcs that may give a tour."""
    remedies: list[Text] = []
    needs_revisits = _has_walk(contraction, present)
    if not (present & present.T).any() and _has_walk(contraction, both_ways := present | present.T):
        remedies.append(
            "no arc has a way back: if each holds both ways, pass "
            + Option("symmetric", True, is_of_read=True)
        )
        ends_allowed = 0 if contraction.closed and len(present) > 2 else 2
        needs_revisits |= bool((both_ways.sum(axis=1) == 1).sum() > ends_allowed)
    if needs_revisits:
        remedies.append(
            "if a stop may be passed more than once, pass " + Option("revisit", True, is_of_read=True)
        )
    return remedies


def _has_walk(contraction: Contraction, present: NDArray[np.bool_]) -> bool:
    """Whether a tour can visit every stop if it may pass each of them again."""
    for terminal, arcs in ((contraction.start, present), (contraction.end, present.T)):
        if (contraction.closed or terminal is not None) and len(_unreached(arcs, terminal or 0)):
            return False
    # Of every two stops, one must lead to the other. Split them at a stop into those before it and after.
    groups = [] if contraction.closed else [np.arange(len(present))]
    while groups:
        if len(stops := groups.pop()) > 1:
            arcs, middle = present[np.ix_(stops, stops)], len(stops) // 2
            before, after = _unreached(arcs, middle), _unreached(arcs.T, middle)
            if len(np.intersect1d(before, after)):
                return False
            groups += [stops[before], stops[after]]
    return True


def _unreached(
    matrix: NDArray[Any], root: int, missing: int = 0, check_time: Callable[[], None] = lambda: None
) -> NDArray[np.intp]:
    """The vertices that no path from `root` reaches. A cell that equals `missing` is no arc."""
    unseen = np.delete(np.arange(len(matrix)), root)
    waiting = np.array([root])
    while len(waiting) and len(unseen):
        rows = next(row_blocks(waiting, len(unseen)))
        reached = (matrix[rows[:, None], unseen] != missing).any(axis=0)
        waiting, unseen = np.concatenate([waiting[len(rows) :], unseen[reached]]), unseen[~reached]
        check_time()
    return unseen
