"""A square matrix of costs or travel times, whatever it came in."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError
from memetsp.instance import MAX_STOPS

if TYPE_CHECKING:
    from memetsp.model.survey import Survey

Cells = tuple[NDArray[Any], NDArray[np.bool_] | None]  # values, and the missing arcs among them if any

BLOCK_CELLS = 1 << 16  # a block and its temporaries stay in the processor's cache
_LEAST_HEIGHT = 8  # rows in a block, so that NumPy's cost for each call stays small
_KERNEL_TYPES = frozenset((np.dtype(np.int64), np.dtype(np.int32)))


def check_shape(shape: tuple[int, ...], name: str = "costs") -> None:
    """Refuse what is no square matrix of a size that can be solved. Call this before allocating."""
    if shape in ((0,), (0, 0)):
        raise InputError(f"{name} has no stops")
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{name} must be a square matrix, but its shape is {shape}")
    if shape[0] > MAX_STOPS:
        raise InputError(f"{name} has {shape[0]:,} stops, and the limit is {MAX_STOPS:,}")


def row_blocks(rows: NDArray[np.intp], width: int) -> Iterator[NDArray[np.intp]]:
    """Split row numbers so that no temporary array is as large as the matrix."""
    height = max(_LEAST_HEIGHT, BLOCK_CELLS // width)
    return (rows[first : first + height] for first in range(0, len(rows), height))


@dataclass(eq=False)
class Matrix:
    """It may be the caller's own array, and is never written to.

    Attributes:
        values: Floats, integers, or Python ints as objects. An arc is missing where it is `inf`.
        mask: Where else an arc is missing.
        unit: Where it is known: one of `units.SECONDS_IN` or `units.KILOMETRES_IN`.
        labels: Those that the input gave its rows. `labels_are_keys` says that the caller looks stops up by
            label, as in a graph.
        name: What messages call it.
    """

    values: NDArray[Any]
    mask: NDArray[np.bool_] | None = None
    unit: str | None = None
    labels: list[Hashable] | None = None
    labels_are_keys: bool = False
    name: str = "costs"

    def __post_init__(self) -> None:
        self.n = len(self.values)
        self.is_float = self.values.dtype.kind == "f"
        self.survey: Survey | None = None  # kept by `survey_of`

    def select(self, rows: Sequence[int], within: Any = 0) -> "Matrix":
        """These rows and columns. Between two copies of a row the value is `within`, or `within[row]`."""
        chosen = np.asarray(rows)
        cells = np.ix_(chosen, chosen)
        values, mask = self.values[cells], None if self.mask is None else self.mask[cells]
        if len(set(rows)) < len(rows):
            copies = chosen[:, None] == chosen
            values = np.where(copies, np.broadcast_to(within, self.n)[chosen], values)
            mask = None if mask is None else mask & ~copies
        return Matrix(values, mask, self.unit, name=self.name)

    def array(self) -> NDArray[Any]:
        """In the form of `Instance.costs`."""
        if self.mask is None or not self.mask.any():
            return self.values
        if self.is_float:
            return np.where(self.mask, np.inf, self.values)
        return np.ma.MaskedArray(self.values, self.mask)

    def present_arcs(self) -> NDArray[np.bool_]:
        present = np.ones((self.n, self.n), bool)
        for rows in row_blocks(np.arange(self.n), self.n):
            if (missing := self.block(rows)[1]) is not None:
                present[rows] = ~missing
        np.fill_diagonal(present, False)
        return present

    def suits_kernels(self) -> bool:
        """Whether the kernels can read `values` where it lies."""
        flags = self.values.flags
        return (
            self.mask is None and self.values.dtype in _KERNEL_TYPES and flags.c_contiguous and flags.aligned
        )

    def block(self, rows: NDArray[np.intp]) -> Cells:
        """A copy of some rows as 64-bit numbers or objects, and their missing arcs if there are any.

        The diagonal repeats the cell beside it, so that whatever it holds has no effect.
        """
        values, mask = self.values[rows], None if self.mask is None else self.mask[rows]
        lines = np.arange(len(rows))
        values[lines, rows] = values[lines, rows - 1]
        if mask is not None:
            mask[lines, rows] = mask[lines, rows - 1]
        return self._widened(values, mask)

    def cells(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Cells:
        """As `block`, for the cells that two arrays of one shape name."""
        cells = rows, columns - (rows == columns)
        return self._widened(self.values[cells], None if self.mask is None else self.mask[cells])

    def _widened(self, values: NDArray[Any], mask: NDArray[np.bool_] | None) -> Cells:
        kind = values.dtype.kind
        if kind != "O":
            unsigned = kind == "u" and values.itemsize == 8
            wide = np.float64 if kind == "f" else np.uint64 if unsigned else np.int64
            values = values.astype(wide, order="C", copy=False)
        missing = mask
        if self.is_float and (self.survey is None or self.survey.has_missing):
            missing = values == np.inf if mask is None else mask | (values == np.inf)
        return values, missing if missing is not None and np.count_nonzero(missing) else None

    def arc_costs(self, tails: Sequence[int], heads: Sequence[int]) -> list[Any] | None:
        """The costs of some arcs as Python numbers, or None if one is missing."""
        if self.mask is not None and any(map(self.mask.item, tails, heads)):
            return None
        costs = list(map(self.values.item, tails, heads))
        return None if self.is_float and not all(map(math.isfinite, costs)) else costs

    def along(self, rows: Sequence[int]) -> list[Any]:
        """The value of each step from one of these rows to the next, with inf for a missing arc."""
        values = self.arc_costs(rows[:-1], rows[1:])
        if values is None:
            return [(self.arc_costs([a], [b]) or [math.inf])[0] for a, b in pairwise(rows)]
        return values
