"""The rules on the order of a route's stops."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError
from memetsp.instance import Instance
from memetsp.reduction.obstacles import present_arcs
from memetsp.reduction.route import Route
from memetsp.result import Visit
from memetsp.rules.arguments import read_durations, read_precedences, read_service, read_windows
from memetsp.rules.timing import Timing

OBJECTIVES = ("cost", "finish")


class Rules:
    """An instance's rules together with the arguments of `solve`, which win where both give a time.

    `precedences` is a k x 2 array of rows. `timing` is None where nothing has a time.
    """

    def __init__(
        self,
        route: Route,
        instance: Instance | None,
        precedences: Any = (),
        windows: Any = None,
        service: Any = None,
        durations: Any = None,
        minimize: str = "cost",
    ) -> None:
        if not (isinstance(minimize, str) and minimize in OBJECTIVES):
            raise InputError(f"minimize must be 'cost' or 'finish', not {minimize!r}")
        problem = route.problem
        own = instance or Instance(problem.values)
        self.minimize_finish = minimize == "finish"
        self.precedences = np.concatenate(
            [read_precedences(problem, p) for p in (own.precedences, precedences)]
        )
        self.has_windows = own.windows is not None or windows is not None

        self.timing: Timing | None = None
        durations = own.durations if durations is None else durations
        has_times = any(given is not None for given in (own.service, service, durations))
        if has_times or self.has_windows or self.minimize_finish:
            travel, survey = read_durations(problem, durations)
            if survey.has_missing and travel is not problem:  # an arc without a travel time is missing
                problem.mask = ~(present_arcs(problem) & present_arcs(travel))
            self.timing = Timing(
                route,
                travel,
                survey,
                read_windows(problem, own.windows, windows),
                read_service(problem, own.service, service),
            )

    @property
    def times_matter(self) -> bool:
        """Whether times decide between tours, and are not merely reported."""
        return self.timing is not None and (self.timing.has_deadlines or self.minimize_finish)

    def schedule(self, tour: list[int]) -> list[Visit] | None:
        return None if self.timing is None else self.timing.schedule(tour)

    def broken_precedences(self, tour: list[int]) -> NDArray[np.intp]:
        places = np.argsort(tour)[self.precedences]
        return self.precedences[places[:, 0] >= places[:, 1]]
