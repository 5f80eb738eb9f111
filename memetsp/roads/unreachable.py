"""Name the stops that a routing server could not reach, or only from afar."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import MAX_NAMED, InputError, listing
from memetsp.model import Stops
from memetsp.model.stops import Points
from memetsp.roads.servers.router import NoRoad, Router
from memetsp.roads.straight import kilometres

_FAR_METRES = 200  # from a road: farther than the middle of a large building or yard
_REMOTE_METRES = 1000  # from a road: farther than the ends of a farm or a quarry
_OFF_MAP_METRES = 35_000  # from a road. There Valhalla gives up by default, while OSRM goes any way.
_HUBS = 5  # stops to try in turn before concluding that the map holds none


def refuse_off_map(places: Stops, seconds: NDArray[np.float64], offsets: NDArray[np.float64]) -> None:
    """Refuse times that are those of other places: where the server's map ends.

    All stops are off the map if each was moved farther than they lie apart, or all were moved to one spot.
    """
    corners = np.sort(places.points, axis=0)[[0, -1]]
    extent = 1000 * float(kilometres(*corners))
    is_all_off = extent > 0 and offsets.min() > max(extent, _REMOTE_METRES)
    is_one_spot = extent > _FAR_METRES and not seconds.any()
    limit = 0 if is_all_off or is_one_spot else _OFF_MAP_METRES
    if off := _farther_than(limit, offsets):
        stops = _with_offsets(places, off, offsets)
        raise InputError(
            f"off the routing server's map, and this far from its nearest road: {stops}. "
            "Does the map cover the places, and are latitude and longitude the right way round?",
            kind="router",
            stops=off,
        )


def road_warnings(places: Stops, seconds: NDArray[np.float64], offsets: NDArray[np.float64]) -> Iterator[str]:
    """`offsets` are the metres by which the server moved each stop to put it on a road."""
    if far := _farther_than(_FAR_METRES, offsets):
        stops = _with_offsets(places, far, offsets)
        yield f"far from any road that the server knows, and moved to the nearest: {stops}"
    if cut_off := _cut_off(np.isfinite(seconds)):
        stops = listing([_name(places, row) for row in cut_off])
        yield f"cut off, with no road there from the other stops or none back: {stops}"
    if places.n > 1 and not seconds.any():
        yield "every travel time is zero; are the places off the server's map, or their coordinates swapped?"


def explain_refusal(router: Router, places: Stops, side: int, refusal: NoRoad) -> InputError:
    """A server refuses a whole block for one stop that is off its map. This error names such stops.

    Each is tried from a hub: a stop near the middle that the server accepts. No request holds more than
    `side` stops.
    """

    def error(cause: str, rows: list[int]) -> InputError:
        return InputError(refusal.message + f"; {cause}", kind="router", stops=rows)

    name, points = partial(_name, places), places.points
    central = np.argsort(kilometres(np.median(points, axis=0), points))[:_HUBS].tolist()
    hub = next((row for row in central if not _is_refused(router, points, row, [row])), None)
    if hub is None:
        return error(
            f"it finds no road near {', '.join(map(name, central))}. Does its map "
            "cover the places, and are latitude and longitude the right way round?",
            central,
        )
    groups = (list(range(first, min(first + side, places.n))) for first in range(0, places.n, side))
    found = (row for group in groups for row in _refused_among(router, points, hub, group))
    if blamed := list(islice(found, MAX_NAMED)):
        stops = ", ".join(map(name, blamed)) + " and perhaps more" * (len(blamed) == MAX_NAMED)
        return error(f"cut off from {name(hub)}, or too far from it or from a road: {stops}", blamed)
    first = int(kilometres(points[hub], points).argmax())
    distances = kilometres(points[first], points)
    ends = [first, int(distances.argmax())]
    return error(f"{' and '.join(map(name, ends))} are {distances.max():,.0f} km apart", ends)


def _refused_among(router: Router, points: Points, hub: int, rows: list[int]) -> Iterator[int]:
    """By bisection, so that a few bad stops cost few requests."""
    if not _is_refused(router, points, hub, rows):
        return
    if len(rows) == 1:
        yield rows[0]
        return
    yield from _refused_among(router, points, hub, rows[: len(rows) // 2])
    yield from _refused_among(router, points, hub, rows[len(rows) // 2 :])


def _is_refused(router: Router, points: Points, hub: int, rows: list[int]) -> bool:
    try:
        router.table(points[[hub]], points[rows], with_metres=False)
    except NoRoad:
        return True
    return False


def _name(places: Stops, row: int) -> str:
    """A stop in a list of them: its label alone, if it has one."""
    return places.stop_name(row) if places.labels is None else repr(places.labels[row])


def _farther_than(metres: float, offsets: NDArray[np.float64]) -> list[int]:
    """The farthest first."""
    return [row for row in np.argsort(-offsets).tolist() if offsets[row] > metres]


def _with_offsets(places: Stops, rows: list[int], offsets: NDArray[np.float64]) -> str:
    return listing([f"{_name(places, row)} ({_length(offsets[row])})" for row in rows])


def _cut_off(has_arc: NDArray[np.bool_]) -> list[int]:
    """The stops outside the largest set whose members can all reach each other."""
    if has_arc.all():
        return []
    from scipy.sparse.csgraph import connected_components

    _, component = connected_components(has_arc, connection="strong")
    main = component[np.bincount(component)[component].argmax()]  # among equals, that of the earliest stop
    return np.flatnonzero(component != main).tolist()


def _length(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
