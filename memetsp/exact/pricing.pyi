import numpy as np
from numpy.typing import NDArray

from memetsp.exact.arcs import Floats, Indices, Sets
from memetsp.exact.rows import Row

UNIT: int

def price(
    tails: Indices,
    heads: Indices,
    costs: NDArray[np.int64],
    alive: NDArray[np.uint8],
    rows: list[Row],
    layers: list[Floats],
) -> tuple[int, Floats]: ...

class MatrixPricer:
    bound: int
    def __init__(self, sets: Sets, layers: list[Floats]) -> None: ...
    def price(self, block: NDArray[np.int64], first: int) -> Floats: ...
