from typing import Any

from numpy.typing import NDArray

class Matrix:
    def __init__(self, costs: NDArray[Any]) -> None: ...

def cost_range(costs: NDArray[Any]) -> tuple[int, int]: ...
