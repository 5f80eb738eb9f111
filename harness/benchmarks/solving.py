"""The solves of a benchmark."""

from typing import Any

import memetsp
from harness.execution.job import WARM_UP_STOPS, warm_up_instance


def solve(costs: Any, **options: Any) -> memetsp.Result:
    """`memetsp.solve`, but Ctrl-C ends the benchmark and not just this solve."""
    result = memetsp.solve(costs, **options)
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result


def warm_up() -> None:
    """Keeps imports and first calls out of the first measurement."""
    solve(warm_up_instance(WARM_UP_STOPS).costs)
