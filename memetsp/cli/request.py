"""From FILE and the options to the problem that a command works on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from memetsp.cli.maps import fetch_bar
from memetsp.cli.stops import StopFinder, stop_names
from memetsp.cli.units import in_one_unit, with_speed, with_unit
from memetsp.errors import InputError
from memetsp.formats import load
from memetsp.formats.rules.columns import TableRules
from memetsp.formats.stop_list import StopList, read_stop_list
from memetsp.inputs.selection import select
from memetsp.inputs.shortest_paths import shortest_paths
from memetsp.instance import Instance
from memetsp.roads import Places, Travel, measure

Stops = TypeVar("Stops", Instance, Places)
Pairs = Sequence[tuple[str, str]]


class Request:
    """FILE, read and checked against the options. Nothing is fetched from a router until `instance`.

    Attributes:
        stops: Those to visit, with their rules: places that have no costs yet, or an instance.
        finder: Finds those stops by name.
        travel: How places get their costs.
        assumes_minutes: Clock times were given for costs of no known unit.
    """

    def __init__(
        self,
        file: str,
        *,
        stops: str | None,
        before: Pairs,
        fixed_arc: Pairs,
        revisit: bool,
        unit: str | None,
        router: str | None,
        profile: str | None,
        speed: float | None,
        **reading: Any,
    ) -> None:
        self.travel = Travel(router, profile, reading["metric"], speed)
        self.assumes_minutes = False
        self._revisit, self._unit = revisit, unit
        in_file = load(file, **reading)
        names, listed = stop_names(in_file), None
        if stops is not None:
            labels = None if names == list(map(str, range(in_file.n))) else names
            listed = read_stop_list(stops, labels, in_file.n, reading["encoding"], reading["decimal"])
        self._in_file, self._listed = in_file, listed
        self.finder = StopFinder(names if listed is None else listed.labels, is_picked=listed is not None)
        self._precedences = self.finder.pairs(before, "--before")
        self._fixed_arcs = self.finder.pairs(fixed_arc, "--fixed-arc")
        self.stops: Instance | Places
        if isinstance(in_file, Places):
            self.stops = self._posed_places(in_file, listed)
        else:
            self.stops = self._posed_costs(in_file, listed)

    def instance(self) -> Instance:
        """The problem with its costs, and with the rules that options add."""
        instance = self.stops
        if isinstance(instance, Places):
            with fetch_bar() as bar:
                instance = measure(instance, self.travel, bar)
        return replace(
            instance,
            precedences=(*instance.precedences, *self._precedences),
            fixed_arcs=(*instance.fixed_arcs, *self._fixed_arcs),
        )

    def would_gain_by_revisits(self) -> bool:
        """Whether the picked stops lack arcs, but ways past the others lead from each to each."""
        if self._revisit or not (isinstance(self._in_file, Instance) and self._listed):
            return False
        rows = self._listed.rows
        try:
            return _lacks_arcs(select(self._in_file, rows)) and not _lacks_arcs(
                shortest_paths(self._in_file, rows)
            )
        except InputError:  # a loop of negative cost
            return False

    def _posed_places(self, places: Places, listed: StopList | None) -> Places:
        if self._unit is not None:
            raise InputError("--unit is for a file of costs, but this is a list of places")
        if listed is None:
            return places
        return _with_rules(replace(places.pick(listed.rows), labels=listed.labels), listed.rules)

    def _posed_costs(self, instance: Instance, listed: StopList | None) -> Instance:
        replace(self.travel, speed=None).refuse_unused()
        if self._unit is not None:
            instance = with_unit(instance, self._unit)
        if listed is not None:
            instance = _picked(instance, listed, self._revisit)
        elif self._revisit:
            instance = shortest_paths(instance)
        if self.travel.speed is not None:
            instance = with_speed(instance, self.travel.speed)
        if listed is None:
            return instance
        timed, rules = in_one_unit(instance, listed.rules)
        self.assumes_minutes = instance.time_unit is None and timed.time_unit is not None
        return _with_rules(timed, rules)


def _picked(instance: Instance, listed: StopList, revisit: bool) -> Instance:
    """The listed stops. With `revisit`, the ways between them may pass the others."""
    if listed.rows == list(range(instance.n)):  # the list may have brought the names, which a walk needs too
        instance = replace(instance, labels=listed.labels)
    instance = shortest_paths(instance, listed.rows) if revisit else select(instance, listed.rows)
    if listed.coordinates is not None:
        instance = replace(instance, coordinates=listed.coordinates, is_geographic=listed.is_geographic)
    return replace(instance, labels=listed.labels)


def _lacks_arcs(instance: Instance) -> bool:
    missing = np.ma.getmaskarray(np.ma.masked_invalid(instance.costs))
    return bool(missing.sum() > missing.trace())


def _with_rules(stops: Stops, rules: TableRules) -> Stops:
    """The stops with these rules added. A window or service time among them replaces a stop's own."""

    def merged(own: Sequence[Any] | None, given: Sequence[Any] | None, blank: object) -> Any:
        if own is None or given is None:
            return given or own
        return [old if new == blank else new for old, new in zip(own, given, strict=True)]

    return replace(
        stops,
        precedences=(*stops.precedences, *rules.precedences),
        windows=merged(stops.windows, rules.windows, (None, None)),
        service=merged(stops.service, rules.service, 0),
    )
