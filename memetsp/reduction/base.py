"""What `solve` asks of a reduction, and what a reduction asks of its objective.

A reduction turns the caller's problem into one that a search can take, and the search's answers back.
A tour lists the caller's stops and has a cost in the caller's numbers. The search knows only cycles, and
their totals in its own integers.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar

from memetsp.errors import NoTourError
from memetsp.reduction.contraction import Contraction
from memetsp.settings import Settings

if TYPE_CHECKING:
    from memetsp.core.constrained.search import ConstrainedSearch
    from memetsp.core.search import Search

AnySearch: TypeAlias = "Search | ConstrainedSearch"
SearchT = TypeVar("SearchT", bound=AnySearch)

FLOAT_TOLERANCE = 1e-9  # the share of a float cost that "optimal" and a target may be off by


class Objective(ABC):
    """The map between costs and totals. It rounds in a tour's favour, so that bounds stay valid."""

    def __init__(self, target: float | None) -> None:
        self._target = target
        self._missed_target: int | None = None  # a total that met the target only after rounding

    @abstractmethod
    def tolerance(self, tour: list[int], cost: float) -> float:
        """By how much a tour of this cost may miss a bound or a target and still count as meeting it."""

    @abstractmethod
    def first_bound(self) -> float:
        """A lower bound that takes no search."""

    @abstractmethod
    def bound(self, total: int) -> float:
        """A lower bound on the totals as one on the costs."""

    @abstractmethod
    def estimate(self, total: int) -> float | None:
        """The cost of a tour of which only the total is known, or None if that says too little."""

    @abstractmethod
    def total_for(self, cost: float) -> int:
        """The largest total that a tour of this cost or less can have."""

    @abstractmethod
    def refine_grid(self, tour: list[int]) -> bool:
        """Round less, if a tour as good as this leaves room for that. Return whether totals have changed."""

    def is_no_worse(self, tour: list[int], other: list[int]) -> bool:
        """Whether `tour` costs no more than `other`, when their prices are equal after rounding."""
        return True

    def refinement_total(self) -> int | None:
        """The total of a tour so good that the search should make way for `refine_grid`."""
        return None

    @property
    def is_decimal(self) -> bool:
        """Whether totals are exact sums of fractional costs as they are written."""
        return False

    def target_total(self) -> int | None:
        """The total at which the next search should end."""
        target = self._target
        total = None if target is None or target == -math.inf else self.total_for(target)
        if self._missed_target is not None:
            return None if total is None else min(total, self._missed_target - 1)
        refinable = self.refinement_total()
        if total is None or refinable is None:
            return refinable if total is None else total
        return max(total, refinable)

    def refine(self, tour: list[int], total: int, met_target: bool) -> bool:
        """Prepare another search, after one that rounding has ended too soon. Return False if none can help.

        `tour` is the best so far, and `total` that search's best.
        """
        if self.refine_grid(tour):
            self._missed_target = None
            return True
        if met_target:
            self._missed_target = total
        return met_target


class Reduction(ABC, Generic[SearchT]):
    """Makes the searches of a problem, and says what they have found. Making one reads no costs yet."""

    def __init__(self, contraction: Contraction, objective: Objective, settings: Settings) -> None:
        self.contraction, self.objective, self.settings = contraction, objective, settings

    @abstractmethod
    def new_search(
        self, initial_tour: list[int] | None, iterations_used: int, on_progress: Callable[[SearchT], object]
    ) -> SearchT:
        """A search that knows `initial_tour`. Raises `NoTourError` if set-up shows that no tour exists."""

    @abstractmethod
    def run(self, search: SearchT) -> None: ...

    @abstractmethod
    def best_tour(self, search: SearchT) -> list[int] | None: ...

    @abstractmethod
    def proves_no_tour(self, search: SearchT) -> bool: ...

    @abstractmethod
    def no_tour_error(self, proved: bool) -> NoTourError:
        """The error for a solve that has ended without a tour."""

    def any_order(self) -> list[int]:
        """An order that takes no search, and that `price` may well refuse."""
        return self.contraction.expand(range(self.contraction.size))

    @abstractmethod
    def quick_orders(self) -> Iterator[list[int]]:
        """For a solve whose set-up was cut short, the likely better first."""

    def price(self, tour: list[int]) -> float | None:
        """The cost of a tour, or None if it is not allowed. The model says so, in the caller's numbers."""
        plan = self.contraction.model.evaluate(tour)
        return None if plan.broken else plan.cost

    @property
    def has_one_tour(self) -> bool:
        return self.contraction.size <= (1 if self.contraction.model.skip_costs else 2)

    @property
    def is_relaxation(self) -> bool:
        """Whether the search allows every tour that the problem does. Only then do its bounds hold."""
        return True

    @property
    def is_lenient(self) -> bool:
        """Whether rounding may let the search take a tour that `price` refuses."""
        return False

    def exclude(self, tour: list[int]) -> bool:
        """Make the next search stricter, as this one took such a tour. Return False if that leaves none."""
        return False
