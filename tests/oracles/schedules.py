"""Problems with rules, and two oracles for them: trying every order, and a dynamic programme."""

import itertools
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np


class Ends:
    """For a problem that has `costs`, `closed` and `start`."""

    @property
    def n(self):
        return len(self.costs)

    @property
    def first(self):
        """The stop at which every order begins, or None if it may be any."""
        return (self.start or 0) if self.closed else self.start


@dataclass
class Day(Ends):
    """All in floats, with inf for a missing arc or an open side. `travel` may be `costs` itself."""

    costs: np.ndarray
    travel: np.ndarray
    earliest: np.ndarray
    latest: np.ndarray
    service: np.ndarray
    precedences: list
    fixed_arcs: list
    closed: bool
    start: int | None
    end: int | None
    minimize: str

    @property
    def begins(self):
        return np.where(self.earliest == -math.inf, 0, self.earliest)

    def starts(self, orders):
        """For each order, a row: the start of service at each place, and then the time of finishing."""
        times = [self.begins[orders[:, 0]]]
        for tails, heads in itertools.pairwise(orders.T):
            arrival = times[-1] + self.service[tails] + self.travel[tails, heads]
            times.append(np.maximum(arrival, self.earliest[heads]))
        way_back = self.travel[orders[:, -1], orders[:, 0]] if self.closed and self.n > 1 else 0
        return np.column_stack([*times, times[-1] + self.service[orders[:, -1]] + way_back])

    def lateness(self, orders):
        """In the shape of `starts`."""
        deadlines = self.latest[np.column_stack([orders, orders[:, 0]])]
        deadlines[:, 0 if self.closed else -1] = math.inf
        with np.errstate(invalid="ignore"):
            return np.fmax(self.starts(orders) - deadlines, 0)

    def in_order(self, orders):
        """Which orders keep the start, the end, the precedences and the fixed arcs."""
        places = np.argsort(orders, axis=1)
        kept = np.ones(len(orders), bool)
        for terminal, place in ((self.first, 0), (self.end, -1)):
            kept &= terminal is None or orders[:, place] == terminal
        for a, b in self.precedences:
            kept &= places[:, a] < places[:, b]
        for a, b in self.fixed_arcs:
            kept &= (places[:, a] + 1) % (self.n if self.closed else self.n + 1) == places[:, b]
        return kept

    def values(self, orders):
        """Of the objective, or inf for an order that is late or uses a missing arc."""
        visits = np.column_stack([orders, orders[:, 0]]) if self.closed and self.n > 1 else orders
        cost, finish = self.costs[visits[:, :-1], visits[:, 1:]].sum(axis=1), self.starts(orders)[:, -1]
        allowed = np.isfinite(cost + finish) & ~self.lateness(orders).any(axis=1)
        return np.where(allowed, cost if self.minimize == "cost" else finish, math.inf)

    def orders(self):
        """All that are `in_order`."""
        orders = _permutations(self.n)
        if self.first is not None:
            orders = orders.reshape(self.n, -1, self.n)[self.first]
        return orders[self.in_order(orders)]

    def optimum_by_labels(self):
        """Extends the paths through each set to each last stop that no other beats in both cost and time.

        A layer maps (the stops seen, the last one) to such paths' labels, (cost, start of service).
        """
        heads = {head for _, head in self.fixed_arcs}
        needs = [sum({1 << a for a, b in self.precedences if b == stop}) for stop in range(self.n)]
        layer = {
            (1 << v, v): [(0, self.begins[v])]
            for v in (range(self.n) if self.first is None else [self.first])
            if not needs[v] and (self.closed or (v not in heads and self.begins[v] <= self.latest[v]))
        }
        for _ in range(self.n - 1):
            layer = self._next_layer(layer, needs)
        values = [self._value(last, *label) for (_, last), labels in layer.items() for label in labels]
        return min(values, default=math.inf)

    def _next_layer(self, layer, needs):
        n, fixed, extended = self.n, dict(self.fixed_arcs), defaultdict(list)
        costs, travel, service = self.costs.tolist(), self.travel.tolist(), self.service.tolist()
        earliest, latest = self.earliest.tolist(), self.latest.tolist()
        for (seen, last), labels in layer.items():
            soonest = min(time for _, time in labels)
            if any(latest[v] < soonest for v in range(n) if not seen >> v & 1):
                continue
            for v in [fixed[last]] if last in fixed else set(range(n)) - set(fixed.values()):
                if seen >> v & 1 or needs[v] & ~seen:
                    continue
                for cost, time in labels:
                    start = max(time + service[last] + travel[last][v], earliest[v])
                    if start <= latest[v] and costs[last][v] + start < math.inf:
                        extended[seen | 1 << v, v].append((cost + costs[last][v], start))
        return {state: _undominated(labels) for state, labels in extended.items()}

    def _value(self, last, cost, start):
        """Of a path through all stops, or inf if the tour cannot end there."""
        fixed, finish = dict(self.fixed_arcs), start + self.service[last]
        if self.end not in (None, last) or (
            last in fixed and not (self.closed and fixed[last] == self.first)
        ):
            return math.inf
        if self.closed:
            cost, finish = cost + self.costs[last, self.first], finish + self.travel[last, self.first]
        if cost + finish == math.inf or (self.closed and finish > self.latest[self.first]):
            return math.inf
        return cost if self.minimize == "cost" else finish


