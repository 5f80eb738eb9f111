import math
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from memetsp import EdgeAssembly, InputWarning, Instance, Memetic, NoTourError, solve
from memetsp.model import Matrix
from memetsp.reduction import closed_tour
from memetsp.settings import Settings
from memetsp.solver import solve_with
from tests.oracles.orders import exact_cost, optimum

ALGORITHMS = ["auto", Memetic(population=20), EdgeAssembly(population=20)]


def nearly_symmetric(n, seed=0):
    """Its bound stays below its optimum, so only a limit ends the search."""
    rng = np.random.default_rng(seed)
    points = rng.random((n, 2)) * 10_000
    return (np.linalg.norm(points[:, None] - points, axis=2) + rng.random((n, n)) * 20).astype(np.int64)


@pytest.mark.parametrize("n", range(1, 10))
def test_the_default_solve_equals_trying_all_orders(n):
    for seed in range(3 if n > 7 else 20):
        costs = (
            nearly_symmetric(n, seed) if seed % 2 else np.random.default_rng(seed).integers(-5, 50, (n, n))
        )
        result = solve(costs, seed=seed)
        assert result.cost == exact_cost(costs.tolist(), result.tour) == optimum(costs.tolist())


@pytest.mark.parametrize("algorithm", ["auto", "ma", "eax"])
@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("closed", [True, False])
def test_the_smallest_problems_are_solved_in_every_mode(algorithm, n, closed):
    costs = [row[:n] for row in [[9, 1.5, 7], [4, 9, 2], [3, 8, 9]][:n]]
    for prove in (False, True):
        assert solve(costs, algorithm, closed=closed, prove=prove).cost == optimum(costs, closed)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=repr)
def test_a_seed_and_a_limit_in_work_fix_the_tour_even_beside_another_solve(algorithm):
    def work(job):
        costs, seed = job
        result = solve(costs, algorithm, seed=seed, max_iterations=60)
        return result.tour, result.iterations, [cost for _, cost in result.history]

    integers = nearly_symmetric(400)  # on fewer stops, two seeds may find the same tour at once
    jobs = [(integers, 1), (integers / 7, 1), (integers, 2), (integers / 7, 2)]
    alone = list(map(work, jobs))
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(work, jobs)) == alone
    assert alone[0] != alone[2]


@pytest.mark.parametrize("divisor", [None, 7], ids=["integers", "floats"])
def test_each_limit_is_named_as_the_reason_for_stopping(divisor):
    costs = nearly_symmetric(150) / divisor if divisor else nearly_symmetric(150)
    assert solve(costs, max_iterations=5).stop_reason == "max_iterations"
    assert solve(costs, time_limit=0.02).stop_reason == "time_limit"
    assert solve_with(Settings(time_limit=0.02, cpu_clock=True), costs).stop_reason == "time_limit"
    assert solve(costs, time_limit=60, on_progress=lambda progress: True).stop_reason == "callback"
    unlimited = solve(costs, EdgeAssembly(population=10), time_limit=math.inf, threads=0)
    assert (unlimited.stop_reason, unlimited.status) == ("converged", "feasible")
    assert unlimited.gap == (unlimited.cost - unlimited.lower_bound) / unlimited.cost > 0
    reached = solve(costs, target=unlimited.cost * 1.1)
    assert reached.stop_reason == "target"
    assert reached.cost <= unlimited.cost * 1.1


@pytest.mark.parametrize("divisor", [None, 7], ids=["integers", "floats"])
def test_an_error_in_the_callback_reaches_the_caller_but_ctrl_c_returns_the_tour(divisor):
    def raising(error):
        def on_progress(progress):
            raise error

        costs = nearly_symmetric(150) / divisor if divisor else nearly_symmetric(150)
        return solve(costs, time_limit=60, on_progress=on_progress)

    with pytest.raises(KeyError):
        raising(KeyError())
    assert raising(KeyboardInterrupt()).stop_reason == "interrupted"


def test_with_no_time_for_set_up_there_is_still_a_tour_and_a_bound():
    costs = nearly_symmetric(600) / 7
    result = solve(costs, time_limit=0, closed=False, start=5, end=3)
    assert (result.stop_reason, result.tour[0], result.tour[-1]) == ("time_limit", 5, 3)
    assert sorted(result.tour) == list(range(600))
    assert 0 <= result.lower_bound < result.cost == math.fsum(costs[result.tour[:-1], result.tour[1:]])
    costs[0, 1] = costs[solve(costs, time_limit=0).tour[-1], 0] = np.inf  # which both quick orders take
    with pytest.raises(NoTourError, match="not proved"):
        solve(costs, time_limit=0)


@pytest.mark.parametrize("blocks_read", [0, 1])
def test_ctrl_c_during_set_up_returns_the_starting_tour(blocks_read, monkeypatch):
    block, allowed = Matrix.block, iter(range(blocks_read))

    def interrupted_block(problem, rows):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        return block(problem, rows)

    monkeypatch.setattr(Matrix, "block", interrupted_block)
    costs = nearly_symmetric(5) / 7
    result = solve(costs, initial_tour=[0, 3, 1, 4, 2])
    assert (result.stop_reason, result.tour, result.status) == ("interrupted", [0, 3, 1, 4, 2], "feasible")
    assert result.lower_bound <= optimum(costs.tolist())


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
@pytest.mark.parametrize("options", [{}, {"start": 2, "initial_tour": range(20)}])
def test_an_integer_matrix_is_searched_where_it_lies(dtype, options, monkeypatch):
    searched = []
    monkeypatch.setattr(closed_tour, "run", lambda _, search, prove: searched.append(search.costs))
    costs = nearly_symmetric(20).astype(dtype) - 100
    solve(costs, **options)
    assert [matrix is costs for matrix in searched] == [True]


def test_a_tour_that_costs_nothing_draws_a_warning_if_other_arcs_cost_something():
    ring = np.ones((4, 4), int) - np.roll(np.eye(4, dtype=int), 1, axis=1)
    with pytest.warns(InputWarning, match="no_arc=0"):
        solve(Instance(ring))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve(ring).cost == solve(Instance(ring * 0)).cost == 0


@pytest.mark.parametrize(("closed", "walk"), [(True, "AxBxCxA"), (False, "AxBxC")])
def test_the_walk_joins_the_shortest_paths_between_the_stops(closed, walk):
    def through_x(tail, head):
        return ["ABC"[tail]] if tail == head else ["ABC"[tail], "x", "ABC"[head]]

    costs = np.array([[0, 1, 9], [9, 0, 1], [2, 9, 0]])
    assert solve(Instance(costs, shortest_path=through_x), closed=closed).walk == list(walk)
    assert solve(Instance(costs)).walk is None


def test_a_brief_proof_follows_the_usual_search_and_may_run_out_of_time():
    costs, algorithm = nearly_symmetric(60), EdgeAssembly(population=10)
    plain = solve(costs, algorithm)
    cut_short = solve_with(Settings(algorithm, proof_seconds=1e-9), costs)
    assert (cut_short.tour, cut_short.status, cut_short.stop_reason) == (plain.tour, "feasible", "converged")
    proved = solve_with(Settings(algorithm, proof_seconds=60), costs)
    assert (proved.cost, proved.status) == (solve(costs, prove=True).cost, "optimal")
