"""The cutting-plane loop: solve a relaxation, add cuts that its solution breaks, and solve it again."""

from collections.abc import Callable

import numpy as np

from memetsp.exact.pool import CutPool
from memetsp.exact.relaxation import Relaxation
from memetsp.exact.simplex import LpStatus
from memetsp.exact.subtours import subtour_cuts
from memetsp.exact.zero_half import zero_half_cuts

ENOUGH_CUTS = 15  # so many of a kind that is cheap to find are worth a solve before a dearer kind is sought


class CuttingPlanes:
    """No cut rests on a branch, so each holds for every tour on the list of arcs, and all share one pool."""

    def __init__(self, cutoff: Callable[[], int]) -> None:
        self.cutoff = cutoff
        self.pool = CutPool()
        self.rng = np.random.default_rng(0)

    def solve(self, relaxation: Relaxation, rounds: int, progress: float = 0) -> LpStatus:
        """Solve with subtour cuts, and rounds of zero-half cuts while each closes that share of the gap."""
        previous, gap_before = None, None
        while True:
            cutoff = self.cutoff()
            outcome = relaxation.solve(cutoff)
            if outcome is not LpStatus.OPTIMAL or relaxation.bound >= cutoff:
                return outcome
            if relaxation.offer_tour():
                continue  # the bound may need more precision to meet the new cutoff
            cuts = self.pool.violated(relaxation) if rounds else []
            if len(cuts) < ENOUGH_CUTS:
                cuts += subtour_cuts(relaxation)
            if rounds and len(cuts) < ENOUGH_CUTS:
                gap = relaxation.gap(cutoff)
                if gap_before is None or gap_before - gap >= progress * gap_before:
                    cuts += zero_half_cuts(
                        relaxation, relaxation.x if previous is None else previous, self.rng
                    )
                    previous, gap_before, rounds = relaxation.x, gap, rounds - 1
                else:
                    rounds = 0
            if not cuts:
                return outcome
            self.pool.add(cuts)
            relaxation.add_rows(cuts)
