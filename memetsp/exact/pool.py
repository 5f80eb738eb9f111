"""Keep cuts after they have left the LP, since checking one is far cheaper than finding it again."""

from memetsp.exact.arcs import Indices
from memetsp.exact.relaxation import Relaxation
from memetsp.exact.rows import Row

MOST_CUTS, MOST_COEFFICIENTS = 2500, 2_000_000  # so that a look at all takes less time than a solve of the LP
MOST_RETURNING = 100  # cuts in one round
LEAST_DEPTH = 0.005  # a shallower cut is not worth another solve


class CutPool:
    """Cuts that hold for every tour on one list of arcs. The one that has been idle longest goes first."""

    def __init__(self) -> None:
        self._cuts: dict[Row, None] = {}  # in the order of their last use
        self._coefficients = 0

    def add(self, cuts: list[Row]) -> None:
        for cut in cuts:
            self._coefficients += 0 if cut in self._cuts else len(cut)
            self._cuts.pop(cut, None)
            self._cuts[cut] = None
        while len(self._cuts) > MOST_CUTS or self._coefficients > MOST_COEFFICIENTS:
            oldest = next(iter(self._cuts))
            del self._cuts[oldest]
            self._coefficients -= len(oldest)

    def violated(self, relaxation: Relaxation) -> list[Row]:
        """The cuts that the LP's solution breaks, deepest first."""
        depths = {cut: cut.depth(relaxation.x, relaxation.position) for cut in self._cuts}
        deep = [cut for cut, depth in depths.items() if depth > LEAST_DEPTH]
        return sorted(deep, key=depths.__getitem__, reverse=True)[:MOST_RETURNING]

    def renumber(self, position: Indices, in_use: list[Row]) -> list[Row]:
        """Move to a shorter list of arcs, as in `Row.renumbered`. Returns the new form of the rows in use."""
        self.add(in_use)
        moved = {cut: cut.renumbered(position) for cut in [*self._cuts, *in_use]}
        self._cuts, self._coefficients = {}, 0
        self.add(list(moved.values()))
        return [moved[row] for row in in_use]
