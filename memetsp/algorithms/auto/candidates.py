"""The neighbour lists of each restart."""

from functools import cached_property

from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.bounds import Bounds
from memetsp.core.candidates.guided import guided_lists
from memetsp.core.candidates.nearest import lists_by_reduced_cost
from memetsp.core.neighbours import Neighbours
from memetsp.core.numbering import Numbering
from memetsp.core.search import Search


class Candidates:
    """By the assignment's prices, or guided by the ascent: each kind has arcs that the other misses."""

    def __init__(self, search: Search, bounds: Bounds) -> None:
        self._search, self._bounds = search, bounds
        self._width = policy.list_width(search.n)
        self._cost_when_guided: int | None = None  # the best before the last restart, if that was guided

    @cached_property
    def _unguided(self) -> Neighbours | None:
        """None if the search stopped first."""
        return self._renumbered(lists_by_reduced_cost(self._bounds.prices, self._width))

    def choose(self) -> Neighbours | None:
        """For the next restart. None if the search stopped first."""
        search, ascent = self._search, self._bounds.ascent
        if search.finished():
            return None
        if ascent and self._deserves_guidance():
            self._cost_when_guided = search.best_cost
            return self._renumbered(guided_lists(search, ascent, self._width))
        self._cost_when_guided = None
        return self._unguided

    @cached_property
    def _numbering(self) -> Numbering:
        return Numbering(self._search)

    def _renumbered(self, lists: Neighbours | None) -> Neighbours | None:
        if lists and policy.is_worth_renumbering(self._search.n, self._search.costs.nbytes):
            lists.renumber(self._numbering)
        return None if self._search.finished() else lists

    def _deserves_guidance(self) -> bool:
        """Unless the last restart had it too, and gained nothing or the ascent closed little of the gap."""
        if self._cost_when_guided is None:
            return True
        has_gained = self._search.best_cost < self._cost_when_guided
        return has_gained and self._bounds.share_closed() > policy.USEFUL_ASCENT
