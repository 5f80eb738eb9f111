"""A matrix between stops as one between chains of stops."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.model.matrix import BLOCK_CELLS, row_blocks
from memetsp.reduction.route import Route


def between_chains(
    route: Route,
    cells: Callable[[NDArray[np.intp]], NDArray[Any]],
    dtype: type,
    check_time: Callable[[], None],
    from_anchor: bool = False,
) -> NDArray[Any]:
    """From the last stop of each chain to the first of each, in their own order or `from_anchor`.

    The dummy's arcs are 0. `cells` takes row numbers, and gives those rows of the matrix between the stops.
    """
    is_plain = route.is_plain and not (from_anchor and route.anchor)
    if is_plain and route.size**2 <= BLOCK_CELLS:
        return cells(np.arange(route.size)).astype(dtype, copy=False)
    lasts, firsts = route.ends_from_anchor if from_anchor else route.ends
    into_dummy = np.flatnonzero(firsts == route.dummy)
    matrix: NDArray[Any] = np.zeros((route.size, route.size), dtype)
    for index, rows in enumerate(row_blocks(np.flatnonzero(lasts != route.dummy), route.costs.n)):
        if index:  # a matrix of one block is quicker to finish than to give up
            check_time()
        block = cells(lasts[rows])
        if not is_plain:
            block = block.take(firsts, axis=1, mode="clip")
            block[:, into_dummy] = 0
        matrix[rows] = block
    return matrix
