from collections.abc import Callable

import numpy as np

from memetsp.exact.arcs import Floats, Indices, Mask

def odd_sums(
    values: Floats,
    slacks: Floats,
    odd_sides: Indices,
    starts: Indices,
    variables: Indices,
    equations: int,
    most: int,
    rng: np.random.Generator,
    finished: Callable[[], bool],
) -> list[Mask]: ...
