import numpy as np
from numpy.typing import ArrayLike, NDArray

from memetsp.core.families.transitions import Transitions

class OrderAnnealing:
    best_cost: int
    def __init__(self, arcs: Transitions, order: ArrayLike, prices: ArrayLike, seed: int) -> None: ...
    def best_order(self) -> NDArray[np.int32]: ...
    def run(self, steps: int, hot: float, cold: float) -> None: ...
