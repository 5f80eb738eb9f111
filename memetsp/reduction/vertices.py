"""The chains of fixed arcs as the vertices of the search, and the precedences between them."""

import itertools
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from memetsp.core.constrained.problem import with_all_needed
from memetsp.errors import MAX_NAMED, InputError
from memetsp.reduction.contraction import Contraction


class Vertices:
    """Vertex 0 is the chain through the start of a round trip, or through the dummy stop of a path.

    The day begins and ends inside that chain: its `opening` comes before all other stops and its `closing`
    after them. The dummy stands for the end of the day in `closing`, and for its beginning in the `opening`
    of a path. Raises `InputError` if a precedence contradicts the ends or a fixed arc.

    Attributes:
        chains: The chain of each vertex.
        stops: The stops of each vertex, in the order of a visit. For vertex 0 that is `closing`.
        precedences: A k x 2 array of vertices, none of them 0.
        together: Those of them that come from pairs.
        is_required: Whether every tour visits each vertex, for its own sake or for another's.
    """

    def __init__(self, contraction: Contraction, precedences: NDArray[np.intp]) -> None:
        self._contraction = contraction
        self.chains = contraction.from_anchor
        first = self.chains[0]
        around, cut = contraction.chains[first], contraction.chains[first].index(contraction.anchor)
        self.opening, self.closing = around[cut:], [*around[:cut], contraction.dummy]
        self.stops = [self.closing, *(contraction.chains[chain] for chain in self.chains[1:])]

        # The opening counts as vertex -1 here, and the closing as vertex 0.
        vertex_of, place_of = [0] * (contraction.dummy + 1), [0] * (contraction.dummy + 1)
        for vertex, stops in enumerate([self.opening, *self.stops], -1):
            for place, stop in enumerate(stops):
                vertex_of[stop], place_of[stop] = vertex, place
        self._vertex, self._place = np.array((vertex_of, place_of), np.intp)
        if contraction.size == 1:  # the fixed arcs may leave stops out, and the model judges that one tour
            precedences = precedences[np.isin(precedences, around).all(axis=1)]
        self._open_pairs = self._between_vertices(precedences) if len(precedences) else precedences
        self.precedences = self._vertex[self._open_pairs]
        self.together, self.is_required = precedences[:0], np.ones(contraction.size, bool)
        if contraction.model.skip_costs:
            together = self._vertex[np.array(contraction.model.stops.pairs, np.intp).reshape(-1, 2)]
            self.together = together[(together > 0).all(axis=1) & (together[:, 0] != together[:, 1])]
            self.is_required = self._required(np.concatenate([self._vertex[precedences], together[:, ::-1]]))
            self.feasible_order()  # the search would leave a cycle out, and say nothing

    def feasible_order(self) -> list[int]:
        """A cycle through the required vertices that keeps the precedences, or else an `InputError`."""
        order = self._topological_order()
        required = [vertex for vertex in order if self.is_required[vertex]]
        return order if required == [0] and self.opening == self.closing else required  # a path has a stop

    def deadlines(self, of_stops: list[float]) -> NDArray[np.float64]:
        """The soonest of each vertex's stops, or of any vertex that it must precede."""
        deadlines = np.full(len(self.chains) + 1, np.inf)  # the last is that of the opening
        np.minimum.at(deadlines, self._vertex[: len(of_stops)], of_stops)
        if len(self.precedences):
            for vertex in reversed(self._topological_order()):
                if later := self._successors[vertex]:
                    deadlines[vertex] = deadlines[[vertex, *later]].min()
        deadlines[0] = np.inf
        return deadlines[:-1]

    def expand(self, cycle: Iterable[int]) -> list[int]:
        return self._contraction.expand([self.chains[vertex] for vertex in cycle])

    def contract(self, tour: list[int]) -> list[int]:
        return [0, *(vertex for vertex in dict.fromkeys(self._vertex[tour].tolist()) if vertex > 0)]

    def _required(self, needs: NDArray[np.intp]) -> NDArray[np.bool_]:
        """In each row of `needs`, the second vertex is not visited without the first."""
        prices = self._contraction.model.skip_costs
        optional = np.array([prices.keys() >= set(stops) for stops in self.stops])
        return with_all_needed(~optional, np.maximum(needs, 0))

    def _between_vertices(self, pairs: NDArray[np.intp]) -> NDArray[np.intp]:
        """The precedences that the start, the end and the fixed arcs leave open."""
        earlier, later = self._vertex[pairs].T
        in_one = earlier == later
        against_chain = self._place[pairs[:, 0]] >= self._place[pairs[:, 1]]
        impossible = np.where(in_one, against_chain, (later == -1) | (earlier == 0))
        if impossible.any():
            pair = pairs[impossible.argmax()].tolist()
            raise InputError(f"precedences: {self._why_impossible(*pair)}", kind="contradiction", stops=pair)
        return pairs[~in_one & (earlier > 0) & (later > 0)]

    def _why_impossible(self, earlier: int, later: int) -> str:
        contraction, name = self._contraction, self._contraction.name
        if earlier == later:
            return f"{name(earlier)} cannot come before itself"
        if later == (contraction.anchor if contraction.closed else contraction.start):
            cause = f"{name(later)} is the start"
        elif earlier == contraction.end and not contraction.closed:
            cause = f"{name(earlier)} is the end"
        else:
            cause = "the fixed arcs put it later"
        return f"{name(earlier)} cannot come before {name(later)}, since {cause}"

    @cached_property
    def _successors(self) -> list[list[int]]:
        successors: list[list[int]] = [[] for _ in self.chains]
        for earlier, later in self.precedences.tolist():
            successors[earlier].append(later)
        return successors

    def _topological_order(self) -> list[int]:
        """Level by level, and within a level by number."""
        size = len(self.chains)
        if not len(self.precedences):
            return list(range(size))
        waiting_for = np.bincount(self.precedences[:, 1], minlength=size).tolist()
        order: list[int] = []
        level = [vertex for vertex in range(size) if not waiting_for[vertex]]
        while level:
            order += level
            released = list(itertools.chain.from_iterable(map(self._successors.__getitem__, level)))
            for vertex in released:
                waiting_for[vertex] -= 1
            level = sorted({vertex for vertex in released if not waiting_for[vertex]})
        if len(order) < size:
            raise self._cycle_error(np.array(waiting_for))
        return order

    def _cycle_error(self, waiting_for: NDArray[np.intp]) -> InputError:
        """Every vertex that waits for ever waits for another that does, so going back from one must loop."""
        (earlier, later), pairs = self.precedences.T, self._open_pairs
        first_awaited = np.full(len(waiting_for), len(waiting_for))
        np.minimum.at(first_awaited, later[waiting_for[earlier] > 0], earlier[waiting_for[earlier] > 0])
        vertex = int(waiting_for.argmax())
        waits_for: dict[int, int] = {}
        while vertex not in waits_for:
            waits_for[vertex] = int(first_awaited[vertex])
            vertex = waits_for[vertex]
        loop = list(waits_for)[list(waits_for).index(vertex) :]
        links = [
            pairs[(self.precedences == (waits_for[later], later)).all(axis=1).argmax()].tolist()
            for later in reversed(loop[-MAX_NAMED:])
        ]
        name = self._contraction.name
        listing = ", ".join(f"{name(earlier)} before {name(later)}" for earlier, later in links)
        more = ", ..." if len(loop) > MAX_NAMED else ""
        with_arcs = " with the fixed arcs" if any(len(self.stops[v]) > 1 for v in loop) else ""
        message = f"the precedences form a cycle{with_arcs}: {listing}{more}"
        return InputError(
            message, kind="contradiction", stops=sorted({stop for link in links for stop in link})
        )
