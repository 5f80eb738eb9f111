"""One family's run in a tour, and the best ways through it."""

import numpy as np
from numpy.typing import NDArray

from memetsp.algorithms.auto.families.draws import draws, permutation
from memetsp.algorithms.auto.subproblem import Vertices
from memetsp.core.families.paths import PathTable
from memetsp.core.matrix import submatrix
from memetsp.core.search import Search


class Run:
    """It is cut into at most `most` pieces, which stay as they are."""

    def __init__(self, search: Search, vertices: Vertices, most: int) -> None:
        self._search, self._vertices = search, vertices
        self._starts = starts = np.arange(len(vertices) + 1)
        if len(vertices) > most:
            self._starts = starts = np.array([0, *_cuts(search, vertices, most - 1), len(vertices)])
        self.first_vertices, self.last_vertices = vertices[starts[:-1]], vertices[starts[1:] - 1]
        self._arcs = submatrix(search.costs, self.last_vertices, self.first_vertices).astype(np.int64)
        self._table = PathTable(self._arcs, range(len(self._arcs)))
        self._passes = 0

    @property
    def costs(self) -> NDArray[np.int64]:
        """By first and last piece, without the arcs inside the pieces."""
        return self._table.costs

    @property
    def is_whole(self) -> bool:
        """Whether each vertex is a piece."""
        return len(self._arcs) == len(self._vertices)

    def follow(self, vertices: Vertices) -> None:
        """Learn another way through a whole run."""
        piece = {vertex: number for number, vertex in enumerate(self._vertices.tolist())}
        self._table.offer([piece[vertex] for vertex in vertices.tolist()])

    def improve(self, seed: int) -> None:
        """Each call after the first adds the paths of a search from a random start."""
        if self._passes:
            other = PathTable(self._arcs, permutation(seed, len(self._arcs)).tolist())
            other.improve(self._search)
            self._table.merge(other)
        self._table.improve(self._search)
        self._passes += 1

    def path(self, first: int, last: int) -> list[int]:
        vertices, starts = self._vertices.tolist(), self._starts.tolist()
        pieces = self._table.path(first, last)
        return [vertex for piece in pieces for vertex in vertices[starts[piece] : starts[piece + 1]]]


def _cuts(search: Search, vertices: Vertices, count: int) -> list[int]:
    """Places at random, and the likelier the dearer the arc that leads to them."""
    legs = search.costs[vertices[:-1], vertices[1:]].astype(float)
    legs -= legs.min()
    scores = draws(search.draw_seed(), len(legs)) * (legs + legs.mean() + 1)
    return sorted(1 + scores.argsort(kind="stable")[-count:])
