"""LKH on a round trip without rules."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.execution.elkai_call import call_lkh
from harness.execution.rivals.round_trip import whole_matrix
from harness.execution.solver_output import SolverOutput
from memetsp import Instance

ONE_ENDLESS_RUN = {"RUNS": 1, "MAX_TRIALS": 10**9}
_EXACT_BELOW = 2**24  # elkai reads the costs of a text as 32-bit floats
_LARGE = 10**6  # from here on, LKH's default PRECISION of 100 can overflow its 32-bit costs
_REPLAY_TIME = 1.5  # time limits, so that a slower replay still gets as far as the run did


class Lkh:
    """A `Rival`. Its time includes reading the problem's text, and not our writing of it."""

    def __init__(self, instance: Instance, minimize: str) -> None:
        self._costs = whole_matrix(instance, _EXACT_BELOW)

    def solve(
        self, setting: dict[str, Any], seed: int, time_limit: float, target: float | None
    ) -> SolverOutput:
        parameters = {
            "PROBLEM_FILE": ":stdin:",
            **ONE_ENDLESS_RUN,
            "SEED": seed or 2**31,  # LKH takes 0 to mean the clock
            "TIME_LIMIT": time_limit,
            **setting,
        }
        if self._costs.max() >= _LARGE:
            parameters["PRECISION"] = 1
        call = partial(call_lkh, self._text)
        return (
            call(parameters) if target is None else run_to_target(call, parameters, int(target), self._price)
        )

    @cached_property
    def _text(self) -> str:
        is_symmetric = np.array_equal(self._costs, self._costs.T)  # as elkai does; a TSP halves LKH's graph
        return header("TSP" if is_symmetric else "ATSP", len(self._costs)) + rows_of(self._costs)

    def _price(self, tour: list[int]) -> int:
        if len(tour) != len(self._costs):  # elkai then returns what an earlier call left behind
            raise RuntimeError("LKH ran out of time before its first tour")
        return int(self._costs[tour, np.roll(tour, -1)].sum())


def run_to_target(
    call: Callable[[dict[str, Any]], SolverOutput],
    parameters: dict[str, Any],
    target: int,
    price: Callable[[list[int]], int],
) -> SolverOutput:
    """A run that stops at `target`, timed to its first tour that is at least as good."""
    parameters = parameters | {"OPTIMUM": target, "STOP_AT_OPTIMUM": "YES"}
    output = call(parameters)
    if not output.tour or (cost := price(output.tour)) >= target:
        return output

    # LKH stops only at exactly OPTIMUM, so this run went on past its target. A replay that saves each better
    # tour under its cost shows which came first, and a second replay is timed to that one.
    parameters |= {key: _REPLAY_TIME * value for key, value in parameters.items() if "TIME_LIMIT" in key}
    with tempfile.TemporaryDirectory() as folder:
        call(parameters | {"OPTIMUM": cost, "OUTPUT_TOUR_FILE": os.path.join(folder, "$")})
        first = max((int(name) for name in os.listdir(folder) if int(name) <= target), default=cost)
    return replace(output, seconds=min(output.seconds, call(parameters | {"OPTIMUM": first}).seconds))


def header(problem_type: str, n: int) -> str:
    """The start of a TSPLIB file, up to its matrix."""
    return (
        f"TYPE : {problem_type}\nDIMENSION : {n}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    )


def rows_of(table: NDArray[np.int64]) -> str:
    """A line of text for each row."""
    return "".join(" ".join(map(str, row.tolist())) + "\n" for row in table)
