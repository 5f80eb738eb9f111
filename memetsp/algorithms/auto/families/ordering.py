"""The best order of some runs, each of which is passed in the way that suits its neighbours."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.auto.families import policy
from memetsp.algorithms.auto.families.draws import draws, permutation
from memetsp.algorithms.auto.families.runs import Run
from memetsp.algorithms.context import Context
from memetsp.core.families.annealing import OrderAnnealing
from memetsp.core.families.clusters import Clusters
from memetsp.core.families.transitions import Transitions
from memetsp.core.matrix import SUM_LIMIT

Order = NDArray[np.int32]
Solver = Callable[[Context, float], None]  # runs `auto` with this patience


class Ordering:
    """The contracted problem, with one vertex for each run, gives good orders and the arcs worth trying.

    It cannot see that a run's best entry may not go with its best exit. The annealing does.
    """

    def __init__(self, context: Context, runs: Sequence[Run], solve: Solver) -> None:
        self._search, self._threads, self._runs, self._solve = context.search, context.threads, runs, solve
        self._clusters = Clusters(
            self._search,
            [run.costs for run in runs],
            np.concatenate([run.first_vertices for run in runs]),
            np.concatenate([run.last_vertices for run in runs]),
        )
        spread = policy.spread(*self._clusters.spreads(limit=abs(self._search.best_cost)))
        self._unit = max(int(spread / policy.UNITS_PER_SPREAD), 1)
        self._spread = spread / self._unit
        largest = SUM_LIMIT // len(runs) // 2  # which leaves room for noise
        self._contracted = np.clip(self._clusters.contracted() // self._unit, -largest, largest)

    def tours(self, effort: int, breadth: policy.Breadth) -> Iterator[list[int]]:
        """Each is better than the last. The order in which the runs were given is among the starts."""
        search, least = self._search, None
        count, steps = policy.annealings(search.n, len(self._runs), effort)
        context = self._context_for(self._contracted)
        assignment = context.assignment
        starts = [self._best_order(context), np.arange(len(self._runs), dtype=np.int32)]
        while len(starts) * len(breadth.heats) < count and not search.finished():
            starts.append(self._best_order(self._context_for(self._contracted + self._noise())))
        if search.finished():
            return
        _, leaving, entering = map(np.array, assignment.solution())
        arcs = self._likely_arcs(self._contracted - leaving[:, None] - entering, starts, breadth.least_arcs)
        if search.finished():
            return
        tasks = [
            partial(self._anneal, arcs, start, leaving, steps, heat, search.draw_seed())
            for heat, start in islice(product(breadth.heats, starts), count)
        ]
        for annealing in self._threads.in_order(tasks, count):
            if least is None or annealing.best_cost < least:
                least = annealing.best_cost
                yield self._tour(annealing.best_order())
            search.count_iterations(1 + steps // policy.STEPS_PER_ITERATION)
            if search.finished():
                return

    def _noise(self) -> NDArray[np.int64]:
        noise = draws(self._search.draw_seed(), self._contracted.size) * (policy.NOISE * self._spread + 1)
        return noise.astype(np.int64).reshape(self._contracted.shape)

    def _context_for(self, costs: NDArray[np.int64]) -> Context:
        return Context(self._search.aside(costs, self._search.draw_seed()), endless=False)

    def _best_order(self, context: Context) -> Order:
        self._solve(context, policy.PATIENCE)
        return np.array(context.search.best_tour(), np.int32)

    def _likely_arcs(self, reduced: NDArray[np.int64], orders: Sequence[Order], least: int) -> Transitions:
        """Those of low reduced cost, with ties broken at random, and those of the orders."""
        count = len(reduced)
        np.fill_diagonal(reduced, np.iinfo(np.int64).max)
        turns = permutation(self._search.draw_seed(), count)
        rank = np.lexsort((np.add.outer(turns, turns) % count, reduced)).argsort()
        is_likely = (rank < policy.MOST_ARCS) & (reduced <= policy.REACH * self._spread)
        is_likely |= rank < min(least, count - 1)
        for order in orders:
            is_likely[order, np.roll(order, -1)] = True
        tails, heads = np.nonzero(is_likely)
        return Transitions(self._clusters, tails, heads, self._contracted[tails, heads], self._unit)

    def _anneal(
        self, arcs: Transitions, start: Order, prices: NDArray[np.int64], steps: int, heat: float, seed: int
    ) -> OrderAnnealing:
        annealing = OrderAnnealing(arcs, start, prices, seed)
        annealing.run(steps, heat * self._spread, policy.COLD * self._spread)
        return annealing

    def _tour(self, order: Order) -> list[int]:
        ends = self._clusters.best_ends(order).tolist()
        return [vertex for run in order.tolist() for vertex in self._runs[run].path(*ends[run])]
