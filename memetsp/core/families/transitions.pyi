import numpy as np
from numpy.typing import NDArray

from memetsp.core.families.clusters import Clusters

class Transitions:
    def __init__(
        self,
        clusters: Clusters,
        tails: NDArray[np.intp],
        heads: NDArray[np.intp],
        estimates: NDArray[np.int64],
        unit: int,
    ) -> None: ...
