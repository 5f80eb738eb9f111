"""Branch and cut on a list of arcs."""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from memetsp.exact.arcs import Arcs, union
from memetsp.exact.branching import Brancher, split_blindly
from memetsp.exact.budget import ProofBudget
from memetsp.exact.cutting import CuttingPlanes
from memetsp.exact.pricing import UNIT
from memetsp.exact.relaxation import Relaxation, Subproblem
from memetsp.exact.simplex import LpStatus

OPEN_ARCS = 50_000_000  # open subproblems times arcs; beyond that, depth first bounds the memory
NODE_OVERHEAD = 3000  # a subproblem takes at least the memory of so many arcs
ROOT_ROUNDS = 5  # of zero-half cuts in a batch, after which slack rows and hopeless arcs are dropped
ROOT_PROGRESS = 0.05  # share of the gap that a batch must close to earn another
NODE_ROUNDS, NODE_PROGRESS = 3, 0.1  # at most so many, while each closes that share of the gap
RESTART_SHRINKAGE = 8  # a tour that divides the gap by this leaves so few arcs that a new start pays


@dataclass(order=True)
class Node:
    bound: int
    order: int  # among equal bounds the newest goes first, which dives toward a tour
    depth: int = field(compare=False)
    subproblem: Subproblem = field(compare=False)


class Tree:
    """Searches the arcs for tours that cost less than `ceiling`: no such tour uses any other arc."""

    def __init__(self, budget: ProofBudget, arcs: Arcs, ceiling: int) -> None:
        self.budget, self.search = budget, budget.search
        self.arcs, self.ceiling = arcs, ceiling
        self.brancher = Brancher()
        self.cutting = CuttingPlanes(lambda: self.cutoff)

    @property
    def cutoff(self) -> int:
        return min(self.ceiling, self.search.best_cost)

    def run(self, start: Subproblem) -> None:
        """Raise the bound to the cutoff, or return early for a tour so good that it pays to start again."""
        floor = self.search.lower_bound
        much_better = floor + (self.search.best_cost - floor) // RESTART_SHRINKAGE
        order = count(0, -1)
        root = self._strengthen(start)
        heap = [Node(self.search.lower_bound, next(order), 0, root)] if root else []
        dive: list[Node] = []
        while heap or dive:
            self.search.raise_bound(min(self.cutoff, *(node.bound for node in heap[:1] + dive[:1])))
            self.budget.improve()
            if self.search.best_cost < much_better:
                return
            node = dive.pop() if dive else heapq.heappop(heap)
            if node.bound >= self.cutoff:
                continue
            bound, children = self._expand(node)
            for child in children:
                opened = Node(bound, next(order), node.depth + 1, child)
                if dive or len(heap) * max(len(self.arcs), NODE_OVERHEAD) > OPEN_ARCS:
                    dive.append(opened)  # bounds never fall along this stack
                else:
                    heapq.heappush(heap, opened)
        self.search.raise_bound(self.cutoff)

    def _strengthen(self, subproblem: Subproblem) -> Subproblem | None:
        """Cut at the root while that pays, shedding arcs. None if that leaves no tour."""
        while True:
            relaxation = Relaxation(self.budget, self.arcs, subproblem)
            if self.cutting.solve(relaxation, 0) is not LpStatus.OPTIMAL:
                return subproblem
            before = relaxation.exact_bound
            if self.cutting.solve(relaxation, ROOT_ROUNDS) is not LpStatus.OPTIMAL:
                return subproblem
            if relaxation.bound >= self.cutoff:
                return None
            self.search.raise_bound(relaxation.bound)
            self.budget.improve()
            relaxation.fix_arcs(self.cutoff)
            subproblem = self._shed(relaxation.subproblem())
            if (relaxation.exact_bound - before) / UNIT <= ROOT_PROGRESS * abs(relaxation.gap(self.cutoff)):
                return subproblem

    def _shed(self, subproblem: Subproblem) -> Subproblem:
        """Take the dead arcs off the list."""
        kept = union(np.flatnonzero(subproblem.alive), subproblem.columns).astype(np.intc)
        position = self.arcs.positions(kept)
        self.arcs = Arcs(self.search.costs, self.arcs.keys[kept], self.arcs.potentials)
        rows = self.cutting.pool.renumber(position, subproblem.rows)
        return Subproblem(subproblem.alive[kept], rows, position[subproblem.columns], subproblem.basis)

    def _expand(self, node: Node) -> tuple[int, list[Subproblem]]:
        """A node's bound and its children."""
        relaxation = Relaxation(self.budget, self.arcs, node.subproblem)
        outcome = self.cutting.solve(relaxation, NODE_ROUNDS, NODE_PROGRESS)
        if outcome is LpStatus.INFEASIBLE:
            return node.bound, []
        bound, subproblem = node.bound, node.subproblem
        if outcome is LpStatus.OPTIMAL:
            bound = max(bound, relaxation.bound)
            if bound >= self.cutoff:
                return bound, []
            relaxation.fix_arcs(self.cutoff)
            if children := self.brancher.split(relaxation, self.cutoff, node.depth):
                return bound, children
            subproblem = relaxation.subproblem()
        if tour := self.arcs.tour(subproblem.alive):
            self.search.offer(tour)
        return bound, split_blindly(self.arcs, subproblem)
