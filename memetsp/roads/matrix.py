"""Fetch the matrix of all stops, in blocks that the server accepts."""

from itertools import product

import numpy as np

from memetsp.errors import InputError
from memetsp.roads.journal import Journal
from memetsp.roads.places import Places
from memetsp.roads.refusals import explain_refusal
from memetsp.roads.servers.router import Block, NoRoad, Router, TooLarge
from memetsp.roads.travel import OnFetched

# By default Valhalla takes 2500 pairs in a request, and OSRM 100 places.
_BLOCK_SIDE = 50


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

    def unknown_cells(self, rows: slice, columns: slice) -> int:
        return int(np.isnan(self.seconds[rows, columns]).sum())

    def put(self, top: int, left: int, block: Block) -> None:
        height, width = block.seconds.shape
        rows, columns = slice(top, top + height), slice(left, left + width)
        self.known_cells += self.unknown_cells(rows, columns)
        self.seconds[rows, columns] = block.seconds
        self.offsets[rows] = block.offsets
        if self.metres is not None:
            self.metres[rows, columns] = block.metres


def fetch_matrix(
    router: Router, places: Places, with_metres: bool, on_progress: OnFetched | None
) -> RoadMatrix:
    """Each block is kept on disk until all are there, so the same call goes on where one was cut short."""
    points = places.coordinates
    matrix = RoadMatrix(places.n, with_metres)
    journal = Journal(f"{router.identity} {with_metres}".encode() + points.tobytes())
    for top, left, block in journal.blocks():
        matrix.put(top, left, block)

    def fetch_the_rest(side: int) -> None:
        for top, left in product(range(0, places.n, side), repeat=2):
            rows, columns = slice(top, top + side), slice(left, left + side)
            if matrix.unknown_cells(rows, columns):
                if on_progress:
                    on_progress(matrix.known_cells, places.n**2)
                block = router.table(points[rows], points[columns], with_metres)
                matrix.put(top, left, block)
                journal.add(top, left, block)

    side = min(_BLOCK_SIDE, places.n)
    while matrix.known_cells < places.n**2:
        try:
            fetch_the_rest(side)
        except TooLarge as refusal:
            side //= 2
            if not side:
                raise InputError(str(refusal)) from None
        except NoRoad as refusal:
            raise InputError(explain_refusal(router, places, side, refusal)) from None
        except InputError as error:
            if not journal.has_blocks:
                raise
            raise InputError(f"{error}; what was fetched is kept, so the same command resumes") from None
    journal.discard()
    for values in (matrix.seconds, matrix.metres):
        if values is not None:
            np.fill_diagonal(values, 0)
    return matrix
