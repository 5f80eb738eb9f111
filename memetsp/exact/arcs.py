"""The arcs that a proof works on."""

import numpy as np
from numpy.typing import NDArray

from memetsp.exact.pricing import price

Floats = NDArray[np.float64]
Indices = NDArray[np.intc]
Keys = NDArray[np.int64]
Mask = NDArray[np.bool_]
Sets = NDArray[np.uint8]  # a mask of the vertices, or one a row


def union(first: NDArray[np.integer], second: NDArray[np.integer]) -> Keys:
    """Of numbers from 0 up, in order. On nearly sorted input this is many times faster than `np.union1d`."""
    both = np.sort(np.concatenate([first, second], dtype=np.int64), kind="stable")
    return both[np.diff(both, prepend=-1) > 0]


class Arcs:
    """Some of a matrix's arcs, in the order of their keys, tail * n + head.

    `residual` is their cost less the `potentials` of tail and head. The LP sees only that, so a large
    amount that every tour pays costs it no precision.
    """

    def __init__(self, matrix: NDArray[np.integer], keys: Keys, potentials: Floats) -> None:
        self.n = len(matrix)
        self.keys = keys
        self.tails: Indices = (keys // self.n).astype(np.intc)
        self.heads: Indices = (keys % self.n).astype(np.intc)
        self.costs = matrix[self.tails, self.heads].astype(np.int64)
        self.potentials = potentials
        everything = np.ones(len(keys), np.uint8)
        self.residual = price(self.tails, self.heads, self.costs, everything, [], [potentials])[1]
        self.step = max(int(np.gcd.reduce(self.costs)), 1)  # divides the cost of every tour on these arcs

    def __len__(self) -> int:
        return len(self.keys)

    def positions(self, chosen: Indices) -> Indices:
        """For each arc, its place among the chosen, or -1."""
        position = np.full(len(self), -1, np.intc)
        position[chosen] = np.arange(len(chosen))
        return position

    def tour(self, chosen: Indices | Mask) -> list[int] | None:
        """The tour that the chosen arcs form, if they form one."""
        tails, heads = self.tails[chosen].tolist(), self.heads[chosen].tolist()
        successor = dict(zip(tails, heads, strict=True))
        tour, vertex = [], 0
        while vertex in successor:
            tour.append(vertex)
            vertex = successor.pop(vertex)
        return tour if vertex == 0 and len(tour) == self.n else None
