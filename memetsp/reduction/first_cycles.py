"""Fair tours of a large problem from half a pass over the caller's own costs, before any other set-up."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memetsp.core.construction.nearest_neighbour import nearest_neighbour
from memetsp.core.stopping import StoppingCriterion
from memetsp.reduction.contraction import Contraction
from memetsp.settings import Settings

LARGE = 1000  # from this many chains a time limit may fall inside the set-up
GRACE = 0.08  # seconds that a first tour gets even after the limit: the rows in their order are far too long
_COARSENING = 8


def nearest_neighbour_cycle(
    contraction: Contraction, settings: Settings, precedences: ArrayLike = (), stages: ArrayLike | None = None
) -> list[int]:
    """Like the two arguments, it numbers the chains as `Contraction.from_anchor` lists them."""
    limits, limit = settings.limits(0), settings.time_limit
    stopping = StoppingCriterion(
        time_limit=None if limit is None else max(limit, limits["spent"]) + GRACE,
        cpu_clock=limits["cpu_clock"],
        spent=limits["spent"],
    )
    costs = contraction.costs
    cycle = nearest_neighbour(
        costs.values, stopping, contraction.ends_from_anchor, costs.mask, precedences, stages
    )
    stopping.raise_pending()
    if stopping.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return cycle


def stages_by_deadline(deadlines: NDArray[np.float64]) -> Iterator[NDArray[np.intp]]:
    """First each deadline is a stage, which suits tight windows. Ever fewer stages suit ever wider ones."""
    stages = np.unique(deadlines, return_inverse=True)[1]
    yield stages
    while stages.max() >= _COARSENING:
        stages = stages // _COARSENING
        yield stages
