"""The steps of one restart of `auto`. Which it takes, and how much of each, is chosen in policy.py."""

from collections import deque
from functools import cached_property

from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.bounds import Bounds
from memetsp.algorithms.auto.candidates import Candidates
from memetsp.algorithms.auto.deepening import Deepening
from memetsp.algorithms.auto.evolution import DirectedMembers, evolve
from memetsp.algorithms.auto.families import FamilySearch
from memetsp.algorithms.auto.regions import Regions
from memetsp.algorithms.auto.relaxation import SymmetricRelaxation, asymmetry
from memetsp.algorithms.context import Context
from memetsp.core.bounds.entry_prices import EntryPrices
from memetsp.core.bounds.patching import Patching
from memetsp.core.candidates.nearest import lists_by_reduced_cost
from memetsp.core.genetic.iterated_local_search import IteratedLocalSearch
from memetsp.core.local_search.or_opt import OrOpt
from memetsp.core.neighbours import Neighbours
from memetsp.core.symmetric.graph import Graph
from memetsp.core.tour import Tour


class Restarts:
    """Holds what lasts from one to the next. Once the search has stopped, each step does nothing."""

    def __init__(
        self, context: Context, patching: Patching, prices: EntryPrices, cycles: float, families: FamilySearch
    ) -> None:
        self._context, self._search, self._cycles = context, context.search, cycles
        self._deepening = Deepening(self._search, context.assignment, patching)
        self.bounds = Bounds(self._search, prices)
        self._candidates = Candidates(self._search, self.bounds)
        self._families = families
        self._relaxes = False  # whether members are drawn from the symmetric relaxation
        self._relaxation: SymmetricRelaxation | None = None
        self._winners: deque[list[int]] = deque(maxlen=policy.ELITE)  # the latest first

    def run(self, restart: int, size: int) -> None:
        search, n = self._search, self._search.n
        self._deepening.deepen(policy.branching_work(n, self._cycles, restart, size))
        if restart == 0:
            self._kick_first()
        self._families.improve_best(restart, size)
        if search.finished():
            return
        skew = self._skew()
        if restart == 0 and policy.may_relax(n, skew):
            self._relaxes = asymmetry(search) < policy.MOST_ASYMMETRY
        if restart >= policy.first_guided(n, skew, self._cycles, self._relaxes):
            self.bounds.tighten(policy.ascent_steps(n, size))
        if lists := self._candidates.choose():
            if restart or not self._relaxes:
                self._kick(lists, skew, policy.kicks(n, skew, restart, size))
            self._evolve(lists, restart, size)
        slots = 0 if self._families.suffices else policy.region_slots(n, restart, size)
        if slots and not search.finished():
            self._regions.improve(slots, self._skew(), restart)

    def tighten_bound(self, steps: int) -> None:
        self.bounds.tighten(steps)

    @cached_property
    def _regions(self) -> Regions:
        return Regions(self._context)

    def _skew(self) -> float:
        """Of the best tour, so each step that may have changed that asks anew."""
        search = self._search
        return (search.reversed_cost() - search.best_cost) / max(search.best_cost - self.bounds.first, 1)

    def _kick_first(self) -> None:
        search, width = self._search, policy.short_list(self._search.n)
        if not search.finished() and (lists := lists_by_reduced_cost(self.bounds.prices, width)):
            tour = Tour(lists, search.best_tour())
            OrOpt(tour).improve()
            search.offer(tour.vertices())
            if not search.finished() and (count := policy.first_kicks(search.n, self._skew(), self._cycles)):
                IteratedLocalSearch(tour, reversing=False).run(count)

    def _kick(self, lists: Neighbours, skew: float, count: int) -> None:
        if count:
            tour = Tour(lists, self._search.best_tour())
            kicks = IteratedLocalSearch(tour, reversing=skew < policy.HALF_SYMMETRIC)
            kicks.descend()
            kicks.run(count)

    def _evolve(self, lists: Neighbours, restart: int, size: int) -> None:
        search, threads, n = self._search, self._context.threads, self._search.n
        if search.finished():
            return
        best, skew = search.best_tour(), self._skew()
        reversing, thorough = policy.is_undirected(skew, restart), policy.is_thorough(n, restart)
        relaxed = self._relaxed_members(lists, restart, size)
        members = DirectedMembers(
            self._context, lists, size, reversing=reversing, thorough=thorough, relaxed=relaxed
        )
        if restart == 0:
            members.put(0, best)
        is_guided_next = restart + 1 >= policy.first_guided(n, skew, self._cycles, self._relaxes)
        if is_guided_next and n >= policy.ASCENT_ASIDE:  # generations leave a thread the most to spare
            steps = policy.ascent_steps(n, 2 * size) + self._families.more_ascent_steps
            self.bounds.begin(steps, threads)
        elite = [best, *self._winners] if restart else []
        if winner := evolve(search, members, elite):
            self._winners.appendleft(winner)
            self._families.improve_winner(winner)

    def _relaxed_members(self, lists: Neighbours, restart: int, size: int) -> tuple[Graph, int] | None:
        if not self._relaxes:
            return None
        self._relaxation = self._relaxation or SymmetricRelaxation(self._search, lists)
        graph = self._relaxation.graph(restart)
        return None if graph is None else (graph, policy.relaxed_members(restart, size))
