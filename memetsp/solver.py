"""`solve`: a problem in, a result out."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from memetsp.algorithms import Auto, EdgeAssembly, Memetic
from memetsp.direct import solve_directly
from memetsp.inputs import as_problem
from memetsp.reduction.route import Route
from memetsp.result import Progress, Result
from memetsp.rounds import Rounds
from memetsp.settings import Settings, flag


def solve(
    costs: Any,
    algorithm: str | Auto | Memetic | EdgeAssembly = "auto",
    *,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int = 1,
    closed: bool = True,
    start: Hashable | None = None,
    end: Hashable | None = None,
    fixed_arcs: Iterable[tuple[Hashable, Hashable]] = (),
    initial_tour: Iterable[Hashable] | None = None,
    prove: bool = False,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a cheapest order in which to visit every stop once.

    A stop is named by its row number, counted from 0, or by its label. An int is always a row number.
    Ctrl-C ends the search and returns the best tour so far.

    Args:
        costs: A square matrix, rows "from": nested lists, an array, a DataFrame, a SciPy sparse matrix, a
            networkx graph, a tsplib95 problem or an `Instance`. `inf`, None, masked and absent cells are
            missing arcs. The diagonal is ignored. The input is never modified.
        algorithm: "auto", "ma", "eax", or an object with parameters such as `Memetic(population=100)`.
        time_limit: Wall seconds, set-up included. With no limit at all the search stops by itself.
        max_iterations: A limit in work, which gives the same tour every time for the same seed.
        target: Stop at this cost or better.
        seed: Of the random choices, from 0 to 2**64 - 1.
        threads: How many to search on. 0 means every core.
        closed: False asks for a path that does not return to its first stop.
        start: The first stop. By default row 0 of a closed tour, and the best one for a path.
        end: The last stop of a path. By default the best one.
        fixed_arcs: Pairs (a, b), each meaning that b comes right after a.
        initial_tour: An order of all stops. The result is never worse.
        prove: Go on until the tour is proved optimal, or a limit is reached.
        on_progress: Called with a `Progress` about 20 times a second. A true return value stops the search.

    Raises:
        InputError: The costs or an argument cannot be used.
        NoTourError: No tour was found that avoids the missing arcs.
    """
    settings = Settings(algorithm, time_limit, max_iterations, target, seed, threads, prove, on_progress)
    problem = as_problem(costs)
    is_round_trip = closed is True and start is None and end is None
    has_fixed_arcs = not isinstance(fixed_arcs, (tuple, list)) or fixed_arcs or problem.fixed_arcs
    if is_round_trip and not has_fixed_arcs and initial_tour is None:
        result = solve_directly(problem, settings)
        if result is not None:
            return result
    route = Route(problem, flag("closed", closed), start, end, fixed_arcs)
    return Rounds(problem, route, settings).solve(initial_tour)
