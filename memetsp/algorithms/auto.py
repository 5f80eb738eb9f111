"""`auto`: our fastest."""

import os, math
import numpy as np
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
K = dict(POP=16, W0=8, W=12, ASC=30, ASCR=1, ALT=2, CH=30, IDLE=1, STALE=12, BB=2000, CY=2.0, REV=0.15, REV2=1.0, OWN=5, INJ=1, ILS=1.0, GROW=2.0, POW=0.5, POST=0.0, EL=1, HASTY=1)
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
        self._elite = []
        self._odds = ()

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
            self._bb = K["BB"] if self._patching.cycles_found <= K["CY"] * math.log(search.n) else 0
            self._lists = Neighbours.by_reduced_cost(self._bounds.assignment, K["W0"])
            search.phase = "search"
            if search.finished():
                return
            if not self._bb:
                Kicks(self._lists, search.best_tour()).run(int(K["ILS"] * min(search.n, 300)))
        else:
            search.note_restart()
        if self._bb:
            before = search.best_cost
            Branching(self._patching).exhaust(int(self._bb * self._size * search.n))
            if search.best_cost == before:
                self._bb /= 2
        if search.finished():
            return
        tour = Tour(self._lists, search.best_tour())
        skew = (tour.reversed_cost() - tour.cost) / (tour.cost - self._bounds.assignment.cost)
        rev = skew < K["REV"] or (skew < K["REV2"] and self._round % 2)
        lists, odds = self._lists, ()
        if self._round >= K["ASCR"] and (self._round - K["ASCR"]) % K["ALT"] != K["ALT"] - 1:
            self._bounds.tighten(int(K["ASC"] * self._size / K["POP"]))
            if search.finished():
                return
            lists = self._bounds.ascent.neighbours(K["OWN"], K["W"])
            h, o = self._bounds.ascent.shares()
            i = np.argsort(-o, 1)
            odds = (np.take_along_axis(h, i, 1), (np.take_along_axis(o, i, 1) ** K["POW"] * 1000).astype(np.int32))
        elif self._round:
            lists = Neighbours.by_reduced_cost(self._bounds.assignment, K["W"])
        if search.finished():
            return
        members = Members(search, self._team, lists, self._size)
        members.walk_randomly(*odds)
        if self._round < K["INJ"]:
            members.population.put(0, Tour(lists, search.best_tour()))
        self._evolve(members, rev)
        if search.finished():
            return
        costs = members.population.costs()
        rank = sorted(range(self._size), key=costs.__getitem__)
        best = members.population.vertices(rank[0])
        if K["POST"]:
            kicks = Kicks(lists, best)
            kicks.run(int(K["POST"] * self._size * 16))
        if K["EL"] and self._elite:
            for member, order in zip(rank[: self._size // 2 : -1], self._elite[::-1]):
                members.population.put(member, Tour(lists, order))
            self._evolve(members, rev)
        self._elite.append(best)
        if os.environ.get("T"):
            print(self._round, self._size, round(skew, 2), rev, costs[rank[0]], search.best_cost, search.lower_bound, round(search.seconds, 4), round(search.diversity, 2))
        self._round += 1
        self._size = min(int(self._size * K["GROW"]), 2000)

    def _evolve(self, members, rev):
        for generation in members.generations(K["CH"], True, rev, 99, K["HASTY"]):
            if generation.idle >= K["IDLE"] or generation.stale >= K["STALE"]:
                break
