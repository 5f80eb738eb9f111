"""The OR-Tools routing solver on a round trip without rules."""

import time
from typing import Any

from harness.execution.rivals.round_trip import whole_matrix
from harness.execution.solver_output import SolverOutput
from memetsp import Instance

_EXACT_BELOW = 2**44  # so that its 64-bit sums hold any tour, with the penalties of guided local search
_WALL_PER_CPU = 10  # its own limit is only a backstop, and must not cut a run short on a busy machine


class OrTools:
    """A `Rival`. Its own limit is on the wall clock, so we stop it ourselves."""

    def __init__(self, instance: Instance, minimize: str) -> None:
        self._costs = whole_matrix(instance, _EXACT_BELOW)

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        from ortools.constraint_solver import pywrapcp
        from ortools.constraint_solver.routing_enums_pb2 import (
            FirstSolutionStrategy,
            LocalSearchMetaheuristic,
        )

        rows = self._costs.tolist()
        search = pywrapcp.DefaultRoutingSearchParameters()
        search.first_solution_strategy = getattr(FirstSolutionStrategy, setting["first_solution"])
        search.local_search_metaheuristic = getattr(LocalSearchMetaheuristic, setting["metaheuristic"])
        search.time_limit.FromMilliseconds(int(1000 * _WALL_PER_CPU * (time_limit + 1)))
        trace: list[tuple[float, float]] = []

        def on_solution() -> None:
            seconds, cost = time.thread_time() - began, model.CostVar().Max()
            if not trace or cost < trace[-1][1]:
                trace.append((seconds, cost))
            if seconds >= time_limit or (target is not None and cost <= target):
                model.CancelSearch()

        began = time.thread_time()
        stops = pywrapcp.RoutingIndexManager(len(rows), 1, 0)
        model = pywrapcp.RoutingModel(stops)
        model.solver().ReSeed(seed)
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(rows))
        model.AddAtSolutionCallback(on_solution)
        solution = model.SolveWithParameters(search)
        seconds = time.thread_time() - began
        tour, index = [], model.Start(0)
        while solution and not model.IsEnd(index):
            tour.append(stops.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        return SolverOutput(tour, seconds, trace=trace)
