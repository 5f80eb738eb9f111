import numpy as np
from numpy.typing import NDArray

from memetsp.exact.arcs import Floats, Indices, Sets

UNLIMITED: int
MOST_SETS: int

class Row:
    lower: int
    upper: int
    members: Sets | None
    is_branch: bool
    def __init__(
        self,
        arcs: Indices,
        weights: NDArray[np.int8],
        lower: int,
        upper: int,
        members: Sets | None = None,
        is_branch: bool = False,
    ) -> None: ...
    def branch(self, lower: int, upper: int) -> Row: ...
    def renumbered(self, position: Indices) -> Row: ...
    def violation(self, x: Floats) -> float: ...
    def squared_norm(self, position: Indices) -> int: ...

def assemble(rows: list[Row], position: Indices) -> tuple[Indices, Indices, Floats]: ...
def subtour_row(tails: Indices, heads: Indices, members: Sets) -> Row: ...
def half_cut(tails: Indices, heads: Indices, columns: Indices, degrees: Sets, sets: Sets) -> Row: ...
