"""Ask the route service about the cells that the matrix service may have got wrong."""

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Text
from memetsp.model.stops import Points
from memetsp.roads.servers.router import NoRoad, Router
from memetsp.roads.straight import kilometres

MAX_REQUESTS = 400  # one for each cell: seconds on one's own server, and minutes on a rationed one

Cells = NDArray[np.intp]  # a row and a column for each


def recheck(
    router: Router, points: Points, seconds: NDArray[np.float64], metres: NDArray[np.float64] | None
) -> None:
    """Mend missing roads and negative distances in place. The router's notes tell what is left."""
    if router.misses_roads and np.isinf(seconds).any():
        _find_roads(router, points, seconds, metres)
    if metres is not None and (metres < 0).any():
        _mend_distances(router, points, metres)


def _find_roads(
    router: Router, points: Points, seconds: NDArray[np.float64], metres: NDArray[np.float64] | None
) -> None:
    """If no route leads from one strong component to another, one refusal settles all their pairs."""
    from scipy.sparse.csgraph import connected_components

    _, component = connected_components(np.isfinite(seconds), connection="strong")
    cells = _nearest_first(np.argwhere(np.isinf(seconds)), points)
    reason: Text = f"the limit of {MAX_REQUESTS} requests to the route service is reached"
    for _ in range(MAX_REQUESTS):
        if not len(cells):
            break
        (source, target), rest = cells[0], cells[1:]
        try:
            seconds[source, target], length = router.leg(points[cells[0]], points)
            if metres is not None:
                metres[source, target] = length
        except NoRoad:
            if component[source] != component[target]:
                rest = rest[(component[rest] != component[cells[0]]).any(axis=1)]
        except InputError as error:
            reason = "asked for a route, " + error.message
            break
        cells = rest
    if len(cells):
        loss = f"the tour avoids {len(cells):,} arcs that may well have a road: the matrix service gave none"
        remedy = "With thor.costmatrix.allow_second_pass in its configuration, Valhalla finds more"
        router.notes.append(f"{loss}, and " + reason + f". {remedy}")


def _mend_distances(router: Router, points: Points, metres: NDArray[np.float64]) -> None:
    """OSRM's table service now and then miscounts a distance, while its time is right."""
    for cell in _nearest_first(np.argwhere(metres < 0), points)[:MAX_REQUESTS]:
        try:
            _, metres[cell[0], cell[1]] = router.leg(points[cell], points)
        except NoRoad:
            continue
        except InputError:
            break
    sources, targets = np.nonzero(metres < 0)
    if len(sources):
        metres[sources, targets] = (1000 * kilometres(points[sources], points[targets])).round(1)
        router.notes.append(
            f"straight lines stand in for {len(sources):,} distances that the server gave as negative"
        )


def _nearest_first(cells: Cells, points: Points) -> Cells:
    """Each stop's shortest arc, then each one's second, and so on: those that a tour is likely to need."""
    cells = cells[np.argsort(kilometres(points[cells[:, 0]], points[cells[:, 1]]), kind="stable")]
    return cells[np.argsort(np.maximum(_repeats(cells[:, 0]), _repeats(cells[:, 1])), kind="stable")]


def _repeats(stops: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each entry, how often its stop came before."""
    order = np.argsort(stops, kind="stable")
    repeats = np.empty_like(stops)
    repeats[order] = np.arange(len(stops)) - np.searchsorted(stops[order], stops[order])
    return repeats
