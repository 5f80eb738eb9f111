"""Name the stops that a routing server could not serve well."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from memetsp.roads.places import Places, listing

_FAR_METRES = 200  # from a road: farther than the middle of a large building or yard


def doubts_about_roads(
    places: Places, seconds: NDArray[np.float64], offsets: NDArray[np.float64]
) -> Iterator[str]:
    """`offsets` are the metres by which the server moved each stop to put it on a road."""
    far = [row for row in np.argsort(-offsets).tolist() if offsets[row] > _FAR_METRES]
    if far:
        stops = listing([f"{places.stop_name(row)} ({_length(offsets[row])})" for row in far])
        yield f"far from any road that the server knows, and moved to the nearest: {stops}"
    if cut_off := _cut_off(np.isfinite(seconds)):
        stops = listing(list(map(places.stop_name, cut_off)))
        yield f"cut off, with no road there from the other stops or none back: {stops}"
    if places.n > 1 and not seconds.any():
        yield "every travel time is zero; are the places off the server's map, or their coordinates swapped?"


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
