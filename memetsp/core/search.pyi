from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from memetsp.core.stopping import StoppingCriterion

class Search(StoppingCriterion):
    costs: NDArray[Any]
    n: int
    threads: int
    best_cost: int
    lower_bound: int
    capped_recombinations: int
    diversity: float
    phase: str
    def __init__(
        self,
        costs: NDArray[Any],
        *,
        seed: int = 0,
        threads: int = 1,
        time_limit: float | None = None,
        cpu_clock: bool = False,
        spent: float = 0.0,
        max_iterations: int | None = None,
        target: int | None = None,
        on_progress: Callable[[Search], object] | None = None,
    ) -> None: ...
    @property
    def history(self) -> list[tuple[float, int]]: ...
    def best_tour(self) -> list[int]: ...
    def reversed_cost(self) -> int: ...
    def offer(self, tour: Sequence[int]) -> bool: ...
    def raise_bound(self, bound: int) -> None: ...
    def aside(self, costs: NDArray[Any] | None = None, seed: int = 0) -> Search: ...
