"""A matrix between stops as one between chains of stops."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.matrix import copy_scaled
from memetsp.model.matrix import BLOCK_CELLS, row_blocks
from memetsp.model.survey import survey_of
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.scale import Scale

KERNEL_TYPES = tuple(map(np.dtype, (np.int32, np.int64, np.float32, np.float64)))
_ROWS_AT_ONCE = 128  # enough that a matrix which is stored by columns is read in long runs too


def between_chains(
    contraction: Contraction,
    cells: Callable[[NDArray[np.intp]], NDArray[Any]],
    dtype: type,
    check_time: Callable[[], None],
    from_anchor: bool = False,
) -> NDArray[Any]:
    """From the last stop of each chain to the first of each, in their own order or `from_anchor`.

    The dummy's arcs are 0. `cells` takes row numbers, and gives those rows of the matrix between the stops.
    """
    is_plain = contraction.is_plain and not (from_anchor and contraction.anchor)
    if is_plain and contraction.size**2 <= BLOCK_CELLS:
        return cells(np.arange(contraction.size)).astype(dtype, copy=False)
    lasts, firsts = contraction.ends_from_anchor if from_anchor else contraction.ends
    into_dummy = firsts == contraction.dummy
    matrix: NDArray[Any] = np.zeros((contraction.size, contraction.size), dtype)
    for index, rows in enumerate(row_blocks((lasts != contraction.dummy).nonzero()[0], contraction.costs.n)):
        if index:  # a matrix of one block is quicker to finish than to give up
            check_time()
        block = cells(lasts[rows])
        if not is_plain:
            block = block.take(firsts, axis=1, mode="clip")
            block[:, into_dummy] = 0
        matrix[rows] = block
    return matrix


def scaled_between_chains(
    contraction: Contraction,
    scale: Scale,
    dtype: type,
    check_time: Callable[[], None],
    from_anchor: bool = False,
) -> NDArray[Any]:
    """The costs on this scale. A large matrix of the usual kind takes one pass, and a third of the time."""
    costs = contraction.costs
    values, factor = costs.values, scale.factor if contraction.size**2 > BLOCK_CELLS else None
    if (
        factor is None
        or values.dtype not in KERNEL_TYPES
        or not values.flags.aligned
        or survey_of(costs).has_missing
    ):
        return between_chains(
            contraction, lambda rows: scale.encode(*costs.block(rows), dtype), dtype, check_time, from_anchor
        )
    lasts, firsts = np.ascontiguousarray(contraction.ends_from_anchor if from_anchor else contraction.ends)
    matrix: NDArray[Any] = np.empty((contraction.size, contraction.size), dtype)
    for top in range(0, contraction.size, _ROWS_AT_ONCE):
        check_time()
        rows = slice(top, top + _ROWS_AT_ONCE)
        copy_scaled(values, lasts[rows], firsts, factor, 0.5 * scale.is_decimal, matrix[rows])
    return matrix
