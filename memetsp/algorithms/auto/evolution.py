"""The life of one population of `auto`."""

from collections.abc import Sequence
from typing import Protocol

from memetsp.algorithms.auto import policy
from memetsp.algorithms.context import Context
from memetsp.algorithms.parallel_population import ParallelPopulation
from memetsp.core.genetic.population import Population
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.symmetric.eax import SymmetricEax
from memetsp.core.symmetric.generations import SymmetricGenerations
from memetsp.core.symmetric.graph import Graph
from memetsp.core.symmetric.population import SymmetricInitialiser, SymmetricPopulation
from memetsp.core.tour import Tour
from memetsp.core.work_queue import WorkQueue


class Members(Protocol):
    """A population that has been filled, unless the search stopped first."""

    @property
    def population(self) -> Population | SymmetricPopulation: ...

    def put(self, member: int, order: list[int]) -> None: ...

    def converge(self, is_new: bool) -> None: ...


def evolve(search: Search, members: Members, elite: Sequence[list[int]]) -> list[int] | None:
    """Let the members converge, and then again with the elite's tours in place of the worst.

    The elite joins only then, since from the start it would draw the population its way. Returns the best
    tour that the members found by themselves, or None if the search stopped first.
    """
    if not search.finished():
        members.converge(is_new=True)
    if search.finished():
        return None
    population = members.population
    ranking = sorted(range(population.size), key=population.costs().__getitem__)
    winner = population.vertices(ranking[0])
    if elite:
        for member, tour in zip(ranking[: population.size // 2 : -1], elite, strict=False):
            members.put(member, tour)
        members.converge(is_new=False)
    return winner


class DirectedMembers:
    """On any costs. With `reversing` their moves may reverse segments, which are still priced exactly.

    `relaxed` is the graph of a symmetric relaxation, and the number of members that are drawn from it.
    """

    def __init__(
        self,
        context: Context,
        lists: Neighbours,
        size: int,
        *,
        reversing: bool,
        thorough: bool,
        relaxed: tuple[Graph, int] | None = None,
    ) -> None:
        self._lists, self._thorough = lists, thorough
        self._members = ParallelPopulation(context.search, context.threads, lists, size, reversing=reversing)
        if relaxed:
            self._members.build_from_relaxation(*relaxed)
        self._members.build_by_near_neighbours(relaxed[1] if relaxed else 0)
        self.population = self._members.population

    def put(self, member: int, order: list[int]) -> None:
        self.population.put(member, Tour(self._lists, order))

    def converge(self, is_new: bool) -> None:
        n = self._lists.n
        for generation in self._members.generations(
            policy.children(n),
            self._lists.width,
            combined=policy.combined_children(n),
            keep_diverse=True,
            thorough=self._thorough,
        ):
            if policy.has_converged(n, self.population.size, generation.stale, generation.improved):
                break


class SymmetricMembers:
    """New members cool down: at first a child must gain much for the entropy that it loses."""

    def __init__(self, context: Context, graph: Graph, size: int) -> None:
        self._search, self._threads = context.search, context.threads
        self.population = population = SymmetricPopulation(graph, size)
        threads = range(self._threads.size_for(size))
        initialisers = [SymmetricInitialiser(population) for _ in threads]
        self._threads.share(SymmetricInitialiser.build, initialisers, WorkQueue(self._search, 0, size))
        population.offer_best()
        self._crossovers = [SymmetricEax(population) for _ in threads]

    def put(self, member: int, order: list[int]) -> None:
        self.population.put(member, order)

    def converge(self, is_new: bool) -> None:
        search, size = self._search, self.population.size
        excess = sum(self.population.costs()) / size - search.lower_bound
        temperatures = policy.temperatures(size, excess / search.n) if is_new else []
        generations = SymmetricGenerations(self.population)
        while not search.finished():
            temperature = temperatures.pop() if temperatures else 0
            self._threads.share(generations.cross, self._crossovers, generations.pair_off(temperature))
            generations.replace()
            if not temperature and policy.has_cooled(size, generations.stale, generations.improved):
                break
