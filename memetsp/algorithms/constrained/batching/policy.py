"""The choices of the search by batches, and the numbers behind them.

A sweep of 250 moves takes about as long as a step of the other methods, and counts as one iteration.
Temperatures are in the cost of a good changeover.
"""

# Where it applies

MOST_PAIRS_PER_VERTEX = 2  # under more precedences, few moves of whole batches keep them all

# Its share

LEADING_SHARE, TRAILING_SHARE = 0.9, 0.1  # of a round: if its tour is about the best, and if not
LEAST_TO_LEAD = 30  # vertices. With fewer, the other methods do as well, and may soon end in a proof


def head_start(n: int, are_exact: bool) -> int:
    """The least sweeps before the others begin. They have little to add where families are exact."""
    return min(100 * n, 60_000) if are_exact else 0


# First tours

FIRST_TRIES = 4


def first_sweeps(lots: int) -> int:
    """Of each try. They are made whatever the limits, in some milliseconds."""
    return min(8 * lots, 150)


def sorts(families: int) -> int:
    """How many rankings of the families to sort by, if every try is late: all of a few, or else one."""
    return 120 if families <= 5 else 1


# Annealing

BATCH_MOVES = {
    "swap_runs": 10,
    "exchange_runs": 10,
    "carry_run": 22,
    "shift_batch": 25,
    "split_batch": 15,
    "join_batches": 12,
    "defer_lots": 6,
}
FEW_LOT_MOVES, LOT_MOVES = {"carry_lots": 10}, {"carry_lots": 60}  # for whole lots, and for single jobs
OPTIONAL_MOVES = {"trade_lots": 30}
INITIAL_COOLING, CHILD_COOLING = (0.6, 0.12), (0.27, 0.13)  # the first and the last temperature
SINGLE_JOB_COOLING = 0.22, 0.06
FINE_COOLING = 0.07, 0.01  # for single jobs whose costs differ by far less than a changeover

# The population

FIRST_SIZE, MOST_SIZE = 5, 48
INITIAL_SWEEPS_PER_LOT, CHILD_SWEEPS_PER_LOT = 25, 1.5
GROWTH = 1.5  # of the population at each restart. The sweeps of an initial member grow by its root
MOST_GROWTH = 20
STALE = 8  # so many generations without a better member bring a restart


def initial_sweeps(lots: int, restart: int) -> list[int]:
    """Of each member of a new population. The first two of all are brief, for the sake of short limits."""
    growth = GROWTH ** min(restart, MOST_GROWTH)
    sweeps = [int(INITIAL_SWEEPS_PER_LOT * lots * growth**0.5)] * min(int(FIRST_SIZE * growth), MOST_SIZE)
    return sweeps if restart else [sweeps[0] // 8, sweeps[1] // 2, *sweeps[2:]]


def child_sweeps(lots: int) -> int:
    return int(CHILD_SWEEPS_PER_LOT * lots)


# Bounds

MOST_PROVED_FAMILIES = 60  # the tour through more is only bounded, since its proof could take long
MOST_PERIODS = 24
BOUND_ITERATIONS = 500
FIRST_STEP, LAST_STEP = 0.3, 0.0005  # of the way from the bound to a tour's cost
DEFLECTION = 0.2  # the latest slope's share in the direction, which damps zigzags
ROUNDING = 1e-10  # a share of the largest sums, which is far more than floats lose
