"""Distances along straight lines, on the globe or in the plane."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from memetsp.model.stops import Points

EARTH_RADIUS = 6371.0088  # km, the mean. The true shape differs from a sphere by under 0.5 %.
_DECIMALS = 4  # of a kilometre, so that the sum of a few legs is right to the metre
_TILE = 192  # stops along a side of the part of the matrix that is worked on, so that it stays in the cache
# An arc from its chord is within so many km of the haversine's, up to this share of the globe's diameter.
_CHORD_ERROR, _LONGEST_CHORD = 1e-9, 0.999


def kilometres(a: Points, b: Points) -> NDArray[np.float64]:
    """Along great circles, by the haversine formula. The arrays broadcast."""
    a, b = np.radians(a), np.radians(b)
    sines = np.sin((b - a) / 2) ** 2
    haversine = sines[..., 0] + np.cos(a[..., 0]) * np.cos(b[..., 0]) * sines[..., 1]
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def straight_lines(points: Points, is_geographic: bool) -> NDArray[np.float64]:
    """The exactly symmetric matrix of distances: kilometres, or the units of x and y."""
    # NumPy would ask for huge pages. A virtual machine gives free ones back to its host, and then takes a
    # second to fetch 400 MB of them, against a fifth for small pages. Searches read a copy, so lose nothing.
    matrix = np.frombuffer(bytearray(8 * len(points) ** 2)).reshape(len(points), len(points))
    for rows, columns, tile in _on_globe(points) if is_geographic else _in_plane(points):
        matrix[rows, columns] = tile
        matrix[columns, rows] = tile.T
    return matrix


def _tiles(n: int) -> Iterator[tuple[slice, slice]]:
    """The rows and columns of squares that cover the lower triangle."""
    for top in range(0, n, _TILE):
        for left in range(0, top + 1, _TILE):
            yield slice(top, top + _TILE), slice(left, left + _TILE)


def _in_plane(points: Points) -> Iterator[tuple[slice, slice, NDArray[np.float64]]]:
    x, y = np.array(points.T, float, order="C")
    for rows, columns in _tiles(len(points)):
        yield rows, columns, np.hypot(x[rows, None] - x[columns], y[rows, None] - y[columns])


def _on_globe(points: Points) -> Iterator[tuple[slice, slice, NDArray[np.float64]]]:
    """`kilometres`, rounded. Chords give them without a sine for each pair, unless rounding is close."""
    north, east = np.radians(points).T
    axes = np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]) / 2
    scale = 10.0 ** _decimals(points, axes)
    for rows, columns in _tiles(len(points)):
        chords = _chords(axes, rows, columns)
        unsure = chords > _LONGEST_CHORD
        arcs = np.arcsin(np.minimum(chords, 1, out=chords), out=chords)
        arcs *= 2 * EARTH_RADIUS * scale
        tile = np.rint(arcs)
        arcs -= tile
        unsure |= np.abs(arcs, out=arcs) > 0.5 - _CHORD_ERROR * scale
        if unsure.any():
            i, j = np.nonzero(unsure)
            tile[i, j] = np.rint(kilometres(points[rows][i], points[columns][j]) * scale)
        tile /= scale
        yield rows, columns, tile


def _chords(axes: NDArray[np.float64], rows: slice, columns: slice) -> NDArray[np.float64]:
    """Between points in space, whose x, y and z are the three `axes`."""
    steps = axes[:, rows, None] - axes[:, None, columns]
    squares: NDArray[np.float64] = np.einsum("kij,kij->ij", steps, steps)
    return np.sqrt(squares, out=squares)


def _decimals(points: Points, axes: NDArray[np.float64]) -> int:
    """Costs with few decimals are summed exactly. The longest line keeps five digits, however short."""
    longest = kilometres(points[:1], points).max(initial=0)
    if 0 < longest < 1:
        chord = max(_chords(axes, rows, columns).max() for rows, columns in _tiles(len(points)))
        longest = max(longest, 2 * EARTH_RADIUS * chord)
    return _DECIMALS - min(math.floor(math.log10(longest or 1)), 0)
