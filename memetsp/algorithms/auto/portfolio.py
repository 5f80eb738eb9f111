"""The course of `auto`: the set-up, the restarts, and when they end. Its choices are made in policy.py."""

from functools import cached_property
from math import inf

from memetsp.algorithms.auto import policy
from memetsp.algorithms.auto.families import FamilySearch
from memetsp.algorithms.auto.restart import Restarts
from memetsp.algorithms.auto.symmetric import SymmetricRestarts
from memetsp.algorithms.context import Context
from memetsp.algorithms.head_start import take_head_start
from memetsp.core.bounds import dynamic_programme
from memetsp.core.bounds.entry_prices import EntryPrices
from memetsp.core.bounds.patching import Patching
from memetsp.core.symmetric import symmetry


class Portfolio:
    """Each restart evolves a new population, larger than the last, until it converges."""

    def __init__(self, context: Context) -> None:
        self._context, self._search = context, context.search
        self._size, self._count = policy.first_size(context.search.n), 0
        self._has_head_start: bool | None = None

    def take_head_start(self) -> None:
        """The first restart does so by itself."""
        if self._has_head_start is None:
            self._has_head_start = take_head_start(self._context)

    def run_to_the_limit(self) -> None:
        while not self._search.finished():
            self.restart()
            if self._search.n <= dynamic_programme.MOST_VERTICES and self._count > 1:
                self._solve_exactly()

    def run_until_stagnation(self, patience: float) -> None:
        search, spent, spent_at_last_gain = self._search, 0, 0
        patience *= policy.SYMMETRIC_PATIENCE if self._symmetric else 1
        allowed = max(patience, 1) * policy.members_allowed(search.n)
        while not search.finished():
            spent, before = spent + self._size, search.best_cost
            self.restart(members_left=allowed - spent)
            if search.best_cost < before and self._count > 1:
                spent_at_last_gain = spent
            if search.finished() or spent >= patience * policy.members_wanted(search.n, spent_at_last_gain):
                return

    def tighten_bound(self) -> None:
        if self._search.n <= policy.EXACT_AT_THE_END:
            self._solve_exactly()
        elif not self._search.finished() and (course := self._symmetric or self._general):
            course.tighten_bound(policy.closing_ascent_steps(self._search.n))

    def restart(self, members_left: float = inf) -> None:
        """Run one, and size the next to fit the time and the members that are then left."""
        search, count = self._search, self._count
        if count:
            search.note_restart()
        trusts_one_trees = policy.trusts_one_trees(count, search.best_cost, search.lower_bound)
        course = self._symmetric if self._symmetric and trusts_one_trees else self._general
        if course is None or search.finished():
            return
        time_before = search.time_left()
        course.run(count, self._size)
        affordable = min(members_left, self._affordable(time_before))
        self._size = policy.next_size(search.n, self._size, affordable, self._symmetric is not None)
        self._count += 1

    @cached_property
    def _families(self) -> FamilySearch:
        return FamilySearch(self._context, _solve)

    @cached_property
    def _symmetric(self) -> SymmetricRestarts | None:
        """None unless the costs are symmetric. It is always asked first."""
        search = self._search
        self.take_head_start()
        if not (
            policy.LEAST_SYMMETRIC <= search.n <= symmetry.MOST_VERTICES and symmetry.is_symmetric(search)
        ):
            return None
        search.phase = "search"
        return SymmetricRestarts(self._context, self._families)

    @cached_property
    def _general(self) -> Restarts | None:
        """Solve the assignment, and patch it into a tour. None if the search ends meanwhile."""
        search = self._search
        if search.n <= policy.ALWAYS_EXACT:
            self._solve_exactly()
            return None
        assignment = self._context.assignment
        if search.finished():
            return None
        patching = Patching(assignment)
        cycles = patching.count_cycles() / search.n
        if not self._has_head_start or cycles <= policy.TIGHT:
            patching.tour(longest_first=False)
        if search.finished():
            return None
        prices = EntryPrices(assignment)
        prices.add_levels(1)
        search.phase = "search"
        return Restarts(self._context, patching, prices, cycles, self._families)

    def _solve_exactly(self) -> None:
        if not self._search.finished():
            dynamic_programme.solve_exactly(self._search)

    def _affordable(self, time_before: float) -> float:
        """How many members the time left would pay for, at the last restart's rate."""
        time_left = self._search.time_left()
        if self._search.has_work_limit or time_left == inf:
            return inf
        return self._size * time_left / max(time_before - time_left, 1e-9)


def _solve(context: Context, patience: float) -> None:
    Portfolio(context).run_until_stagnation(patience)
