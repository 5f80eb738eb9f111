"""The rounds of `auto`. docs/algorithms.md gives the reason for each choice."""

import os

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

K = dict(POP=16, W0=8, W=12, ASC=2.0, ASCR=1, ALT=2, CH=30, IDLE=1, STALE=12, BB=3000, BB1=400, REV=0.15, REV2=1.0, ILS=1.0, GROW=2.0, EL=1, SMALL=60, ILS0=0)
K = {k: type(v)(os.environ.get(k, v)) for k, v in K.items()}

_TINY = 12  # up to here the dynamic programme is quickest
_MOST_SLOTS = 2_500_000  # members times vertices, at 40 bytes each


class Rounds:
    """Each round evolves a new population, twice the size of the last, until it converges."""

    def __init__(self, search: Search, team: Team) -> None:
        self._search, self._team = search, team
        self._size = K["POP"]
        self._winners: list[list[int]] = []  # of the rounds so far
        if search.n <= _TINY:
            solve_exactly(search)
        else:
            self._prepare()

    def _prepare(self) -> None:
        search = self._search
        self._bounds = Bounds(search)
        if search.finished():
            return
        patching = Patching(self._bounds.assignment)
        patching.tour(longest_first=False)
        self._cycles = patching.cycles_found
        self._deepening = Deepening(search, self._bounds.assignment, patching)
        self._tight = self._cycles <= search.n / 12
        search.phase = "search"

    def play_to_the_limit(self) -> None:
        search = self._search
        while not search.finished():
            size, left = self._size, search.time_left()
            self.play()
            if search.has_work_limit or not search.has_time_limit or search.finished():
                continue
            affordable = 0.85 * size * search.time_left() / max(left - search.time_left(), 1e-9)
            if affordable < 2.5 * self._size:  # one round that ends in time beats two of which one does not
                self._size = max(K["POP"], min(int(affordable), self._largest()))

    def play_while_fruitful(self, patience: float) -> None:
        """Stop when four times the effort that found the best tour, and a share by size, brought no better."""
        search = self._search
        most = min(2000, 1_000_000 / search.n)
        wanted, spent = min(search.n**2 / 20, most / 3), 0
        while not search.finished():
            spent, before = spent + self._size, search.best_cost
            self.play()
            if search.best_cost < before and len(self._winners) > 1:
                wanted = min(max(wanted, 2.2 * spent), most)
            if spent >= patience * wanted:
                return

    def tighten_bound(self) -> None:
        if not self._search.finished():
            self._bounds.tighten(min(self._search.n, 300))

    def play(self) -> None:
        search, number = self._search, len(self._winners)
        if number:
            search.note_restart()
        if self._tight:
            self._deepening.deepen(K["BB"] * self._size * search.n)
        lists = self._choose_lists(number)
        if lists is None:
            return
        if number == 0:
            Kicks(Tour(lists, search.best_tour())).run(int(K["ILS"] * min(search.n, 300)) + K["ILS0"])
        if not search.finished():
            self._breed(lists, number)
        self._size = min(int(K["GROW"] * self._size), self._largest())

    def _largest(self) -> int:
        return min(2048, _MOST_SLOTS // self._search.n)

    def _choose_lists(self, number: int) -> Neighbours | None:
        """The assignment's prices and the ascent's take turns, since each misses arcs that the other finds."""
        guided = number >= K["ASCR"] + (self._search.n < K["SMALL"]) and (number - K["ASCR"] - (self._search.n < K["SMALL"])) % K["ALT"] != K["ALT"] - 1
        if guided:
            self._bounds.tighten(int(K["ASC"] * self._size))
        if self._search.finished():
            return None
        if guided and self._bounds.ascent:
            return guided_lists(self._bounds.ascent, K["W"])
        return Neighbours.by_reduced_cost(self._bounds.assignment, K["W"] if number else K["W0"])

    def _breed(self, lists: Neighbours, number: int) -> None:
        best = Tour(lists, self._search.best_tour())
        skew = (best.reversed_cost() - best.cost) / (best.cost - self._bounds.assignment.cost)
        reversing = skew < K["REV"] or (skew < K["REV2"] and number % 2 == 1)
        members = Members(self._search, self._team, lists, self._size)
        members.walk_randomly()
        if number == 0:
            members.population.put(0, best)
        self._converge(members, lists, reversing)
        if self._search.finished():
            return
        # Earlier winners join only now. From the start they would draw the population their way.
        ranking = sorted(range(self._size), key=members.population.costs().__getitem__)
        winner = members.population.vertices(ranking[0])
        if os.environ.get("T"):
            s = self._search
            print(number, self._size, round(skew, 2), reversing, min(members.population.costs()), s.best_cost, s.lower_bound, round(s.seconds, 4), round(s.diversity, 2))
        if self._winners and K["EL"]:
            for member, tour in zip(ranking[: self._size // 2 : -1], reversed(self._winners), strict=False):
                members.population.put(member, Tour(lists, tour))
            self._converge(members, lists, reversing)
        self._winners.append(winner)

    def _converge(self, members: Members, lists: Neighbours, reversing: bool) -> None:
        for generation in members.generations(K["CH"], lists.width, keep_diverse=True, reversing=reversing):
            if generation.idle >= K["IDLE"] or generation.stale >= K["STALE"]:
                break
