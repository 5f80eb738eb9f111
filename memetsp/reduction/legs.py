"""The costs of legs as integers, for tours that differ in their number of legs.

Unlike a `Scale`, it shifts no cost. Costs are only ever rounded down.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.lazy_matrix import LazyMatrix
from memetsp.model.sums import Exact, power_of_two, written
from memetsp.model.survey import short_leg, survey_of
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.lazy import lazily_between_chains

ROOM = 2**50  # for each part of a total, within the 2^52 that the search allows
_OUTLIER = 2**20  # a cost of so many short legs, such as 1e18, means "avoid", and need not keep its size


class Legs:
    """Those of one contraction.

    Attributes:
        ceiling: Dearer legs count as this.
    """

    def __init__(self, contraction: Contraction) -> None:
        self._contraction, self.survey = contraction, survey_of(contraction.costs)
        self._count = contraction.size * max(map(len, contraction.chains))
        self.ceiling = written(self.survey.highest)

    @cached_property
    def exact_unit(self) -> Fraction | None:
        """One in which every cost is whole, if a few decimals write them all. It takes a pass over them."""
        return None if self.survey.decimals is None else Fraction(1, 10**self.survey.decimals)

    @property
    def size(self) -> Exact:
        """No tour's legs add up to more, in magnitude."""
        return self._count * max(-written(self.survey.lowest), self.ceiling)

    def cap_outliers(self) -> None:
        self.ceiling = min(
            self.ceiling, math.ceil(_OUTLIER * short_leg(self._contraction.costs)) or self.ceiling
        )

    def own_unit(self) -> Exact:
        """The finest that is of use where legs share their scale with nothing."""
        if self.exact_unit is None or self.size > ROOM * self.exact_unit:
            self.cap_outliers()
        if self.exact_unit is not None and self.size <= ROOM * self.exact_unit:
            return self.exact_unit
        return power_of_two(Fraction(self.size or 1, ROOM))

    def matrix(self, unit: Exact) -> LazyMatrix:
        """Between the chains, from the anchor. An arc out of a chain includes the legs inside it."""
        contraction, costs = self._contraction, self._contraction.costs

        def encode(values: NDArray[Any], missing: NDArray[np.bool_] | None) -> NDArray[np.int64]:
            return self._integers(values if missing is None else np.where(missing, 0, values), unit)

        largest = max(-written(self.survey.lowest), self.ceiling) // unit + 1
        matrix = lazily_between_chains(contraction, costs, encode, largest, may_stay=True)
        inner = [0] * contraction.size
        for vertex, chain in enumerate(contraction.from_anchor):
            if len(contraction.chains[chain]) > 1 and (legs := contraction.inner_legs(chain)):
                inner[vertex] = int(encode(np.array(legs, costs.values.dtype), None).sum())
        matrix.offset_rows(inner)
        return matrix

    def _integers(self, values: NDArray[Any], unit: Exact) -> NDArray[np.int64]:
        is_whole = self.exact_unit is not None and (self.exact_unit / unit).denominator == 1
        if values.dtype.kind != "f":
            if values.dtype.kind != "O" and is_whole:
                return (
                    np.minimum(values, int(min(self.ceiling, values.max()))).astype(np.int64)
                    * unit.denominator
                )
            return (
                np.minimum(values.astype(object), np.array(self.ceiling, object))
                * unit.denominator
                // unit.numerator
            ).astype(np.int64)
        steps = np.minimum(values, float(self.ceiling), dtype=np.float64) / float(unit)
        return (np.rint(steps) if is_whole else np.floor(steps)).astype(np.int64)
