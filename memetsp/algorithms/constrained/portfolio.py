"""The rounds of a search under rules. Each gives every method a share of twice the steps of the last."""

from collections.abc import Callable

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.batching import BatchSearch
from memetsp.algorithms.constrained.exact_search import ExactSearch
from memetsp.algorithms.constrained.merging import merge
from memetsp.algorithms.constrained.population import ConstrainedPopulation
from memetsp.algorithms.constrained.relaxation import PlainRelaxation
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.search import ConstrainedSearch

# With windows on so few vertices, the best tour nearly always comes in the first few hundred steps.
_SHORT_DAY, _LEAST_STEPS_OF_SHORT_DAY, _STEPS_AFTER_A_GAIN = 31, 1600, 800
_EFFORT_WITH_PRICES = 1.4  # of such a day's


class ConstrainedPortfolio:
    """Each method's good tours join the population, and the best tour so far prunes the exact search."""

    def __init__(
        self,
        search: ConstrainedSearch,
        network: Network,
        relaxation: PlainRelaxation | None,
        batches: BatchSearch | None,
        threads: ThreadPool,
        polish: Callable[[], None] | None = None,
    ) -> None:
        self._search, self._network, self._relaxation = search, network, relaxation
        self._batches, self._polish = batches, polish
        self._exact = ExactSearch(search, network)
        self._population = ConstrainedPopulation(search, network, threads)
        self._round, self._steps = 0, policy.FIRST_STEPS_PER_VERTEX * network.n
        search.phase = "search"
        first = search.starting_tour if batches is None else search.best_tour()
        self._population.adopt(first, policy.adoption_steps(network.n, self._steps))
        if first is not None and not (search.has_tour or search.finished()):  # insertion may find one
            self._population.adopt(None, policy.adoption_steps(network.n, self._steps))

    def run_to_the_limit(self, prove: bool) -> None:
        while not self._search.finished():
            self._run_round(prove)

    def run_until_stagnation(self, patience: float) -> None:
        search, relaxation = self._search, self._relaxation
        made = made_at_last_gain = 0
        self._population.expect(patience * policy.steps_wanted(self._network, 0, has_tour=True))
        self._exact.be_brief()
        while not search.finished():
            before = search.best_cost
            wanted = patience * self._steps_wanted(made_at_last_gain)
            if made and (made >= wanted or self._plain_suffices(patience)):
                break
            if made:
                self._steps = min(self._steps, int(wanted - made) + 1)
            made += self._steps
            self._run_round(prove=False)
            if search.best_cost < before:
                made_at_last_gain = made
        if relaxation is not None and not relaxation.is_searched and not search.finished():
            search.phase = "bound"
            relaxation.solve(0)

    def _steps_wanted(self, made_at_last_gain: int) -> float:
        network, has_tour = self._network, self._search.has_tour
        if has_tour and network.is_timed and network.n <= _SHORT_DAY:
            effort = _EFFORT_WITH_PRICES if network.has_penalties else 1
            return max(effort * _LEAST_STEPS_OF_SHORT_DAY, made_at_last_gain + effort * _STEPS_AFTER_A_GAIN)
        return policy.steps_wanted(network, made_at_last_gain, has_tour)

    def _run_round(self, prove: bool) -> None:
        steps = self._steps
        self._search_by_batches(prove)
        if not self._plain_suffices():
            self._search_exactly(prove)
        self._relax(prove)
        self._polish_best()
        if not self._plain_suffices():
            self._population.advance(self._steps)
            self._merge()
        self._round, self._steps = self._round + 1, min(2 * steps, policy.MOST_STEPS)

    def _plain_suffices(self, patience: float = 0) -> bool:
        relaxation = self._relaxation
        return relaxation is not None and relaxation.suffices() and relaxation.patience >= patience

    def _relax(self, prove: bool) -> None:
        """The less the rules cost, the more of the effort goes to the plain problem."""
        search, relaxation, network = self._search, self._relaxation, self._network
        if relaxation is None or search.finished():
            return
        if not relaxation.is_searched:
            if policy.is_time_to_relax(self._round, network.density, search.has_tour):
                self._adopt(relaxation.solve(0))
        elif relaxation.suffices():
            self._adopt(relaxation.solve(max(1, 2 * relaxation.patience), prove=prove))
        elif search.best_cost - relaxation.cost < policy.NEARLY_FREE * network.n * network.usual_cost:
            self._adopt(relaxation.solve(self._steps / (policy.STEPS_PER_PATIENCE * network.n)))

    def _search_by_batches(self, prove: bool) -> None:
        """The other methods get the steps that this one leaves."""
        if self._batches is not None:
            before = self._search.best_cost
            self._steps = self._batches.advance(self._steps, prove)
            if self._search.best_cost < before:
                self._adopt(self._search.best_tour())

    def _search_exactly(self, prove: bool) -> None:
        search, network, before = self._search, self._network, self._search.best_cost
        search.phase = "proof" if prove else "search"
        share = policy.exact_share(network.n, network.density, search.has_tour, prove)
        self._exact.advance(share * self._steps)
        search.phase = "search"
        if search.best_cost < before:
            self._adopt(search.best_tour())

    def _polish_best(self) -> None:
        if self._polish is not None:
            before = self._search.best_cost
            self._polish()
            if self._search.best_cost < before:
                self._adopt(self._search.best_tour())

    def _merge(self) -> None:
        if self._network.has_optional:
            return
        width = policy.merge_width(self._network.n, self._steps)
        for count in policy.MERGED:
            if len(self._population.members) >= count and not self._search.finished():
                tours = [member.vertices() for member in sorted(self._population.members)[:count]]
                self._adopt(merge(self._search, self._network, tours, width))

    def _adopt(self, order: list[int] | None) -> None:
        if order is not None and not self._search.finished():
            self._population.adopt(order, policy.adoption_steps(self._network.n, self._steps))
