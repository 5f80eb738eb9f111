"""A small ATSP that reorders some vertices of a tour and leaves the paths between them as they are."""

import numpy as np
from numpy.typing import NDArray

from memetsp.core.matrix import SUM_LIMIT, submatrix

Vertices = NDArray[np.intp]
Edges = set[tuple[int, int]]


class Subproblem:
    """The tour is cut on both sides of each free vertex, and the paths that remain are contracted.

    A path becomes one vertex. If it may be reversed it becomes two, its ends, with a link between them that
    is too cheap to leave out. Either way the given tour is the subproblem's vertices in their order.
    """

    def __init__(
        self, costs: NDArray[np.integer], tour: Vertices, free: Vertices, *, reversing: bool
    ) -> None:
        is_free = np.zeros(len(tour), bool)
        is_free[free] = True
        tour = np.roll(tour, -is_free[tour].argmax())  # so that no path wraps around
        is_cut_before = is_free[tour] | is_free[np.roll(tour, 1)]
        is_cut_after = np.roll(is_cut_before, -1)
        if reversing:
            places = np.flatnonzero(is_cut_before | is_cut_after)
            self._entries = self._exits = tour[places]
            self.costs = _with_links(costs, tour, places, np.flatnonzero(~is_cut_after[places]))
        else:
            self._entries, self._exits = tour[is_cut_before], tour[is_cut_after]
            self.costs = submatrix(costs, self._exits, self._entries)

    def changes(self, order: list[int]) -> tuple[Edges, Edges]:
        """The edges of the whole problem that a tour of the subproblem drops, and those that it adds."""
        before, after = self._edges(np.arange(len(order))), self._edges(np.array(order))
        return before - after, after - before

    def _edges(self, order: Vertices) -> Edges:
        tails, heads = self._exits[order], self._entries[np.roll(order, -1)]
        return set(zip(np.minimum(tails, heads).tolist(), np.maximum(tails, heads).tolist(), strict=True))


def _with_links(
    costs: NDArray[np.integer], tour: Vertices, places: Vertices, starts: Vertices
) -> NDArray[np.integer]:
    """The costs among these places of the tour, with a link from each of `starts` to the place after it.

    A link's two directions differ in cost as those of its path do.
    """
    linked = submatrix(costs, tour[places], tour[places]).astype(np.int64)
    skews = np.cumsum(costs[tour[1:], tour[:-1]].astype(np.int64) - costs[tour[:-1], tour[1:]])
    skew = np.diff(np.append(0, skews)[places])[starts]
    legs = np.delete(linked.diagonal(1), starts)
    cheap = 2 * legs.min() - legs.sum() // len(legs) - 1  # as far below the cheapest leg as the mean is above
    largest = SUM_LIMIT // len(places)
    linked[starts, starts + 1] = np.clip(cheap + np.maximum(-skew, 0), -largest, largest)
    linked[starts + 1, starts] = np.clip(cheap + np.maximum(skew, 0), -largest, largest)
    return linked
