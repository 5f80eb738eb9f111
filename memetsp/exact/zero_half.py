"""Find zero-half cuts: sums of degree equations, subtour constraints and earlier cuts, halved and rounded."""

from functools import cache

import numpy as np

from memetsp.exact.arcs import Floats, Indices, Mask, Sets
from memetsp.exact.halving import odd_coefficients, zero_half_cut
from memetsp.exact.parity import odd_sums
from memetsp.exact.relaxation import Relaxation
from memetsp.exact.rows import Row
from memetsp.exact.support import TOLERANCE, Support

MOST_VERTICES = 2000  # the memory of the elimination grows with their square
# A round adds so many cuts of each kind. More would slow the LP by more than they lift its bound.
VERTICES_PER_CUT, LEAST_CUTS, MOST_CUTS = 10, 8, 30
SUMS_PER_CUT = 3  # so many are halved for each cut that is kept, since only then is their depth known
MOST_PAIR_SLACK, MOST_SET_SLACK, MOST_CUT_SLACK = 0.5, 0.3, 0.01  # of a constraint that goes into a sum
SETS_PER_VERTEX = 2  # more find no better cuts
PREVIOUS_SHARE = 0.3  # of the point that is cut off
DEPTH_DIGITS = 9  # cuts whose depths agree so far are mostly one cut in several forms


def zero_half_cuts(relaxation: Relaxation, previous: Floats, rng: np.random.Generator) -> list[Row]:
    """Cuts that the LP's solution breaks, and which it cannot evade cheaply.

    They are aimed between that solution and the `previous` one, so that it is no use to move back. Half of
    them treat an arc and its reverse alike, so that on nearly symmetric costs it is no use to turn round.
    """
    if relaxation.arcs.n > MOST_VERTICES:
        return []
    point = relaxation.x + PREVIOUS_SHARE * (previous - relaxation.x)
    support = Support(relaxation, point)
    sets = _nearly_tight_sets(relaxation, support)
    cuts = [row for row in relaxation.rows if row.is_zero_half and row.violation(point) > -MOST_CUT_SLACK]
    symmetric = _Summands(relaxation, sets, [cut for cut in cuts if cut.is_symmetric], is_symmetric=True)
    directed = _Summands(relaxation, sets, cuts, is_symmetric=False)
    found = [*symmetric.deepest_cuts(support, rng), *directed.deepest_cuts(support, rng)]
    return [cut for cut in found if cut.violation(relaxation.x) > TOLERANCE]


def _nearly_tight_sets(relaxation: Relaxation, support: Support) -> Sets:
    pairs, _ = support.pairs(0, 1 + MOST_PAIR_SLACK)
    others, _ = support.sets(0, 1 + MOST_SET_SLACK, SETS_PER_VERTEX * support.n)
    known = [row.members for row in relaxation.rows if row.members is not None]
    distinct = b"".join(dict.fromkeys(members.tobytes() for members in [*pairs, *others, *known]))
    return np.frombuffer(distinct, np.uint8).reshape(-1, support.n)


class _Summands:
    """The degree equations, then the sets' subtour constraints, then the cuts. A sum is a mask of them.

    In a symmetric sum an arc and its reverse are one variable, and a vertex has one equation, of degree 2.
    """

    def __init__(self, relaxation: Relaxation, sets: Sets, cuts: list[Row], *, is_symmetric: bool) -> None:
        self.relaxation, self.arcs = relaxation, relaxation.arcs
        self.sets, self.cuts, self.is_symmetric = sets, cuts, is_symmetric
        self.equations = self.arcs.n if is_symmetric else 2 * self.arcs.n
        self.most_cuts = min(max(self.arcs.n // VERTICES_PER_CUT, LEAST_CUTS), MOST_CUTS)

    def deepest_cuts(self, support: Support, rng: np.random.Generator) -> list[Row]:
        sums = self._by_depth(self._violated_sums(support, rng), support.point)[: self.most_cuts]
        arcs, columns, cuts = self.arcs, self.relaxation.columns, []
        for chosen in sums:
            self.relaxation.budget.check()
            degrees, sets, indices = self._split(chosen)
            earlier = [self.cuts[k] for k in indices]
            cuts.append(
                zero_half_cut(arcs.tails, arcs.heads, columns, degrees, sets, earlier, self.is_symmetric)
            )
        return [cut for cut in cuts if cut is not None]

    def _violated_sums(self, support: Support, rng: np.random.Generator) -> list[Mask]:
        arcs, equations = self.arcs, self.equations
        places, values = support.edges() if self.is_symmetric else (slice(None), support.values)
        chosen = support.arcs[places]
        tails, heads = arcs.tails[chosen], arcs.heads[chosen]
        degree_starts, degree_variables = _incidence(tails, heads + (equations - arcs.n), equations)
        slacks, odd_sides, starts, variables = odd_coefficients(
            tails, heads, arcs.positions(chosen), values, self.sets, self.cuts
        )
        return odd_sums(
            values,
            np.concatenate([np.zeros(equations), slacks]),
            np.concatenate([np.full(equations, not self.is_symmetric, np.intc), odd_sides]),
            np.concatenate([degree_starts, starts + len(degree_variables)]),
            np.concatenate([degree_variables, variables]),
            equations,
            SUMS_PER_CUT * self.most_cuts,
            rng,
            support.finished,
        )

    def _by_depth(self, sums: list[Mask], point: Floats) -> list[Mask]:
        """Deepest first, judged on the LP's columns alone, which may be a hundredth of the arcs."""
        columns, position = self.relaxation.columns, self.relaxation.position
        tails, heads, values = self.arcs.tails[columns], self.arcs.heads[columns], point[columns]
        every = np.arange(len(columns), dtype=np.intc)
        on_columns = cache(lambda k: self.cuts[k].renumbered(position))
        by_depth = {}
        for chosen in sums:
            degrees, sets, indices = self._split(chosen)
            earlier = [on_columns(k) for k in indices]
            cut = zero_half_cut(tails, heads, every, degrees, sets, earlier, self.is_symmetric)
            if cut is not None and (depth := cut.depth(values, every)) > TOLERANCE:
                by_depth[round(depth, DEPTH_DIGITS)] = chosen
        return [by_depth[depth] for depth in sorted(by_depth, reverse=True)]

    def _split(self, chosen: Mask) -> tuple[Sets, Sets, list[int]]:
        """A sum's mask of the 2 n degree equations, its sets, and the indices of its cuts."""
        first_cut = self.equations + len(self.sets)
        degrees = chosen[: self.equations].view(np.uint8)
        return (
            np.concatenate([degrees, degrees]) if self.is_symmetric else degrees,
            self.sets[chosen[self.equations : first_cut]],
            chosen[first_cut:].nonzero()[0].tolist(),
        )


def _incidence(first: Indices, second: Indices, equations: int) -> tuple[Indices, Indices]:
    """Variable k is in the equations first[k] and second[k]. Returns each one's start, and its variables."""
    both = np.concatenate([first, second])
    order = np.argsort(both)
    starts = np.searchsorted(both[order], np.arange(equations))
    return starts.astype(np.intc), (order % len(first)).astype(np.intc)
