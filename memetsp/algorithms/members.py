"""A population with the threads that fill, improve and cross it."""

from collections.abc import Callable, Iterator, Sequence

from memetsp.algorithms.team import Team
from memetsp.core.assembly import Assembly
from memetsp.core.generations import Generations
from memetsp.core.neighbours import Neighbours
from memetsp.core.nursery import Nursery
from memetsp.core.population import Population
from memetsp.core.reversing_assembly import ReversingAssembly
from memetsp.core.search import Search
from memetsp.core.tickets import Tickets
from memetsp.core.tour import Tour
from memetsp.errors import InputError

_MOST_SLOTS = 2**29  # kernels count a population's slots in 32 bits


class Members:
    """Once the search has stopped, members may be missing, and the methods do nothing.

    With `reversing`, the walks' local search and the crossover may reverse segments.
    """

    def __init__(
        self, search: Search, team: Team, lists: Neighbours, size: int, *, reversing: bool = False
    ) -> None:
        if size * search.n > _MOST_SLOTS:
            raise InputError(f"a population of {size} is too large for {search.n} stops")
        self._search, self._team, self._lists, self._reversing = search, team, lists, reversing
        self.population = Population(lists, size)
        self._nurseries = [Nursery(self.population, reversing) for _ in range(team.size_for(size))]

    def insert_randomly(self, after: Sequence[list[int]] = ()) -> None:
        """Begin anew with the given tours, and fill up by random insertion."""
        for member, tour in enumerate(after):
            self.population.put(member, Tour(self._lists, tour))
        self._treat(Nursery.insert, len(after))

    def walk_randomly(self) -> None:
        """Begin anew with randomised nearest-neighbour tours, improved by chains."""
        self._treat(Nursery.walk)

    def improve(self) -> None:
        """Apply the paper's 3-opt to each member."""
        self._treat(Nursery.improve)

    def generations(self, children: int, width: int, *, keep_diverse: bool = False) -> Iterator[Generations]:
        """Evolve by edge assembly, yielding after each generation, until the search stops.

        Subtours are joined along the first `width` of each list.
        """
        if self._search.finished():
            return
        generations = Generations(self.population, children, keep_diverse, self._reversing)
        kind = ReversingAssembly if self._reversing else Assembly
        assemblies = [kind(self.population, width) for _ in self._nurseries]
        while not self._search.finished():
            self._team.share(generations.cross, assemblies, generations.pair_off())
            generations.replace()
            yield generations

    def _treat(self, task: Callable[[Nursery, Tickets], None], first: int = 0) -> None:
        if not self._search.finished():
            self._team.share(task, self._nurseries, Tickets(self._search, first, self.population.size))
            self.population.offer_best()


def nearest_successors(search: Search, share: float) -> Neighbours | None:
    """The paper's lists. They are cut at 200, since longer ones take O(n^2) memory and are never read out."""
    return None if search.finished() else Neighbours.by_cost(search, min(max(int(share * search.n), 3), 200))
