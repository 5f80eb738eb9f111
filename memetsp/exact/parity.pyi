from collections.abc import Callable

import numpy as np

from memetsp.exact.arcs import Floats, Indices, Sets

class ParitySystem:
    def __init__(self, tails: Indices, heads: Indices, values: Floats, sets: Sets) -> None: ...
    def odd_sums(
        self,
        most_loss: float,
        most_sets: int,
        most: int,
        rng: np.random.Generator,
        finished: Callable[[], bool],
    ) -> list[tuple[Sets, Sets]]: ...
