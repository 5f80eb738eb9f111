"""Split a subproblem in two: on an arc, or on whether a set is left once or more often."""

from dataclasses import dataclass, replace

import numpy as np

from memetsp.exact.arcs import Arcs
from memetsp.exact.relaxation import Relaxation, Subproblem
from memetsp.exact.rows import UNLIMITED, Row, subtour_row
from memetsp.exact.support import TOLERANCE, Support

KNOWN_CANDIDATES = 3  # probed at a node: those that did best before
NEW_CLUSTER_PAIRS = 3  # probed too, beside one untried set, pair and arc
TOP_LEVELS, TOP_BREADTH = 4, 3  # a choice near the root shapes the whole tree, so there it takes more probes
CLUSTERS = 60  # the sets with the highest multipliers, among which pairs are sought
SETS = 300  # other sets that are looked at
LEAST_PAIR_FRACTION, LEAST_SET_FRACTION = 0.1, 0.2  # nearer to a whole number, one branch changes little
PROBE_PIVOTS = 40  # a few times the cost of setting a probe up
LEAST_GAP, LEAST_RISE = 1e-3, 1e-4  # keep the scores finite and positive
LOPSIDED = 4  # the second branch is not probed if it would have to beat the first by more than this factor
GOOD_ENOUGH = 0.5  # a product of the two branches' shares of the gap that ends the probing


@dataclass(frozen=True)
class Candidate:
    """A sum of arcs that is `whole`, or more, in a tour, and `whole + fraction` in the LP."""

    name: int | bytes  # an arc, or a set's mask
    fraction: float

    @property
    def whole(self) -> int:
        return 0 if isinstance(self.name, int) else 1

    def imbalance(self) -> float:
        """How far the fraction is from a half, so coarsely that the LP's rounding errors break no ties."""
        return round(abs(self.fraction - 0.5), 2)

    def row(self, arcs: Arcs) -> Row:
        if isinstance(self.name, int):
            return Row(np.array([self.name], np.intc), np.ones(1, np.int8), 0, 1)
        return subtour_row(arcs.tails, arcs.heads, np.frombuffer(self.name, np.uint8))


