"""Solve the subtour LP over the whole matrix, and keep the arcs that a better tour could use."""

from dataclasses import dataclass

import numpy as np

from memetsp.core.bounds.assignment import Assignment
from memetsp.exact.arcs import Arcs, Keys, union
from memetsp.exact.budget import ProofBudget
from memetsp.exact.pricing import UNIT, MatrixPricer
from memetsp.exact.relaxation import PRICING_TOLERANCE, ROUNDING, Relaxation, Subproblem
from memetsp.exact.rows import Row, subtour_row
from memetsp.exact.simplex import LpStatus
from memetsp.exact.subtours import subtour_cuts

BLOCK = 50_000  # cells priced between two looks at the clock
FIRST_ARCS = 5  # for each vertex
PRICED_ARCS = 3  # for each vertex, in one scan of the matrix
ROUNDS_PER_SCAN = 10  # of subtour cuts, at most. Cuts for an LP that lacks the right arcs are mostly wasted
SPARE_COLUMNS = 6  # idle ones for each vertex. Dropped sooner, they would cost another scan


@dataclass(frozen=True)
class Selection:
    """Arcs chosen by reduced cost, and what the multipliers say of the tours."""

    keys: Keys
    exact_bound: int  # on all tours, in units of 1 / UNIT
    left_out: float  # the least reduced cost of an arc that was below the limit but found no place
    wanted: int  # how many were below the limit

    def bound(self, extra: float = 0) -> int:
        """On the tours with an arc whose reduced cost is `extra` or more."""
        return -(-(self.exact_bound + int(extra * (1 - ROUNDING) * UNIT)) // UNIT)


class Root:
    """The subtour LP on a growing list of arcs."""

    def __init__(self, budget: ProofBudget, assignment: Assignment) -> None:
        self.budget, self.search = budget, budget.search
        self.n = self.search.n
        successors, leaving, entering = assignment.solution()
        self.potentials = np.array([*leaving, *entering], float)
        # Of the last solution: its multipliers, their rows and bound, and a start for the next.
        self.layers = [self.potentials]
        self.rows: list[Row] = []
        assigned = np.arange(self.n) * self.n + successors
        tour = np.array(self.search.best_tour(), np.int64)
        nearest = self._select(np.inf, FIRST_ARCS)
        self.exact_bound = nearest.exact_bound
        keys = union(nearest.keys, union(assigned, tour * self.n + np.roll(tour, -1)))
        self.arcs = Arcs(self.search.costs, keys, self.potentials)
        basis = np.isin(keys, assigned, assume_unique=True), np.arange(2 * self.n) >= self.n
        self.start = Subproblem(np.ones(len(keys), bool), [], np.arange(len(keys), dtype=np.intc), basis)

    def solve(self) -> None:
        """Add arcs and subtour constraints until none is wanted, raising the search's bound."""
        while True:
            relaxation = Relaxation(self.budget, self.arcs, self.start)
            cuts: list[Row] = []
            for _ in range(ROUNDS_PER_SCAN):
                relaxation.add_rows(cuts)
                if relaxation.solve(self.search.best_cost) is not LpStatus.OPTIMAL:
                    return
                if not (cuts := subtour_cuts(relaxation)):
                    break
            relaxation.offer_tour()
            self.layers, self.rows = relaxation.layers, relaxation.rows
            self.start = relaxation.subproblem(spare=SPARE_COLUMNS)
            priced = self._select(-PRICING_TOLERANCE * relaxation.scale, PRICED_ARCS)
            self.search.raise_bound(priced.bound())
            self.exact_bound = priced.exact_bound
            self.budget.check()
            new = np.setdiff1d(priced.keys, self.arcs.keys[self.start.columns], assume_unique=True)
            if len(new):
                self._move_to(union(self.arcs.keys, new), new)
            elif not cuts or relaxation.bound >= self.search.best_cost:
                return

    def reduce(self, most: int) -> int:
        """Keep the arcs of all better tours. If they are more than `most`, each vertex keeps its share.

        Returns the cost below which no tour has been lost.
        """
        cutoff = self.search.best_cost
        gap = ((cutoff - 1) * UNIT - self.exact_bound) / UNIT
        limit = gap * (1 + ROUNDING)
        kept = self._select(limit, most // self.n + 1)
        if len(kept.keys) < kept.wanted <= most:
            kept = self._select(limit, self.n)
        self._move_to(union(kept.keys, self.arcs.keys[self.start.columns]), kept.keys[:0])
        return cutoff if kept.left_out == np.inf else min(cutoff, kept.bound(max(kept.left_out, 0)))

    def _select(self, limit: float, width: int) -> Selection:
        """Each vertex's `width` cheapest arcs among those whose reduced cost is at most the limit."""
        n = self.n
        pricer = MatrixPricer(
            np.array([row.members for row in self.rows], np.uint8).reshape(-1, n), self.layers
        )
        keys, left_out, count = [], np.inf, 0
        height = BLOCK // n + 1
        for first in range(0, n, height):
            self.budget.check()
            reduced = pricer.price(self.search.costs[first : first + height].astype(np.int64), first)
            wanted = (reduced <= limit) & (reduced < np.inf)
            count += int(np.count_nonzero(wanted))
            crowded = np.flatnonzero(wanted.sum(axis=1) > width)[:, None]
            if len(crowded):
                # Each row is read from its own diagonal on, so that ties do not all go to the same heads.
                heads = (first + crowded + np.arange(n)) % n
                order = np.argpartition(reduced[crowded, heads], width, axis=1)[:, : width + 1]
                heads = (first + crowded + order) % n
                left_out = min(left_out, reduced[crowded, heads[:, width:]].min())
                wanted[crowded] = False
                wanted[crowded, heads[:, :width]] = True
            keys.append(first * n + np.flatnonzero(wanted))
        return Selection(np.concatenate(keys), pricer.bound, left_out, count)

    def _move_to(self, keys: Keys, new_columns: Keys) -> None:
        """Carry the start over to another list of arcs, which holds its columns."""
        start, arcs = self.start, Arcs(self.search.costs, keys, self.potentials)
        columns = np.searchsorted(keys, np.concatenate([self.arcs.keys[start.columns], new_columns]))
        rows = []
        for row in start.rows:
            self.budget.check()
            assert row.members is not None
            rows.append(subtour_row(arcs.tails, arcs.heads, row.members))
        basis = start.basis and (np.append(start.basis[0], np.zeros(len(new_columns), bool)), start.basis[1])
        self.arcs = arcs
        self.start = Subproblem(np.ones(len(keys), bool), rows, columns.astype(np.intc), basis)
