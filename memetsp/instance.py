"""A problem as a file describes it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

MAX_STOPS = 20_000  # 3.2 GB as 64-bit numbers


@dataclass(frozen=True, eq=False)
class Instance:
    """A square matrix of costs, rows "from", with what else its file says.

    A missing arc is `inf` among floats and a masked cell among integers. The diagonal means nothing.
    `fixed_arcs` holds pairs of row numbers, counted from 0.
    """

    costs: NDArray[Any]
    labels: Sequence[Hashable] | None = None
    name: str | None = None
    fixed_arcs: Sequence[tuple[int, int]] = ()

    @property
    def n(self) -> int:
        """The number of stops."""
        return len(self.costs)
