"""The objective where stops may be left out or be late: legs or the time of finishing, plus the penalty.

All prices share one unit with the legs, and are rounded down. The price of lateness is for a step of time,
so the finer that step is, the finer the unit must be: where they do not both fit, time gives way.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from memetsp.core.constrained.problem import TOTAL_LIMIT
from memetsp.model.sums import Exact, nearest_float, power_of_two, written
from memetsp.reduction.base import FLOAT_TOLERANCE, Objective
from memetsp.reduction.chain_times import visits
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.legs import ROOM, Legs
from memetsp.reduction.sharing import each
from memetsp.reduction.time_grid import TimeGrid

FINISH = -1  # in place of a stop, among the prices of time
_RATE_PARTS = 2**22  # a computed price of time is kept to one part in so many,
_RATE_TOLERANCE = 1e-6  # and "optimal" then means this
_LONGEST_DENOMINATOR = 10**6

_T = TypeVar("_T")


class Prices(NamedTuple):
    """In whole units, by stop. `rates` are for a step of time.

    Prices so large that they rank tours before all else does are multiples of `large`, and count as multiples
    of `2 * rest + 1`, where all else adds up to at most `rest`.
    """

    unit: Exact
    skips: dict[int, int]
    rates: dict[int, int]
    is_exact: bool = False
    large: int = 1
    rest: int = 0


class PricedTotal(Objective):
    def __init__(
        self, contraction: Contraction, grid: TimeGrid | None, opening: list[int], target: float | None
    ) -> None:
        super().__init__(target)
        self._contraction, self._model, self._grid, self._opening = (
            contraction,
            contraction.model,
            grid,
            opening,
        )
        self._counts_legs, self._counts_finish = (self._model.minimize == goal for goal in ("cost", "finish"))

    @cached_property
    def _skips(self) -> dict[int, Exact]:
        return _each(self._model.skip_costs, written)

    @cached_property
    def _rates(self) -> dict[int, Exact]:
        rates = _each(self._grid.late_costs if self._grid else {}, _fraction)
        return {**rates, FINISH: 1} if self._counts_finish else rates

    @property
    def _are_rates_computed(self) -> bool:
        return any(rate.denominator > _LONGEST_DENOMINATOR for rate in self._rates.values())

    @cached_property
    def legs(self) -> Legs:
        return Legs(self._contraction)

    @cached_property
    def prices(self) -> Prices:
        """Choosing them may change the grid."""
        if prices := self._exact_prices():
            return prices
        self.legs.cap_outliers()
        if self._grid is not None:
            self._grid.fit(must_cap=True)
        return self._exact_prices() or self._rounded_prices()

    def _exact_prices(self) -> Prices | None:
        grid, legs = self._grid, self.legs
        if (self._rates and grid and not grid.is_decimal) or (self._counts_legs and legs.exact_unit is None):
            return None
        rates = _each(self._rates, lambda rate: rate * grid.step) if grid else {}
        unit = _common_unit(
            [*self._skips.values(), *rates.values(), (legs.exact_unit or 0) * self._counts_legs]
        )
        skips, steps = (_each(part, lambda price: price // unit) for part in (self._skips, rates))
        most = grid.reach // grid.step + 1 if grid else 0
        terms = sorted(
            [*((price, 1) for price in skips.values()), *((rate, most) for rate in steps.values())]
        )
        rest = math.ceil(legs.size / unit) if self._counts_legs else 0
        whole = rest + sum(price * count for price, count in terms)
        if whole <= ROOM:
            return Prices(unit, skips, steps, True)
        for index, (price, count) in enumerate(terms):
            large = math.gcd(*(dearer for dearer, _ in terms[index:])) if price > 2 * rest else 0
            if large > 2 * rest and rest + (whole - rest) // large * (2 * rest + 1) <= ROOM:
                skips, steps = (
                    {stop: x if x < price else x // large * (2 * rest + 1) for stop, x in part.items()}
                    for part in (skips, steps)
                )
                return Prices(unit, skips, steps, True, large, rest)
            rest += price * count
        return None

    def _rounded_prices(self) -> Prices:
        grid, rates = self._grid, self._rates
        size = sum(self._skips.values()) + self.legs.size * self._counts_legs
        finest = Fraction(size + (2 * grid.reach * sum(rates.values()) if grid else 0) or 1, ROOM)
        step: Exact = 0
        unit = power_of_two(finest)
        if grid and rates:
            common = max(
                _common_unit(rates.values()), power_of_two(Fraction(max(rates.values()), _RATE_PARTS))
            )
            if self._counts_finish:
                common = min(common, 1)
            if grid.step * common < finest:
                grid.fit(must_cap=True, least_step=finest / common)
            step = grid.step
            unit = step * common * power_of_two(finest / (step * common))
        skips = _each(self._skips, lambda price: price // unit)
        return Prices(unit, skips, _each(rates, lambda rate: min(rate * step // unit, ROOM)))

    def tolerance(self, tour: list[int], cost: float) -> float:
        if not isinstance(cost, float):
            return 0
        legs = sum(map(abs, self._contraction.legs(tour) or ())) if self._counts_legs else 0
        size = legs + abs(cost - nearest_float(self._origin))
        noise = sum(self._rates.values()) * self._grid.noise(self._grid.reach) if self._grid else 0
        return (_RATE_TOLERANCE if self._are_rates_computed else FLOAT_TOLERANCE) * size + 2 * nearest_float(
            noise
        )

    def first_bound(self) -> float:
        lowest = min(written(self.legs.survey.lowest), 0) if self._counts_legs else 0
        return self._reported(self._origin + self._model.n * lowest)

    def bound(self, total: int) -> float:
        unit, _, _, _, large, rest = self.prices
        count, remainder = divmod(total + rest, 2 * rest + 1)
        return self._reported(self._offset + (count * large + remainder - rest) * unit)

    def estimate(self, total: int) -> float | None:
        is_capped = self.legs.ceiling < self.legs.survey.highest or (self._grid and self._grid.is_capped)
        return None if is_capped or not (self.prices.is_exact or self._is_float) else self.bound(total)

    def total_for(self, cost: float) -> int:
        if cost == math.inf:
            return 4 * TOTAL_LIMIT
        unit, _, _, _, large, rest = self.prices
        slack = Fraction(written(abs(cost)), 2**40) if self._is_float else 0
        count, remainder = divmod((written(cost) + slack - self._offset) // unit + rest, large)
        total = count * (2 * rest + 1) + min(remainder, 2 * rest) - rest
        return max(-4 * TOTAL_LIMIT, min(total, 4 * TOTAL_LIMIT))

    def refine_grid(self, tour: list[int]) -> bool:
        return False

    def is_no_worse(self, tour: list[int], other: list[int]) -> bool:
        return self._counts_legs or self._contraction.travel(tour) <= self._contraction.travel(other)

    @property
    def is_decimal(self) -> bool:
        return self.prices.is_exact and self.estimate(0) is not None and self._is_float

    @property
    def _origin(self) -> Exact:
        """The time of finishing of a tour that takes no time."""
        return self._grid.origin + (self._model.idle or 0) if self._grid and self._counts_finish else 0

    @cached_property
    def _offset(self) -> Exact:
        """What the search does not see: the origin, and lateness at the stops that begin every tour."""
        if (grid := self._grid) is None:
            return 0
        late = (
            (stop, start - grid.windows[stop][-1][1]) for stop, _, start in visits(grid, self._opening, 0)
        )
        return self._origin + sum(
            self._rates.get(stop, 0) * steps * grid.step for stop, steps in late if steps > 0
        )

    @cached_property
    def _is_float(self) -> bool:
        timing = self._model.timing
        prices = (*self._model.skip_costs.values(), *(timing.late_costs.values() if timing else ()))
        has_float_times = (
            timing is not None and timing.is_float and bool(self._counts_finish or timing.late_costs)
        )
        has_float_legs = self._counts_legs and self._model.costs.is_float
        return has_float_legs or has_float_times or any(isinstance(price, float) for price in prices)

    def _reported(self, cost: Exact) -> float:
        return nearest_float(cost) if self._is_float else math.ceil(cost)


def _each(prices: dict[int, Any], function: Callable[[Any], _T]) -> dict[int, _T]:
    return dict(zip(prices, each(function, prices.values(), id), strict=True))


def _fraction(price: float) -> Exact:
    """A price for each minute, given for each second, is a short fraction but for the float's last bit."""
    exact = written(price)
    short = Fraction(exact).limit_denominator(_LONGEST_DENOMINATOR)
    return short if float(short) == price else exact


def _common_unit(values: Iterable[Exact]) -> Fraction:
    """The greatest in which all are whole."""
    numerators, denominators = zip(*((value.numerator, value.denominator) for value in values), strict=True)
    return Fraction(math.gcd(*numerators) or 1, math.lcm(*denominators))
