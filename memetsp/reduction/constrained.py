"""A problem with rules as a search for a closed tour on integers, with precedences and windows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import cast

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms import Auto
from memetsp.algorithms.constrained import run
from memetsp.algorithms.constrained.decomposition import LEAST_DECOMPOSED
from memetsp.core.constrained.problem import REQUIRED, TOTAL_LIMIT, ConstrainedProblem, Integers
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.errors import NoTourError
from memetsp.model.survey import survey_of
from memetsp.reduction.base import Objective, Reduction
from memetsp.reduction.chain_times import first_late
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.failures import nearest_miss_error, unreachable_error
from memetsp.reduction.finish_time import FinishTime
from memetsp.reduction.first_cycles import LARGE, nearest_neighbour_cycle, stages_by_deadline
from memetsp.reduction.lazy import lazily_between_chains
from memetsp.reduction.legs import Legs
from memetsp.reduction.matrices import between_chains, scaled_between_chains
from memetsp.reduction.obstacles import check_connected
from memetsp.reduction.priced_total import FINISH, PricedTotal
from memetsp.reduction.time_grid import TimeGrid
from memetsp.reduction.timed_problem import late_in_any_order, with_times
from memetsp.reduction.total_cost import TotalCost
from memetsp.reduction.vertices import Vertices
from memetsp.settings import Settings

# Up to so many stops the search's first sorts are worth passing a time limit for, since the stops in the
# order of their rows are likely to be late.
_ALWAYS_SORTED = 1200


class ConstrainedReduction(Reduction[ConstrainedSearch]):
    def __init__(self, contraction: Contraction, settings: Settings) -> None:
        model = self._model = contraction.model
        self._vertices = vertices = Vertices(contraction, model.precedences)
        timing = model.timing if model.times_matter else None
        self._grid = grid = TimeGrid(contraction, timing) if timing else None
        self._has_read_rules = False
        self._nearest_miss: list[int] | None = None
        is_brief = timing is not None and contraction.size <= _ALWAYS_SORTED
        self._check_time = (lambda: None) if is_brief else settings.check_time
        objective: Objective
        if model.has_prices or model.minimize == "penalty":
            objective = PricedTotal(contraction, grid, vertices.opening, settings.target)
        elif timing and grid and model.minimize == "finish":
            objective = FinishTime(contraction, timing, grid, vertices.closing, settings.target)
        else:
            objective = TotalCost(
                contraction, settings.target, self._check_time, TOTAL_LIMIT, prices_missing_arcs=False
            )
        super().__init__(contraction, objective, settings)

    def new_search(
        self,
        initial_tour: list[int] | None,
        iterations_used: int,
        on_progress: Callable[[ConstrainedSearch], object],
    ) -> ConstrainedSearch:
        first = self._first_cycle if self.contraction.size >= LARGE else None
        if self._grid is not None and not self._has_read_rules:
            self._check_time()
            self._grid.read_rules(self._check_time)
            self._has_read_rules = True
        try:
            problem, target = self._problem(), self.objective.target_total()
            if self.contraction.size < LEAST_DECOMPOSED:
                problem = problem.whole(self._check_time)
        except NoTourError:
            self.any_order()  # a cycle of precedences is the plainer cause
            raise
        limits = self.settings.limits(iterations_used)
        search = ConstrainedSearch(problem, target=target, on_progress=on_progress, **limits)
        if first is not None:
            search.offer(first)
            for stages in self._stages[1:]:
                if not search.finished():
                    search.offer(
                        nearest_neighbour_cycle(self.contraction, self.settings, problem.pairs, stages)
                    )
            if self._grid is None:  # insertion makes a far better first member, but may miss deadlines
                search.starting_tour = None
        if initial_tour is not None:
            search.offer(self._vertices.contract(initial_tour))
        return search

    def run(self, search: ConstrainedSearch) -> None:
        algorithm = self.settings.algorithm
        patience = (algorithm if isinstance(algorithm, Auto) else Auto()).patience
        run(search, prove=self.settings.prove, patience=patience)
        if self._grid is not None and self.proves_no_tour(search) and search.unreachable is not None:
            vertex, arrival = search.unreachable
            if late := first_late(self._grid, self._vertices.stops[vertex], arrival):
                raise unreachable_error(self.contraction, *late)
        if self.is_relaxation and (cycle := search.best_tour() or search.nearest_miss()):
            self._nearest_miss = self._vertices.expand(cycle)

    def best_tour(self, search: ConstrainedSearch) -> list[int] | None:
        cycle = search.best_tour()
        return None if cycle is None else self._vertices.expand(cycle)

    def proves_no_tour(self, search: ConstrainedSearch) -> bool:
        return search.infeasible and self.is_relaxation

    def no_tour_error(self, proved: bool) -> NoTourError:
        return nearest_miss_error(self.contraction, self._nearest_miss or self.any_order(), proved)

    def any_order(self) -> list[int]:
        return self._vertices.expand(self._vertices.feasible_order())

    def quick_orders(self) -> Iterator[list[int]]:
        yield (order := self._vertices.expand(self._first_cycle))
        self._nearest_miss = self._nearest_miss or order
        if self.contraction.size < LARGE or self._model.skip_costs:
            yield self.any_order()

    @cached_property
    def _stages(self) -> list[NDArray[np.intp] | None]:
        if not self._model.times_matter or (timing := self._model.timing) is None:
            return [None]
        return [*stages_by_deadline(self._vertices.deadlines(timing.deadlines))]

    @cached_property
    def _first_cycle(self) -> list[int]:
        vertices = self._vertices
        cycle = nearest_neighbour_cycle(
            self.contraction, self.settings, vertices.precedences, self._stages[0]
        )
        return (
            cycle if len(cycle) == self.contraction.size else vertices.feasible_order()
        )  # which names the cause

    @property
    def is_relaxation(self) -> bool:
        return self._grid is None or not self._grid.is_tightened

    @property
    def is_lenient(self) -> bool:
        return self._grid is not None and self._grid.has_deadlines and not self._grid.is_exact

    def exclude(self, tour: list[int]) -> bool:
        grid, contraction = self._grid, self.contraction
        late = [rule for rule in self._model.evaluate(tour).broken if rule.kind in ("late", "hours")]
        is_return = [
            rule.kind == "hours" or (contraction.closed and rule.stops[0] == tour[0]) for rule in late
        ]
        deadlines = {
            contraction.dummy if back else rule.stops[0] for rule, back in zip(late, is_return, strict=True)
        }
        if grid is None or not deadlines or not all(map(grid.tighten, deadlines)):
            return False
        return late_in_any_order(grid, self._vertices) is None

    def _problem(self) -> ConstrainedProblem:
        contraction, vertices, objective, goal = (
            self.contraction,
            self._vertices,
            self.objective,
            self._model.minimize,
        )
        survey_of(contraction.costs).count_decimals(self._check_time)
        prices = objective.prices if isinstance(objective, PricedTotal) else None
        usable = self._usable_arcs()
        if isinstance(objective, TotalCost):
            scale = objective.scale
            costs = lazily_between_chains(contraction, contraction.costs, scale.encode, scale.largest)
            costs.whole = partial(scaled_between_chains, contraction, scale, from_anchor=True)
            if (
                scale.changes_nothing
                and contraction.is_plain
                and not contraction.anchor
                and contraction.costs.suits_kernels()
            ):
                costs.original = contraction.costs.values
        else:
            legs = objective.legs if isinstance(objective, PricedTotal) else Legs(contraction)
            costs = legs.matrix(prices.unit if prices and goal == "cost" else legs.own_unit())
        problem = ConstrainedProblem(
            cast(Integers, costs),
            usable,
            precedences=vertices.precedences,
            together=vertices.together,
            minimize_finish=goal == "finish",
            minimize_penalty=goal == "penalty",
            finish_price=prices.rates.get(FINISH, 1) if prices else 1,
        )
        if prices and not vertices.is_required.all():
            skips = [sum(prices.skips.get(stop, 0) for stop in stops) for stops in vertices.stops]
            problem = replace(problem, skip_costs=np.where(vertices.is_required, REQUIRED, skips))
        if self._grid is None:
            return problem
        if late := late_in_any_order(self._grid, vertices):
            raise unreachable_error(contraction, *late)
        self._check_time()
        return with_times(problem, contraction, vertices, self._grid, prices.rates if prices else {})

    def _usable_arcs(self) -> NDArray[np.bool_] | None:
        contraction, vertices, check_time = self.contraction, self._vertices, self._check_time
        may_be_empty = vertices.opening == vertices.closing and not vertices.is_required[1:].any()
        if not (survey_of(contraction.costs).has_missing or may_be_empty):
            return None

        def absent(rows: NDArray[np.intp]) -> NDArray[np.bool_]:
            missing = contraction.costs.block(rows)[1]
            block = np.zeros((len(rows), contraction.costs.n), bool) if missing is None else missing
            block[np.arange(len(rows)), rows] = False
            return block

        usable = between_chains(contraction, absent, bool, check_time, from_anchor=True)
        np.logical_not(usable, out=usable)
        if vertices.is_required.all():
            contraction.check_fixed_arcs()
            check_connected(contraction, usable, False, check_time, from_anchor=True)
            return usable
        usable[0, 0] &= not may_be_empty  # a path has at least one stop
        for vertex, chain in enumerate(vertices.chains):
            if contraction.inner_legs(chain) is None:
                contraction.check_fixed_arcs(
                    contraction.chains[chain] if vertices.is_required[vertex] else ()
                )
                usable[vertex] = usable[:, vertex] = False
        return usable
