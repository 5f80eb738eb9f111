"""Beams of growing width, and a depth-first search once they can grow no more."""

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.time_price import time_price
from memetsp.core.constrained.beam import Beam, first_bound, widest_beam
from memetsp.core.constrained.completions import Completions, table_bytes, table_work
from memetsp.core.constrained.depth_first import DepthFirst
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.search import ConstrainedSearch

_BRIEF_MEMORY = 5 * 2**20  # bytes. The table of 15 vertices fits, which takes some 10 ms


class ExactSearch:
    """Given enough steps, it proves the best tour optimal or the problem infeasible."""

    def __init__(self, search: ConstrainedSearch, network: Network) -> None:
        self._search, self._network = search, network
        self._beams = 0
        self._tree: DepthFirst | None = None
        self._credit = 0.0  # arcs that may still be tried
        self._last_work = 0
        self._is_brief = False
        search.bound_better_tours(first_bound(network))

    def be_brief(self) -> None:
        """For a solve that needs no proof: once there is a tour, take no step that anyone would wait for."""
        self._is_brief = True

    def advance(self, steps: float) -> None:
        """Work for about so many steps. Those that do not suffice for the next beam are saved up."""
        self._credit += steps * policy.ARCS_PER_STEP
        while self._credit > self._last_work * self._growth and not self._search.finished():
            width = policy.WIDENING**self._beams
            is_beam = self._tree is None and width <= self._widest()
            self._last_work = self._run_beam(width) if is_beam else self._run_tree()
            self._credit -= self._last_work
            self._search.count_iterations(self._last_work // policy.ARCS_PER_STEP)

    @property
    def _is_thrifty(self) -> bool:
        return self._is_brief and self._search.has_tour

    @property
    def _memory(self) -> int:
        return _BRIEF_MEMORY if self._is_thrifty else policy.MEMORY

    @property
    def _growth(self) -> float:
        """Of the next step's work over the last one's, as far as it must be saved up for."""
        return policy.WIDENING if self._is_thrifty and self._tree is None else 1

    def _can_tabulate(self) -> bool:
        return not self._network.has_penalties and table_bytes(self._network.n) < self._memory

    def _widest(self) -> int:
        network = self._network
        return (
            2**network.n // policy.SETS_PER_WIDTH
            if self._can_tabulate()
            else widest_beam(network, self._memory)
        )

    def _work_left(self) -> int:
        return self._search.iterations_left() * policy.ARCS_PER_STEP

    def _run_beam(self, width: int) -> int:
        search, network = self._search, self._network
        time_weight = policy.time_weight(self._beams, search.has_tour)
        self._beams += 1
        beam = Beam(network, network.graph, search, width, search.best_cost, time_weight)
        tour, bound = beam.run(self._work_left())
        if tour is not None:
            search.offer(tour)
        if bound is not None:
            search.bound_better_tours(bound)
        return beam.work

    def _run_tree(self) -> int:
        search = self._search
        tree = self._tree = self._tree or self._new_tree()
        done = tree.work
        if tour := tree.run(search.best_cost, min(policy.TREE_BATCH, self._work_left())):
            search.offer(tour)
        if tree.is_exhausted:
            search.rule_out_better_tours()
        return tree.work - done

    def _new_tree(self) -> DepthFirst:
        search, network = self._search, self._network
        if self._can_tabulate() and table_work(network.n) < self._work_left():
            search.count_iterations(table_work(network.n) // policy.ARCS_PER_STEP)
            completions, taken = Completions(network), table_bytes(network.n)
            if completions.fill(search, search.best_cost, time_price(search.problem, network)):
                memory = min(self._memory - taken, policy.MEMO_PER_TABLE * taken)
                return DepthFirst(network, search, memory, completions)
        return DepthFirst(network, search, self._memory)
