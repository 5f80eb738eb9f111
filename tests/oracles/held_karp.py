"""Held and Karp's dynamic programme, for problems too large to try every order."""

import math
from functools import cache

import numpy as np


def optimum(costs, closed=True, start=None, end=None, fixed_arcs=(), precedences=()):
    """The least cost of a tour, or inf if there is none. A missing arc is inf."""
    costs, n = np.array(costs, float), len(costs)
    first_costs, last_costs = np.zeros(n), np.zeros(n)
    for tail, head in fixed_arcs:
        kept = costs[tail, head]
        costs[tail, :] = costs[:, head] = first_costs[head] = last_costs[tail] = math.inf
        costs[tail, head] = kept
    stops = np.arange(n)
    if closed:
        start = start or 0
        first_costs, last_costs, stops = costs[start], costs[:, start], np.delete(stops, start)
    else:
        for terminal, side in ((start, first_costs), (end, last_costs)):
            if terminal is not None:
                side[stops != terminal] = math.inf
    bit = {stop: 1 << place for place, stop in enumerate(stops.tolist())}
    needs = [sum({bit.get(a, 0) for a, b in precedences if b == stop}) for stop in bit]
    costs = costs[np.ix_(stops, stops)]

    sets = np.arange(1 << len(stops))
    sizes = sum((sets >> place) & 1 for place in range(len(stops)))
    best = np.full((len(sets), len(stops)), math.inf)  # of the paths through a set, by their last stop
    for size in range(len(stops)):
        layer = sets[sizes == size]
        for last, needed in enumerate(needs):
            before = layer[layer & (needed | 1 << last) == needed]
            arriving = (best[before] + costs[:, last]).min(axis=1) if size else first_costs[stops[last]]
            best[before | 1 << last, last] = arriving
    return (best[-1] + last_costs[stops]).min()


@cache
def _subsets_by_size(count):
    subsets = np.arange(1 << count)
    inside = (subsets[:, None] >> np.arange(count) & 1).astype(bool)
    return [np.nonzero(inside & (inside.sum(axis=1) == size)[:, None]) for size in range(2, count + 1)]


def integer_optimum(costs):
    """The least cost of a closed tour, exact for sums up to 2^58, which floats would round."""
    costs, last = costs.astype(np.int64), len(costs) - 1
    if last == 0:
        return 0
    np.fill_diagonal(costs, 0)
    best = np.full((1 << last, last), 2**61)
    best[1 << np.arange(last), np.arange(last)] = costs[last, :last]
    for subsets, ends in _subsets_by_size(last):
        best[subsets, ends] = (best[subsets ^ 1 << ends] + costs[:last, ends].T).min(axis=1)
    return int((best[-1] + costs[:last, last]).min())
