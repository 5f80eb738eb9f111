"""A memetic algorithm on the order of the lots."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from memetsp.algorithms.constrained.batching import policy
from memetsp.algorithms.constrained.batching.annealer import Annealer, Member
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.search import ConstrainedSearch


class LotPopulation:
    """A child begins like one parent and goes on like the other. It competes with the worse of them."""

    def __init__(self, search: ConstrainedSearch, annealer: Annealer) -> None:
        self._search, self._annealer = search, annealer
        self._random = random.Random(search.draw_seed())
        self._stale = policy.STALE  # generations in a row without a better member
        self._restarts = 0
        self._members: list[Member] = []

    @property
    def is_stale(self) -> bool:
        return self._stale >= policy.STALE

    def evolve(self, threads: ThreadPool) -> Iterator[Member]:
        """Make an initial population, or a generation. Yields each new tour, better or not."""
        return self._restart(threads) if self.is_stale else self._breed(threads)

    def _restart(self, threads: ThreadPool) -> Iterator[Member]:
        self._members = sorted(self._members)[:1]
        starts = [(None, sweeps) for sweeps in policy.initial_sweeps(self._annealer.size, self._restarts)]
        self._restarts, self._stale = self._restarts + 1, 0
        for member in self._anneal(starts, threads):
            self._members.append(member)
            yield member

    def _breed(self, threads: ThreadPool) -> Iterator[Member]:
        members, best = self._members, min(self._members)
        ring = self._random.sample(range(len(members)), len(members))
        pairs = list(zip(ring, ring[1:] + ring[:1], strict=True))
        sweeps = policy.child_sweeps(self._annealer.size)
        starts = [(self._cross(members[one], members[other]), sweeps) for one, other in pairs]
        for child, pair in zip(self._anneal(starts, threads), pairs, strict=False):
            rival = max(pair, key=members.__getitem__)
            members[rival] = min(child, members[rival])
            yield child
        self._stale = 0 if min(members) < best else self._stale + 1

    def _cross(self, one: Member, other: Member) -> Member:
        """The child keeps the precedences, since its parents do. Only its annealing will price it."""
        beginning = one.tour[: self._random.randint(1, len(one.tour))]
        tour = list(dict.fromkeys(beginning + other.tour))
        return replace(one, tour=tour, penalties=np.sqrt(one.penalties * other.penalties))

    def _anneal(self, starts: Sequence[tuple[Member | None, int]], threads: ThreadPool) -> Iterator[Member]:
        """A start of None is the first sort. A limit on work cuts the last runs short."""
        search, tasks, counts = self._search, [], list[int]()
        for start, sweeps in starts:
            if sweeps := min(sweeps, search.max_iterations - search.iterations - sum(counts)):
                tasks.append(partial(self._annealer.run, start, sweeps, search, search.draw_seed()))
                counts.append(sweeps)
        for member, sweeps in zip(threads.in_order(tasks, len(tasks)), counts, strict=True):
            yield member
            search.count_iterations(sweeps)
            if search.finished():
                return
