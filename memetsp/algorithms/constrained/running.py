"""The course of a search under rules: tighten, bound, and then search in rounds."""

from itertools import permutations

import numpy as np

from memetsp.algorithms.constrained import policy
from memetsp.algorithms.constrained.portfolio import ConstrainedPortfolio
from memetsp.algorithms.constrained.relaxation import PlainRelaxation
from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.constrained.annealing import Annealing
from memetsp.core.constrained.network import Network
from memetsp.core.constrained.partial_order import PartialOrder
from memetsp.core.constrained.search import ConstrainedSearch
from memetsp.core.constrained.tightening import Domains, given_order
from memetsp.core.stopping import StoppingCriterion


def run(search: ConstrainedSearch, *, prove: bool = False, patience: float = 1.0) -> None:
    """Leave the outcome in `search`. Ctrl-C only stops it.

    With no limit, `patience` is how long to go on without a better tour, as a multiple of the usual effort.
    """
    search.has_begun = True
    try:
        order = given_order(search.problem)
        if order is None:
            search.rule_out_all_tours()
            return
        _offer_by_deadline(search, order)
        _search(search, Domains(search.problem, order), prove, patience)
        search.raise_pending()
        if search.infeasible and search.problem.n > policy.TINY and search.time_left() > 0:
            _find_nearest_miss(search, Domains(search.problem, order))
    except KeyboardInterrupt:
        search.stop("interrupted")


def _search(search: ConstrainedSearch, domains: Domains, prove: bool, patience: float) -> None:
    problem = search.problem
    search.raise_bound(domains.least_cost())
    is_possible = problem.n == 1 or domains.tighten(search.finished)
    search.unreachable = domains.unreachable
    if problem.n <= policy.TINY:
        for rest in permutations(range(1, problem.n)):
            search.offer([0, *rest])
        search.rule_out_better_tours()
    elif not is_possible:
        search.rule_out_all_tours()
    elif not search.finished():
        search.raise_bound(domains.least_cost())
        _run_rounds(search, domains, prove, patience)


def _run_rounds(search: ConstrainedSearch, domains: Domains, prove: bool, patience: float) -> None:
    relaxation = PlainRelaxation(search, domains)
    prices = relaxation.prices()
    if search.finished():
        return
    network = Network(domains, *prices)
    if search.finished():
        return
    threads = ThreadPool(relaxation.plain)
    try:
        portfolio = ConstrainedPortfolio(search, network, relaxation, threads)
        if prove or search.has_time_limit or search.has_work_limit:
            portfolio.run_to_the_limit(prove)
        else:
            portfolio.run_until_stagnation(patience)
    finally:
        threads.dismiss()


def _offer_by_deadline(search: ConstrainedSearch, order: PartialOrder) -> None:
    """A first order: by latest time, which each vertex hands on to those that must precede it."""
    latest = search.problem.windows[1].copy()
    for vertex in order.sequence[order.direct[order.sequence].any(axis=1)][::-1]:
        latest[vertex] = latest[order.direct[vertex]].min(initial=latest[vertex])
    rest = order.sequence[1:]
    search.offer([0, *rest[np.argsort(latest[rest], kind="stable")].tolist()])


def _find_nearest_miss(search: ConstrainedSearch, domains: Domains) -> None:
    """The search is over once it is proved that there is no tour, so this keeps the time itself."""
    n, stopping = search.problem.n, StoppingCriterion(time_limit=search.time_left())
    walk = Annealing(Network(domains, [0] * n, [0] * n), stopping, search.draw_seed())
    walk.start_from(search.nearest_miss() or domains.order.sequence.tolist())
    walk.run(policy.miss_steps(n), policy.WARM, policy.COLD)
    search.offer(walk.best.vertices())
