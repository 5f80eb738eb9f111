"""Name the latitudes and longitudes that cannot be right, or probably are not."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, listing
from memetsp.model.stops import Points
from memetsp.roads.straight import kilometres

_LIMITS = (90, 180)  # degrees of latitude and of longitude
_INHABITED = (-57, 72)  # latitudes. Swapping takes New York to -74 and Delhi to 77.
_ASTRAY = 100  # km from the middle of the stops, below which nothing is suspect
_NEARER = 10  # how many times nearer to the middle a stop must come by swapping


def refuse_out_of_range(points: Points, stop_at: Callable[[int], str]) -> None:
    """`stop_at` says where the file has a stop, and what it is called."""
    wrong = np.flatnonzero(~(np.abs(points) <= _LIMITS).all(axis=1)).tolist()
    if not wrong:
        return
    latitude, longitude = points[wrong[0]]
    if abs(latitude) <= _LIMITS[0]:
        cause = f"the longitude {longitude:.10g} is out of range (-180 to 180)"
    else:
        cause = f"the latitude {latitude:.10g} is out of range (-90 to 90)"
    if (np.abs([longitude, latitude]) <= _LIMITS).all():
        cause += "; latitude and longitude are likely swapped"
    elif len(wrong) == len(points):
        cause += "; if these are not degrees, name the columns x and y"
    others = f"; also out of range: {listing(list(map(stop_at, wrong[1:])))}" if len(wrong) > 1 else ""
    raise InputError(f"{stop_at(wrong[0])}: {cause}{others}")


def degree_warnings(points: Points, stop_at: Callable[[int], str]) -> Iterator[str]:
    def stops(is_named: NDArray[np.bool_]) -> str:
        return listing(list(map(stop_at, np.flatnonzero(is_named).tolist())))

    def is_inhabited(latitudes: Points) -> NDArray[np.bool_]:
        return (_INHABITED[0] < latitudes) & (latitudes < _INHABITED[1])

    middle = np.median(points, axis=0)
    away, away_if_swapped = kilometres(middle, points), kilometres(middle, points[:, ::-1])
    is_astray = away > max(_ASTRAY, _NEARER * np.median(away))
    if (is_swapped := is_astray & (_NEARER * away_if_swapped < away)).any():
        yield f"far from the rest, with latitude and longitude likely swapped: {stops(is_swapped)}"
    if (is_unset := is_astray & ~points.any(axis=1)).any():
        yield f"at latitude 0 and longitude 0, as if its address was not found: {stops(is_unset)}"
    if not is_inhabited(points[:, 0]).any() and is_inhabited(points[:, 1]).all():
        yield f"every place is near a pole, as {stop_at(0)} is; are latitude and longitude swapped?"
