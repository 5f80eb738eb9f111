"""The linear relaxation of one subproblem, and the bound that exact arithmetic draws from it."""

from dataclasses import dataclass, replace

import numpy as np

from memetsp.exact.arcs import Arcs, Floats, Indices, Mask
from memetsp.exact.budget import ProofBudget
from memetsp.exact.pricing import UNIT, price
from memetsp.exact.rows import UNLIMITED, Row, assemble
from memetsp.exact.simplex import LpStatus

LARGEST_COST = 2.0**20  # that the LP sees, in its own units
LARGEST_REFINED = 16 * LARGEST_COST  # a column with a larger reduced cost is as good as fixed
LEAST_VALUE = 1e-9  # of an arc. Anything less is the LP's rounding error
SPARE_COLUMNS = 2  # idle ones for each vertex. With fewer, most solves would have to price some in again
PRICING_TOLERANCE = 1e-6  # in the LP's units
BLURRED = 2.0**-8  # a gap or multiplier below this many of the LP's units may be its rounding error
ROUNDING = 2.0**-48  # more than the relative error of a reduced cost or gap as a double


@dataclass(frozen=True)
class Subproblem:
    """The tours on the living arcs that satisfy the rows, with a start for their LP."""

    alive: Mask
    rows: list[Row]
    columns: Indices
    basis: tuple[Mask, Mask] | None = None  # over the columns, and over the degree equations and rows

    def with_row(self, row: Row) -> "Subproblem":
        basis = self.basis and (self.basis[0], np.append(self.basis[1], True))
        return replace(self, rows=[*self.rows, row], basis=basis)


def limits(rows: list[Row]) -> tuple[Floats, Floats]:
    lower = np.array([-np.inf if row.lower == -UNLIMITED else row.lower for row in rows], float)
    upper = np.array([np.inf if row.upper == UNLIMITED else row.upper for row in rows], float)
    return lower, upper


