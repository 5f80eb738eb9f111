"""A tour under rules, cut into segments, as a small problem in which each segment is one vertex."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from memetsp.core.constrained.problem import NEVER, REQUIRED, ConstrainedProblem, Integers, with_all_needed


class Subproblem:
    """Its vertices are the segments in their order, and then some vertices that the tour leaves out.

    A segment of one vertex keeps that vertex's rules. A longer one must be visited, and none of its vertices
    may be late, but as late as it is at a price, or with `may_stay_late`. Its inner arcs cost nothing.

    Attributes:
        given: The tour that it was cut from.
    """

    def __init__(
        self,
        whole: ConstrainedProblem,
        tour: Integers,
        cuts: Integers,
        invited: Integers,
        may_stay_late: bool,
    ) -> None:
        """Each of `cuts` is the place after which the tour is cut. So it is around vertex 0.

        The segments must keep the precedences within themselves, and some order of them must keep the rest.
        """
        self._whole, self._may_stay_late = whole, may_stay_late
        self._order = order = np.concatenate([tour, _insertable(whole, tour, invited)])
        starts = np.unique(np.concatenate([[0, 1], cuts + 1, np.arange(len(tour), len(order) + 1)]))
        self._starts, self.given = starts, list(range(np.searchsorted(starts, len(tour))))
        firsts, lasts, is_alone = order[starts[:-1]], order[starts[1:] - 1], np.diff(starts) == 1
        self._segment_of = np.full(whole.n, -1)
        self._segment_of[order] = np.repeat(np.arange(len(firsts)), np.diff(starts))

        cells = np.ix_(lasts, firsts)
        usable = None if whole.usable is None else whole.usable[cells]
        times = earliest = latest = skip_costs = None
        if whole.times is not None:
            earliest, latest, durations = self._segment_times(whole.times, tour)
            earliest, latest = np.where(is_alone, np.array(whole.windows)[:, firsts], [earliest, latest])
            times = whole.times[cells] + np.where(is_alone, 0, durations)[:, None]
        if whole.skip_costs is not None:
            skip_costs = np.where(is_alone & ~whole.required[firsts], whole.prizes[firsts], REQUIRED)
        alone = zip(np.flatnonzero(is_alone).tolist(), firsts[is_alone].tolist(), strict=True)
        self.problem = ConstrainedProblem(
            whole.costs[cells],
            usable,
            times,
            earliest,
            latest,
            self._between_segments(whole.pairs),
            whole.minimize_finish,
            skip_costs,
            self._between_segments(np.asarray(whole.together, np.int64).reshape(-1, 2)),
            {segment: whole.steps[vertex] for segment, vertex in alone if vertex in whole.steps},
            whole.finish_price,
            whole.minimize_penalty,
        )

    def expand(self, segments: Sequence[int]) -> Integers:
        """The order of the whole problem that one of this problem stands for."""
        parts = [self._order[start:end] for start, end in pairwise(self._starts.tolist())]
        return np.concatenate([parts[segment] for segment in segments])

    def _between_segments(self, pairs: Integers) -> Integers:
        first, second = self._segment_of[pairs].T
        size, is_open = len(self._starts), (first >= 0) & (second >= 0) & (first != second)
        return np.column_stack(np.divmod(np.unique((first * size + second)[is_open]), size))

    def _segment_times(self, times: Integers, tour: Integers) -> tuple[Integers, Integers, Integers]:
        """The two sides of each one's window and its duration, by Vidal et al.'s (2013) concatenation."""
        travel = times[tour, np.roll(tour, -1)]
        opens, closes, delays = np.zeros((3, len(self._order)), np.int64)
        opens[: len(tour)], closes[: len(tour)], delays[: len(tour)] = _windows_in_use(
            self._whole, tour, travel, self._may_stay_late
        )
        delays[1 : len(tour)] += travel[:-1]
        clock, firsts, lasts = delays.cumsum(), self._starts[:-1], self._starts[1:] - 1
        arrivals = np.concatenate([[0], clock[: len(tour) - 1] + travel[:-1], clock[len(tour) :]])
        offsets = clock - np.repeat(arrivals[firsts], lasts - firsts + 1)  # since the segment was reached
        earliest = np.maximum(np.maximum.reduceat(opens - offsets, firsts), self._whole.windows[0][0])
        latest = np.minimum(
            np.minimum.reduceat(np.where(closes < NEVER, closes - offsets, NEVER), firsts), NEVER
        )
        waiting = np.maximum(earliest - latest, 0)
        return earliest - waiting, latest, offsets[lasts] + waiting


def _windows_in_use(
    problem: ConstrainedProblem, tour: Integers, travel: Integers, may_stay_late: bool
) -> tuple[Integers, Integers, Integers]:
    """For each place: one window for the start of its last step, and the delay of that step after arrival.

    It is the window that the tour takes, widened to the tour's own start where that may stay late.
    """
    opens, closes = (side[tour] for side in problem.windows)
    delays = np.zeros(len(tour), np.int64)
    if not problem.steps:
        starts = np.roll(problem.starts(np.roll(tour, -1), travel), 1)
        return opens, np.maximum(closes, starts) if may_stay_late else closes, delays
    heads, travel = problem.between_timed(np.roll(tour, -1), travel)
    rows: dict[int, tuple[int, int, int]] = {}
    for vertex, (delay, windows, late_cost), start in problem.served_steps(heads.tolist(), travel.tolist()):
        first, last = next((window for window in windows if start <= window[1]), windows[-1])
        if last == windows[-1][1] and (may_stay_late or late_cost is not None):
            last = NEVER if late_cost == 0 else max(last, start)
        first_before, last_before, total = rows.get(vertex, (-NEVER, NEVER, 0))
        rows[vertex] = max(first, first_before + delay), min(last, last_before + delay), total + delay
    places = np.flatnonzero(problem.is_timed[tour])
    opens[places], closes[places], delays[places] = np.array([rows[v] for v in tour[places].tolist()]).T
    return opens, closes, delays


def _insertable(problem: ConstrainedProblem, tour: Integers, invited: Integers) -> Integers:
    """Those that the tour leaves out, and that need none but each other and the tour's own."""
    is_absent = np.ones(problem.n, np.bool_)
    is_absent[tour] = False
    is_barred = is_absent.copy()
    is_barred[invited] = False
    return np.flatnonzero(is_absent & ~with_all_needed(is_barred, problem.needs[:, ::-1]))
