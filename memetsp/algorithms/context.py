"""What the algorithms and the prover share while they work on one search."""

from functools import cached_property

from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.bounds.assignment import Assignment
from memetsp.core.construction.nearest_neighbour import nearest_neighbour
from memetsp.core.search import Search

_SLOW_ASSIGNMENT = 1000  # from this many vertices a time limit may fall before the assignment is solved


class Context:
    """With `endless`, an algorithm restarts until a limit stops it, and otherwise it ends by itself."""

    def __init__(self, search: Search, endless: bool) -> None:
        self.search, self.endless = search, endless
        self.threads = ThreadPool(search)

    def offer_nearest_neighbour(self) -> None:
        """Unless the search has been given a tour, as it is by `solve`."""
        search = self.search
        if len(search.history) == 1:
            search.offer(nearest_neighbour(search.costs, search))

    @cached_property
    def assignment(self) -> Assignment:
        """Solved on first use, unless the search stops first. Its cost becomes the search's lower bound."""
        if self.search.n >= _SLOW_ASSIGNMENT:
            self.offer_nearest_neighbour()
        assignment = Assignment(self.search)
        assignment.solve()
        return assignment
