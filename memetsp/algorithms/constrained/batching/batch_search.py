"""The search by batches, as one method of the search under rules."""

from itertools import islice
from typing import cast

import numpy as np

from memetsp.algorithms.constrained.batching import policy
from memetsp.algorithms.constrained.batching.annealer import Annealer, Member
from memetsp.algorithms.constrained.batching.bounds import raise_bound
from memetsp.algorithms.constrained.batching.population import LotPopulation
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.batching.families import find_families
from memetsp.core.constrained.batching.jobs import Jobs
from memetsp.core.constrained.partial_order import PartialOrder
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.search import Search


def start_batch_search(search: ConstrainedSearch, order: PartialOrder) -> "BatchSearch | None":
    """None where the method does not apply. Otherwise its first tours are offered, whatever the limits."""
    problem = search.problem
    if any(len(step.windows) > 1 for steps in problem.steps.values() for step in steps):
        return None
    families = find_families(problem)
    if families is None or np.count_nonzero(order.direct) > policy.MOST_PAIRS_PER_VERTEX * problem.n:
        return None
    return BatchSearch(search, Jobs(problem, families, order))


class BatchSearch:
    def __init__(self, search: ConstrainedSearch, jobs: Jobs) -> None:
        self._search, self._jobs = search, jobs
        self._is_bounded = False
        annealer = Annealer(jobs)
        self._credit = -policy.first_sweeps(annealer.size)  # sweeps that may still be made
        search.offer(annealer.start)
        self._best = annealer.first(search.draw_seed())
        self._offer(self._best)
        if not search.has_tour:  # deadlines that were made to fit one sort may allow little else
            for tour in islice(jobs.by_deadline_and_rank(), policy.sorts(jobs.families.count - 1)):
                search.offer(tour)
        self._population = LotPopulation(search, annealer)

    def take_head_start(self) -> None:
        """Search for a while, and on until progress stalls, before the other methods need their set-up."""
        search = self._search
        until = search.iterations + policy.head_start(search.problem.n, self._jobs.families.are_exact)
        if search.problem.n >= policy.LEAST_TO_LEAD:
            search.phase = "search"
            self._evolve()
            while (search.iterations < until or not self._population.is_stale) and not search.finished():
                self._evolve()

    def advance(self, steps: int, prove: bool) -> int:
        """Take a share of a round's steps, and return the rest."""
        search = self._search
        is_leading = self._cost <= search.best_cost + self._jobs.usual_cost or not search.has_tour
        is_leading = is_leading and not prove and search.problem.n >= policy.LEAST_TO_LEAD
        share = int(steps * (policy.LEADING_SHARE if is_leading else policy.TRAILING_SHARE))
        self._credit += share
        while self._credit > 0 and not search.finished():
            before = search.iterations
            self._evolve()
            self._credit -= search.iterations - before
        return steps - share

    def _evolve(self) -> None:
        self._bound()
        threads = ThreadPool(cast(Search, self._search))  # it reads only what the two have in common
        try:
            for member in self._population.evolve(threads):
                if member < self._best:
                    self._offer(member)
                    self._bound()
        finally:
            threads.dismiss()

    def _offer(self, member: Member) -> None:
        assessment = self._search.problem.assess(member.tour)
        self._best, self._cost = member, assessment.cost if assessment.is_feasible else np.inf
        self._search.offer(member.tour)

    def _bound(self) -> None:
        """Once, and when there is a tour, whose cost the ascent aims at."""
        if self._search.has_tour and not (self._is_bounded or self._search.finished()):
            self._is_bounded = True
            raise_bound(self._search, self._jobs.families)
