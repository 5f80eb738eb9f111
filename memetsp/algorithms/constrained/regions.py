"""A long tour under rules, improved by solving one subproblem after another."""

from bisect import bisect_left
from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.constrained import cutting, policy
from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.problem import Assessment, Integers, with_all_needed
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.subproblem import Subproblem
from memetsp.core.constrained.tightening import Domains, given_order

# The size of a subproblem, and the steps for each of its vertices.
_REPAIR_CUTS, _REPAIR_STEPS = 200, 10
_COARSE_CUTS = 400
_NEAR_VERTICES, _CHEAP_CUTS, _ANNEALING_STEPS = 200, 400, 2
_STRETCH_CUTS, _STRETCH_STEPS = 150, 4

_SEAMS_AT_ONCE, _MOST_FAILURES_AT_SEAMS = 4, 4
_EXPLORATION = 0.1  # the share of regions whose shape is drawn at random
_MEMORY = 0.7  # what is kept of a shape's record at each use
_OVERHEAD = 100  # making a subproblem takes as long as so many steps

_Shape = Callable[["Regions", Integers], None]


class Regions:
    """Its tour never gets worse but by `start_from`, and the search is offered each better one.

    The `ruled` vertices are free in every subproblem. `solve` runs the usual methods on a small problem.
    """

    def __init__(
        self, search: ConstrainedSearch, ruled: Integers, solve: Callable[[ConstrainedSearch], None]
    ) -> None:
        self._search, self._problem, self._ruled, self._solve = search, search.problem, ruled, solve
        self._random = np.random.default_rng(search.draw_seed())
        self._visits = np.zeros(search.n, int)
        # What each shape of region has lately gained for each step.
        self._gains: dict[_Shape, float] = {Regions._improve_near: inf, Regions._improve_coarsely: inf}
        if self._problem.times is not None and not len(ruled):
            self._gains[Regions._improve_stretch] = inf
        self.start_from_best()

    def use_lists(self, near: NDArray[Any]) -> None:
        """From now on, regions may also follow each vertex's cheapest arcs."""
        self._near, self._gains[Regions._improve_along_cheap_arcs] = near, inf

    def start_from_best(self) -> None:
        self.start_from(np.array(self._search.best_tour() or self._search.nearest_miss()))

    def start_from(self, tour: Integers) -> None:
        """It may break the precedences of the ruled vertices, if `repair` is to follow."""
        self.tour, self.assessment = tour, Assessment(self._problem.n + 1, 0, 0)
        if self._problem.keeps_precedences(tour.tolist()):
            self._adopt(tour)
            self._drop_until_on_time()

    def repair(self) -> None:
        """Cut all along the tour, so that the ruled vertices can go anywhere, with others around them."""
        spread = self._spread_cuts(_REPAIR_CUTS)
        self._search_through(self._subproblem(spread, self._ruled, may_stay_late=False), _REPAIR_STEPS)

    def improve_seams(self, original: Integers) -> None:
        """Around the dearest arcs that another tour, which has all vertices, does not have."""
        following, failures = np.roll(original, -1)[np.argsort(original)], 0
        while failures < _MOST_FAILURES_AT_SEAMS and not self._search.finished():
            arcs = np.array([self.tour, np.roll(self.tour, -1)])
            if not (arcs := arcs[:, following[arcs[0]] != arcs[1]]).size:
                return
            seams = cutting.at_dear_arcs(self._problem.arc_costs[tuple(arcs)], _SEAMS_AT_ONCE, self._random)
            failures = 0 if self._improve(arcs[:, seams].ravel()) else failures + 1

    def improve_next(self) -> bool:
        """Where the fewest regions have been. True if the tour gains."""
        return self._improve(self._random.choice(np.flatnonzero(self._visits == self._visits.min()), 1))

    def _improve(self, centres: Integers) -> bool:
        """In the shape of region that has lately gained most for its work."""
        search, gains, random = self._search, self._gains, self._random
        shapes = list(gains)
        is_drawn = random.random() < _EXPLORATION or not any(gains.values())
        shape = shapes[random.integers(len(shapes))] if is_drawn else max(shapes, key=gains.__getitem__)
        before, work = self.assessment, search.iterations
        self._visits[centres] += 1
        shape(self, centres)
        search.count_iterations(_OVERHEAD)
        gain = next((old - new for old, new in zip(before, self.assessment, strict=True) if old != new), 0)
        rate = gain / max(search.iterations - work, _OVERHEAD)
        gains[shape] = rate if gains[shape] == inf else _MEMORY * gains[shape] + (1 - _MEMORY) * rate
        return gain > 0

    def _improve_near(self, centres: Integers) -> None:
        count = _NEAR_VERTICES // len(centres)
        near = np.array([cutting.nearest(self._problem, centre, count) for centre in centres])
        self._visits[near[:, : count // 2]] += 1  # the others lie too near the border to count
        self._anneal(self._subproblem(cutting.around(self.tour, near), near.ravel()))

    def _improve_coarsely(self, centres: Integers) -> None:
        """The order of whole clusters and districts."""
        cuts = np.append(self._spread_cuts(_COARSE_CUTS), cutting.around(self.tour, centres))
        self._anneal(self._subproblem(cuts, centres))

    def _spread_cuts(self, count: int) -> Integers:
        legs = self._problem.arc_costs[self.tour, np.roll(self.tour, -1)]
        return cutting.at_dear_arcs(legs, count, self._random)

    def _improve_along_cheap_arcs(self, centres: Integers) -> None:
        first_cuts = cutting.around(self.tour, np.append(centres, self._near[centres, 0]))
        cuts = cutting.along_cheap_arcs(self.tour, self._near, first_cuts, _CHEAP_CUTS)
        self._visits[self.tour[cuts[::2]]] += 1
        self._anneal(self._subproblem(cuts, np.append(centres, self._near[self.tour[cuts], 0])))

    def _improve_stretch(self, centres: Integers) -> None:
        """Under tight windows only vertices that are near in time can change places, which suits a beam."""
        places = cutting.around(self.tour, centres)
        middle = places[0] if len(places) else self._random.integers(len(self.tour))
        distances = abs(np.arange(len(self.tour)) - middle)
        self._visits[self.tour[distances < _STRETCH_CUTS // 4]] += 1
        cuts = np.flatnonzero(distances < _STRETCH_CUTS // 2)
        self._search_through(self._subproblem(cuts, centres), _STRETCH_STEPS)

    def _subproblem(self, cuts: Integers, invited: Integers, may_stay_late: bool = True) -> Subproblem:
        cuts = np.append(cuts, cutting.around(self.tour, self._ruled))
        return Subproblem(self._problem, self.tour, cuts, np.append(invited, self._ruled), may_stay_late)

    def _anneal(self, part: Subproblem) -> None:
        search, order = self._search, given_order(part.problem)
        if order is None or part.problem.n <= policy.TINY:
            return
        domains = Domains(part.problem, order)
        annealing = Annealing(Network(domains, *domains.least_prices()), search, search.draw_seed())
        annealing.start_from(part.given)
        steps = min(_ANNEALING_STEPS * part.problem.n, search.iterations_left())
        search.count_iterations(annealing.run(steps, policy.WARM, policy.COLD))
        self._adopt(part.expand(annealing.best.vertices()))

    def _search_through(self, part: Subproblem, steps_per_vertex: int) -> None:
        inner = self._search.aside(part.problem, steps_per_vertex * part.problem.n)
        inner.offer(part.given)
        self._solve(inner)
        if inner.stop_reason == "interrupted":
            self._search.stop("interrupted")
        self._search.count_iterations(inner.iterations)
        if order := inner.best_tour() or inner.nearest_miss():
            self._adopt(part.expand(order))

    def _drop_until_on_time(self) -> None:
        """Leave out all that may be left out from some place on."""
        problem, tour = self._problem, self.tour
        if self.assessment.is_feasible or problem.required.all():
            return

        def up_to(place: int) -> Integers:
            is_dropped = np.zeros(problem.n, np.bool_)
            is_dropped[tour[place:]] = ~problem.required[tour[place:]]
            return tour[~with_all_needed(is_dropped, problem.needs[:, ::-1])[tour]]

        late = bisect_left(range(len(tour)), True, 2, key=lambda k: not problem.assess(up_to(k)).is_feasible)
        self._adopt(up_to(late - 1))

    def _adopt(self, tour: Integers) -> None:
        assessment = self._problem.assess(tour)
        if assessment <= self.assessment:
            if assessment < self.assessment:
                self._search.offer(tour.tolist())
            self.tour, self.assessment = tour, assessment