class Relaxation:
    """Holds few of the living arcs as columns, but prices all of them, so its bound covers all.

    After `solve`, `x` and `reduced` give each arc's value and reduced cost, and `layers` the multipliers.
    """

    def __init__(self, budget: ProofBudget, arcs: Arcs, subproblem: Subproblem) -> None:
        self.budget, self.arcs, self.lp = budget, arcs, budget.simplex
        self.alive = subproblem.alive.copy()
        self.rows: list[Row] = []
        self.columns: Indices = np.zeros(0, np.intc)
        self.scale = 1.0  # the cost of one of the LP's units
        self.layers = [arcs.potentials]
        self.held: list[int] = []  # the rows that are equations while the LP is refined
        self.exact_bound = 0  # in units of 1 / UNIT
        self.x = self.reduced = np.zeros(0)
        self.lp.reset(2 * arcs.n)
        self.add_columns(subproblem.columns)
        self.add_rows(subproblem.rows)
        if subproblem.basis:
            at_upper = [False] * (2 * arcs.n) + [row.lower == -UNLIMITED for row in self.rows]
            self.lp.set_basic(*subproblem.basis, np.array(at_upper))

    @property
    def bound(self) -> int:
        """No tour of the subproblem costs less, among those below the cutoff."""
        return -(-self.exact_bound // (UNIT * self.arcs.step)) * self.arcs.step

    def gap(self, cutoff: int) -> float:
        """How far the exact bound may rise and still leave room for a tour below the cutoff."""
        return ((cutoff - 1) // self.arcs.step * self.arcs.step * UNIT - self.exact_bound) / UNIT

    def add_rows(self, rows: list[Row]) -> None:
        self.lp.add_rows(*limits(rows), assemble(rows, self.position))
        self.rows += rows

    def add_columns(self, new: Indices) -> None:
        arcs, count = self.arcs, len(new)
        starts, columns, values = assemble(self.rows, arcs.positions(new))
        cuts = np.repeat(np.arange(len(self.rows)) + 2 * arcs.n, np.diff(starts))
        rows = np.concatenate([arcs.tails[new], arcs.n + arcs.heads[new], cuts]).astype(np.intc)
        columns = np.concatenate([np.arange(count), np.arange(count), columns])
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(count + 1)).astype(np.intc)
        matrix = starts, rows[order], np.concatenate([np.ones(2 * count), values])[order]
        self.lp.add_columns(np.zeros(count), self.alive[new].astype(float), matrix)
        self.columns = np.concatenate([self.columns, new]).astype(np.intc)
        self.position = arcs.positions(self.columns)
        self._reset_costs()

    def solve(self, cutoff: int) -> LpStatus:
        """Solve, or stop once the bound meets the cutoff. INFEASIBLE is certified; FAILED tells nothing."""
        if len(self.layers) > 2:
            self._reset_costs()
        del self.layers[1:]
        while True:
            outcome = self.budget.solve()
            if outcome is LpStatus.OPTIMAL:
                self._read_solution()
                if self.bound >= cutoff:
                    return outcome
                if self._price_in(self.reduced / self.scale):
                    continue
                if self.scale == 1 or self.gap(cutoff) > BLURRED * self.scale:
                    return outcome
                self._refine()
            elif len(self.layers) > 1:
                self._reset_costs()
                return LpStatus.FAILED
            elif outcome is LpStatus.INFEASIBLE and (ray := self.lp.ray()) is not None:
                # With no costs every tour is free, so a positive bound shows that there is none.
                stretch = LARGEST_COST / np.abs(ray).max()
                bound, reduced = self._price(np.zeros_like(self.arcs.costs), [ray * stretch])
                if bound > 0:
                    return outcome
                if not self._price_in(reduced / LARGEST_COST):
                    return LpStatus.FAILED
            else:
                return LpStatus.FAILED

    def offer_tour(self) -> bool:
        """True if the solution, rounded, is a tour, and the best so far."""
        tour = self.arcs.tour(self.x > 0.5)
        return tour is not None and self.budget.search.offer(tour)

    def fix_arcs(self, cutoff: int) -> None:
        """Give up the arcs whose reduced cost alone lifts the bound to the cutoff."""
        self.alive &= self.reduced <= self.gap(cutoff) * (1 + ROUNDING)

    def subproblem(self, spare: int = SPARE_COLUMNS) -> Subproblem:
        """The solved state, less the cuts that do not bind and all but `spare` idle columns a vertex."""
        n = self.arcs.n
        basic_columns, basic_rows = self.lp.basic()
        basic = np.zeros(len(self.arcs), bool)
        basic[self.columns[basic_columns]] = True
        chosen = basic | (self.x > 0)
        idle = np.flatnonzero(self.alive & ~chosen & (self.position >= 0))
        chosen[idle[np.argsort(self.reduced[idle], kind="stable")[: spare * n]]] = True
        columns = np.flatnonzero(chosen).astype(np.intc)
        slack = basic_rows[2 * n :].tolist()
        kept = [k for k, row in enumerate(self.rows) if row.is_branch or not slack[k]]
        basis = basic[columns], np.concatenate([basic_rows[: 2 * n], basic_rows[2 * n :][kept]])
        return Subproblem(self.alive, [self.rows[k] for k in kept], columns, basis)

    def _price(self, costs: np.ndarray, layers: list[Floats]) -> tuple[int, Floats]:
        return price(self.arcs.tails, self.arcs.heads, costs, self.alive.view(np.uint8), self.rows, layers)

    def _read_solution(self) -> None:
        values, duals = self.lp.solution()
        self.x = np.zeros(len(self.arcs))
        self.x[self.columns] = np.where(values > LEAST_VALUE, values, 0)
        self.layers.append(duals * self.scale)
        self.exact_bound, self.reduced = self._price(self.arcs.costs, self.layers)

    def _price_in(self, reduced: Floats) -> bool:
        new = np.flatnonzero((reduced < -PRICING_TOLERANCE) & self.alive & (self.position < 0))
        if len(new):
            self.add_columns(new[np.argsort(reduced[new], kind="stable")[: self.arcs.n]].astype(np.intc))
        return len(new) > 0

    def _reset_costs(self) -> None:
        for k, lower, upper in zip(self.held, *limits([self.rows[k] for k in self.held]), strict=True):
            self.lp.set_limits(2 * self.arcs.n + k, lower, upper)
        self.held, self.layers = [], [self.arcs.potentials]
        costs = self.arcs.residual[self.columns] * self.alive[self.columns]
        self.scale = max(np.abs(costs).max(initial=0) / LARGEST_COST, 1.0)
        self.lp.set_costs(costs / self.scale)

    def _refine(self) -> None:
        """Set the LP to find a correction to the multipliers: its costs become the magnified reduced costs.

        A row with a clear multiplier is held as an equation, so that its correction may have either sign.
        """
        first = 2 * self.arcs.n
        duals = self.layers[-1][first:]
        for k in set(range(len(self.rows))) - set(self.held):
            limit = self.rows[k].lower if duals[k] > 0 else self.rows[k].upper
            if abs(duals[k]) > BLURRED * self.scale and abs(limit) != UNLIMITED:
                self.lp.set_limits(first + k, limit, limit)
                self.held.append(k)
            else:
                duals[k] = 0
        self.scale = max(self.scale / LARGEST_COST, 1.0)
        reduced = self._price(self.arcs.costs, self.layers)[1][self.columns]
        self.lp.set_costs(np.clip(reduced / self.scale, -LARGEST_REFINED, LARGEST_REFINED))
