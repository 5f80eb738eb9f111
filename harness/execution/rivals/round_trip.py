"""A round trip without rules as one matrix of whole numbers, as LKH and OR-Tools take it."""

import numpy as np
from numpy.typing import NDArray

from harness.evaluation import costs_and_missing
from harness.execution.rivals.rival import UnfitError, refuse_what_no_rival_takes
from instances import has_rules
from memetsp import Instance


def whole_matrix(instance: Instance, limit: int) -> NDArray[np.int64]:
    """Costs from 0 to below `limit` that rank the tours as the instance does, or UnfitError.

    A missing arc costs just more than any tour without one. So does a big number that stands for "no arc":
    the largest cost, if it reaches the limit and is dearer than any tour without it.
    """
    refuse_what_no_rival_takes(instance)
    if has_rules(instance):
        raise UnfitError("it has rules")
    costs, missing = costs_and_missing(instance)
    if costs.min() < 0 or (costs.dtype.kind == "f" and (costs % 1).any()):
        raise UnfitError("its costs are not whole numbers from 0 up")
    if costs.max() >= limit:
        missing |= costs == costs.max()
        costs[missing] = 0
    no_arc = sum(map(int, costs.max(axis=1))) + 1
    if (no_arc if missing.any() else costs.max()) >= limit:
        raise UnfitError(f"it needs costs of {limit:,} or more, which would not be read exactly")
    costs[missing] = no_arc
    return costs.astype(np.int64, copy=False)
