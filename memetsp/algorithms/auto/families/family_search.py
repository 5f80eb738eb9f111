"""The search by families, as one step of `auto`'s restarts."""

from functools import partial

import numpy as np

from memetsp.algorithms.auto.families import policy
from memetsp.algorithms.auto.families.ordering import Ordering, Solver
from memetsp.algorithms.auto.families.runs import Run
from memetsp.algorithms.auto.subproblem import Vertices
from memetsp.algorithms.context import Context
from memetsp.core.families.detection import find_changeovers


class FamilySearch:
    """It keeps each run of a tour together, and leaves it to the populations to split a family.

    Where no families show, or once the search has stopped, its methods do nothing.
    """

    def __init__(self, context: Context, solve: Solver) -> None:
        self._context, self._search, self._solve = context, context.search, solve
        self._known: dict[frozenset[int], Run] = {}  # the latest runs whose tables are worth keeping
        self._rounds = 0
        self._last_cost: int | None = None  # the search's best after the last round
        self._is_leading = True  # whether nothing else has found a better tour since the round before
        self._has_whole_runs = False

    @property
    def suffices(self) -> bool:
        """Whether it has had all the vertices free to move, and nothing has done better since."""
        return self._has_whole_runs and self._last_cost == self._search.best_cost

    @property
    def more_ascent_steps(self) -> int:
        return policy.more_ascent_steps(self._search.n) if self._rounds else 0

    def improve_best(self, restart: int, size: int) -> None:
        """Before a restart's population, which has this size."""
        search = self._search
        if not policy.applies(search.n, restart):
            return
        is_leading = self._is_leading and self._last_cost == search.best_cost
        for effort in policy.efforts(self._rounds == 0, size, is_leading, self._context.endless):
            if not (runs := self._split(search.best_tour())):
                return
            self._run_round(runs, effort)
        self._is_leading = True

    def improve_winner(self, tour: list[int]) -> None:
        """A population's best tour gets a round of its own if it has other runs than the best of all."""
        if self._rounds:
            self._is_leading = self._last_cost == self._search.best_cost
            runs = self._split(tour)
            if runs and _sets(runs) != _sets(self._split(self._search.best_tour())):
                self._run_round(runs, policy.LEAST_EFFORT)

    def _split(self, tour: list[int]) -> list[Vertices]:
        search = self._search
        if search.finished() or not (starts := find_changeovers(search, tour, policy.most_runs(search.n))):
            return []
        return np.split(np.roll(tour, -starts[0]), np.array(starts[1:]) - starts[0])

    def _run_round(self, parts: list[Vertices], effort: int) -> None:
        search = self._search
        runs = self._runs_of(parts)
        tasks = [partial(run.improve, search.draw_seed()) for run in runs]
        for _ in self._context.threads.in_order(tasks, len(tasks)):
            if search.finished():
                return
        for tour in Ordering(self._context, runs, self._solve).tours(effort, policy.breadth(self._rounds)):
            search.offer(tour)
        self._rounds, self._last_cost = self._rounds + 1, search.best_cost
        self._has_whole_runs = all(run.is_whole for run in runs)

    def _runs_of(self, parts: list[Vertices]) -> list[Run]:
        known, self._known, runs = self._known, {}, []
        for vertices in parts:
            members = frozenset(vertices.tolist())
            if run := known.get(members):
                run.follow(vertices)
            else:
                run = Run(self._search, vertices, policy.most_pieces(self._rounds))
            if run.is_whole:
                self._known[members] = run
            runs.append(run)
        return runs


def _sets(runs: list[Vertices]) -> set[frozenset[int]]:
    return {frozenset(run.tolist()) for run in runs}
