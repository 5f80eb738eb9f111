"""The best tour and the best bound of a solve, in the caller's own numbers."""

import math
from dataclasses import dataclass, field
from typing import Any

from memetsp.core.search import Search
from memetsp.reduction.base import AnySearch, Reduction
from memetsp.reduction.first_cycles import LARGE
from memetsp.result import Progress, StopReason, relative_gap


@dataclass
class Outcome:
    """What a solve has found, and the work that it took. The fields are those of `Result`.

    `proved` says that the tour is optimal or, while there is none, that none exists.
    """

    tour: list[int] | None = None
    cost: float = math.inf
    bound: float = -math.inf
    proved: bool = False
    stop_reason: StopReason = "converged"
    history: list[tuple[float, float]] = field(default_factory=list)
    iterations: int = 0
    restarts: list[float] = field(default_factory=list)
    capped_recombinations: int = 0


class Incumbent(Outcome):
    """The outcome so far of the searches of one reduction."""

    def __init__(self, reduction: Reduction[Any]) -> None:
        super().__init__()
        self._reduction, self._objective = reduction, reduction.objective

    def offer(self, tour: list[int], seconds: float) -> bool:
        """Keep a tour if it is the best so far. Return whether it is allowed at all."""
        cost = self._reduction.price(tour)
        if cost is not None:
            self._keep(tour, cost, seconds)
        return cost is not None

    def absorb(self, search: AnySearch) -> list[int] | None:
        """Take over a search's tour and bound.

        If only rounding let the tour keep the rules, it is not taken but returned.
        """
        if self._reduction.proves_no_tour(search):
            assert self.tour is None, "a search has ruled out every tour, but there is one"
            self.proved = True
            return None
        tour = self._reduction.best_tour(search)
        cost = None if tour is None else self._reduction.price(tour)
        if tour is not None and cost is not None:
            *earlier, (found_at, _) = search.history
            for seconds, total in earlier:
                estimate = self._objective.estimate(total)
                if estimate is not None and estimate > cost:
                    self._add_to_history(seconds, estimate)
            self._keep(tour, cost, found_at)
        self.bound = self._bound_with(search, cost)
        if self.tour is not None:
            tolerance = 0 if self.bound == self.cost else self._objective.tolerance(self.tour, self.cost)
            assert self.bound <= self.cost + tolerance, "the lower bound exceeds the cost of a tour"
            self.proved = search.lower_bound == search.best_cost and self.bound >= self.cost - tolerance
        return tour if cost is None else None

    def count_work(self, search: AnySearch) -> None:
        self.iterations += search.iterations
        self.restarts += search.restarts
        if isinstance(search, Search):
            self.capped_recombinations += search.capped_recombinations

    def meets(self, target: float | None) -> bool:
        if target is None or self.tour is None:
            return False
        return self.cost - self._objective.tolerance(self.tour, self.cost) <= target

    def progress(self, search: AnySearch) -> Progress:
        """The state of the solve while this search runs."""
        cost = self._rough_cost(search)
        bound = self._bound_with(search, cost)
        if self.tour is not None and (cost is None or self.cost < cost):
            cost = self.cost
        return Progress(
            seconds=search.seconds,
            cost=cost,
            lower_bound=bound,
            gap=None if cost is None else relative_gap(cost, bound),
            iterations=self.iterations + search.iterations,
            restarts=len(self.restarts) + len(search.restarts),
            diversity=search.diversity,
            phase=search.phase,
        )

    def _rough_cost(self, search: AnySearch) -> float | None:
        """Of its best tour. A long one's schedule would take as long as the search has between reports."""
        tour, model = self._reduction.best_tour(search), self._reduction.contraction.model
        if tour is None:
            return None
        estimate = (
            self._objective.estimate(search.best_cost) if model.has_times and model.n >= LARGE else None
        )
        return self._reduction.price(tour) if estimate is None else estimate

    def _keep(self, tour: list[int], cost: float, seconds: float) -> None:
        is_tie = self.tour is not None and cost == self.cost and self._objective.is_no_worse(tour, self.tour)
        if self.tour is None or cost < self.cost or is_tie:
            self.tour, self.cost = tour, cost
            self._add_to_history(seconds, cost)

    def _add_to_history(self, seconds: float, cost: float) -> None:
        if not self.history or cost < self.history[-1][1]:
            self.history.append((seconds, cost))

    def _bound_with(self, search: AnySearch, cost: float | None) -> float:
        """The best bound, with that of a search whose best tour has this cost."""
        if not self._reduction.is_relaxation:
            return self.bound
        if cost is not None and search.lower_bound == search.best_cost and self._objective.is_decimal:
            # Bound and cost are then one sum of decimals, whose two floats may differ in the last bit.
            return max(self.bound, min(cost, self.cost))
        return max(self.bound, self._objective.bound(search.lower_bound))
