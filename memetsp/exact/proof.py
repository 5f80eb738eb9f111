"""The course of a proof."""

from collections.abc import Callable
from contextlib import closing, suppress

from memetsp.core.bounds.assignment import Assignment
from memetsp.core.search import Search
from memetsp.exact.budget import ProofBudget, Stopped
from memetsp.exact.root import Root
from memetsp.exact.simplex import Simplex
from memetsp.exact.tree import Tree

FIRST_TREE_ARCS = 500_000  # the most that the first tree takes, since each cut costs time for each arc
ARC_GROWTH = 4  # from a tree that had too few arcs to the next


def prove(search: Search, assignment: Assignment, improve: Callable[[], None] | None = None) -> None:
    """Raise the search's bound and better its tour until they meet, or the search finishes otherwise.

    Each call of `improve` runs the heuristic again, for about twice as long as the last time.
    """
    search.phase = "proof"
    with closing(Simplex()) as simplex, suppress(Stopped):
        budget = ProofBudget(search, simplex, improve)
        most_arcs = FIRST_TREE_ARCS
        while True:
            budget.check()
            root = Root(budget, assignment)
            root.solve()
            budget.improve()
            ceiling = root.reduce(most_arcs)
            Tree(budget, root.arcs, ceiling).run(root.start)
            if search.lower_bound >= ceiling:
                most_arcs = ARC_GROWTH * max(most_arcs, search.n)
