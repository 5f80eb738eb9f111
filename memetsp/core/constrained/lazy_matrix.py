"""A matrix too large to copy, whose cells are computed when they are read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
_ROWS_AT_ONCE = 16


@dataclass(eq=False)
class LazyMatrix:
    """It is read like an array, by `matrix[tails, heads]` with two arrays that broadcast.

    Attributes:
        largest: No cell has a greater magnitude.
        cells: Gives the cells that two such arrays name, before the three changes below.
        whole: Gives them all as an array of a type, sooner than `cells` would. It calls its second argument
            now and then, which may raise an exception to end the work.
        original: The caller's own array, if that has just these cells off its diagonal.
        corner: Replaces the cell [0, 0].
        row_offsets: Are then added to the rows.
        first_row: Then replaces row 0.
    """

    n: int
    largest: int
    cells: Callable[[Indices, Indices], NDArray[np.int64]]
    whole: Callable[[type, Callable[[], None]], NDArray[Any]]
    original: NDArray[Any] | None = None
    corner: int | None = None
    row_offsets: NDArray[np.int64] | None = None
    first_row: NDArray[np.int64] | None = None

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, cells: tuple[Any, Any]) -> NDArray[np.int64]:
        tails, heads = np.broadcast_arrays(*cells)
        values = self.cells(tails, heads)
        if self.corner is not None:
            values[(tails | heads) == 0] = self.corner
        if self.row_offsets is not None:
            values += self.row_offsets[tails]
        if self.first_row is not None:
            values[tails == 0] = self.first_row[heads[tails == 0]]
        return values

    def any(self) -> bool:
        """It is judged by a few rows."""
        return bool(self[np.arange(0, self.n, self.n // _ROWS_AT_ONCE + 1)[:, None], np.arange(self.n)].any())

    def array(self, check_time: Callable[[], None], may_be_narrow: bool = False) -> NDArray[Any]:
        """All cells. A narrow array may be the caller's own, so nothing may write to it."""
        if may_be_narrow and self.original is not None:
            return self.original
        matrix = self.whole(np.int32 if may_be_narrow and self.largest < 2**31 else np.int64, check_time)
        if self.corner is not None:
            matrix[0, 0] = self.corner
        if self.row_offsets is not None:
            matrix += self.row_offsets.astype(matrix.dtype, copy=False)[:, None]
        if self.first_row is not None:
            matrix[0] = self.first_row
        return matrix

    def offset_rows(self, offsets: list[int]) -> None:
        if most := max(map(abs, offsets)):
            self.row_offsets, self.largest = np.array(offsets, np.int64), self.largest + most

    def replace_first_row(self, row: list[int]) -> None:
        self.first_row, self.largest = np.array(row, np.int64), max(self.largest, *map(abs, row))


def select(matrix: Any, vertices: Sequence[int]) -> Any:
    """These rows and columns of an array or a `LazyMatrix`, as one of the same kind."""
    if not isinstance(matrix, LazyMatrix):
        return matrix[np.ix_(vertices, vertices)]
    chosen = np.array(vertices)

    def whole(dtype: type, check_time: Callable[[], None]) -> NDArray[Any]:
        array: NDArray[Any] = np.empty((len(chosen), len(chosen)), dtype)
        for top in range(0, len(chosen), _ROWS_AT_ONCE):
            check_time()
            array[top : top + _ROWS_AT_ONCE] = matrix[chosen[top : top + _ROWS_AT_ONCE, None], chosen]
        return array

    return LazyMatrix(len(chosen), matrix.largest, lambda a, b: matrix[chosen[a], chosen[b]], whole)
