"""Who survives in the population, and when it restarts. Each way keeps unlike tours side by side."""

import math
from typing import NamedTuple

from memetsp.algorithms.constrained import policy
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.timed_tour import TimedTour

_INSTANT = 1e-6  # seconds


class Child(NamedTuple):
    tour: TimedTour
    parents: tuple[int, int]  # their places among the members


class Crowding:
    """A child competes with the parent that it is more like. A restart comes when progress stalls."""

    breeding = policy.USUAL_BREEDING

    def __init__(self, network: Network) -> None:
        self._network = network
        self._stale = policy.STALE  # generations in a row without progress

    def wants_restart(self) -> bool:
        return self._stale >= policy.STALE

    def restart(self, number: int) -> tuple[int, int]:
        """How many new members to make, and the steps of each."""
        self._stale = 0
        return policy.new_members(self._network, number)

    def select(self, members: list[TimedTour], children: list[Child]) -> None:
        best = min(members)
        gains = sum(_compete(members, child) for child in children)
        self._stale = 0 if min(members) < best or gains > policy.BUSY * len(members) else self._stale + 1


def _compete(members: list[TimedTour], child: Child) -> bool:
    """True if the child is better than the member that it replaces."""
    tour, unlike = child.tour, policy.UNLIKE * len(child.tour)
    rival = min(child.parents, key=lambda parent: tour.distance(members[parent]))
    if members[rival] < tour and all(tour.distance(member) > unlike for member in members):
        rival = members.index(max(members))
    is_better = tour < members[rival]
    if not members[rival] < tour:
        members[rival] = tour
    return is_better


class Clearing:
    """Of tours within a radius of one another only the best survives. The radius shrinks to nothing over the
    steps that are planned until the next restart (Segura et al. 2016).

    Pairs tie a tour's parts together, so that good tours differ in their whole course, and the course that
    leads early seldom is the best. Tours are therefore compared by their positions rather than their arcs.
    """

    def __init__(self, search: ConstrainedSearch, network: Network) -> None:
        self._search, self._network = search, network
        self.breeding = policy.PAIRED_BREEDING
        self._exploration = 1.0
        self.expected_end = math.inf  # the iteration at which a search with no limit will probably stop
        self._planned, self._end = 0.0, 0.0  # the steps, and the iteration by which they will have been made
        self._pace = math.inf  # iterations a second
        self._size, self._first_radius = 0, 0.0  # both are set by the first selection after a restart

    def wants_restart(self) -> bool:
        return self._search.iterations >= self._end

    def restart(self, number: int) -> tuple[int, int]:
        """How many new members to make, and the steps of each. The last plan ends with the search."""
        search, n = self._search, self._network.n
        if number and not search.has_work_limit:  # which promises a tour that the clock does not change
            self._pace = search.iterations / max(search.seconds, _INSTANT)
        self._planned, self._size = policy.planned_steps(n, number), 0
        most = policy.MOST_STRETCH * self._planned
        if 0 < self.expected_end - search.iterations < most:
            self._planned = self.expected_end - search.iterations
        self._end = search.iterations + self._planned
        if self._steps_to_the_limit() < most:
            self._planned, self._end = max(self._steps_to_the_limit(), 1), math.inf
        self._exploration = policy.exploration(n, self._planned)
        self.breeding = policy.paired_breeding(self._exploration)
        return policy.planned_members(n, self._planned)

    def select(self, members: list[TimedTour], children: list[Child]) -> None:
        if not self._size:
            apart = sum(map(TimedTour.displacement, members, members[1:])) / (len(members) - 1)
            self._size, self._first_radius = len(members), self._exploration * policy.FIRST_RADIUS * apart
        left = min(self._end - self._search.iterations, self._steps_to_the_limit())
        radius = self._first_radius * max(left, 0) / self._planned
        members[:] = clear([child.tour for child in children] + members, radius, self._size)

    def _steps_to_the_limit(self) -> float:
        search = self._search
        return min(search.iterations_left(), max(search.time_left(), _INSTANT) * self._pace)


def clear(tours: list[TimedTour], radius: float, size: int) -> list[TimedTour]:
    """The best so many that lie farther apart than the radius. The farthest of the rest fill up."""
    kept, cleared = list[TimedTour](), list[TimedTour]()

    def room(tour: TimedTour) -> float:
        return min(map(tour.displacement, kept), default=math.inf)

    for tour in sorted(tours):
        (kept if room(tour) > radius else cleared).append(tour)
        if len(kept) == size:
            return kept
    return kept + sorted(cleared, key=room, reverse=True)[: size - len(kept)]
