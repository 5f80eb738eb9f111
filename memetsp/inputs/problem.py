"""The caller's costs and labels, whatever they came in."""

import math
import re
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, InputWarning
from memetsp.instance import MAX_STOPS

BLOCK_CELLS = 1 << 16  # a block and its temporaries stay in the processor's cache
_LEAST_HEIGHT = 8  # rows in a block, so that NumPy's cost for each call stays small
_KERNEL_TYPES = frozenset((np.dtype(np.int64), np.dtype(np.int32)))
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


@dataclass(frozen=True)
class Label:
    """Names a stop by a label that is an integer, such as a customer number. A bare int is a row number."""

    value: Hashable


def check_shape(shape: tuple[int, ...]) -> None:
    """Refuse what is no square matrix of a size that can be solved. Call this before allocating."""
    if shape in ((0,), (0, 0)):
        raise InputError("costs has no stops")
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"costs must be a square matrix, but its shape is {shape}")
    if shape[0] > MAX_STOPS:
        raise InputError(f"costs has {shape[0]:,} stops, and the limit is {MAX_STOPS:,}")


def row_blocks(rows: NDArray[np.intp], width: int) -> Iterator[NDArray[np.intp]]:
    """Split row numbers so that no temporary array is as large as the matrix."""
    height = max(_LEAST_HEIGHT, BLOCK_CELLS // width)
    return (rows[first : first + height] for first in range(0, len(rows), height))


class Problem:
    """A square matrix, which may be the caller's own and is never written to.

    `values` holds floats, integers, or Python ints as objects. An arc is missing where `mask` is set or
    the value is `inf`. `labels_are_keys` says that the caller looks stops up by label, as in a graph.
    """

    labels: list[Hashable] | None = None
    labels_are_keys = False
    fixed_arcs: Sequence[tuple[int, int]] = ()
    _rows: dict[Hashable, int]

    def __init__(self, values: NDArray[Any], mask: NDArray[np.bool_] | None = None) -> None:
        self.values, self.mask = values, mask
        self.n = len(values)
        self.is_float = values.dtype.kind == "f"

    def set_labels(self, labels: Iterable[Hashable], are_keys: bool = False) -> None:
        self.labels = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
        self.labels_are_keys = are_keys
        if len(self.labels) != self.n:
            raise InputError(f"there are {len(self.labels)} labels for {self.n} stops")
        try:
            self._rows = dict(zip(self.labels, range(self.n), strict=True))
        except TypeError as error:
            raise InputError(f"labels must be hashable, like strings or tuples ({error})") from None
        if len(self._rows) != self.n:
            raise InputError(f"two stops have the label {Counter(self.labels).most_common(1)[0][0]!r}")

    def labels_of(self, tour: list[int]) -> list[Hashable] | None:
        return None if self.labels is None else [self.labels[stop] for stop in tour]

    def name(self, stop: int) -> str:
        """A stop as messages call it."""
        return f"stop {stop if self.labels is None else self.labels[stop]!r}"

    def row(self, stop: Any, argument: str) -> int:
        """The row of a stop that an argument gives by number or by label."""
        unknown = "the stops have no labels" if self.labels is None else "no stop has that label"
        if isinstance(stop, Label):
            if (row := self._labelled(stop.value)) is None:
                raise InputError(f"{argument}: {stop.value!r} is given as a label, but {unknown}")
            return row
        labelled = self._labelled(stop)
        if isinstance(stop, bool) or not isinstance(stop, (int, np.integer)):
            if labelled is None:
                raise InputError(f"{argument}: {stop!r} is not a row number, and {unknown}")
            return labelled
        hint = ""
        if labelled is not None:
            hint = f"; an int is a row number, and the label {stop} is row {labelled}, or Label({stop})"
        if not 0 <= stop < self.n:
            raise InputError(f"{argument}: there is no row {stop}, only 0 to {self.n - 1}{hint}")
        if self.labels_are_keys and labelled not in (None, stop):
            warnings.warn(
                f"{argument}: {stop} means {self.name(int(stop))}{hint}", InputWarning, stacklevel=2
            )
        return int(stop)

    def _labelled(self, label: Any) -> int | None:
        """The row with this label. A file holds as text what a program holds as an int, so both match."""
        if self.labels is None:
            return None
        try:
            row = self._rows.get(label)
        except TypeError:  # unhashable
            return None
        if row is None and isinstance(label, (int, np.integer)):
            return self._rows.get(str(label))
        if row is None and isinstance(label, str) and _INTEGER.fullmatch(label):
            return self._rows.get(int(label))
        return row

    def suits_kernels(self) -> bool:
        """Whether the kernels can read `values` where it lies."""
        flags = self.values.flags
        return (
            self.mask is None and self.values.dtype in _KERNEL_TYPES and flags.c_contiguous and flags.aligned
        )

    def block(self, rows: NDArray[np.intp]) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
        """A copy of some rows as 64-bit numbers or objects, and their missing arcs if there are any.

        The diagonal repeats the cell beside it, so that whatever it holds has no effect.
        """
        values = self.values[rows]
        kind = values.dtype.kind
        if kind != "O":
            unsigned = kind == "u" and values.itemsize == 8
            wide = np.float64 if kind == "f" else np.uint64 if unsigned else np.int64
            values = values.astype(wide, order="C", copy=False)
        lines = np.arange(len(rows))
        values[lines, rows] = values[lines, rows - 1]
        missing = values == np.inf if self.is_float else None
        if self.mask is not None:
            masked = self.mask[rows]
            masked[lines, rows] = masked[lines, rows - 1]
            missing = masked if missing is None else masked | missing
        return values, missing if missing is not None and np.count_nonzero(missing) else None

    def arc_costs(self, tails: Sequence[int], heads: Sequence[int]) -> list[Any] | None:
        """The costs of some arcs as Python numbers, or None if one is missing."""
        if self.mask is not None and any(map(self.mask.item, tails, heads)):
            return None
        costs = list(map(self.values.item, tails, heads))
        return None if self.is_float and not all(map(math.isfinite, costs)) else costs
