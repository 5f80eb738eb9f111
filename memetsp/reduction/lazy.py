"""A matrix between stops as a `LazyMatrix` between the vertices of the search under rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.lazy_matrix import Indices, LazyMatrix
from memetsp.model import Matrix
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.matrices import between_chains

# From some cells, which it may overwrite, and the missing arcs among them, to integers.
Encoder = Callable[[NDArray[Any], NDArray[np.bool_] | None], NDArray[np.int64]]


def lazily_between_chains(
    contraction: Contraction, matrix: Matrix, encode: Encoder, largest: int, may_stay: bool = False
) -> LazyMatrix:
    """As `between_chains` with the anchor first. No integer that `encode` gives exceeds `largest` in size.

    With `may_stay`, the tour that never leaves the start costs nothing.
    """

    def cells(tails: Indices, heads: Indices) -> NDArray[np.int64]:
        lasts, firsts = contraction.ends_from_anchor
        rows, columns = lasts[tails], firsts[heads]
        if contraction.closed:
            return encode(*matrix.cells(rows, columns))
        values = encode(*matrix.cells(rows % contraction.dummy, columns % contraction.dummy))
        values[(rows == contraction.dummy) | (columns == contraction.dummy)] = 0
        return values

    def whole(dtype: type, check_time: Callable[[], None]) -> NDArray[Any]:
        return between_chains(contraction, lambda rows: encode(*matrix.block(rows)), dtype, check_time, True)

    stays = may_stay and len(contraction.chains[contraction.from_anchor[0]]) == 1
    return LazyMatrix(contraction.size, largest, cells, whole, corner=0 if stays else None)
