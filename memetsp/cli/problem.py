"""FILE and the options, as the arguments that pose a problem to the library."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from memetsp.cli.options import exact_number
from memetsp.cli.progress import fetch_bar
from memetsp.cli.terminal import tell
from memetsp.cli.wording import worded
from memetsp.errors import InputError, warn
from memetsp.formats.posing import MINUTES_ASSUMED, ProblemFiles
from memetsp.formats.text import quoted
from memetsp.inputs import pose
from memetsp.instance import Instance, Pair
from memetsp.model import Stops
from memetsp.model.units import converted
from memetsp.output.clock import Clock

_MOST_PARTS = 8  # of a name with commas
_Pairs = Sequence[tuple[str, str]]


class Problem:
    """Every name is looked up before a router is asked.

    Attributes:
        names: The stops' labels, or else their row numbers from 0.
        arguments: Those of `memetsp.solve` and `memetsp.evaluate`, beside the instance. They are
            final once that has been made.
    """

    def __init__(
        self,
        file: str,
        *,
        before: _Pairs,
        fixed_arc: _Pairs,
        is_open: bool = False,
        start: str | None = None,
        end: str | None = None,
        minimize: str | None = None,
        drop_stops: bool = False,
        late_cost: float | None = None,
        hours: str | None = None,
        done: Sequence[str] = (),
        at: str | None = None,
        route_points: int | None = None,
        **reading: Any,
    ) -> None:
        self.route_points = route_points
        if drop_stops and minimize not in (None, "penalty"):
            raise InputError(
                f"--drop-stops minimizes the number of stops left out, and so not the {minimize}"
            )
        self.files = ProblemFiles(file, start=start, end=end, **reading)
        stops = self.files.stops
        self.names = Stops(stops.n, stops.labels).names
        first, last = (
            None if text is None else self.row(text, flag)
            for text, flag in ((start, "--start"), (end, "--end"))
        )
        self.arguments: dict[str, Any] = {
            "closed": not is_open and last in (None, first),
            "start": first,
            "end": last,
            "minimize": "penalty" if drop_stops else minimize or "cost",
            "skip_cost": 1 if drop_stops else None,
            "late_cost": late_cost,
            "hours": hours,
            "done": tuple(self.row(name, "--done") for text in done for name in self._listed(text)),
            "at": exact_number(at) if at and re.fullmatch(r"-?[0-9]+(\.[0-9]{3,}|\.[0-9])?", at) else at,
            "precedences": self._pairs(before, "--before"),
            "fixed_arcs": self._pairs(fixed_arc, "--fixed-arc"),
        }

    def _pairs(self, pairs: _Pairs, flag: str) -> tuple[Pair, ...]:
        return tuple((self.row(a, flag), self.row(b, flag)) for a, b in pairs)

    def instance(self) -> Instance:
        with fetch_bar() as bar:
            instance = self.files.instance(bar)
        arguments = self.arguments
        if arguments["skip_cost"] and instance.skip_cost:
            warn("--drop-stops lets any stop be left out, in place of the list's own prices")
        has_clock = arguments["hours"] is not None or isinstance(arguments["at"], str)
        if has_clock and instance.time_unit is None and instance.unit is None:
            instance, self.files.assumes_minutes = replace(instance, time_unit="min"), True
        if arguments["late_cost"] is not None or arguments["minimize"] == "finish":
            self._price_by_the_minute(instance)
        return instance

    def stops(self, instance: Instance) -> Stops:
        """As the library will pose them, which has its own turn to warn."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return pose(instance, **self.arguments).stops

    def _price_by_the_minute(self, instance: Instance) -> None:
        """Lateness is priced for a minute. A time of finishing is shown in minutes, then all prices are."""
        arguments, stops = self.arguments, self.stops(instance)
        if arguments["late_cost"] is not None and not (stops.windows or stops.finish_by):
            warn("--late-cost changes nothing, as no stop has a latest time")
        if not Clock(stops).is_time_of_day or (unit := str(stops.time_unit)) == "min":
            return
        if arguments["minimize"] != "finish":
            arguments["late_cost"] = converted(arguments["late_cost"], unit, "min")
            return
        if stops.skip_cost:
            arguments["skip_cost"] = [converted(price, "min", unit) for price in stops.numbers("skip_cost")]
        if stops.late_cost and arguments["late_cost"] is None:
            arguments["late_cost"] = [converted(price, "min", unit) for price in stops.numbers("late_cost")]

    def _listed(self, text: str) -> list[str]:
        """The names between commas. A name may hold some itself."""
        parts, names = text.split(","), []
        while parts:
            joined = [",".join(parts[:count]).strip() for count in range(1, min(len(parts), _MOST_PARTS) + 1)]
            count = max((k for k, name in enumerate(joined) if self.files.row(name) is not None), default=0)
            names.append(joined[count])
            del parts[: count + 1]
        return list(filter(None, names))

    def unit_note(self, as_json: bool) -> str | None:
        """For the summary. Beside JSON there is none, so it is told at once."""
        note = worded(MINUTES_ASSUMED) if self.files.assumes_minutes else None
        if note and as_json:
            tell(note)
        return note

    def row(self, text: str, flag: str) -> int:
        """By label, or else by row number. Among picked stops that is ambiguous, and so refused."""
        if (row := self.files.row(text)) is not None:
            return row
        if self.files.is_picked or text not in map(str, range(len(self.names))):
            where = " (among those of --stops)" * self.files.is_picked
            raise InputError(f"{flag}{where}: {self.files.lookup.unknown(text)}", kind="unknown_stop")
        if any(name.isdigit() for name in self.names):
            stop = quoted(self.names[int(text)])
            warn(f"{flag}: no stop has the label {text}, so it means row {text}, the stop {stop}")
        return int(text)
