"""Find the subtour constraints that the LP's solution breaks."""

import numpy as np

from memetsp.exact.relaxation import Relaxation
from memetsp.exact.rows import Row, subtour_row
from memetsp.exact.support import TOLERANCE, Support

MOST_CUTS = 250  # in one round
SETS_PER_CUT = 4  # so many are looked for, since most are passed over
MOST_OVERLAP = 2  # a set whose vertices are all in so many cuts already would say much the same as they


def subtour_cuts(relaxation: Relaxation) -> list[Row]:
    """At least one, if there is any. The most violated come first, and of those the smallest."""
    support = Support(relaxation, relaxation.x)
    sets, outflows = support.sets(-1, 1 - TOLERANCE, SETS_PER_CUT * MOST_CUTS)
    uses = np.zeros(relaxation.arcs.n, np.intc)
    cuts: list[Row] = []
    for k in np.lexsort((sets.sum(axis=1), outflows.round(3))):
        members = sets[k].view(bool)
        if uses[members].min() < MOST_OVERLAP and len(cuts) < MOST_CUTS:
            relaxation.budget.check()
            uses[members] += 1
            cuts.append(subtour_row(relaxation.arcs.tails, relaxation.arcs.heads, sets[k]))
    return cuts
