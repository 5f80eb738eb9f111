"""The course of a search under rules: tighten, bound, and then search in rounds."""

from collections.abc import Callable
from itertools import permutations
from typing import NamedTuple, cast

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.batching import BatchSearch, start_batch_search
from memetsp.algorithms.constrained.decomposition import Decomposition, can_set_up_whole
from memetsp.algorithms.constrained.portfolio import ConstrainedPortfolio
from memetsp.algorithms.constrained.relaxation import PlainRelaxation
from memetsp.algorithms.constrained.ties import break_ties_exactly, has_ties, shorten_legs
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.partial_order import PartialOrder
from memetsp.core.constrained.problem import NEVER
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.tightening import Domains, given_order
from memetsp.core.search import Search
from memetsp.core.stopping import StoppingCriterion


def run(search: ConstrainedSearch, *, prove: bool = False, patience: float = 1.0) -> None:
    """Leave the outcome in `search`. Ctrl-C only stops it.

    With no limit, `patience` is how long to go on without a better tour, as a multiple of the usual effort.
    """
    problem = search.problem
    is_endless = prove or search.has_time_limit or search.has_work_limit
    is_small = problem.n <= policy.ALWAYS_PROVED and (problem.has_penalties or has_ties(problem))
    _run(search, _Effort(prove or is_small, None if is_endless or is_small else patience), patience)


class _Effort(NamedTuple):
    prove: bool
    patience: float | None  # None goes on to the limits
    polish: Callable[[], None] | None = None  # one more method of each round


def _run(search: ConstrainedSearch, effort: _Effort, patience: float) -> None:
    search.has_begun = True
    try:
        if has_ties(search.problem) and search.n > policy.ALWAYS_PROVED:
            search.hold_back(policy.TIE_SHARE)
        if not search.problem.is_lazy:
            _search_whole(search, effort)
        elif (parts := Decomposition(search, run)).run(effort.prove, effort.patience):
            _search_whole(search, effort._replace(polish=parts.polish if parts.is_among_methods else None))
        search.raise_pending()
        if search.has_tour and has_ties(search.problem):
            _break_ties(search, patience)
    except KeyboardInterrupt:
        search.stop("interrupted")
    finally:
        search.is_relaxing = False
        search.drop_relaxation()


def _search_whole(search: ConstrainedSearch, effort: _Effort) -> None:
    problem, order = search.problem, given_order(search.problem)
    if order is None:
        search.rule_out_all_tours()
        return
    _offer_by_deadline(search, order)
    batches = start_batch_search(search, order) if problem.n >= policy.LEAST_FOR_BATCHES else None
    _search(search, Domains(problem, order), batches, effort)
    search.raise_pending()
    if search.infeasible and problem.n > policy.TINY and search.time_left() > 0 and can_set_up_whole(search):
        _find_nearest_miss(search, Domains(problem, order))


def _search(
    search: ConstrainedSearch, domains: Domains, batches: BatchSearch | None, effort: _Effort
) -> None:
    problem = search.problem
    search.raise_bound(domains.least_cost())
    is_possible = problem.n == 1 or domains.tighten(search.finished)
    search.unreachable = domains.unreachable
    if problem.n <= policy.TINY:
        for size in range(int(problem.required.sum()) - 1, problem.n):
            for rest in permutations(range(1, problem.n), size):
                search.offer([0, *rest])
        search.rule_out_better_tours()
    elif not is_possible:
        search.rule_out_all_tours()
    elif not search.finished():
        search.raise_bound(domains.least_cost() + domains.least_late_cost)
        if batches is not None:
            batches.take_head_start()
            while not (can_set_up_whole(search) or search.finished()):
                batches.take_head_start()
        if not search.finished():
            _run_rounds(search, domains, batches, effort)


def _run_rounds(
    search: ConstrainedSearch, domains: Domains, batches: BatchSearch | None, effort: _Effort
) -> None:
    problem = search.problem
    relaxation = (
        PlainRelaxation(search, domains) if problem.required.all() and problem.arc_price == 1 else None
    )
    prices = domains.least_prices() if relaxation is None else relaxation.prices()
    if search.finished():
        return
    network = Network(domains, *prices)
    if search.finished():
        return
    threads = ThreadPool(cast(Search, search))  # it reads only what the two have in common
    try:
        portfolio = ConstrainedPortfolio(search, network, relaxation, batches, threads, effort.polish)
        if effort.patience is None:
            portfolio.run_to_the_limit(effort.prove)
        else:
            portfolio.run_until_stagnation(effort.patience)
    finally:
        threads.dismiss()


def _break_ties(search: ConstrainedSearch, patience: float) -> None:
    if search.n <= policy.ALWAYS_PROVED and search.stop_reason == "optimal" and not search.problem.is_lazy:
        order = given_order(search.problem)
        assert order is not None
        break_ties_exactly(search, Domains(search.problem, order))
    elif search.stop_reason not in ("callback", "interrupted") and (
        search.target is None or search.best_cost > search.target
    ):
        if search.stop_reason is None:
            patience *= policy.TIE_PATIENCE
        shorten_legs(search, lambda sequel: _run(sequel, _Effort(False, patience), patience))


def _offer_by_deadline(search: ConstrainedSearch, order: PartialOrder) -> None:
    """A first order: by latest time, which each vertex hands on to those that must precede it."""
    problem, required = search.problem, search.problem.required
    latest = problem.windows[1].copy()
    for vertex, steps in problem.steps.items():
        latest[vertex] = min(NEVER, *(step.windows[-1][1] for step in steps))
    rest = order.sequence[1:]
    if problem.times is not None:
        for vertex in rest[order.direct[rest].any(axis=1)][::-1]:
            latest[vertex] = latest[order.direct[vertex]].min(initial=latest[vertex])
        rest = rest[latest[rest].argsort(kind="stable")]
    search.offer([0, *rest.tolist()])
    if problem.skip_costs is not None:
        search.offer([0, *rest[required[rest]].tolist()])


def _find_nearest_miss(search: ConstrainedSearch, domains: Domains) -> None:
    """The search is over once it is proved that there is no tour, so this keeps the time itself."""
    n, stopping = search.problem.n, StoppingCriterion(time_limit=search.time_left())
    annealing = Annealing(Network(domains, [0] * n, [0] * n), stopping, search.draw_seed())
    annealing.start_from(search.nearest_miss() or domains.order.sequence.tolist())
    annealing.run(policy.miss_steps(n), policy.WARM, policy.COLD)
    search.offer(annealing.best.vertices())
