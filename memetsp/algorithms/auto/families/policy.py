"""The choices of the search by families, and the numbers behind them.

A run is a stretch of a tour within one family. A round takes a tour's runs, and seeks the best order for
them and the best way through each. Its `effort` is in members of a population. Costs are measured by the
`spread`: what it usually adds to leave a run by an exit at random.
"""

from math import sqrt
from typing import NamedTuple

# Where it applies

LEAST_VERTICES = 60
AT_ONCE = 200  # from this many vertices it goes before the first population,
FIRST_RESTART = 2  # and otherwise before this one, so that looking for families costs quick solves nothing
LEAST_MEAN_RUN, MOST_RUNS = 3, 1000


def applies(n: int, restart: int) -> bool:
    return n >= AT_ONCE or (n >= LEAST_VERTICES and restart >= FIRST_RESTART)


def most_runs(n: int) -> int:
    return min(n // LEAST_MEAN_RUN, MOST_RUNS)


# Its share

FIRST_EFFORTS = 8, 16, 32  # of the rounds before the first population
SHARE_UNDER_A_LIMIT = 40  # times the members of the next population, as long as populations add nothing
LEAST_EFFORT = 16


def efforts(is_first: bool, size: int, is_leading: bool, endless: bool) -> tuple[int, ...]:
    """Of the rounds before a population of this size."""
    if is_first:
        return FIRST_EFFORTS
    if not is_leading:
        return (max(size // 2, LEAST_EFFORT),)
    return (size * SHARE_UNDER_A_LIMIT // 2,) * 2 if endless else (size,)


def more_ascent_steps(n: int) -> int:
    """The ascent is slow to price whole families, and here has fewer restarts to do it in."""
    return min(2 * n // 5, 400)


# The ways through a run, whose table takes time by the fourth power of its pieces

FIRST_PIECES, MORE_PIECES, MOST_PIECES = 24, 8, 48


def most_pieces(rounds: int) -> int:
    """After so many rounds."""
    return min(FIRST_PIECES + MORE_PIECES * rounds, MOST_PIECES)


# The order of the runs

ENTRY_WEIGHT = 0.25  # costs that vary between families matter less, since there are more arcs to choose from
UNITS_PER_SPREAD = 256  # the precision of the annealing
PATIENCE = 0.1  # of `auto` on the contracted problem
NOISE = 5  # in spreads: the most that is added to a contracted arc, to get a start of another kind
MOST_ARCS, REACH = 12, 1  # up to so many from a run are tried if their reduced cost is within so many spreads
COLD = 0.08  # in spreads: the last temperature
STEPS_PER_SLOT = 20  # for each member and vertex, which takes some 5 % of a population's time
PAIRS_PER_SLOT = 4  # of runs. Few runs are soon in their best order, so they count as fewer vertices
STEPS_PER_ITERATION = 2000
FEW_RUNS, STEPS_PER_PAIR = 30, 10  # each of k annealings takes k times so many steps for each pair of runs


class Breadth(NamedTuple):
    least_arcs: int  # that the annealing tries from each run
    heats: tuple[float, ...]  # in spreads: the first temperatures, of which each start gets all


NARROW, WIDE = Breadth(6, (0.18, 0.45)), Breadth(9, (0.3, 1.0))


def breadth(rounds: int) -> Breadth:
    """After so many rounds. Changeovers that are like distances need the wide search now and then."""
    return WIDE if rounds >= len(FIRST_EFFORTS) and rounds % 2 == 0 else NARROW


def spread(by_exit: float, by_entry: float) -> float:
    return max(by_exit, ENTRY_WEIGHT * by_entry, 1)


def annealings(n: int, runs: int, effort: int) -> tuple[int, int]:
    """How many, and the steps of each. Many runs need long ones, and few gain more by many starts."""
    steps = STEPS_PER_SLOT * effort * min(runs * runs // PAIRS_PER_SLOT, n)
    count = max(2, round(sqrt(steps / STEPS_PER_PAIR) / max(runs, FEW_RUNS)))
    return count, steps // count
