"""The runs of annealing that make a population's members."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.constrained.batching import policy
from memetsp.core.constrained.batching.annealing import BatchAnnealing
from memetsp.core.constrained.batching.jobs import Jobs
from memetsp.core.constrained.batching.lots import Lots, joined_lots, single_lots
from memetsp.core.stopping import StoppingCriterion

Penalties = NDArray[np.float64]


@dataclass(frozen=True, order=True)
class Member:
    violation: float  # forbidden lateness, and missing arcs
    objective: float
    tour: list[int] = field(compare=False)
    penalties: Penalties = field(compare=False)  # on lateness, as its annealing left them


class Annealer:
    """Each run has its own seed and its own sweeps, so threads change no tour.

    Where whole lots may miss the best tour, an initial member goes on with single jobs. A child then has only
    those, except that every other one has whole lots if neither prices nor the products' costs reward detail.
    """

    def __init__(self, jobs: Jobs) -> None:
        problem, self._lots = jobs.problem, joined_lots(jobs)
        self.start, self.size = jobs.by_deadline_and_family(), len(self._lots)
        may_wait = (jobs.table["earliest"] > jobs.table["earliest"][0]).any()
        splits_lots = may_wait or problem.has_penalties or not jobs.families.are_exact or jobs.has_shortcuts()
        self._splits_lots = splits_lots
        self._has_whole_children = jobs.families.are_exact and not problem.has_penalties
        self._last_cooling = policy.SINGLE_JOB_COOLING if jobs.families.are_exact else policy.FINE_COOLING
        self._moves = dict(policy.BATCH_MOVES)
        if splits_lots or len(jobs.pairs):
            self._moves |= policy.FEW_LOT_MOVES
        if not problem.required.all():
            self._moves |= policy.OPTIONAL_MOVES

    def first(self, seed: int) -> Member:
        """The first of a few brief runs that is on time, or else the least late. They heed no limit."""
        sweeps, seeds, tried = policy.first_sweeps(self.size), StoppingCriterion(seed=seed), []
        for _ in range(policy.FIRST_TRIES):
            tried.append(
                self._anneal(self._lots, None, sweeps, policy.CHILD_COOLING, seeds, seeds.draw_seed())
            )
            if not tried[-1].violation:
                break
        return min(tried)

    def run(self, start: Member | None, sweeps: int, stopping: StoppingCriterion, seed: int) -> Member:
        """Improve a child, or for None make an initial member from the first sort."""
        if not self._splits_lots:
            cooling = policy.INITIAL_COOLING if start is None else policy.CHILD_COOLING
            return self._anneal(self._lots, start, sweeps, cooling, stopping, seed)
        if start is None:
            start = self._anneal(
                self._lots, None, sweeps - sweeps // 3, policy.INITIAL_COOLING, stopping, seed
            )
            sweeps //= 3
        elif self._has_whole_children and seed % 2:
            return self._anneal(self._lots, start, sweeps, policy.CHILD_COOLING, stopping, seed)
        return self._anneal(self._singles, start, sweeps, self._last_cooling, stopping, seed)

    @cached_property
    def _singles(self) -> Lots:
        return single_lots(self._lots.jobs)

    def _anneal(
        self,
        lots: Lots,
        start: Member | None,
        sweeps: int,
        cooling: tuple[float, float],
        stopping: StoppingCriterion,
        seed: int,
    ) -> Member:
        tour, penalties = (self.start, None) if start is None else (start.tour, start.penalties)
        moves = self._moves if lots is self._lots else self._moves | policy.LOT_MOVES
        annealing = BatchAnnealing(lots, lots.order_of(tour), moves, stopping, seed, penalties)
        annealing.run(sweeps, *cooling)
        return Member(
            annealing.best_violation,
            annealing.best_objective,
            lots.tour_of(annealing.best_order()),
            annealing.penalties(),
        )
