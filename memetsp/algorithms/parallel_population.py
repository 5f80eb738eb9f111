"""A population with the threads that fill, improve and cross it."""

from collections.abc import Callable, Iterator, Sequence

from memetsp.algorithms.thread_pool import ThreadPool, Tool
from memetsp.core.genetic.eax import Eax
from memetsp.core.genetic.exchanges import ExchangeTables
from memetsp.core.genetic.generations import Generations
from memetsp.core.genetic.initialisation import Initialiser
from memetsp.core.genetic.population import Population
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.symmetric.graph import Graph
from memetsp.core.symmetric.relaxation import RelaxedInitialiser
from memetsp.core.work_queue import WorkQueue
from memetsp.errors import InputError

_MOST_SLOTS = 2**29  # kernels count a population's slots in 32 bits


class ParallelPopulation:
    """Once the search has stopped, members may be missing, and the methods do nothing.

    With `reversing`, the first local search and the crossover may reverse segments.
    """

    def __init__(
        self, search: Search, threads: ThreadPool, lists: Neighbours, size: int, *, reversing: bool = False
    ) -> None:
        if size * search.n > _MOST_SLOTS:
            raise InputError(f"a population of {size} is too large for {search.n} stops")
        self._search, self._threads, self._lists, self._reversing = search, threads, lists, reversing
        self.population = Population(lists, size)
        self._thread_count = threads.size_for(size)

    def build_by_near_neighbours(self, first: int = 0) -> None:
        """Give the members from this one on quick random tours, each improved by local search."""
        initialisers = [Initialiser(self.population, self._reversing) for _ in range(self._thread_count)]
        self._treat(Initialiser.build, initialisers, range(first, self.population.size))

    def build_from_relaxation(self, graph: Graph, count: int) -> None:
        """Give so many members tours of the symmetric relaxation, each improved by local search."""
        initialisers = [RelaxedInitialiser(self.population, graph) for _ in range(self._thread_count)]
        self._treat(RelaxedInitialiser.build, initialisers, range(count))

    def generations(
        self,
        children: int,
        width: int,
        *,
        combined: int = 1,
        keep_diverse: bool = False,
        thorough: bool = False,
    ) -> Iterator[Generations]:
        """Evolve by edge assembly, yielding after each generation, until the search stops.

        Subtours are joined along the first `width` of each list. The defaults are those of GA_EAX.
        """
        if self._search.finished():
            return
        generations = Generations(self.population, children, combined, keep_diverse, self._reversing)
        tables = ExchangeTables(self.population) if thorough else None
        crossovers = [Eax(self.population, width, self._reversing, tables) for _ in range(self._thread_count)]
        while not self._search.finished():
            self._threads.share(generations.cross, crossovers, generations.pair_off())
            generations.replace()
            yield generations

    def _treat(self, task: Callable[[Tool, WorkQueue], None], tools: Sequence[Tool], members: range) -> None:
        if not self._search.finished():
            self._threads.share(task, tools, WorkQueue(self._search, members.start, members.stop))
            self.population.offer_best()
