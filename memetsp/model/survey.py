"""One pass over the costs: check them, and learn what is needed to make integers of them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.matrix import are_multiples, cost_range, finite_range
from memetsp.errors import InputError
from memetsp.model.matrix import BLOCK_CELLS, Matrix, row_blocks
from memetsp.model.stops import stop_name
from memetsp.model.sums import Exact, written

MAX_DECIMALS = 6  # floats that need more were computed, not written down
SAMPLED_ROWS = 16  # enough to tell the order of magnitude of the small costs
SHORT_LEG_QUANTILE = 0.1
FEW_STOPS = 100  # so few that all rows may serve as the sample, which saves reading them again


@dataclass
class Survey:
    """Of the arcs that exist. `uncounted` are costs whose decimals are yet to be counted."""

    lowest: float
    highest: float
    has_missing: bool = False
    counted: int | None = 0
    uncounted: NDArray[Any] | None = None

    @property
    def decimals(self) -> int | None:
        """How many places write every cost in full, or None if too many."""
        if self.uncounted is not None:
            self.count_decimals(lambda: None)
        return self.counted

    def count_decimals(self, check_time: Callable[[], None]) -> None:
        """That takes longer than the rest of a survey, and a first tour need not wait for it."""
        while self.uncounted is not None:
            height = BLOCK_CELLS // self.uncounted.shape[1] + 1
            costs, rest = self.uncounted[:height], self.uncounted[height:]
            costs, factor = costs.astype(float, copy=False), 10 ** (self.counted or 0)
            if not (self.highest * factor < 2**51 and are_multiples(costs, factor)):
                self.counted = decimal_places(costs, self.counted)
            self.uncounted = rest if len(rest) and self.counted is not None else None
            if self.uncounted is not None:
                check_time()


def survey_of(matrix: Matrix) -> Survey:
    if matrix.survey is None:
        matrix.survey = _survey(matrix)
    return matrix.survey


def _survey(matrix: Matrix) -> Survey:
    if matrix.n == 1:
        return Survey(0, 0)
    if matrix.suits_kernels():
        return Survey(*cost_range(matrix.values))
    if matrix.n > FEW_STOPS and (survey := _survey_in_place(matrix)):
        return survey
    survey = Survey(math.inf, -math.inf)
    for rows in row_blocks(np.arange(matrix.n), matrix.n):
        costs, missing = matrix.block(rows)
        if missing is not None:
            survey.has_missing = True
            costs = costs[~missing]
        if not costs.size:
            continue
        lowest, highest = extremes(costs)
        if matrix.is_float:
            if not lowest > -math.inf:
                raise _bad_cell_error(matrix, rows)
            survey.counted = decimal_places(costs, survey.counted)
        survey.lowest, survey.highest = min(survey.lowest, lowest), max(survey.highest, highest)
    return survey if survey.lowest <= survey.highest else Survey(0, 0, has_missing=True)


def _survey_in_place(matrix: Matrix) -> Survey | None:
    """The quick way for the usual large matrix, or None. It has no mask, and no negative float."""
    values, n = matrix.values.T if matrix.values.flags.f_contiguous else matrix.values, matrix.n
    if Matrix(values, matrix.mask).suits_kernels():
        return Survey(*cost_range(values))
    if (
        matrix.mask is not None
        or values.dtype not in (np.float32, np.float64)
        or not (values.flags.c_contiguous and values.flags.aligned)
    ):
        return None
    # Read as integers, the floats without a sign keep their order, and NaN comes after infinity.
    bits = values.view(f"i{values.itemsize}")
    infinity = np.array(math.inf, values.dtype).view(bits.dtype).item()
    least, most, most_finite = finite_range(bits, infinity)
    if not 0 <= least < infinity or most > infinity:
        return None
    lowest, highest = np.array([least, most_finite], bits.dtype).view(values.dtype).tolist()
    off_diagonal = values.ravel()[1:].reshape(n - 1, n + 1)[:, :n]
    return Survey(lowest, highest, most == infinity, uncounted=off_diagonal)


def extremes(costs: NDArray[Any]) -> tuple[Any, Any]:
    """The least and greatest value as Python numbers, which cannot overflow."""
    convert = float if costs.dtype.kind == "f" else int
    return convert(costs.item(costs.argmin())), convert(costs.item(costs.argmax()))


def present_costs(matrix: Matrix, step: int = 1) -> Iterator[NDArray[Any]]:
    """The costs of the arcs that exist in every `step`th row, a block at a time."""
    for rows in row_blocks(np.arange(0, matrix.n, step), matrix.n):
        costs, missing = matrix.block(rows)
        yield costs.ravel() if missing is None else costs[~missing]


def small_cost(matrix: Matrix, survey: Survey) -> float:
    """The least magnitude but zero in a sample of rows: about that of a good tour's cheapest legs."""
    if matrix.n <= FEW_STOPS and survey.lowest > 0:
        return survey.lowest
    least = math.inf
    for costs in present_costs(matrix, max(1, matrix.n // SAMPLED_ROWS)):
        least = float(np.abs(costs[costs != 0]).min(initial=least))
    return least


def short_leg(matrix: Matrix) -> Exact:
    """It stands for the legs of a good tour. 0 if no arc in a sample of rows costs anything."""
    sample = np.concatenate(list(present_costs(matrix, max(1, matrix.n // SAMPLED_ROWS))))
    legs = np.sort(sample[sample > 0])
    return written(legs.item(int(SHORT_LEG_QUANTILE * len(legs)))) if len(legs) else 0


def decimal_places(costs: NDArray[np.float64], at_least: int | None) -> int | None:
    """How many places, `at_least` or more, write all these costs in full. None if that takes too many."""
    if at_least is None:
        return None
    witness = costs.item(0)  # one cost that needs more decimals saves a pass over all
    for decimals in range(at_least, MAX_DECIMALS + 1):
        if round(witness, MAX_DECIMALS) != witness:
            break
        if round(witness, decimals) == witness:
            wrong = _rounded(costs, decimals) != costs
            if not wrong.item(place := wrong.argmax()):
                return decimals
            witness = costs.item(place)
    return None


def _rounded(costs: NDArray[np.float64], decimals: int) -> NDArray[np.float64]:
    with np.errstate(over="ignore"):
        return costs.round(decimals)


def _bad_cell_error(matrix: Matrix, rows: NDArray[np.intp]) -> InputError:
    costs, missing = matrix.block(rows)
    bad = ~(costs > -math.inf) if missing is None else ~(costs > -math.inf) & ~missing
    bad[np.arange(len(rows)), rows] = False
    line, column = divmod(int(bad.argmax()), matrix.n)
    row = int(rows[line])
    tail, head = (stop_name(matrix.labels, stop) for stop in (row, column))
    arc = "" if matrix.labels is None else f", from {tail} to {head},"
    advice = (
        "to forbid an arc, use inf" if math.isnan(costs[line, column]) else "to force an arc, use fixed_arcs"
    )
    return InputError(
        f"{matrix.name}[{row}][{column}]{arc} is {costs[line, column]}; {advice}", stops=(row, column)
    )
