"""Days with every kind of rule and price, and an oracle that tries each subset and order of their stops.

Times are whole minutes, and working hours are lived through minute by minute.
"""

import itertools
import math
from dataclasses import dataclass, field

from tests.oracles.schedules import Ends

INF = math.inf
HORIZON = 5000  # no day here lasts longer


@dataclass
class Plan(Ends):
    """The arguments of `solve`, by row. None is a missing arc or an open side."""

    costs: list
    durations: list | None = None
    closed: bool = True
    start: int | None = None
    end: int | None = None
    fixed_arcs: list = field(default_factory=list)
    precedences: list = field(default_factory=list)
    pairs: list = field(default_factory=list)
    windows: dict = field(default_factory=dict)
    service: dict = field(default_factory=dict)
    finish_by: dict = field(default_factory=dict)
    skip_cost: dict = field(default_factory=dict)
    late_cost: dict = field(default_factory=dict)
    hours: list | None = None
    minimize: str = "cost"

    def arguments(self):
        return {name: value for name, value in vars(self).items() if value not in ({}, [])}

    def works(self, minute):
        """After the last shift the work goes on, and is overtime."""
        return not self.hours or minute >= self.hours[-1][0] or any(a <= minute < b for a, b in self.hours)

    def after(self, time, length):
        if not self.hours:
            return time + length
        while length:
            length, time = length - self.works(time), time + 1
        return time

    def begun(self, time, service):
        """What takes no time may also be done just as a shift ends."""
        while not (self.works(time) or (not service and self.works(time - 1))):
            time += 1
        return time

    def charged(self, due, time):
        if not self.hours:
            return max(time - due, 0)
        return sum(minute < self.hours[0][0] or self.works(minute) for minute in range(min(due, time), time))

    def timed(self, tour):
        """For each stop and the return: arrival, start, departure, lateness and what of it is charged."""
        travel, visits = self.durations or self.costs, []
        opens = self.windows.get(tour[0], [(None, None)])[0][0]
        if opens is None:
            time = self.hours[0][0] if self.hours else 0
        else:
            time = self.begun(opens, self.service.get(tour[0], 0))
        for place, stop in enumerate(tour + tour[:1] * self.closed):
            windows, is_return = self.windows.get(stop, [(None, None)]), place == len(tour)
            service = 0 if is_return else self.service.get(stop, 0)
            arrival = start = (
                self.after(time, travel[tour[place - 1]][stop]) if place and len(tour) > 1 else time
            )
            for earliest, latest in [] if is_return or (self.closed and not place) else windows:
                start = arrival if earliest is None else max(arrival, earliest)
                start = self.begun(start, service) if service or start > arrival else start
                if latest is None or start <= latest:
                    break
            time = self.after(start, service)
            limits = [(windows[-1][1], start), (self.finish_by.get(stop), time)]
            limits = [(due, at) for due, at in limits if due is not None and (place or not self.closed)]
            late = max([0, *(at - due for due, at in limits)])
            visits.append((arrival, start, time, late, max([0, *itertools.starmap(self.charged, limits)])))
        return visits

    def in_order(self, tour):
        place = {stop: index for index, stop in enumerate(tour)}
        arcs = set(itertools.pairwise(tour + tour[:1] * self.closed))
        return (
            self.first in (None, tour[0])
            and self.end in (None, tour[-1])
            and all(stop in place or stop in self.skip_cost for stop in range(self.n))
            and all(b not in place or place.get(a, INF) < place[b] for a, b in self.precedences + self.pairs)
            and all((a in place) == (b in place) for a, b in self.pairs)
            and all((a, b) in arcs or (a not in place and b not in place) for a, b in self.fixed_arcs)
        )

    def value(self, tour):
        """(cost, travel, penalty), or None if the order is no tour."""
        arcs = list(itertools.pairwise(tour + tour[:1] * (self.closed and len(tour) > 1)))
        matrices = [self.costs, self.durations or self.costs]
        if not self.in_order(tour) or any(matrix[a][b] is None for a, b in arcs for matrix in matrices):
            return None
        penalty = sum(price for stop, price in self.skip_cost.items() if stop not in tour)
        visits = self.timed(tour)
        for stop, (*_, late, charged) in zip(tour + tour[:1], visits, strict=False):
            if late and stop not in self.late_cost:
                return None
            penalty += charged * self.late_cost.get(stop, 0)
        travel, finish = sum(self.costs[a][b] for a, b in arcs), visits[-1][2]
        if self.hours and finish > self.hours[-1][1]:
            return None
        return {"cost": travel, "finish": finish, "penalty": 0}[self.minimize] + penalty, travel, penalty

    def orders(self):
        head = [] if self.first is None else [self.first]
        others = [stop for stop in range(self.n) if stop not in head]
        optional = [stop for stop in others if stop in self.skip_cost and stop != self.end]
        for count in range(len(optional) + 1):
            for skipped in itertools.combinations(optional, count):
                rest = [stop for stop in others if stop not in skipped]
                yield from filter(None, ([*head, *order] for order in itertools.permutations(rest)))

    def best(self):
        """The least (cost, travel), or None if there is no tour."""
        return min((value[:2] for value in map(self.value, self.orders()) if value), default=None)


