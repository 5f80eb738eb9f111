"""What a proof may spend: it stops when the search does, and shares its time with the heuristic."""

from collections.abc import Callable

from memetsp.core.search import Search
from memetsp.exact.simplex import LpStatus, Simplex

SLICE = 100_000  # pivots times vertices between two looks at the clock
LEAST_SLICE = 20  # pivots, below which HiGHS would spend its time on starting up
STALL, CYCLE = 4, 200  # pivots for each vertex, after which a solve is perturbed, and given up
FIRST_TURN = 300  # pivots before the heuristic is asked again
BACKOFF = 2  # each turn without a better tour divides the heuristic's share by this,
MOST_BACKOFF = 4  # down to one in so many


class Stopped(Exception):
    """The search has finished, so the proof unwinds."""


class ProofBudget:
    """Counts work in pivots, not seconds, so that a proof takes the same course every time.

    While it finds better tours, the heuristic gets about one iteration for each pivot, which is about a
    quarter of the time. Once it fails, the best tour is probably optimal, and only the bound can gain.
    """

    def __init__(self, search: Search, simplex: Simplex, heuristic: Callable[[], None] | None) -> None:
        self.search, self.simplex = search, simplex
        self.heuristic = heuristic
        self.next_turn = max(FIRST_TURN, search.iterations)
        self.backoff = 1

    def check(self) -> None:
        if self.search.finished():
            raise Stopped

    def solve(self) -> LpStatus:
        """Run the simplex method to its end. UNFINISHED means that it seems to cycle."""
        n = self.search.n
        pivots = max(SLICE // n, LEAST_SLICE)
        for done in range(0, CYCLE * n + pivots, pivots):
            self.check()
            outcome = self.simplex.run(pivots, perturb=done > STALL * n)
            if outcome is not LpStatus.UNFINISHED:
                break
        return outcome

    def improve(self) -> None:
        """Run the heuristic again if its turn has come."""
        if self.heuristic and self.simplex.pivots >= self.next_turn:
            before = self.search.best_cost
            self.heuristic()
            self.search.phase = "proof"
            self.backoff = 1 if self.search.best_cost < before else min(BACKOFF * self.backoff, MOST_BACKOFF)
            self.next_turn = max(2 * self.next_turn, self.backoff * self.search.iterations)
        self.check()
