from typing import Any

from numpy.typing import NDArray

class Matrix:
    def __init__(self, costs: NDArray[Any]) -> None: ...

SUM_LIMIT: int

def cost_range(costs: NDArray[Any]) -> tuple[int, int]: ...
def submatrix(costs: NDArray[Any], rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[Any]: ...
