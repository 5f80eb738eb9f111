"""Seeded matrices of several kinds. Each kind yields its rows, so only the result takes n^2 memory."""

from collections.abc import Callable, Iterator
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from instances.stream import Integers, RandomStream
from instances.town import build_town, shortest_paths
from memetsp import InputError
from memetsp.instance import MAX_STOPS

Rows = Iterator[NDArray[np.integer]]

# The catalogue and the stored runs hold for the matrices that this file's numbers give, so none may change.
_SQUARE = 50_000  # every cost stays at or below 100,000, which LKH takes at its default precision
_GROUP_SIZE = 25
_LARGEST_TOWN = 70  # crossings a side, which bounds the time for the shortest paths
_MACHINES = 20
_VARIANTS = 12
_FAMILIES_PER_300 = 40
_PRODUCTS_PER_NOISY_FAMILY = 8


def generate(kind: str, n: int, seed: int = 0) -> NDArray[np.int32]:
    """An n x n matrix with a zero diagonal. The same arguments give the same matrix on every machine."""
    check(kind, n)
    costs = np.empty((n, n), dtype=np.int32)
    for index, row in enumerate(KINDS[kind](RandomStream(kind, n, seed), n)):
        costs[index] = row
    np.fill_diagonal(costs, 0)
    return costs


def check(kind: str, n: int) -> None:
    """Refuse a kind or a size that cannot be generated."""
    if kind not in KINDS:
        raise InputError(f"there is no synthetic kind {kind!r}; the kinds are {', '.join(KINDS)}")
    if not 1 <= n <= MAX_STOPS:
        raise InputError(f"a synthetic instance has 1 to {MAX_STOPS} stops, not {n}")


def _uniform(stream: RandomStream, n: int) -> Rows:
    """Independent costs."""
    for _ in range(n):
        yield stream.integers(1, 100_000, n)


def _symmetric(stream: RandomStream, n: int) -> Rows:
    """Distances between random points of a square."""
    return _distances(stream.integers(0, _SQUARE, 2, n))


def _near_symmetric(stream: RandomStream, n: int) -> Rows:
    """Such distances, each arc made up to 10 % longer."""
    return _with_detours(stream, _symmetric(stream, n), percent=10)


def _clustered(stream: RandomStream, n: int) -> Rows:
    """Points in tight groups of about 25, each arc made up to 20 % longer."""
    groups = n // _GROUP_SIZE + 1
    centres = stream.integers(0, _SQUARE, 2, groups)[:, stream.integers(0, groups - 1, n)]
    reach = _SQUARE // (20 * isqrt(groups) + 20)
    # The sum of three even draws thins out away from the centre.
    points = centres + stream.integers(-reach, reach, 3, 2, n).sum(axis=0)
    return _with_detours(stream, _distances(points), percent=20)


def _streets(stream: RandomStream, n: int) -> Rows:
    """Driving distances between addresses in a town, which stops growing at about 1,200 of them."""
    town = build_town(stream, min(2 * isqrt(n) + 2, _LARGEST_TOWN))
    lane = stream.integers(0, len(town.tail) - 1, n)
    tail, length = town.tail[lane], town.length[lane]
    along = length * stream.integers(1, 99, n) // 100
    paths = shortest_paths(town.crossings, town.tail, town.head, town.length, town.head[lane])
    for stop, distance in enumerate(paths):
        ahead = (lane == lane[stop]) & (along >= along[stop])
        yield np.where(ahead, 0, length[stop] + distance[tail]) + along - along[stop]


def _flowshop(stream: RandomStream, n: int) -> Rows:
    """The delay between the starts of two jobs that may not wait between machines.

    Stop 0 is a job of no length, which makes a tour's cost the makespan.
    """
    times = stream.integers(1, 99, _MACHINES, n)
    times[:, 0] = 0
    leaves = times.cumsum(axis=0).astype(np.int16)
    arrives = (leaves - times).astype(np.int16)
    for job in range(n):
        yield (leaves[:, job, None] - arrives).max(axis=0)


def _families(stream: RandomStream, n: int) -> Rows:
    """Changeovers: a long one between families plus a short one between variants, each of a few values."""
    count = isqrt(n) + 1
    major, minor = _between_families(stream, count), stream.integers(1, 6, _VARIANTS, _VARIANTS)
    np.fill_diagonal(major, 0)
    np.fill_diagonal(minor, 0)
    family, variant = stream.integers(0, count - 1, n), stream.integers(0, _VARIANTS - 1, n)
    for product in range(n):
        yield major[family[product]][family] + minor[variant[product]][variant]


def _small_families(stream: RandomStream, n: int) -> Rows:
    """Changeovers: one of a few long times between two families, and a short random one inside a family."""
    count = max(1, n * _FAMILIES_PER_300 // 300)
    major, family = _between_families(stream, count), stream.integers(0, count - 1, n)
    for product in range(n):
        yield np.where(family == family[product], stream.integers(1, 9, n), major[family[product]][family])


def _noisy_families(stream: RandomStream, n: int) -> Rows:
    """Small families, where the changeover between two also varies by a few minutes with both products."""
    count = max(1, n // _PRODUCTS_PER_NOISY_FAMILY)
    major, family = _between_families(stream, count), stream.integers(0, count - 1, n)
    for product in range(n):
        between = major[family[product]][family] + stream.integers(0, 5, n)
        yield np.where(family == family[product], stream.integers(1, 9, n), between)


def _between_families(stream: RandomStream, count: int) -> Integers:
    """Changeover times of 30 to 120 minutes, in quarters of an hour."""
    return 15 * stream.integers(2, 8, count, count)


def _distances(points: Integers) -> Rows:
    xs, ys = points
    for x, y in points.T:
        # IEEE 754 rounds a square root correctly, so at this size its floor is the exact integer root.
        yield np.sqrt((xs - x) ** 2 + (ys - y) ** 2).astype(np.int64)


def _with_detours(stream: RandomStream, rows: Rows, percent: int) -> Rows:
    for row in rows:  # in fixed point with 16 bits, which gives the same on every machine
        yield row + (row * stream.integers(0, (percent << 16) // 100, len(row)) >> 16)


KINDS: dict[str, Callable[[RandomStream, int], Rows]] = {
    "uniform": _uniform,
    "near-symmetric": _near_symmetric,
    "symmetric": _symmetric,
    "clustered": _clustered,
    "streets": _streets,
    "flowshop": _flowshop,
    "families": _families,
    "small-families": _small_families,
    "noisy-families": _noisy_families,
}
