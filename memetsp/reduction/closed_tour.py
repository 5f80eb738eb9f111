"""A problem without rules as the search for a closed tour on a matrix of integers."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms import run
from memetsp.core.search import Search
from memetsp.errors import NoTourError
from memetsp.reduction.base import Reduction
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.first_cycles import LARGE, plain_cycles
from memetsp.reduction.matrices import scaled_between_chains
from memetsp.reduction.obstacles import check_connected, no_tour_error, unproved_error
from memetsp.reduction.total_cost import TotalCost
from memetsp.settings import Settings


class ClosedTourReduction(Reduction[Search]):
    objective: TotalCost

    def __init__(self, contraction: Contraction, settings: Settings) -> None:
        super().__init__(contraction, TotalCost(contraction, settings.target, settings.check_time), settings)

    def new_search(
        self, initial_tour: list[int] | None, iterations_used: int, on_progress: Callable[[Search], object]
    ) -> Search:
        first = self._first_cycle if self.contraction.size >= LARGE else None
        matrix, target = self._matrix(), self.objective.target_total()
        search = Search(
            matrix, target=target, on_progress=on_progress, **self.settings.limits(iterations_used)
        )
        search.raise_bound(self.objective.scale.least_total)
        if first is not None:
            search.offer(first)
        if initial_tour is not None:
            search.offer(self.contraction.contract(initial_tour))
        return search

    def run(self, search: Search) -> None:
        run(self.settings.algorithm, search, prove=self.settings.prove)

    def best_tour(self, search: Search) -> list[int] | None:
        if self.objective.scale.is_missing(search.best_cost):
            return None
        return self.contraction.expand(search.best_tour())

    def proves_no_tour(self, search: Search) -> bool:
        return self.objective.scale.is_missing(search.lower_bound)

    def no_tour_error(self, proved: bool) -> NoTourError:
        limit = self.settings.time_limit
        if (
            not proved
            and self.contraction.size >= LARGE
            and limit is not None
            and self.settings.seconds() >= limit
        ):
            return unproved_error()  # the search for advice would pass the limit by far
        return no_tour_error(self.contraction, proved)

    def quick_orders(self) -> Iterator[list[int]]:
        yield self.contraction.expand(self._first_cycle)
        yield self.any_order()

    @cached_property
    def _first_cycle(self) -> list[int]:
        contraction = self.contraction

        def length(cycle: list[int]) -> float:
            legs = contraction.legs(contraction.expand(cycle))
            return math.inf if legs is None else sum(legs)

        cycles = [
            [contraction.from_anchor[vertex] for vertex in cycle]
            for cycle in plain_cycles(contraction, self.settings)
        ]
        return min(cycles, key=length) if cycles[1:] else cycles[0]

    def _matrix(self) -> NDArray[Any]:
        """The caller's own matrix serves where it can."""
        contraction, costs, scale = self.contraction, self.contraction.costs, self.objective.scale
        if scale.changes_nothing and contraction.is_plain and costs.suits_kernels():
            return costs.values
        check_time = self.settings.check_time
        matrix = scaled_between_chains(
            contraction, scale, np.int32 if scale.largest < 2**31 else np.int64, check_time
        )
        if scale.missing is not None:
            check_connected(contraction, matrix, scale.missing, check_time)
        return matrix