def draw_plan(rng, n, prices=True, hours=True):
    """`rng` is a `random.Random`. The rules are drawn around one order, so that none contradict."""

    def some(share):
        share = rng.choice([0, share, share, 1])
        return [stop for stop in range(n) if rng.random() < share]

    def matrix(low, high):
        missing = rng.choice([0, 0, 0.2])
        return [
            [None if rng.random() < missing else rng.randint(low, high) for _ in range(n)] for _ in range(n)
        ]

    order, closed, longest = rng.sample(range(n), n), rng.random() < 0.5, rng.choice([4, 20])
    plan = Plan(
        matrix(0, longest),
        closed=closed,
        minimize=rng.choice(["cost", "cost", "finish", "penalty"][: 3 + prices]),
    )
    if rng.random() < 0.4:
        plan.costs, plan.durations = matrix(rng.choice([0, -10]), 30), plan.costs
    plan.start = order[0] if closed or rng.random() < 0.6 else None
    plan.end = order[-1] if not closed and rng.random() < 0.4 else None
    ordered = list(itertools.combinations(order, 2))
    plan.precedences = rng.sample(ordered, min(len(ordered), rng.choice([0, 0, 1, 3])))
    arcs = list(itertools.pairwise(order + order[:1] * (closed and n > 1)))
    plan.fixed_arcs = rng.sample(arcs, min(len(arcs), rng.choice([0, 0, 0, 1, 2])))
    day, begin = n * longest * 2 // 3 + 4, rng.choice([0, 0, 480])
    plan.service = {stop: rng.randint(0, longest // 2) for stop in some(0.6)}
    for stop in some(0.5):
        times = sorted(
            rng.sample(range(begin, begin + 2 * day), 2 * rng.choice([1, 1, 2, 3][: 2 + 2 * prices]))
        )
        times[0] = rng.choice([None, times[0], begin])
        times[-1] = rng.choice([None, times[-1], times[-1]])
        plan.windows[stop] = list(zip(times[::2], times[1::2], strict=True))
    if plan.first is not None and rng.random() < 0.8:
        plan.windows[plan.first] = [(begin, rng.choice([None, begin + rng.randint(0, 2 * day)]))]
    if prices:
        plan.finish_by = {stop: begin + rng.randint(-3, 2 * day) for stop in some(0.2)}
        plan.pairs = rng.sample(ordered, min(len(ordered), rng.choice([0, 0, 1, 2])))
        plan.skip_cost = {stop: rng.randint(0, 2 * longest) for stop in some(0.6)}
        plan.late_cost = {stop: rng.randint(0, 4) for stop in some(0.6)}
    if hours and rng.random() < 0.3:
        edges = sorted(rng.sample(range(begin, begin + day + 4), rng.choice([1, 3, 5])))
        edges.append(rng.choice([HORIZON, edges[-1] + day]))
        plan.hours = list(zip(edges[::2], edges[1::2], strict=True))
    return plan
