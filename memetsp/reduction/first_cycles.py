"""Fair tours of a large problem from a pass or two over the caller's own costs, before any other set-up."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memetsp.algorithms.head_start import kind_of_costs
from memetsp.core.construction.list_assignment import patched_list_assignment
from memetsp.core.construction.nearest_neighbour import nearest_neighbour
from memetsp.core.stopping import StoppingCriterion
from memetsp.reduction.contraction import Contraction
from memetsp.reduction.matrices import KERNEL_TYPES
from memetsp.settings import Settings

LARGE = 1000  # from this many chains a time limit may fall inside the set-up
GRACE = 0.08  # seconds that a first tour gets even after the limit: the rows in their order are far too long
_SECONDS_PER_CELL = 3e-8  # that a copy of the costs and the assignment may take, where fresh memory is slow
_COARSENING = 8


def nearest_neighbour_cycle(
    contraction: Contraction, settings: Settings, precedences: ArrayLike = (), stages: ArrayLike | None = None
) -> list[int]:
    """Like the two arguments, it numbers the chains as `Contraction.from_anchor` lists them."""
    costs = contraction.costs
    with _stopping(settings, GRACE) as stopping:
        return nearest_neighbour(
            costs.values, stopping, contraction.ends_from_anchor, costs.mask, precedences, stages
        )


def plain_cycles(contraction: Contraction, settings: Settings) -> Iterator[list[int]]:
    """For a problem without rules, numbered likewise. Random costs get a second if the limit is short."""
    yield (nearest := nearest_neighbour_cycle(contraction, settings))
    costs, size, limit = contraction.costs, contraction.size, settings.time_limit
    if size < LARGE or limit is None or not settings.seconds() < limit < _SECONDS_PER_CELL * size**2:
        return
    values, (rows, columns) = costs.values, contraction.ends_from_anchor
    if costs.mask is not None or values.dtype not in KERNEL_TYPES or not values.flags.aligned:
        return
    if kind_of_costs(lambda a, b: values[rows[a] % costs.n, columns[b] % costs.n], nearest) == "random":
        with _stopping(settings, 0) as stopping:
            patched = patched_list_assignment(values, stopping, rows, columns)
        if patched is not None:
            yield patched


@contextmanager
def _stopping(settings: Settings, grace: float) -> Iterator[StoppingCriterion]:
    limits, limit = settings.limits(0), settings.time_limit
    yield (
        stopping := StoppingCriterion(
            time_limit=None if limit is None else max(limit, limits["spent"]) + grace,
            cpu_clock=limits["cpu_clock"],
            spent=limits["spent"],
        )
    )
    stopping.raise_pending()
    if stopping.stop_reason == "interrupted":
        raise KeyboardInterrupt


def stages_by_deadline(deadlines: NDArray[np.float64]) -> Iterator[NDArray[np.intp]]:
    """First each deadline is a stage, which suits tight windows. Ever fewer stages suit ever wider ones."""
    stages = np.unique(deadlines, return_inverse=True)[1]
    yield stages
    while stages.max() >= _COARSENING:
        stages = stages // _COARSENING
        yield stages