def _undominated(labels):
    kept = []
    for cost, time in sorted(labels):
        if not kept or time < kept[-1][1]:
            kept.append((cost, time))
    return kept


@cache
def _permutations(n):
    cells = itertools.chain.from_iterable(itertools.permutations(range(n)))
    return np.fromiter(cells, np.int8).reshape(-1, n)


def draw_day(rng, n, whole=True, open_share=None):
    """Rules drawn around one order, often with no slack at all. Some days have one rule too many."""

    def numbers(high, shape):
        drawn = rng.random(shape) * high
        return drawn.round() if whole else drawn

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    order, closed, longest = rng.permutation(n).tolist(), one_of(True, False), one_of(3, 30, 30)
    if closed and rng.random() < 0.5:
        order.insert(0, order.pop(order.index(0)))
    travel = numbers(longest, (n, n))
    costs = one_of(travel, numbers(50, (n, n)) - one_of(0, 20))
    arcs = list(itertools.pairwise(order + order[:1] if closed and n > 1 else order))
    for matrix in (costs, travel):
        absent = rng.random((n, n)) < one_of(0, 0, 0, 0.3)
        for arc in arcs * (rng.random() < 0.9):
            absent[arc] = False
        matrix[absent] = math.inf
    fixed_share, ordered_share = one_of(0, 0, 0.3), one_of(0, 0.1, 0.4)
    day = Day(
        costs,
        travel,
        earliest=np.full(n, -math.inf),
        latest=np.full(n, math.inf),
        service=numbers(one_of(0, 10), n),
        precedences=[pair for pair in itertools.combinations(order, 2) if rng.random() < ordered_share],
        fixed_arcs=[arc for arc in arcs if rng.random() < fixed_share],
        closed=closed,
        start=order[0] if closed and order[0] else one_of(None, order[0]),
        end=None if closed else one_of(None, order[-1]),
        minimize=one_of("cost", "cost", "finish"),
    )
    if rng.random() < 0.1:
        day.precedences.append(tuple(rng.integers(n, size=2).tolist()))

    open_share = one_of(0, 0.3, 0.6, 1) if open_share is None else open_share
    opens = one_of(0, 480, -40) + np.sort(numbers(n * longest * 0.6, n))
    day.earliest[order] = np.where(rng.random(n) < open_share, -math.inf, opens)
    *starts, finish = np.nan_to_num(day.starts(np.array([order]))[0], posinf=1000)
    slack = numbers(one_of(0, longest, 3 * longest), n) - one_of(0, 0, 0, longest // 3)
    day.latest[order] = np.array([finish if closed else starts[0], *starts[1:]]) + slack
    day.latest = np.where(rng.random(n) < open_share, math.inf, np.maximum(day.latest, day.earliest))
    return day
