"""Open paths and fixed arcs as one closed tour.

A path is a closed tour through one more stop, the dummy, whose arcs cost nothing. A given start or end is
then a fixed arc out of or into the dummy. Each chain of fixed arcs becomes one vertex, entered at its first
stop and left from its last, so no constraint needs a penalty.
"""

from collections.abc import Container, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import MAX_NAMED, InputError, NoTourError
from memetsp.model import Model
from memetsp.model.sums import Exact, exact_sum


class Contraction:
    """The stops, contracted to chains. A tour lists stops, and a cycle lists chains.

    Attributes:
        dummy: The number of the dummy stop, which follows the last row.
        anchor: The stop at which a cycle is cut open: the start of a closed tour, or else the dummy.
        is_plain: There is neither a dummy nor a fixed arc, so each chain is one stop and has its number.
        size: The number of chains.
        free_arcs: How many arcs of a cycle have a cost: they join two chains, and do not touch the dummy.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.costs, self.name = model, model.costs, model.stops.stop_name
        self.closed, self.start, self.end, self.dummy = model.closed, model.start, model.end, model.n
        closed = model.closed
        self._after: dict[int, int] = {}
        self._before: dict[int, int] = {}
        if not closed and self.start is not None:
            self._fix(self.dummy, self.start)
        if not closed and self.end is not None:
            self._fix(self.end, self.dummy)
        for arc in model.stops.fixed_arcs:
            self._fix(*arc)

        self.anchor = (self.start or 0) if closed else self.dummy
        self.is_plain = closed and not self._after
        self.size = model.n if self.is_plain else len(self.chains)
        self.free_arcs = self.size - (0 if closed else (self.start is None) + (self.end is None))

    def _fix(self, tail: int, head: int) -> None:
        if tail == head:
            raise self._contradiction(f"fixed arcs: {self.name(tail)} cannot come right after itself", tail)
        for other in ((tail, self._after.get(tail, head)), (self._before.get(head, tail), head)):
            if other != (tail, head):
                raise self._contradiction(
                    f"{self._describe(tail, head)} contradicts {self._describe(*other)}", tail, head, *other
                )
        self._after[tail], self._before[head] = head, tail

    def _contradiction(self, message: str, *stops: int) -> InputError:
        return InputError(message, kind="contradiction", stops=sorted(set(stops) - {self.dummy}))

    def _describe(self, tail: int, head: int) -> str:
        name = self.name
        if self.dummy in (tail, head):
            return f"the start at {name(head)}" if tail == self.dummy else f"the end at {name(tail)}"
        return f"the fixed arc from {name(tail)} to {name(head)}"

    @cached_property
    def chains(self) -> list[list[int]]:
        """The stops that fixed arcs join, in their order. Any other stop is a chain by itself."""
        stops = [stop for stop in range(self.costs.n + (not self.closed)) if stop not in self.model.absent]
        if not self._after:
            return [[stop] for stop in stops]
        chains = [self._follow(stop) for stop in stops if stop not in self._before]
        if looped := set(stops).difference(*chains):
            loop = self._follow(self.anchor if self.anchor in looped else max(looped))
            if self.anchor not in loop or set(stops).difference(loop, self.model.skip_costs):
                raise self._loop_error(loop)
            return [loop]  # the fixed arcs give the whole tour, and any other stop is left out
        return chains

    @cached_property
    def from_anchor(self) -> list[int]:
        """The chains, with that of the anchor moved to the front."""
        first = next(chain for chain, stops in enumerate(self.chains) if self.anchor in stops)
        return [first, *range(first), *range(first + 1, self.size)]

    @cached_property
    def ends(self) -> NDArray[np.intp]:
        """Two rows: the last stop of each chain, and its first."""
        return np.array([[chain[-1] for chain in self.chains], [chain[0] for chain in self.chains]])

    @cached_property
    def ends_from_anchor(self) -> NDArray[np.intp]:
        return self.ends[:, self.from_anchor] if self.from_anchor[0] else self.ends

    def _loop_error(self, loop: list[int]) -> InputError:
        through = [self.name(stop) for stop in loop if stop != self.dummy]
        listing = ", ".join(through[:MAX_NAMED]) + (", ..." if len(through) > MAX_NAMED else "")
        shape = "lead from the start to the end" if self.dummy in loop else "form a loop"
        rest = ", which leaves out other stops" if len(through) < self.costs.n else " on an open path"
        return self._contradiction(f"the fixed arcs {shape} through {listing}{rest}", *loop)

    def _follow(self, first: int) -> list[int]:
        chain = [first]
        while (following := self._after.get(chain[-1], first)) != first:
            chain.append(following)
        return chain

    def expand(self, cycle: Iterable[int]) -> list[int]:
        """The tour that a cycle stands for."""
        stops = list(cycle) if self.is_plain else [stop for chain in cycle for stop in self.chains[chain]]
        cut = stops.index(self.anchor)
        return stops[cut + (not self.closed) :] + stops[:cut]

    def contract(self, tour: list[int]) -> list[int]:
        """The cycle of a tour that keeps the constraints."""
        chain_of = {stops[0]: chain for chain, stops in enumerate(self.chains)}
        return [chain_of[stop] for stop in (*tour, self.dummy) if stop in chain_of]

    def inner_legs(self, chain: int) -> list[Any] | None:
        """The costs of a chain's fixed arcs, or None if one is a missing arc."""
        stops = self.chains[chain]
        arcs = [arc for arc in pairwise(stops) if self.dummy not in arc]
        return self.costs.arc_costs(*zip(*arcs, strict=True)) if arcs else []

    def travel(self, tour: list[int]) -> Exact:
        return exact_sum(self.legs(tour) or [])

    def check_fixed_arcs(self, among: Container[int] | None = None) -> list[Any]:
        """Return the costs of the fixed arcs, or raise `NoTourError` if one is a missing arc."""
        arcs = [
            arc for arc in self._after.items() if self.dummy not in arc and (among is None or arc[0] in among)
        ]
        costs = self.costs.arc_costs(*zip(*arcs, strict=True)) if arcs else []
        if costs is None:
            absent = next(arc for arc in arcs if self.costs.arc_costs(arc[:1], arc[1:]) is None)
            raise NoTourError(
                f"no tour exists: {self._describe(*absent)} is a missing arc", True, stops=absent
            )
        return costs

    @cached_property
    def fixed_cost(self) -> Exact:
        """What the fixed arcs add to every tour, exactly."""
        return exact_sum(self.check_fixed_arcs()) if self.model.stops.fixed_arcs else 0

    def legs(self, tour: list[int]) -> list[Any] | None:
        """The cost of each leg, or None if the tour uses a missing arc."""
        visits = self.model.visits(tour)
        return self.costs.arc_costs(visits[:-1], visits[1:])
