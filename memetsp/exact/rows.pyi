import numpy as np
from numpy.typing import NDArray

from memetsp.exact.arcs import Floats, Indices, Sets

UNLIMITED: int

class Row:
    lower: int
    upper: int
    members: Sets | None
    is_branch: bool
    is_symmetric: bool
    def __init__(
        self,
        arcs: Indices,
        weights: NDArray[np.int8],
        lower: int,
        upper: int,
        members: Sets | None = None,
        is_branch: bool = False,
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def is_zero_half(self) -> bool: ...
    def branch(self, lower: int, upper: int) -> Row: ...
    def renumbered(self, position: Indices) -> Row: ...
    def violation(self, x: Floats) -> float: ...
    def depth(self, x: Floats, position: Indices) -> float: ...

def assemble(rows: list[Row], position: Indices) -> tuple[Indices, Indices, Floats]: ...
def subtour_row(tails: Indices, heads: Indices, members: Sets) -> Row: ...
