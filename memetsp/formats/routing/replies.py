"""A saved reply of a routing service as an instance, and what it says that its owner should know."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from memetsp.errors import InputError, listing
from memetsp.formats.documents.beside import distinct_names
from memetsp.formats.documents.choosing import read_chosen
from memetsp.formats.documents.matrices import square_of
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import has_arc, stop_name, without_nulls
from memetsp.formats.options import Options
from memetsp.formats.routing.services import find_grids
from memetsp.formats.text import excerpt
from memetsp.instance import Instance

_MESSAGE_KEYS = ("message", "error_message", "cause", "title")
_ENDS = (("sources", "destinations"), ("sources", "targets"), ("origin_addresses", "destination_addresses"))
_FAR_FROM_ROAD = 1000  # metres; a farm or a depot may well lie some hundreds from the nearest mapped road
_BEYOND_EARTH = 1e9  # metres; a distance above this is a filler
_MAX_REMARKS = 5  # of one kind, so that they stay readable


def read_reply(source: Source, reply: Any, options: Options) -> Instance | None:
    """None if this is no reply of a known service."""
    if isinstance(reply, list):
        refuse_error(reply)  # it may come after some elements
    grids = find_grids(reply, source.warnings)
    objects = [own for own in reply.values() if isinstance(own, dict)] if isinstance(reply, dict) else []
    if not grids and len(objects) == 1:  # a program may have saved the reply under a key of its own
        grids = find_grids(reply := objects[0], source.warnings)
    if not grids:
        return None
    chosen, instance = read_chosen(source, grids, options)
    # Where there is no route, Valhalla may write null in one grid and a stale number in the other.
    for other in (grid for grid in grids if grid is not chosen and "distance" in grid.name):
        with suppress(InputError):  # a flaw there is no reason to refuse the costs
            if len(distances := square_of(other.node.value, "", other.cost_of)) == instance.n:
                instance = without_nulls(instance, ~has_arc(distances), other.name, source.warnings)
    if isinstance(reply, dict):
        _check_same_places(reply)
        instance = replace(instance, labels=distinct_names(reply.get("origin_addresses"), instance.n))
    source.warnings.extend(_remarks(reply, instance))
    return instance


def refuse_error(reply: Any) -> None:
    """Refuse a service's complaint."""
    # Google Routes streams its error as an element.
    for part in reply if isinstance(reply, list) else [reply]:
        if not isinstance(part, dict):
            return
        code, status, error = part.get("code"), part.get("status"), part.get("error")
        if isinstance(error, dict):
            part, code = error, error.get("status") or error.get("code")
        elif isinstance(reply, list):
            continue
        elif isinstance(status, str) and status not in ("OK", "finished"):
            code = status
        elif code == "Ok":
            continue
        message = next(filter(None, map(part.get, _MESSAGE_KEYS)), error)
        if code or error or (message and "title" not in part):
            reason = ": ".join(str(text) for text in (code, message) if text)
            raise InputError(f"the service sent an error, not a matrix: {excerpt(reason)}")


def _remarks(reply: Any, instance: Instance) -> Iterator[str]:
    for tail, head in np.argwhere(np.ma.filled(instance.costs <= -1, False))[:1]:  # less is OSRM's rounding
        yield f"the cost from stop {tail} to stop {head} is negative, by a fault of the service; correct it"
    if isinstance(reply, list):
        if count := sum(bool(element.get("fallbackInfo")) for element in reply if isinstance(element, dict)):
            yield f"{count} of the costs were not worked out as asked, but by a fallback (fallbackInfo)"
        return
    if cells := _listed(reply, "fallback_speed_cells"):
        yield f"{len(cells)} of the costs are estimates along a straight line, since no road was found"
    yield from _far_from_roads(reply)
    yield from _failed_elements(reply, instance.labels)
    for key in "hints", "warnings":  # of GraphHopper and of Valhalla
        for note in _listed(reply, key)[:_MAX_REMARKS]:
            if isinstance(note, dict) and (text := note.get("message") or note.get("text")):
                yield f"the service remarks: {excerpt(text)}"


def _listed(holder: Any, key: str) -> list[Any]:
    return holder[key] if isinstance(holder, dict) and isinstance(holder.get(key), list) else []


def _far_from_roads(reply: dict[str, Any]) -> Iterator[str]:
    """OSRM and openrouteservice move each stop to the nearest road, however far that is."""
    far = []
    for stop, place in enumerate(_listed(reply, "sources") or _listed(reply, "destinations")):
        metres = place.get("distance", place.get("snapped_distance")) if isinstance(place, dict) else None
        if isinstance(metres, int | float) and _FAR_FROM_ROAD < metres < _BEYOND_EARTH:
            far.append(f"stop {stop} by {round(metres / 1000, 1):g} km")
    if far:
        yield f"to reach a road, the service moved {listing(far)}; check the coordinates and the map's extent"


def _failed_elements(reply: dict[str, Any], labels: Sequence[Hashable] | None) -> Iterator[str]:
    """Google gives an address that it cannot find as empty, and all its elements as NOT_FOUND."""
    rows = (_listed(row, "elements") for row in _listed(reply, "rows"))
    statuses = [[str(own.get("status", "OK")) if type(own) is dict else "OK" for own in row] for row in rows]
    unknown = [stop_name(labels, i) for i, row in enumerate(statuses) if set(row) == {"NOT_FOUND"}]
    if unknown:
        yield f"the service did not find the address of {listing(unknown)} (NOT_FOUND); correct it"
    for status, count in Counter(status for row in statuses for status in row).most_common(_MAX_REMARKS):
        if status not in ("OK", "ZERO_RESULTS") and not (status == "NOT_FOUND" and unknown):
            yield f"{count} of the arcs are taken as missing, since their status is {excerpt(status)}"


def _check_same_places(reply: dict[str, Any]) -> None:
    """A square reply may still lead from one set of places to another."""
    for origins, destinations in _ENDS:
        for i, differs in enumerate(map(_differ, _listed(reply, origins), _listed(reply, destinations))):
            if differs:
                cause = f"{origins}[{i}] and {destinations}[{i}] are different places"
                raise InputError(f"{cause}; ask for the same stops, in the same order, as both")


def _differ(origin: Any, destination: Any) -> bool:
    # Older Valhalla wraps its places once more.
    if isinstance(origin, list) and isinstance(destination, list):
        return any(isinstance(a, dict) and _differ(a, b) for a, b in zip(origin, destination, strict=False))
    if isinstance(origin, dict) and isinstance(destination, dict):
        return any(origin.get(key) != destination.get(key) for key in ("location", "lat", "lon"))
    return bool(origin != destination)
