from typing import Any

from numpy.typing import NDArray

class Matrix:
    def __init__(self, costs: NDArray[Any]) -> None: ...

SUM_LIMIT: int

def cost_range(costs: NDArray[Any]) -> tuple[int, int]: ...
def finite_range(bits: NDArray[Any], infinity: int) -> tuple[int, int, int]: ...
def are_multiples(costs: NDArray[Any], denominator: float) -> bool: ...
def copy_scaled(
    costs: NDArray[Any],
    rows: NDArray[Any],
    columns: NDArray[Any],
    factor: float,
    offset: float,
    out: NDArray[Any],
) -> None: ...
def submatrix(costs: NDArray[Any], rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[Any]: ...
