"""Simulated annealing of the order of a plan's batches."""

cimport cython
from libc.math cimport log, pow
from libc.stdint cimport int64_t

from memetsp.core.constrained.batching.moves cimport Proposal, proposal_named
from memetsp.core.constrained.batching.plan cimport Move, Place, Plan, added_cost
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport node_t

import numpy as np

cdef enum:
    SWEEP = 250  # moves between two changes of the temperature and the penalties
    LEVELS = 1024
    LEAST_REACH = 4

# Each stage's penalty on lateness rises after a sweep that leaves the stage late, and falls after any other,
# so that it is on time for about this share of the run. One penalty for all would be set by the first days,
# where time is dearest, and would freeze the rest.
cdef double ON_TIME_SHARE = 0.8, PENALTY_RATE = 1.007
cdef double FIRST_RISE = 1e5  # unless inherited, penalties can rise so much in a run that is never on time
cdef double LEAST_PENALTY = 0.05, MOST_PENALTY = 1000  # usual costs for a usual time
# A stage that is still late under this penalty is frozen by it. Its batches then move at a temperature
# that grows with the penalty, until it is on time.
cdef double FREEZING_PENALTY = 6, THAW = 0.35
# Where lateness has a price, a changeover also costs what it delays the late lots. This share of that is
# added to the temperature's unit.
cdef double DELAY_SHARE = 0.12

cdef double[LEVELS] EXPONENTIAL  # quantiles of that distribution, since a logarithm costs as much as a move
for level in range(LEVELS):
    EXPONENTIAL[level] = -log((level + 0.5) / LEVELS)


@cython.final
cdef class BatchAnnealing:
    """One run over the plans of some lots. Each may have its own thread."""

    cdef StoppingCriterion stopping
    cdef Plan plan
    cdef Rng rng
    cdef Proposal[SWEEP] proposals  # those of a kind stand together, which the processor predicts well
    cdef node_t reach
    cdef bint inherits_penalties
    cdef double usual_cost, usual_time
    cdef const node_t[::1] stage
    cdef unsigned char[::1] is_late  # by stage
    cdef double[::1] stage_penalty, least_temperature
    cdef node_t[::1] best
    cdef node_t best_size
    cdef readonly double best_violation, best_objective

    def __init__(self, lots, order, moves, StoppingCriterion stopping, seed, penalties=None):
        """`moves` gives the name of each kind with its weight, and `penalties` are another run's."""
        self.plan, self.stopping, self.rng = Plan(lots, order), stopping, stream(seed, 2)
        names, shares = list(moves), np.cumsum(list(moves.values()))
        kinds = np.searchsorted(shares / shares.max(), (np.arange(SWEEP) + 0.5) / SWEEP)
        for index, kind in enumerate(kinds):
            self.proposals[index] = proposal_named(names[kind])
        self.reach, self.stage = max(LEAST_REACH, lots.jobs.families.count), lots.stage
        self.usual_cost, self.usual_time = lots.jobs.usual_cost, lots.jobs.usual_time
        self.stage_penalty = np.ones(lots.jobs.stage.max() + 1) if penalties is None else np.array(penalties)
        self.inherits_penalties = penalties is not None
        self.is_late = np.zeros(len(self.stage_penalty), np.uint8)
        self.least_temperature = np.zeros(len(self.stage_penalty))
        self.best = np.empty(self.plan.size, np.int32)
        adapt_penalties(self, 1)
        keep_as_best(self)

    def best_order(self):
        """Of the plans with the least violation, the one with the least objective."""
        return np.asarray(self.best)[:self.best_size].tolist()

    def penalties(self):
        return np.array(self.stage_penalty)

    def run(self, int64_t sweeps, double first_temperature, double last_temperature):
        """Temperatures are in usual costs. It makes fewer sweeps if the search stops."""
        cdef double temperature = first_temperature
        cdef double cooling = pow(last_temperature / first_temperature, 1.0 / max(sweeps, 1))
        cdef double first_rate = 1 if self.inherits_penalties else pow(FIRST_RISE, 1.0 / max(sweeps, 1))
        cdef int64_t made = 0
        with nogil:
            while made < sweeps and not self.stopping.must_stop():
                sweep(self, temperature * temperature_unit(self))
                adapt_penalties(self, max(PENALTY_RATE, first_rate if self.best_violation else 1))
                temperature *= cooling
                made += 1


cdef double temperature_unit(BatchAnnealing self) noexcept nogil:
    cdef double rate = 0
    cdef node_t index
    for index in range(1, self.plan.end + 1 if self.plan.places[self.plan.end].tardiness else 0):
        if self.plan.places[index].slack < 0:
            rate += max(self.plan.lots[self.plan.places[index].lot].late_cost, 0)
    return self.usual_cost + DELAY_SHARE * rate * self.usual_time


cdef void sweep(BatchAnnealing self, double temperature) noexcept nogil:
    cdef Move move
    cdef double heat, allowance
    cdef node_t index, batch
    for index in range(SWEEP):
        move.count = move.dropped = 0
        batch = 1 + below(&self.rng, self.plan.batch_count - 1)
        if not self.proposals[index](self.plan, &move, &self.rng, batch, self.reach):
            continue
        heat = max(temperature, self.least_temperature[self.stage[self.plan.batches[batch].head]])
        allowance = heat * EXPONENTIAL[below(&self.rng, LEVELS)] - added_cost(self.plan, &move)
        # Most moves fail at once: not even the end of all lateness and waiting would pay for their arcs.
        if allowance + self.plan.time_cost >= 0 and self.plan.is_within(&move, allowance):
            make(self, &move, allowance)


cdef void make(BatchAnnealing self, const Move* move, double allowance) noexcept nogil:
    allowance += self.plan.time_cost
    if not self.plan.make(move):
        return
    assert self.plan.time_cost <= allowance + 1e-6 * (allowance + self.usual_cost)
    cdef double violation = self.plan.violation()
    if violation < self.best_violation or (
        violation == self.best_violation and self.plan.objective() < self.best_objective
    ):
        keep_as_best(self)


cdef void keep_as_best(BatchAnnealing self) noexcept nogil:
    cdef node_t place
    self.best_violation, self.best_objective = self.plan.violation(), self.plan.objective()
    self.best_size = self.plan.end + 1
    for place in range(self.best_size):
        self.best[place] = self.plan.places[place].lot


cdef void adapt_penalties(BatchAnnealing self, double rate) noexcept nogil:
    cdef double up = pow(rate, ON_TIME_SHARE), down = pow(rate, ON_TIME_SHARE - 1), penalty
    cdef const Place* place
    cdef node_t index, stage, lot
    cdef bint is_frozen
    self.is_late[:] = False
    for index in range(1, self.plan.end + 1):
        place = &self.plan.places[index]
        self.is_late[self.stage[place.lot]] |= place.lateness > (place - 1).lateness
    for stage in range(self.stage_penalty.shape[0]):
        penalty = self.stage_penalty[stage] * (up if self.is_late[stage] else down)
        self.stage_penalty[stage] = penalty = min(max(penalty, LEAST_PENALTY), MOST_PENALTY)
        is_frozen = self.is_late[stage] and penalty > FREEZING_PENALTY
        self.least_temperature[stage] = THAW * penalty * self.usual_cost if is_frozen else 0
    for lot in range(self.plan.size):
        if self.plan.lots[lot].late_cost < 0:
            self.plan.late_cost[lot] = self.stage_penalty[self.stage[lot]] * self.usual_cost / self.usual_time
    self.plan.price_time()
