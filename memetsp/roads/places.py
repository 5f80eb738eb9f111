"""Stops that have positions, and no costs yet."""

from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import MAX_NAMED

Points = NDArray[np.float64]  # a row for each point: latitude and longitude, or x and y
Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Places:
    """The fields mean what they do in `Instance`. Windows and service are in minutes."""

    coordinates: Points
    is_geographic: bool
    labels: Sequence[Hashable] | None = None
    name: str | None = None
    _: KW_ONLY
    precedences: Sequence[tuple[int, int]] = ()
    windows: Sequence[tuple[float | None, float | None]] | None = None
    service: Sequence[float] | None = None

    @property
    def n(self) -> int:
        """The number of stops."""
        return len(self.coordinates)

    def pick(self, rows: Sequence[int]) -> "Places":
        """These stops in this order, with the rules that concern no other."""

        def picked(values: Sequence[Item] | None) -> list[Item] | None:
            return None if values is None else [values[row] for row in rows]

        new_row = {row: index for index, row in enumerate(rows)}
        return replace(
            self,
            coordinates=self.coordinates[list(rows)],
            labels=picked(self.labels or list(map(str, range(self.n)))),
            precedences=[(new_row[a], new_row[b]) for a, b in self.precedences if {a, b} <= new_row.keys()],
            windows=picked(self.windows),
            service=picked(self.service),
        )

    def stop_name(self, row: int) -> str:
        """What a message calls the stop."""
        return f"stop {row}" if self.labels is None else repr(self.labels[row])


def listing(items: Sequence[str]) -> str:
    """The first few, for a message."""
    others = len(items) - MAX_NAMED
    return ", ".join(items[:MAX_NAMED]) + (f" and {others:,} more" if others > 0 else "")