class Brancher:
    """Strong branching on a few candidates: those that did best before, and some untried ones."""

    def __init__(self) -> None:
        # By name: the rise of the bound for a whole step down, and for one up.
        self.pseudo_costs: dict[int | bytes, tuple[float, float]] = {}

    def split(self, relaxation: Relaxation, cutoff: int, depth: int) -> list[Subproblem]:
        """Two subproblems that share the tours between them; none if the solution is not fractional."""
        candidates = self._candidates(relaxation, TOP_BREADTH if depth < TOP_LEVELS else 1)
        if not candidates:
            return []
        parent, lp = relaxation.subproblem(), relaxation.lp
        rows = [candidate.row(relaxation.arcs) for candidate in candidates]
        first, before = 2 * relaxation.arcs.n + len(relaxation.rows), lp.objective()
        relaxation.add_rows([row.branch(-UNLIMITED, UNLIMITED) for row in rows])
        gap = max(relaxation.gap(cutoff), LEAST_GAP)

        def rise(k: int, lower: float, upper: float) -> float:
            """The share of the gap that a branch seems to close."""
            relaxation.budget.check()
            after = lp.probe(first + k, lower, upper, PROBE_PIVOTS)
            return min(max((after - before) * relaxation.scale / gap, LEAST_RISE), 1)

        best, best_score = 0, 0.0
        for k, candidate in enumerate(candidates):
            down = up = rise(k, -np.inf, candidate.whole)
            if down * min(LOPSIDED * down, 1) > best_score:
                up = rise(k, candidate.whole + 1, np.inf)
            rises = down * gap / candidate.fraction, up * gap / (1 - candidate.fraction)
            old = self.pseudo_costs.get(candidate.name, rises)
            self.pseudo_costs[candidate.name] = (old[0] + rises[0]) / 2, (old[1] + rises[1]) / 2
            if down * up > best_score:
                best, best_score = k, down * up
            if best_score >= GOOD_ENOUGH:
                break
        row, whole = rows[best], candidates[best].whole
        return [
            parent.with_row(row.branch(whole + 1, UNLIMITED)),
            parent.with_row(row.branch(-UNLIMITED, whole)),
        ]

    def _candidates(self, relaxation: Relaxation, breadth: int) -> list[Candidate]:
        support = Support(relaxation, relaxation.x)
        values = zip(support.arcs.tolist(), support.values.tolist(), strict=True)
        kinds = [[Candidate(arc, value) for arc, value in values if TOLERANCE < value < 1 - TOLERANCE]]
        for sets, outflows in (
            support.pairs(1 + LEAST_PAIR_FRACTION, 2 - LEAST_PAIR_FRACTION),
            support.sets(1 + LEAST_SET_FRACTION, 2 - LEAST_SET_FRACTION, SETS),
        ):
            kinds.append([Candidate(s.tobytes(), out - 1) for s, out in zip(sets, outflows, strict=True)])
        quotas = [(cluster_pairs(relaxation, support), NEW_CLUSTER_PAIRS)]
        quotas += [(sorted(kind, key=Candidate.imbalance), 1) for kind in kinds[::-1]]
        chosen: dict[int | bytes, Candidate] = {}
        known = {c.name: c for kind, _ in quotas for c in kind if c.name in self.pseudo_costs}
        for kind, quota in quotas:
            untried = [c for c in kind if c.name not in known and c.name not in chosen]
            chosen.update({c.name: c for c in untried[: breadth * quota]})
        promising = sorted(known.values(), key=self._promise, reverse=True)
        return [*promising[: breadth * KNOWN_CANDIDATES], *chosen.values()]

    def _promise(self, candidate: Candidate) -> float:
        down, up = self.pseudo_costs[candidate.name]
        return down * candidate.fraction * up * (1 - candidate.fraction)


def cluster_pairs(relaxation: Relaxation, support: Support) -> list[Candidate]:
    """Unions of two clusters that are joined in part, the most isolated first.

    A cluster is a set that the LP would pay much not to leave. Within one, arcs stand in for each other
    at little cost, so a branch on any one of them achieves nothing.
    """
    duals = relaxation.layers[1][2 * support.n :]
    dear = [k for k in np.argsort(-duals) if duals[k] > 0 and relaxation.rows[k].members is not None]
    dear = dear[:CLUSTERS]
    if not dear:
        return []
    sets = np.array([relaxation.rows[k].members for k in dear])
    leaving = (sets[:, support.tails] > sets[:, support.heads]) * support.values
    entering = (sets[:, support.heads] > sets[:, support.tails]).astype(float)
    flows = np.einsum("sa,ta->st", leaving, entering)  # a matrix product would set BLAS's threads spinning
    flows += flows.T
    first, second = np.nonzero(np.triu((flows > LEAST_PAIR_FRACTION) & (flows < 1 - LEAST_PAIR_FRACTION)))
    flows = flows[first, second]
    merit = duals[dear][second] * np.minimum(flows, 1 - flows)
    return [
        Candidate((sets[first[k]] | sets[second[k]]).tobytes(), 1 - flows[k])
        for k in np.argsort(-merit, kind="stable")
        if not (sets[first[k]] & sets[second[k]]).any()
    ]


def split_blindly(arcs: Arcs, subproblem: Subproblem) -> list[Subproblem]:
    """Halve one vertex's living arcs, with no help from the LP; nothing if no vertex has a choice.

    This alone would end every proof, so a failure of the LP costs only time.
    """
    choices = np.bincount(arcs.tails[subproblem.alive], minlength=arcs.n)
    if choices.min() == 0 or choices.max() == 1:
        return []
    leaving = np.flatnonzero(subproblem.alive & (arcs.tails == choices.argmax()))
    children = []
    for half in np.array_split(leaving, 2):
        alive = subproblem.alive.copy()
        alive[half] = False
        children.append(replace(subproblem, alive=alive))
    return children
