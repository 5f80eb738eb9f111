from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memetsp.core.stopping import StoppingCriterion

def nearest_neighbour(
    costs: NDArray[Any],
    stopping: StoppingCriterion,
    ends: ArrayLike | None = None,
    mask: NDArray[np.bool_] | None = None,
    precedences: ArrayLike = (),
    stages: ArrayLike | None = None,
) -> list[int]: ...
