"""`auto`: our fastest."""

import os
from dataclasses import dataclass

from memetsp.algorithms.bounds import Bounds
from memetsp.algorithms.checks import check_number
from memetsp.algorithms.members import Members
from memetsp.algorithms.team import Team
from memetsp.core.branching import Branching
from memetsp.core.dynamic import solve_exactly
from memetsp.core.kicks import Kicks
from memetsp.core.tour import Tour
from memetsp.core.neighbours import Neighbours
from memetsp.core.patching import Patching
from memetsp.core.search import Search

_TINY = 12
K = dict(POP=16, W=8, ASC=50, ASCR=99, CH=30, IDLE=1, STALE=20, BB=0, REV=0, OWN=5, INJ=1, DIVE=0, ILS=1.0, ILSR=1, GROW=2.0)
K = {k: type(v)(os.environ.get(k, v)) for k, v in K.items()}


@dataclass(frozen=True, kw_only=True)
class Auto:
    """The default algorithm, which chooses its means from what it measures on the matrix.

    patience: with no limit, how long to go on without a better tour, as a multiple of the usual effort.
    """

    patience: float = 1.0

    def __post_init__(self) -> None:
        check_number("patience", self.patience, 0, 1e6)

    def _run(self, search: Search, team: Team, endless: bool) -> None:
        Rounds(search, team).run(None if endless else self.patience)


class Rounds:
    def __init__(self, search: Search, team: Team) -> None:
        self._search, self._team = search, team
        self._bounds = None
        self._size = K["POP"]
        self._round = 0

    def run(self, patience: float | None) -> None:
        search = self._search
        if search.n <= _TINY:
            solve_exactly(search)
        found = 0
        while not search.finished():
            before = search.best_cost
            self.play()
            if search.best_cost < before:
                found = self._size
            if patience is not None and self._size > min(1999, patience * max(4 * found, 100)):
                self._bounds.tighten(100)
                break

    def play(self) -> None:
        search = self._search
        if self._bounds is None:
            self._bounds = Bounds(search)
            if search.finished():
                return
            self._patching = Patching(self._bounds.assignment)
            self._patching.tour(False)
            if search.finished():
                return
            if K["DIVE"]:
                Branching(self._patching).dive(False)
            if search.finished():
                return
            self._lists = Neighbours.by_reduced_cost(self._bounds.assignment, K["W"])
            search.phase = "search"
        else:
            search.note_restart()
        if K["BB"]:
            Branching(self._patching).exhaust(K["BB"] * self._size * search.n)
        if self._round >= K["ASCR"]:
            self._bounds.tighten(int(K["ASC"] * self._size / K["POP"]))
            if not search.finished():
                self._lists = self._bounds.ascent.neighbours(K["OWN"], K["W"])
        if search.finished():
            return
        if K["ILS"] and self._round < K["ILSR"]:
            Kicks(self._lists).run(int(K["ILS"] * search.n))
        if search.finished():
            return
        members = Members(search, self._team, self._lists, self._size)
        members.walk_randomly()
        if self._round < K["INJ"]:
            members.population.put(0, Tour(self._lists, search.best_tour()))
        for generation in members.generations(K["CH"], keep_diverse=True, reversing=K["REV"]):
            if generation.idle >= K["IDLE"] or generation.stale >= K["STALE"]:
                break
        self._round += 1
        self._size = min(int(self._size * K["GROW"]), 2000)
