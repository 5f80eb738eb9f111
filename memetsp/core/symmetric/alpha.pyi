import numpy as np
from numpy.typing import NDArray

from memetsp.core.matrix import Matrix
from memetsp.core.search import Search

def alpha_nearest(
    search: Search, matrix: Matrix, shift: int, price: NDArray[np.int64], width: int
) -> tuple[int, NDArray[np.int32], NDArray[np.int32]] | None: ...
