from typing import Any

from numpy.typing import ArrayLike, NDArray

from memetsp.core.stopping import StoppingCriterion

def patched_list_assignment(
    costs: NDArray[Any], stopping: StoppingCriterion, rows: ArrayLike, columns: ArrayLike
) -> list[int] | None: ...
