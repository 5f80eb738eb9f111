"""The OR-Tools routing solver on a round trip, which may have windows, optional stops and priced lateness."""

import time
from contextlib import suppress
from typing import Any

import numpy as np

from harness.evaluation import price, reaches
from harness.execution.lifetime import WALL_PER_CPU
from harness.execution.rivals.first_tour import first_order
from harness.execution.rivals.rival import UnfitError
from harness.execution.rivals.round_trip import whole_matrix
from harness.execution.rivals.scaled import ScaledProblem
from harness.execution.solver_output import SolverOutput
from instances import has_rules
from memetsp import Instance

_EXACT_BELOW = 2**44  # so that its 64-bit sums hold any tour, with the penalties of guided local search
_PRICE_WEIGHT = 1000  # of a penalty against the legs, which stay in its objective to guide the search
_DEADLINE_WEIGHT = 10  # of lateness that is not allowed, through which the search may pass


class OrTools:
    """A `Rival`. Its own limit is on the wall clock, so we stop it ourselves.

    Its search heeds no seed, and hardly even the stops' numbers. So a seed picks the first tour instead, and
    moves the weight of guided local search's penalties by up to a quarter.
    """

    def __init__(self, instance: Instance, minimize: str) -> None:
        self._instance, self._minimize = instance, minimize
        self._timed: ScaledProblem | None = None
        if not has_rules(instance):
            self._costs = whole_matrix(instance, _EXACT_BELOW)
            return
        if instance.is_path or len(instance.precedences) or minimize == "finish":
            raise UnfitError("the harness gives it no paths, precedences or times of finishing")
        self._timed = ScaledProblem.of(instance, minimize)
        self._costs = self._timed.with_big_m(self._timed.costs)

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        from ortools.constraint_solver import pywrapcp
        from ortools.constraint_solver.routing_enums_pb2 import (
            FirstSolutionStrategy,
            LocalSearchMetaheuristic,
        )

        rng, n = np.random.default_rng(seed), len(self._costs)
        # By node. Its own first tour grows from node 0.
        stops = np.arange(n) if self._timed else rng.permutation(n)
        rows = self._costs[np.ix_(stops, stops)].tolist()
        search = pywrapcp.DefaultRoutingSearchParameters()
        search.guided_local_search_lambda_coefficient *= rng.uniform(0.75, 1.25)
        search.first_solution_strategy = getattr(FirstSolutionStrategy, setting["first_solution"])
        search.local_search_metaheuristic = getattr(LocalSearchMetaheuristic, setting["metaheuristic"])
        search.time_limit.FromMilliseconds(int(1000 * WALL_PER_CPU * (time_limit + 1)))  # only a backstop
        trace: list[tuple[float, float]] = []
        best: list[int] = []
        began = time.thread_time()

        def on_solution() -> None:
            """Keeps the best tour by our measure, which is not its objective. That is not on its clock."""
            nonlocal began, best
            seconds, nodes = time.thread_time() - began, [0]
            while not model.IsEnd(node := model.NextVar(nodes[-1]).Value()):
                nodes.append(node)  # with one vehicle, a stop's index is its node
            with suppress(ValueError):
                tour = np.roll(stops[nodes], -int(stops[nodes].argmin())).tolist()
                cost = price(self._instance, tour, self._minimize)
                if not trace or cost < trace[-1][1]:
                    best = tour
                    trace.append((seconds, cost))
            if seconds >= time_limit or (trace and target is not None and reaches(trace[-1][1], target)):
                model.CancelSearch()
            began = time.thread_time() - seconds

        numbering = pywrapcp.RoutingIndexManager(len(rows), 1, 0)
        model = pywrapcp.RoutingModel(numbering)
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(rows))
        model.AddAtSolutionCallback(on_solution)
        if self._timed:
            _add_rules(model, self._timed)
        if self._timed and (first := first_order(self._timed, seed, vary_legs=True)):
            model.CloseModelWithParameters(search)
            model.SolveFromAssignmentWithParameters(model.ReadAssignmentFromRoutes([first], False), search)
        else:
            model.SolveWithParameters(search)
        return SolverOutput(best, time.thread_time() - began, trace=trace)


def _add_rules(model: Any, problem: ScaledProblem) -> None:
    """Only an optional stop's deadline is hard, so there is always a tour from which to search."""
    legs = problem.with_big_m(problem.travel) + problem.service[:, None]
    horizon = int(problem.earliest.max() + legs.max(axis=1).sum())
    waiting = horizon if problem.earliest.any() else 0
    model.AddDimension(model.RegisterTransitMatrix(legs.tolist()), waiting, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    clock.CumulVar(model.Start(0)).SetValue(int(problem.earliest[0]))
    may_stay_home = None not in problem.skip_cost[1:]
    for stop in range(len(legs)):
        index, latest = stop or model.End(0), min(int(problem.latest[stop]), horizon)
        clock.CumulVar(index).SetMin(int(problem.earliest[stop]))
        if stop and (skip_cost := problem.skip_cost[stop]) is not None:
            model.AddDisjunction([index], _PRICE_WEIGHT * skip_cost)
        if (late_cost := problem.late_cost[stop]) is not None:
            clock.SetCumulVarSoftUpperBound(index, latest, _PRICE_WEIGHT * late_cost)
        elif (problem.skip_cost[stop] is not None) if stop else may_stay_home:
            clock.CumulVar(index).SetMax(latest)
        elif latest < horizon:
            clock.SetCumulVarSoftUpperBound(index, latest, _DEADLINE_WEIGHT)
