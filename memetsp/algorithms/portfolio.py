"""The rounds of `auto`, and the measurements that choose what each one uses."""

from memetsp.algorithms.bounds import Bounds
from memetsp.algorithms.deepening import Deepening
from memetsp.algorithms.members import Members
from memetsp.algorithms.team import Team
from memetsp.core.dynamic import solve_exactly
from memetsp.core.guidance import guided_lists
from memetsp.core.kicks import Kicks
from memetsp.core.neighbours import Neighbours
from memetsp.core.patching import Patching
from memetsp.core.search import Search
from memetsp.core.tour import Tour

_TINY = 12  # up to this many vertices the dynamic programme is quickest
_SMALL = 40  # up to this many, a little branching often ends the search, and long lists are cheap
_SMALL_TREE, _SMALL_WIDTH = 40_000, 20
_LARGE = 200  # from this many, the ascent for the next round runs beside the present one
_FIRST_SIZE = 16
_MOST_SLOTS = 2_500_000  # members times vertices, at some 40 bytes each
_FIRST_WIDTH, _WIDTH = 8, 12  # of the neighbour lists
_CHILDREN = 30
_STALE = 12  # generations without a better tour
_BRANCHING_WORK = 3000  # for each member and vertex of the round that follows: some five times its time

# What reversing the best tour adds, over its distance from the bound. Below the first figure every round
# reverses segments, and below the second every other one.
_SYMMETRIC, _HALF_SYMMETRIC = 0.35, 1.1


class Portfolio:
    """Each round evolves a new population, twice the size of the last, until it converges."""

    def __init__(self, search: Search, team: Team) -> None:
        self._search, self._team = search, team
        self._size = _FIRST_SIZE
        self._winners: list[list[int]] = []  # of the rounds so far
        if search.n <= _TINY:
            solve_exactly(search)
            return
        self._bounds = Bounds(search)
        if search.finished():
            return
        patching = Patching(self._bounds.assignment)
        patching.tour(longest_first=False)
        self._deepening = Deepening(search, self._bounds.assignment, patching)
        self._tight = patching.cycles_found <= search.n / 12
        if not search.finished():
            self._bounds.prices.add_levels(1)
        self._floor = search.lower_bound
        search.phase = "search"

    def play_to_the_limit(self) -> None:
        search = self._search
        while not search.finished():
            size, left = self._size, search.time_left()
            self.play()
            if search.has_work_limit or search.finished():
                continue
            affordable = 0.85 * size * search.time_left() / max(left - search.time_left(), 1e-9)
            if affordable < 2.5 * self._size:  # one round that ends in time beats two of which one does not
                self._size = max(_FIRST_SIZE, min(int(affordable), self._largest()))

    def play_while_fruitful(self, patience: float) -> None:
        """Use a number of members that grows with n, and go on after any round that finds a better tour."""
        search = self._search
        most = min(2000, 1_000_000 / search.n)
        wanted, spent = min(max(search.n**2 / 20, 1400 / search.n), most / 3), 0
        while not search.finished():
            spent, before = spent + self._size, search.best_cost
            self.play()
            if search.best_cost < before and len(self._winners) > 1:
                wanted = min(max(wanted, min(2.2, search.n / 20) * spent), most)
            if spent >= patience * wanted:
                return

    def tighten_bound(self) -> None:
        if not self._search.finished():
            self._bounds.tighten(min(self._search.n, 300))

    def play(self) -> None:
        """One round."""
        search, number = self._search, len(self._winners)
        if number:
            search.note_restart()
        if self._tight:
            self._deepening.deepen(_BRANCHING_WORK * self._size * search.n)
        elif number == 1 and search.n <= _SMALL:
            self._deepening.deepen(_SMALL_TREE)
        lists = self._choose_lists(number)
        if lists is None:
            return
        if number == 0:
            Kicks(Tour(lists, search.best_tour())).run(min(search.n, 300))
        if not search.finished():
            self._breed(lists, number)
        self._size = min(2 * self._size, self._largest())

    def _largest(self) -> int:
        return min(2048, _MOST_SLOTS // self._search.n)

    def _choose_lists(self, number: int) -> Neighbours | None:
        """The assignment's prices and the ascent's take turns: each misses arcs that the other finds."""
        search, bounds = self._search, self._bounds
        width = _WIDTH if search.n > _SMALL else _SMALL_WIDTH
        if _is_guided(number):
            bounds.tighten(_steps(number, self._size))
        if search.finished():
            return None
        if _is_guided(number) and bounds.ascent:
            lists = guided_lists(search, bounds.ascent, width)
        else:
            lists = Neighbours.by_reduced_cost(bounds.prices, width if number else _FIRST_WIDTH)
        if _is_guided(number + 1) and search.n >= _LARGE:
            bounds.begin(_steps(number + 1, 2 * self._size), self._team)
        return lists

    def _breed(self, lists: Neighbours, number: int) -> None:
        best = Tour(lists, self._search.best_tour())
        skew = (best.reversed_cost() - best.cost) / (best.cost - self._floor)
        reversing = skew < (_HALF_SYMMETRIC if number % 2 else _SYMMETRIC)
        members = Members(self._search, self._team, lists, self._size)
        members.walk_randomly()
        if number == 0:
            members.population.put(0, best)
        _converge(members, lists, reversing)
        if self._search.finished():
            return
        # Earlier winners join only now. From the start they would draw the population their way.
        ranking = sorted(range(self._size), key=members.population.costs().__getitem__)
        winner = members.population.vertices(ranking[0])
        if self._winners:
            for member, tour in zip(ranking[: self._size // 2 : -1], reversed(self._winners), strict=False):
                members.population.put(member, Tour(lists, tour))
            _converge(members, lists, reversing)
        self._winners.append(winner)


def _is_guided(number: int) -> bool:
    return number >= 2 and number % 3 != 1


def _steps(number: int, size: int) -> int:
    """Of ascent before a round, in all."""
    return min(3 * size // 2, 100 * number)


def _converge(members: Members, lists: Neighbours, reversing: bool) -> None:
    for generation in members.generations(_CHILDREN, lists.width, keep_diverse=True, reversing=reversing):
        if generation.idle or generation.stale >= _STALE:
            break
