"""Run an algorithm on a search, and the prover after it."""

from memetsp.algorithms.auto import Auto
from memetsp.algorithms.edge_assembly import EdgeAssembly
from memetsp.algorithms.memetic import Memetic
from memetsp.algorithms.portfolio import Portfolio
from memetsp.algorithms.team import Team
from memetsp.core.search import Search
from memetsp.errors import InputError

Algorithm = Auto | Memetic | EdgeAssembly
_NAMED: dict[str, Algorithm] = {"auto": Auto(), "ma": Memetic(), "eax": EdgeAssembly()}


def run(algorithm: str | Algorithm, search: Search, *, prove: bool = False) -> None:
    """Leave the outcome in `search`. Ctrl-C only stops it."""
    chosen = _NAMED.get(algorithm) if isinstance(algorithm, str) else algorithm
    if not isinstance(chosen, Algorithm):
        raise InputError(
            f"unknown algorithm {algorithm!r}: use 'auto', 'ma', 'eax', or an Auto, Memetic or EdgeAssembly"
        )
    team = Team(search)
    try:
        if search.finished():
            return
        if prove:
            _prove(chosen, search, team)
        else:
            chosen._run(search, team, endless=search.has_time_limit or search.has_work_limit)
        search.raise_pending()
    except KeyboardInterrupt:
        search.stop("interrupted")
    finally:
        team.dismiss()


def _prove(algorithm: Algorithm, search: Search, team: Team) -> None:
    portfolio = Portfolio(search, team)
    if isinstance(algorithm, Auto):
        portfolio.play_while_fruitful(algorithm.patience / 8)
    else:
        algorithm._run(search, team, endless=False)
    if not search.finished():
        from memetsp import exact  # HiGHS takes longer to load than most solves

        exact.prove(search, portfolio.play)
