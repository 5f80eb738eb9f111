from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memetsp.core.search import Search

class Clusters:
    count: int
    def __init__(
        self,
        search: Search,
        tables: Sequence[NDArray[np.int64]],
        first_vertices: ArrayLike,
        last_vertices: ArrayLike,
    ) -> None: ...
    def spreads(self, limit: int) -> tuple[float, float]: ...
    def contracted(self) -> NDArray[np.int64]: ...
    def best_ends(self, order: NDArray[np.int32]) -> NDArray[np.int32]: ...
