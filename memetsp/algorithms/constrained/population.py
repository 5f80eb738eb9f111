"""A memetic algorithm whose members are made and improved by annealing."""

import random
from collections.abc import Callable, Sequence
from functools import partial

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.selection import Child, Clearing, Crowding
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.timed_tour import TimedTour


class ConstrainedPopulation:
    """Each annealing has its own seed and steps, and results are taken in order: threads change no tour."""

    def __init__(self, search: ConstrainedSearch, network: Network, threads: ThreadPool) -> None:
        self._search, self._network, self._threads = search, network, threads
        self._random = random.Random(search.draw_seed())
        self._best: TimedTour | None = None
        self._credit = 0  # steps that may still be made
        self._selection = Clearing(search, network) if network.is_paired else Crowding(network)
        self._restarts = 0
        self.members: list[TimedTour] = []

    def adopt(self, order: Sequence[int] | None, steps: int) -> None:
        """Add a member near this order, which may break rules, or near a tour made by insertion."""
        annealing = self._new_annealing()
        if order is None:
            annealing.start_by_insertion()
        else:
            annealing.start_from(order)
        self._offer_best([annealing])
        self._anneal([annealing], steps, policy.WARM)
        self.members.append(annealing.best)

    def expect(self, steps: float) -> None:
        """The search has no limit, but will end after about so many steps."""
        if isinstance(self._selection, Clearing):
            self._selection.expected_end = self._search.iterations + steps

    def advance(self, steps: int) -> None:
        """Work for about so many steps. What it overdraws is taken from the next call."""
        search = self._search
        self._credit += steps
        while self._credit > 0 and not search.finished():
            before = search.iterations
            if self._selection.wants_restart():
                self._restart()
            else:
                self._breed_generation()
            self._credit -= search.iterations - before

    def _restart(self) -> None:
        """Drop the near copies of better members, and add new ones that owe nothing to the others."""
        kept = list[TimedTour]()
        for member in sorted(self.members):
            if all(member.distance(other) > policy.CLONE * len(member) for other in kept):
                kept.append(member)
        count, steps = self._selection.restart(self._restarts)
        if self._restarts:
            self._search.note_restart()
        annealings = [self._new_annealing() for _ in range(count)]
        self._run_on_threads([annealing.start_by_insertion for annealing in annealings])
        self._anneal(annealings, steps, self._selection.breeding.first_temperature)
        self.members = kept[: int(count * self._selection.breeding.survivors)] + [
            annealing.best for annealing in annealings
        ]
        self._restarts += 1

    def _breed_generation(self) -> None:
        """Each member receives a part of one other."""
        members = self.members
        ring = self._random.sample(range(len(members)), len(members))
        pairs = list(zip(ring, ring[1:] + ring[:1], strict=True))
        annealings = [self._new_annealing() for _ in pairs]
        parents = [(members[receiver], members[donor]) for receiver, donor in pairs]
        self._run_on_threads(
            [
                partial(self._breed, annealing, *two)
                for annealing, two in zip(annealings, parents, strict=True)
            ]
        )
        best = min(members)
        self._selection.select(members, list(map(Child, (annealing.best for annealing in annealings), pairs)))
        self._offer_best(annealings)
        self._search.diversity = sum(map(best.distance, members)) / (len(members) * len(best))
        self._search.count_iterations(
            len(annealings) * (policy.CROSSING_STEPS + self._selection.breeding.child_steps)
        )

    def _breed(self, annealing: Annealing, receiver: TimedTour, donor: TimedTour) -> None:
        annealing.start_as_child(receiver, donor)
        annealing.run(
            self._selection.breeding.child_steps, self._selection.breeding.child_temperature, policy.COLD
        )

    def _new_annealing(self) -> Annealing:
        return Annealing(self._network, self._search, self._search.draw_seed())

    def _anneal(self, annealings: list[Annealing], steps: int, temperature: float) -> None:
        search = self._search
        steps = min(steps, search.iterations_left() // len(annealings) + 1)
        batches = steps // policy.BATCH_STEPS + 1
        cooling = (policy.COLD / temperature) ** (1 / batches)
        for _ in range(batches):
            batch = steps // batches, temperature, temperature * cooling
            self._run_on_threads([partial(annealing.run, *batch) for annealing in annealings])
            self._offer_best(annealings)
            search.count_iterations(len(annealings) * (steps // batches))
            temperature *= cooling
            if search.finished():
                return

    def _offer_best(self, annealings: list[Annealing]) -> None:
        best = min(annealing.best for annealing in annealings)
        if self._best is None or not self._best < best:
            self._best = best
            self._search.offer(best.vertices())

    def _run_on_threads(self, tasks: Sequence[Callable[[], object]]) -> None:
        left = iter(tasks)  # taking from it is atomic

        def work() -> None:
            for task in left:
                task()

        threads = min(len(tasks), self._threads.size_for(policy.CROSSINGS_PER_TASK * len(tasks)))
        others = [self._threads.begin(work) for _ in range(threads - 1)]
        work()
        for finish in others:
            finish()
