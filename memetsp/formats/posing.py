"""From a file and the options of `read` to the problem that they pose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from memetsp.errors import InputError, Option, listing, warn
from memetsp.formats.io.opening import File, absolute_paths, file_name
from memetsp.formats.options import Options
from memetsp.formats.places.records import MISSING_POSITION
from memetsp.formats.reader import load
from memetsp.formats.rules.costs import diagonal_within, ready_for, slowed, with_speed, with_within
from memetsp.formats.rules.lookup import StopLookup
from memetsp.formats.rules.times import tidy
from memetsp.formats.stop_list.orders import StopList, read_stop_list
from memetsp.formats.text import quoted
from memetsp.inputs import as_instance, as_model
from memetsp.inputs.shortest_paths import by_shortest_paths
from memetsp.instance import Instance
from memetsp.model import Model, Stops, units
from memetsp.roads import Travel, measure
from memetsp.roads.travel import OnFetched

MINUTES_ASSUMED = "The costs are taken as minutes; if they are not, pass " + Option("unit") + "."


def read(
    path: File,
    *,
    format: str | None = None,
    labels: str | None = None,
    blank: str | None = None,
    decimal: str | None = None,
    metric: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    symmetric: bool = False,
    no_arc: float | str | None = None,
    names: File | Sequence[str] | None = None,
    revisit: bool = False,
    router: str | None = None,
    profile: str | None = None,
    speed: float | None = None,
    stops: File | None = None,
    unit: str | None = None,
    column: Mapping[str, str | Sequence[str]] | None = None,
    where: Mapping[str, object] | None = None,
    times: str | None = None,
    stops_sheet: str | None = None,
    within: float | None = None,
    slowdown: float | None = None,
    start: int | str | None = None,
    end: int | str | None = None,
) -> Instance:
    """Read a problem: TSPLIB, a table, a workbook, JSON, npy, a routing service's reply, or places.

    `path` may also be "-" for standard input or a binary file object, and the content may be gzipped.
    The options settle what the content leaves open, and an `InputError` names the one that is needed.

    format: "tsplib", "plain", "grid", "arcs" (rows of from, to, cost), "places" or "json".
    labels: which of a grid's edges are labelled: "both", "rows", "columns" or "none".
    blank: what an empty cell off the diagonal means: "zero" or "forbidden".
    decimal: a table's decimal mark: "point" or "comma".
    metric: which of several costs to take: "duration", "distance", or a column's heading or a key.
    sheet: the name of a workbook's sheet.
    encoding: the text's encoding, such as "cp1251".
    symmetric: a cost that is given in one direction only holds for both.
    no_arc: the number or word that stands for a missing arc, such as -1.
    names: the labels for a matrix that has none, or a file that lists them.
    revisit: stops may be passed more than once, so each cost becomes that of the shortest path.
    router: for places, the URL of a Valhalla or OSRM server. Without it the costs are straight lines.
    profile: for the router, "car", "truck", "bicycle" or "foot".
    speed: in km/h, which gives distances a travel time. Windows need it, or a router.
    stops: a file that lists the stops or orders, perhaps with their rules. A round trip starts at the first.
    unit: of the costs: "s", "min", "h", "m" or "km".
    column: the heading for a role, in whichever file has it, such as {"latest": "Bis", "name": "#1"}.
    where: keeps only the rows with such a value, or one of a list, such as {"van": "A"}.
    times: how plain numbers count time where no heading says: "s", "min", "h" or "hhmm".
    stops_sheet: the sheet of `stops`, or of `path` without it, that lists the stops.
    within: the cost between two orders of one row, in place of the matrix's diagonal.
    slowdown: a factor on the travel times, such as 1.2.
    start, end: the first and last stop. By name, either may be a row of the matrix that `stops` lacks.
    """
    arguments = locals()  # every keyword, and nothing else yet
    files = ProblemFiles(arguments.pop("path"), **arguments)
    ends: dict[str, Any] = {name: stop for name, stop in (("start", start), ("end", end)) if stop is not None}
    for name, stop in ends.items():
        if isinstance(stop, str) and (stop := files.row(stop)) is None:
            raise InputError(Option(name) + f": {files.lookup.unknown(ends[name])}", kind="unknown_stop")
        ends[name] = stop
    if files.assumes_minutes:
        warn(MINUTES_ASSUMED)
    return replace(files.instance(), **ends)


class ProblemFiles:
    """A file, read and checked against the options. Nothing is fetched from a router until `instance`.

    Attributes:
        stops: Those to visit, with their labels and positions.
        lookup: Finds them by name.
        is_picked: They come from a list.
        travel: How places get their costs.
        assumes_minutes: Clock times were given for costs of no known unit.
    """

    def __init__(
        self,
        file: File,
        *,
        stops: File | None = None,
        names: File | Sequence[str] | None = None,
        start: object = None,
        end: object = None,
        revisit: bool = False,
        unit: str | None = None,
        router: str | None = None,
        profile: str | None = None,
        speed: float | None = None,
        slowdown: float | None = None,
        **reading: Any,
    ) -> None:
        if unit not in (None, *units.NAMES):
            raise InputError(Option("unit") + f" must be one of {', '.join(units.NAMES)}, not {unit!r}")
        if stops is None and reading.get("stops_sheet") is not None:
            stops = file
        if stops == file and not file_name(file):
            raise InputError(
                "a stream cannot be read twice, for the costs and for the stops; save it as a file"
            )
        self.is_picked, self.assumes_minutes = stops is not None, False
        self.travel = Travel(router, profile, reading.get("metric"), speed, slowdown)
        is_own_list = stops == file and reading.get("stops_sheet") is None
        options = Options(**reading, has_stops=self.is_picked, is_own_list=is_own_list)
        self._revisit, self._unit, self._within = revisit, unit, options.within
        self._in_file = found = load(file, options, names)
        self._listed = listed = None
        if stops is not None:
            first, last = (stop if isinstance(stop, str) else None for stop in (start, end))
            problem = found if isinstance(found, Stops) else Stops(found.n, found.labels)
            self._listed = listed = read_stop_list(stops, problem, options.for_list(), (first, last))
        elif options.within is not None:
            raise InputError(Option("within") + " is for a list of orders; pass one with " + Option("stops"))
        elif options.times and isinstance(found, Instance):
            raise InputError(
                Option("times") + " is for the times in a list; the costs take " + Option("unit")
            )
        options.refuse_unmatched()
        self._list_notes: list[str] = []
        posed = self._places(found, listed) if isinstance(found, Stops) else self._costs(found, listed)
        assert found.reading
        notes = found.reading.notes + ((f"Travel times are multiplied by {slowdown:g}.",) if slowdown else ())
        if of_list := listed.stops.reading if listed else None:
            of_list = replace(of_list, notes=(*of_list.notes, *self._list_notes))
        stated = replace(found.reading, unit=unit or found.reading.unit, notes=notes, stops=of_list)
        stated = replace(stated, paths=absolute_paths(file, stops, names))
        self.stops: Instance | Stops = replace(posed, reading=stated)
        self.lookup = StopLookup(Stops(posed.n, posed.labels).names)

    def row(self, name: str) -> int | None:
        """The stop of this name, or else the only order at the matrix's row of this name."""
        row, families = self.lookup.row(name), list(map(str, self.stops.families or ()))
        if row is None and (row := StopLookup(list(dict.fromkeys(families))).row(name)) is not None:
            family = list(dict.fromkeys(families))[row]
            return families.index(family) if families.count(family) == 1 else None
        return row

    def instance(self, on_progress: OnFetched | None = None) -> Instance:
        if isinstance(self.stops, Instance):
            return self.stops
        model = slowed(measure(self.stops, self.travel, on_progress), self.travel.slowdown)
        if self._listed and self._within:
            model = with_within(model, self._listed.rows, self._within, 0)
        return as_instance(model)

    def would_gain_by_revisits(self) -> bool:
        """Whether the picked stops lack arcs, but ways past the others lead from each to each."""
        if self._revisit or not (isinstance(self._in_file, Instance) and self._listed):
            return False
        costs, rows = as_model(self._in_file).costs, self._listed.rows
        try:
            joined = by_shortest_paths(Model(costs, Stops(costs.n)), rows).costs
        except InputError:  # a loop of negative cost
            return False
        every_arc = len(rows) * (len(rows) - 1)
        return costs.select(rows).present_arcs().sum() < joined.present_arcs().sum() == every_arc

    def _places(self, places: Stops, listed: StopList | None) -> Stops:
        """Their costs will be shortest paths as they are."""
        if self._unit is not None:
            raise InputError(Option("unit") + " is for a file of costs, but this is a list of places")
        places = places.counted_in("min")
        if listed is None:
            return places
        picked = places.select(listed.rows).merge(listed.stops)
        if lacking := [
            quoted(picked.names[row]) for row in np.flatnonzero(np.isnan(picked.points).any(axis=1))
        ]:
            raise InputError(f"{listing(lacking)}: {MISSING_POSITION}", kind="file")
        return picked

    def _costs(self, instance: Instance, listed: StopList | None) -> Instance:
        if self.travel.router is not None:
            raise InputError(Option("router") + " is for a list of places, but this file holds costs")
        if self._unit in units.SECONDS_IN:
            instance = replace(instance, unit=self._unit, time_unit=self._unit, durations=None)
        elif self._unit is not None:
            time_unit = None if instance.durations is None else instance.time_unit
            instance = replace(instance, unit=self._unit, time_unit=time_unit)
        speed, slowdown = self.travel.speed, self.travel.slowdown
        if not (listed or self._revisit or speed or slowdown):
            return instance
        rows = list(range(instance.n)) if listed is None else listed.rows
        if listed is not None and rows == list(range(instance.n)):  # the list may bring the names for a walk
            instance = replace(instance, labels=listed.stops.families or listed.stops.labels)
        whole = replace(as_model(instance), start=None, end=None)
        if speed is None:
            whole = slowed(whole, slowdown, has_times=bool(listed and listed.stops.has_times))
        model = by_shortest_paths(whole, rows) if self._revisit else whole.select(rows)
        if len(set(rows)) < len(rows):
            model = self._with_orders(model, whole, rows)
        if speed is not None:
            model = with_speed(model, speed / (slowdown or 1))
        if listed is not None:
            timed = ready_for(model, listed.stops)
            self.assumes_minutes = model.stops.time_unit is None and timed.stops.time_unit is not None
            model = timed.merge(listed.stops)
        return replace(as_instance(model), is_path=instance.is_path)

    def _with_orders(self, model: Model, whole: Model, rows: list[int]) -> Model:
        """With the costs and travel times between two orders of one row."""
        costs, times = (
            diagonal_within(matrix)[rows] for matrix in (whole.costs, whole.durations or whole.costs)
        )
        is_used = costs[np.bincount(rows)[rows] > 1].any()
        said = f"{self._within:g}" if self._within is not None else "the diagonal" if is_used else "0"
        self._list_notes.append(f"Between two orders of one row of the matrix, the cost is {said}.")
        return with_within(model, rows, costs if self._within is None else tidy(self._within), times)
