"""Fetch the matrix of all stops, in blocks that the server accepts."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError
from memetsp.model import Stops
from memetsp.model.stops import Points
from memetsp.roads.journal import Journal
from memetsp.roads.rechecking import recheck
from memetsp.roads.servers.router import Block, NoRoad, Router, TooLarge
from memetsp.roads.travel import OnFetched
from memetsp.roads.unreachable import explain_refusal, refuse_off_map

# By default Valhalla takes 2500 pairs in a request, and OSRM 10,000.
_BLOCK_SIDE = 50
# For bicycle and foot, Valhalla times a block with a side of at most this by another algorithm, which
# gives yet other times if the block has more rows than columns.
_SMALL_SIDE = 5

Band = NDArray[np.intp]  # the stops along one side of a block


class RoadMatrix:
    """What is known so far. A cell is nan until it is fetched, and inf where there is no road.

    Attributes:
        offsets: For each stop, the metres to the road where the server put it.
    """

    def __init__(self, n: int, with_metres: bool) -> None:
        self.seconds = np.full((n, n), np.nan)
        self.metres = self.seconds.copy() if with_metres else None
        self.offsets = np.zeros(n)
        self.known_cells = 0

    def unknown_cells(self, rows: Band, columns: Band) -> int:
        return int(np.isnan(self.seconds[np.ix_(rows, columns)]).sum())

    def put(self, rows: Band, columns: Band, block: Block) -> None:
        self.known_cells += self.unknown_cells(rows, columns)
        self.seconds[np.ix_(rows, columns)] = block.seconds
        self.offsets[rows] = np.maximum(self.offsets[rows], block.offsets)
        if self.metres is not None:
            self.metres[np.ix_(rows, columns)] = block.metres


def fetch_matrix(
    router: Router, places: Stops, with_metres: bool, on_progress: OnFetched | None
) -> RoadMatrix:
    """Each block is kept on disk until all are there, so the same call goes on where one was cut short."""
    side = _BLOCK_SIDE
    while True:
        bands = _bands(places.points, side)
        try:
            return _fetch_in_bands(router, places, bands, with_metres, on_progress)
        except TooLarge as refusal:
            while side >= len(bands[0]):
                side //= 2
            if not side:
                raise InputError(refusal.message, kind="router") from None
        except NoRoad as refusal:
            raise explain_refusal(router, places, len(bands[0]), refusal) from None


def _bands(points: Points, side: int) -> list[Band]:
    """The stops in even bands of at most `side`, the wider first. Small ones overlap, to be of one width.

    Valhalla's times depend a little on who shares a block, so that goes by position and not by row. A
    single block is the very request that the user would make.
    """
    n, count = len(points), -(-len(points) // side)
    width, wider = divmod(n, count)
    order = np.lexsort(points.T) if count > 1 else np.arange(n)
    if width <= _SMALL_SIDE and wider:
        width += 1
        return [order[top : top + width] for top in (*range(0, n - width, width), n - width)]
    return np.array_split(order, count)


def _fetch_in_bands(
    router: Router, places: Stops, bands: list[Band], with_metres: bool, on_progress: OnFetched | None
) -> RoadMatrix:
    """A server's times may depend on the size of the block, so those of other bands are never mixed in."""
    points = places.points
    matrix = RoadMatrix(places.n, with_metres)
    layout = [band.tolist() for band in bands]
    journal = Journal(f"{router.identity} {with_metres} {layout}".encode() + points.tobytes())
    for top, left, block in journal.blocks():
        matrix.put(bands[top], bands[left], block)
    # The diagonal comes last: its requests are shorter, and a size had better be refused at once.
    for top, left in sorted(product(range(len(bands)), repeat=2), key=lambda pair: pair[0] == pair[1]):
        rows, columns = bands[top], bands[left]
        if not matrix.unknown_cells(rows, columns):
            continue
        if on_progress:
            on_progress(matrix.known_cells, places.n**2)
        try:
            block = router.table(points[rows], points[columns], with_metres, among=points)
        except (TooLarge, NoRoad):
            journal.discard()
            raise
        except InputError as error:
            if journal.has_blocks:
                error.within(after="; what was fetched is kept, so the same command resumes")
            raise
        matrix.put(rows, columns, block)
        journal.add(top, left, block)
    for values in (matrix.seconds, matrix.metres):
        if values is not None:
            np.fill_diagonal(values, 0)
    recheck(router, points, matrix.seconds, matrix.metres)
    journal.discard()
    refuse_off_map(places, matrix.seconds, matrix.offsets)
    return matrix
