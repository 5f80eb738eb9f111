"""A random grid of one-way and two-way streets."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from instances.stream import Integers, RandomStream

# Headings count quarter turns to the left, so the difference of two tells the kind of turn.
_EAST, _NORTH = 0, 1
_HALF_TURN = 2
# The catalogues hold for the towns that these numbers give.
_BLOCK_LENGTHS = 60, 180
_MAX_BEND = 40  # what a block's winding adds to its length
_ONE_WAY_PERCENT = 60  # of the inner streets
_CLOSED_PERCENT = 12  # of the inner blocks that run north and south
_SOURCES_AT_ONCE = 64  # rows of distances held in memory


@dataclass(frozen=True)
class Town:
    """A lane is one block in one direction. Every array has one item a lane."""

    crossings: int
    tail: Integers
    head: Integers
    length: Integers
    heading: Integers
    opposite: Integers  # the other lane of a two-way block, or -1


def build_town(stream: RandomStream, side: int) -> Town:
    """A town of `side` x `side` crossings in which every lane can be reached from every other.

    That holds because the outer ring is two-way and each east-west street runs unbroken from ring to ring.
    """
    lanes: list[tuple[int, int, int, int, int]] = []
    spacings = stream.integers(*_BLOCK_LENGTHS, 2, side).tolist()
    one_way = (stream.integers(1, 100, 2, side) <= _ONE_WAY_PERCENT).tolist()
    bends = stream.integers(0, _MAX_BEND, 2, side, side).tolist()
    closed = (stream.integers(1, 100, side, side) <= _CLOSED_PERCENT).tolist()
    for heading, across, along in ((_EAST, side, 1), (_NORTH, 1, side)):
        for street in range(side):
            inner = 0 < street < side - 1
            for block in range(side - 1):
                if heading == _NORTH and inner and closed[street][block]:
                    continue
                tail = street * across + block * along
                length = spacings[heading][block] + bends[heading][street][block]
                forth = (tail, tail + along, length, heading)
                back = (tail + along, tail, length, heading + _HALF_TURN)
                if inner and one_way[heading][street]:
                    lanes.append((*(forth if street % 2 else back), -1))
                else:
                    lanes += [(*forth, len(lanes) + 1), (*back, len(lanes))]
    return Town(side * side, *np.array(lanes, dtype=np.int64).T)


def shortest_paths(
    size: int, tails: Integers, heads: Integers, weights: Integers, sources: Integers
) -> Iterator[Integers]:
    """For each source in turn, its distance to each of the `size` vertices of a strongly connected graph."""
    # Imported here because it takes longer to load than most instances take to solve.
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    # Sums of small integers are exact in floating point, so the result is the same everywhere.
    graph = csr_matrix((weights.astype(np.float64), (tails, heads)), shape=(size, size))
    for first in range(0, len(sources), _SOURCES_AT_ONCE):
        yield from dijkstra(graph, indices=sources[first : first + _SOURCES_AT_ONCE]).astype(np.int64)
