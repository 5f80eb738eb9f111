"""PyVRP with one vehicle, on a round trip with windows, optional stops, or pickups and deliveries."""

import time
from itertools import chain
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from harness.execution.rivals.first_tour import first_order
from harness.execution.rivals.rival import UnfitError
from harness.execution.rivals.scaled import ScaledProblem
from harness.execution.solver_output import SolverOutput
from instances.rules import is_timed
from memetsp import Instance

_LARGEST = np.iinfo(np.int64).max  # to PyVRP, the cost of breaking a rule, and a window that never closes
# In orienteering its prizes must outweigh the legs, which guide its search, and its price of lateness must
# come down to their level within seconds. At its defaults that price stays too high to ever cross the limit.
_PRIZE_IN_LEGS = 10  # the mean prize, in legs between neighbours
_NEIGHBOURS = 5  # the nearest stops, which measure such a leg
_HIGHEST_PENALTY = 10  # for lateness of one such leg, in mean prizes
_SOLUTIONS_BETWEEN_UPDATES = 50


class _Times(NamedTuple):
    tw_early: int
    tw_late: int
    service_duration: int


class PyVrp:
    """A `Rival`, at PyVRP's defaults but for orienteering. Its time includes building its own data."""

    def __init__(self, instance: Instance, minimize: str) -> None:
        if instance.is_path:
            raise UnfitError("it is no round trip")
        self._pairs = [(int(pickup), int(delivery)) for pickup, delivery in instance.precedences if pickup]
        paired = {stop for pair in self._pairs for stop in pair}
        if len(paired - {0}) < 2 * len(self._pairs):
            raise UnfitError("its precedences are not separate pairs")
        self._singles = [stop for stop in range(1, instance.n) if stop not in paired]
        self._problem, self._minimizes_finish = ScaledProblem.of(instance, minimize), minimize == "finish"
        self._is_timed = is_timed(instance) or self._minimizes_finish
        problem = self._problem
        if any(price is not None for price in problem.late_cost):
            raise UnfitError("it has no price for lateness")
        if problem.has_prices and self._pairs:
            raise UnfitError("it has optional stops as well as precedences")
        leg = max(1.0, float(np.sort(problem.with_big_m(problem.costs))[:, 1 : _NEIGHBOURS + 1].mean()))
        mean_price = max(1.0, fmean(price or 0 for price in problem.skip_cost))
        self._prize_weight = max(1, round(_PRIZE_IN_LEGS * leg / mean_price))
        self._highest_penalty = _HIGHEST_PENALTY * self._prize_weight * mean_price / leg

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        import pyvrp

        problem = self._problem
        if problem.has_prices:
            return self._collect_prizes(seed, time_limit, target)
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
        data = self._data()
        has_only_deadlines = self._is_timed and not (problem.earliest.any() or self._pairs)
        first = self._first(data, seed) if has_only_deadlines else None
        result = pyvrp.solve(data, should_stop, seed, collect_stats=False, initial_solution=first)
        seconds = time.thread_time() - began
        tour = self._tour(result.best) if result.is_feasible() else []
        return SolverOutput(tour, seconds, trace=trace, iterations=result.num_iterations)

    def _collect_prizes(self, seed: int, time_limit: float, target: float | None) -> SolverOutput:
        """Of the feasible tours that it comes across, the one that leaves out least, whatever its legs."""
        import pyvrp

        trace: list[tuple[float, float]] = []
        best, weight = None, self._prize_weight

        class Watcher(pyvrp.IteratedLocalSearchCallbacks):
            def on_start(self, ils: Any) -> None:
                self.on_best(ils.initial_solution)

            def on_iteration(self, current: Any, candidate: Any, best: Any, cost_evaluator: Any) -> None:
                self.on_best(candidate)

            def on_best(self, found: Any) -> None:
                nonlocal best
                left_out = found.uncollected_prizes() // weight
                if found.is_feasible() and (not trace or left_out < trace[-1][1]):
                    best = found
                    trace.append((time.thread_time() - began, left_out))

        def should_stop(best_cost: int) -> bool:
            is_reached = bool(trace) and target is not None and trace[-1][1] <= target
            return is_reached or time.thread_time() - began >= time_limit

        penalty = pyvrp.PenaltyParams(_SOLUTIONS_BETWEEN_UPDATES, max_penalty=self._highest_penalty)
        params = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=Watcher()), penalty)
        began = time.thread_time()
        data = self._data()
        result = pyvrp.solve(
            data, should_stop, seed, False, params=params, initial_solution=self._first(data, seed)
        )
        seconds = time.thread_time() - began
        tour = [] if best is None else self._tour(best)
        return SolverOutput(tour, seconds, trace=trace, iterations=result.num_iterations)

    def _first(self, data: Any, seed: int) -> Any:
        """From its own random start it may never keep tight deadlines, or a limit among clustered stops."""
        import pyvrp

        order = first_order(self._problem, seed)
        return pyvrp.Solution(data, [[stop - 1 for stop in order]]) if order else None

    def _data(self) -> Any:
        import pyvrp

        problem, finish = self._problem, self._minimizes_finish
        windows = np.column_stack([problem.earliest, problem.latest, problem.service]).tolist()
        # PyVRP is quicker if it need not keep time.
        times = [_Times(*row) if self._is_timed else _Times(0, _LARGEST, 0) for row in windows]
        prizes: list[Any] = [
            {"prize": self._prize_weight * (price or 0), "required": price is None}
            for price in problem.skip_cost
        ]
        clients = [pyvrp.Client(stop, **times[stop]._asdict(), **prizes[stop]) for stop in self._singles]
        shipments = [pyvrp.Shipment(a, b, *times[a], *times[b]) for a, b in self._pairs]
        opens, closes, loading = times[0]
        vehicle = pyvrp.VehicleType(
            tw_early=opens,
            tw_late=closes,
            start_late=opens if finish else None,
            unit_distance_cost=int(not finish),
            unit_duration_cost=int(finish),
        )
        distances: Any = problem.with_big_m(problem.costs)
        durations: Any = problem.with_big_m(problem.travel) * self._is_timed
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
        tour = [0]
        for visit in chain(*solution.routes()):  # one route, or none if it leaves every stop out
            if visit.is_client():
                tour.append(self._singles[visit.idx])
            elif visit.is_shipment():
                tour.append(self._pairs[visit.idx][visit.is_delivery()])
        return tour
