"""The steps of one restart of `auto` on symmetric costs, which need neither the assignment nor directions."""

from collections import deque
from functools import cached_property

from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.evolution import SymmetricMembers, evolve
from memetsp.algorithms.auto.families import FamilySearch
from memetsp.algorithms.auto.regions import Regions
from memetsp.algorithms.context import Context
from memetsp.core.numbering import Numbering
from memetsp.core.symmetric.ascent import OneTreeAscent
from memetsp.core.symmetric.graph import Graph


class SymmetricRestarts:
    """Holds what lasts from one to the next. Once the search has stopped, each step does nothing."""

    def __init__(self, context: Context, families: FamilySearch) -> None:
        self._context, self._search, self._families = context, context.search, families
        self._winners: deque[list[int]] = deque(maxlen=policy.ELITE)  # the latest first
        search = context.search
        context.offer_nearest_neighbour()
        numbering = Numbering(search) if policy.is_worth_renumbering(search.n, search.costs.nbytes) else None
        self._ascent = OneTreeAscent(search, numbering, policy.SYMMETRIC_WIDTH)

    def run(self, restart: int, size: int) -> None:
        search = self._search
        if restart:  # the nearest-neighbour tour is too poor to show the families
            self._families.improve_best(restart, size)
        self.tighten_bound(policy.one_tree_steps(restart))
        if search.finished():
            return
        elite = [search.best_tour(), *self._winners] if restart else []
        members = SymmetricMembers(self._context, Graph(self._ascent, policy.variety(size)), size)
        if winner := evolve(search, members, elite):
            self._winners.appendleft(winner)
            self._families.improve_winner(winner)
        if search.n < policy.LEAST_FOR_SYMMETRIC_REGIONS or self._families.suffices or search.finished():
            return
        if slots := policy.region_slots(search.n, restart, size):
            self._regions.improve(slots, 0, restart)

    def tighten_bound(self, steps: int) -> None:
        """Bring the ascent to so many steps."""
        search, ascent = self._search, self._ascent
        phase, search.phase = search.phase, "bound"
        while ascent.steps < steps and not search.finished():
            ascent.climb(max(policy.ONE_TREE_BATCH, ascent.steps // 2))
        search.phase = phase

    @cached_property
    def _regions(self) -> Regions:
        return Regions(self._context, is_symmetric=True)
