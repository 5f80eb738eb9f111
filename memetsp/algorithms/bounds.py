"""The lower bound of a search: the assignment's at once, and a tighter one when work can be spared."""

from memetsp.core.ascent import Ascent
from memetsp.core.assignment import Assignment
from memetsp.core.construction import offer_nearest_neighbour
from memetsp.core.entry_prices import EntryPrices
from memetsp.core.search import Search

_SLOW_SET_UP = 1000  # from this size a time limit may well fall inside the set-up
_ARCS = 10
_BATCH = 20
_MOST_STEPS = 1000


class Bounds:
    def __init__(self, search: Search) -> None:
        self._search = search
        if search.n >= _SLOW_SET_UP:
            offer_nearest_neighbour(search)
        self.assignment = Assignment(search)
        self.assignment.solve()
        self.prices = EntryPrices(self.assignment)
        self.ascent: Ascent | None = None

    def tighten(self, steps: int) -> None:
        """Bring the ascent to so many steps in all. A step costs about as much as ten crossings."""
        search = self._search
        steps = min(steps, _MOST_STEPS)
        if steps < _BATCH or search.finished():
            return
        if self.ascent is None:
            self.prices.add_levels(3)
            self.ascent = Ascent(self.prices, _ARCS)
        phase, search.phase = search.phase, "bound"
        while self.ascent.steps < steps and self.ascent.climb(max(_BATCH, self.ascent.steps // 3)):
            pass
        search.phase = phase
