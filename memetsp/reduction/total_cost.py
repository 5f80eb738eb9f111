"""The usual objective: the sum of a tour's legs.

Nearly every problem takes one search. Costs that span more digits than the kernels have are first searched on
a coarse grid. The tour from that search rules out the dearest arcs, which makes room for a finer grid.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from memetsp.core.matrix import SUM_LIMIT
from memetsp.model.sums import Exact, Ratio, exact, exact_sum, float_sum, quotient
from memetsp.model.survey import Survey, survey_of
from memetsp.reduction.base import FLOAT_TOLERANCE, Objective
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.scale import Scale
from memetsp.reduction.scale_choice import choose_scale, scale_below

TARGET_SLACK_BITS = 40  # a float target may be a tour's cost summed in another order, and off by 2^-40
HISTORY_PRECISION = 1e-6  # a cost that is known less well is left out of the history
REFINEMENT_GAIN = 64  # a search on a coarse grid ends once its tour narrows the range of the costs so much


class TotalCost(Objective):
    """The scale keeps every total within `sum_limit`.

    With `prices_missing_arcs`, a total through a missing arc exceeds all others. Without it, the search
    must avoid such arcs by its own means.
    """

    def __init__(
        self,
        contraction: Contraction,
        target: float | None,
        check_time: Callable[[], None],
        sum_limit: int = SUM_LIMIT,
        prices_missing_arcs: bool = True,
    ) -> None:
        super().__init__(target)
        self._matrix, self._contraction, self._check_time = contraction.costs, contraction, check_time
        self._arcs = max(1, contraction.free_arcs)
        self._arc_limit = sum_limit // contraction.size
        self._prices_missing_arcs = prices_missing_arcs

    @cached_property
    def scale(self) -> Scale:
        """Chosen on first use, since that may take passes over the costs that `first_bound` can spare."""
        survey_of(self._matrix).count_decimals(self._check_time)
        return choose_scale(self._matrix, self._survey, self._arc_limit, self._arcs, self._check_time)

    def is_no_worse(self, tour: list[int], other: list[int]) -> bool:
        # Beside a leg of 1e18, the rounded prices would hide the difference.
        legs = self._contraction.legs
        return self._sum([*(legs(tour) or ()), *(-leg for leg in legs(other) or ())]) <= 0

    def tolerance(self, tour: list[int], cost: float) -> float:
        if not self._matrix.is_float:
            return 0
        if self._survey.lowest >= 0 and cost < math.inf:
            return FLOAT_TOLERANCE * cost
        return sum(FLOAT_TOLERANCE * abs(leg) for leg in self._contraction.legs(tour) or ())

    def first_bound(self) -> float:
        lowest = self._survey.lowest
        if self._contraction.fixed_cost:
            return self._as_bound(*self._least_cost().as_integer_ratio())
        return self._arcs * lowest  # rounded once, like a price

    def bound(self, total: int) -> float:
        return self._as_bound(*self._cost(total))

    @property
    def is_decimal(self) -> bool:
        return self.scale.is_decimal

    def estimate(self, total: int) -> float | None:
        scale = self.scale
        if scale.is_missing(total):
            return None
        numerator, denominator = self._cost(total)
        if not self._matrix.is_float:
            return numerator // denominator if scale.is_exact else None
        estimate = quotient(numerator, denominator)
        blurred = scale.is_coarse and self._arcs * scale.step > HISTORY_PRECISION * abs(estimate)
        return None if blurred else estimate

    def total_for(self, cost: float) -> int:
        if cost == math.inf:
            return (self.scale.missing or SUM_LIMIT + 1) - 1
        most = _with_slack(cost) if self._matrix.is_float else exact(cost)
        fixed = self._contraction.fixed_cost
        return self.scale.total_for(most - fixed if fixed else most)  # even taking 0 from a fraction is slow

    def refinement_total(self) -> int | None:
        scale = self.scale
        if not scale.is_coarse:
            return None
        excess = Fraction(exact(scale.highest) - exact(scale.lowest), REFINEMENT_GAIN)
        return scale.total_for(self._least_cost() - self._contraction.fixed_cost + excess)

    def refine_grid(self, tour: list[int]) -> bool:
        if not self.scale.is_coarse:
            return False
        excess = exact_sum(self._contraction.legs(tour) or []) - self._least_cost()
        ceiling = exact(self._survey.lowest) + 2 * excess  # no tour as good has a dearer arc
        finer = scale_below(self._matrix, self._survey, self._arc_limit, self._arcs, ceiling)
        if finer is None or finer.step >= self.scale.step:
            return False
        self.scale = finer
        return True

    @property
    def _survey(self) -> Survey:
        survey = survey_of(self._matrix)
        return (
            replace(survey, has_missing=False)
            if survey.has_missing and not self._prices_missing_arcs
            else survey
        )

    def _least_cost(self) -> Exact:
        return exact(self._survey.lowest) * self._arcs + self._contraction.fixed_cost

    def _cost(self, total: int) -> Ratio:
        """What a tour with this total costs at least, its fixed arcs included."""
        (numerator, denominator), fixed = self.scale.decode(total), self._contraction.fixed_cost
        return numerator * fixed.denominator + fixed.numerator * denominator, denominator * fixed.denominator

    def _sum(self, legs: list[float]) -> float:
        return float_sum(legs) if self._matrix.is_float else sum(legs)

    def _as_bound(self, numerator: int, denominator: int) -> float:
        # Prices are rounded to the nearest float too, and rounding keeps the order.
        return quotient(numerator, denominator) if self._matrix.is_float else -(-numerator // denominator)


def _with_slack(target: float) -> Fraction:
    numerator, denominator = target.as_integer_ratio()
    return Fraction((numerator << TARGET_SLACK_BITS) + abs(numerator), denominator << TARGET_SLACK_BITS)
