"""Solve a problem through its reduction, and report in the caller's own numbers.

Nearly every problem takes one round of search. Costs that span more digits than the kernels have are first
searched on a coarse grid. The tour from that round rules out the dearest arcs, which makes room for a finer
grid in the next.
"""

import math
from collections.abc import Hashable, Iterable
from functools import partial
from typing import NoReturn

from memetsp.algorithms import run
from memetsp.core.search import Search
from memetsp.inputs import Problem
from memetsp.reduction import OutOfTimeError, Reduction
from memetsp.reduction.obstacles import no_tour_error
from memetsp.reduction.route import Route
from memetsp.result import Progress, Result, relative_gap
from memetsp.settings import Settings

FLOAT_TOLERANCE = 1e-9  # of the sum of the magnitudes of a tour's legs


class Rounds:
    """The best tour, the best bound and the work done so far, over all rounds of one solve."""

    def __init__(self, problem: Problem, route: Route, settings: Settings) -> None:
        self.problem, self.route, self.settings = problem, route, settings
        self._algorithm = settings.algorithm
        self.tour: list[int] | None = None
        self.cost: float = math.inf
        self.bound: float = -math.inf
        self.proved = False
        self.history: list[tuple[float, float]] = []
        self.iterations = 0
        self.restarts: list[float] = []
        self.capped_recombinations = 0

    def solve(self, initial_tour: Iterable[Hashable] | None) -> Result:
        start = None if initial_tour is None else self.route.checked_tour(initial_tour)
        try:
            reason = self._search(start)
        except OutOfTimeError:
            reason = "time_limit"
        except KeyboardInterrupt:
            reason = "interrupted"
        if self.tour is None:  # set-up was cut short
            self._offer(start or self.route.expand(range(self.route.size)))
        if self.tour is None:
            self._fail(reason)
        return Result(
            tour=self.tour,
            labels=self.problem.labels_of(self.tour),
            cost=self.cost,
            lower_bound=min(self.bound, self.cost),
            gap=0.0 if self.proved else relative_gap(self.cost, self.bound),
            status="optimal" if self.proved else "feasible",
            stop_reason=reason,
            seconds=self.settings.seconds(),
            history=self.history,
            iterations=self.iterations,
            restarts=self.restarts,
            capped_recombinations=self.capped_recombinations,
        )

    def _search(self, start: list[int] | None) -> str:
        """Run the rounds, and return why the last one stopped."""
        reduction = Reduction(self.problem, self.route, self.settings.out_of_time)
        self.bound = reduction.first_bound()
        if start is not None:
            self._offer(start)
        if self.route.size <= 2:
            self._offer(self.route.expand(range(self.route.size)))
            self.bound, self.proved = self.cost, True
            return "optimal"

        targets = reduction.target(self.settings.target), reduction.refinement_target()
        while True:
            target = max((total for total in targets if total is not None), default=None)
            reason, total = self._round(reduction, target, self.tour or start)
            if self.tour is None and reason == "converged" and self._algorithm != "auto":
                self._algorithm = "auto"  # where arcs are few, it finds tours that the others miss
                continue
            if self.tour is None or reason not in ("optimal", "target"):
                return reason
            if self._target_met():
                return reason if self.proved else "target"
            if self.proved:
                return "optimal"
            if self.settings.max_iterations is not None and self.iterations >= self.settings.max_iterations:
                return "max_iterations"
            if reduction.refine(self.tour):
                targets = reduction.target(self.settings.target), reduction.refinement_target()
            elif reason == "target":  # the caller's was met only after rounding, if at all
                targets = None if targets[0] is None else min(targets[0], total - 1), None
            else:
                return "converged"

    def _round(self, reduction: Reduction, target: int | None, start: list[int] | None) -> tuple[str, int]:
        """Return why it stopped and its best total. Its matrix is freed before the next round's is made."""
        settings = self.settings
        watched = settings.on_progress is not None or reduction.scale.missing is not None
        watch = partial(self._watch, reduction) if watched else None
        search = settings.new_search(reduction.matrix(), target, watch, self.iterations)
        search.raise_bound(reduction.scale.least_total)
        if start is not None:
            search.offer(self.route.contract(start))
        try:
            run(self._algorithm, search, prove=settings.prove)
        except KeyboardInterrupt:
            search.stop("interrupted")
        self._absorb(reduction, search)
        return search.stop_reason or "converged", search.best_cost

    def _watch(self, reduction: Reduction, search: Search) -> object:
        if reduction.is_missing(search.lower_bound):
            return True
        if self.settings.on_progress is None:
            return False
        priced = self.route.price(self.route.expand(search.best_tour()))
        cost = min((c for c in (priced, self.cost if self.tour else None) if c is not None), default=None)
        bound = min(max(self.bound, reduction.bound(search.lower_bound)), math.inf if cost is None else cost)
        return self.settings.on_progress(
            Progress(
                seconds=search.seconds,
                cost=cost,
                lower_bound=bound,
                gap=None if cost is None else relative_gap(cost, bound),
                iterations=self.iterations + search.iterations,
                restarts=len(self.restarts) + len(search.restarts),
                diversity=search.diversity,
                phase=search.phase,
            )
        )

    def _absorb(self, reduction: Reduction, search: Search) -> None:
        """Take over what a round has found."""
        self.iterations += search.iterations
        self.restarts += search.restarts
        self.capped_recombinations += search.capped_recombinations
        if reduction.is_missing(search.lower_bound):
            self.proved = True
            return
        *earlier, (found_at, _) = search.history
        estimates = [(seconds, reduction.estimate(cost)) for seconds, cost in earlier]
        self._offer(self.route.expand(search.best_tour()), found_at, estimates)
        self.bound = max(self.bound, reduction.bound(search.lower_bound))
        if self.tour is not None and search.lower_bound >= search.best_cost:
            if reduction.scale.is_exact:
                self.bound = self.cost
            self.proved = self.bound >= self.cost - self._tolerance()

    def _offer(
        self,
        tour: list[int],
        found_at: float | None = None,
        earlier: Iterable[tuple[float, float | None]] = (),
    ) -> None:
        """Keep a tour if it is the best so far, with the improvements that led to it."""
        cost = self.route.price(tour)
        if cost is None or (self.tour is not None and not self.route.is_no_dearer(tour, self.tour)):
            return
        for seconds, estimate in earlier:
            if estimate is not None and cost < estimate < self.cost:
                self.history.append((seconds, estimate))
                self.cost = estimate
        if cost < self.cost or not self.history:
            self.history.append((self.settings.seconds() if found_at is None else found_at, cost))
        self.tour, self.cost = tour, cost

    def _tolerance(self) -> float:
        if not self.problem.is_float or self.tour is None:
            return 0
        return sum(FLOAT_TOLERANCE * abs(leg) for leg in self.route.legs(self.tour) or ())

    def _target_met(self) -> bool:
        return self.settings.target is not None and self.cost - self._tolerance() <= self.settings.target

    def _fail(self, reason: str) -> NoReturn:
        if reason == "interrupted":
            raise KeyboardInterrupt
        raise no_tour_error(self.problem, self.route, self.proved)
