"""PyVRP with one vehicle, on a round trip with windows, or with pairs of a pickup and a delivery."""

import time
from typing import Any, NamedTuple

import numpy as np

from harness.execution.rivals.rival import UnfitError
from harness.execution.rivals.scaled import ScaledProblem
from harness.execution.solver_output import SolverOutput
from memetsp import Instance

_LARGEST = np.iinfo(np.int64).max  # to PyVRP, the cost of breaking a rule, and a window that never closes


class _Times(NamedTuple):
    tw_early: int
    tw_late: int
    service_duration: int


class PyVrp:
    """A `Rival`, at PyVRP's defaults. Its time includes building its own data from the matrices."""

    def __init__(self, instance: Instance, minimize: str) -> None:
        if instance.is_path:
            raise UnfitError("it is no round trip")
        self._pairs = [(int(pickup), int(delivery)) for pickup, delivery in instance.precedences if pickup]
        paired = {stop for pair in self._pairs for stop in pair}
        if len(paired - {0}) < 2 * len(self._pairs):
            raise UnfitError("its precedences are not separate pairs")
        self._singles = [stop for stop in range(1, instance.n) if stop not in paired]
        self._problem, self._minimizes_finish = ScaledProblem.of(instance), minimize == "finish"
        self._is_timed = instance.windows is not None or self._minimizes_finish

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        import pyvrp

        problem = self._problem
        start = int(problem.earliest[0]) if self._minimizes_finish else 0  # PyVRP counts the time from it
        goal = -1 if target is None else problem.scaled(target) - start
        trace: list[tuple[float, float]] = []
        best = _LARGEST

        def should_stop(best_cost: int) -> bool:
            nonlocal best
            seconds = time.thread_time() - began
            if best_cost < best:
                best = best_cost
                trace.append((seconds, problem.unscaled(best + start)))
            return seconds >= time_limit or best <= goal

        began = time.thread_time()
        result = pyvrp.solve(self._data(), should_stop, seed, collect_stats=False)
        seconds = time.thread_time() - began
        tour = self._tour(result.best) if result.is_feasible() else []
        return SolverOutput(tour, seconds, trace=trace, iterations=result.num_iterations)

    def _data(self) -> Any:
        import pyvrp

        problem, finish = self._problem, self._minimizes_finish
        windows = np.column_stack([problem.earliest, problem.latest, problem.service]).tolist()
        # PyVRP is quicker if it need not keep time.
        times = [_Times(*row) if self._is_timed else _Times(0, _LARGEST, 0) for row in windows]
        clients = [pyvrp.Client(stop, **times[stop]._asdict()) for stop in self._singles]
        shipments = [pyvrp.Shipment(a, b, *times[a], *times[b]) for a, b in self._pairs]
        opens, closes, loading = times[0]
        vehicle = pyvrp.VehicleType(
            tw_early=opens,
            tw_late=closes,
            start_late=opens if finish else None,
            unit_distance_cost=int(not finish),
            unit_duration_cost=int(finish),
        )
        no_arc = problem.costs.max(axis=1).sum() + problem.latest.max() + 1
        distances: Any = np.where(problem.missing, no_arc, problem.costs)
        durations: Any = np.where(problem.missing, no_arc, problem.travel) * self._is_timed
        return pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * len(times),
            clients,
            [pyvrp.Depot(0, opens, closes, loading)],
            [vehicle],
            [distances],
            [durations],
            shipments=shipments,
        )

    def _tour(self, solution: Any) -> list[int]:
        (route,) = solution.routes()
        tour = [0]
        for visit in route:
            if visit.is_client():
                tour.append(self._singles[visit.idx])
            elif visit.is_shipment():
                tour.append(self._pairs[visit.idx][visit.is_delivery()])
        return tour
