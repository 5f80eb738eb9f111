"""Run an algorithm on a search, and the prover after it."""

from memetsp.algorithms.auto import Auto, policy
from memetsp.algorithms.auto.portfolio import Portfolio
from memetsp.algorithms.context import Context
from memetsp.algorithms.edge_assembly import EdgeAssembly
from memetsp.algorithms.memetic import Memetic
from memetsp.core.bounds import dynamic_programme
from memetsp.core.search import Search

Algorithm = Auto | Memetic | EdgeAssembly
KINDS: dict[str, type[Algorithm]] = {"auto": Auto, "ma": Memetic, "eax": EdgeAssembly}
_DEFAULTS = {name: kind() for name, kind in KINDS.items()}


def run(algorithm: str | Algorithm, search: Search, *, prove: bool = False) -> None:
    """Leave the outcome in `search`. Ctrl-C only stops it."""
    chosen = _DEFAULTS[algorithm] if isinstance(algorithm, str) else algorithm
    context = Context(search, endless=not prove and (search.has_time_limit or search.has_work_limit))
    try:
        if search.finished():
            return
        if prove:
            _prove(chosen, context)
        else:
            chosen._run(context)
        search.raise_pending()
    except KeyboardInterrupt:
        search.stop("interrupted")
    finally:
        context.threads.dismiss()


def _prove(algorithm: Algorithm, context: Context) -> None:
    """The algorithm finds a first tour. Whichever it is, `auto` looks for better ones during the proof."""
    search, portfolio = context.search, Portfolio(context)
    if isinstance(algorithm, Auto):
        portfolio.run_until_stagnation(algorithm.patience * policy.PATIENCE_BEFORE_A_PROOF)
    else:
        algorithm._run(context)
    if search.finished():
        return
    if search.n <= dynamic_programme.MOST_VERTICES:
        dynamic_programme.solve_exactly(search)
    else:
        from memetsp import exact  # HiGHS takes longer to load than most solves

        exact.prove(search, context.assignment, portfolio.restart)
