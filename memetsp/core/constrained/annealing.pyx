"""Simulated annealing whose step is a ruin, a recreation and a descent."""

cimport cython
from libc.math cimport ldexp, log, pow
from libc.stdint cimport int64_t

from memetsp.core.constrained.crossover cimport implant
from memetsp.core.constrained.descent cimport Descent
from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.ruin_and_recreate cimport RuinAndRecreate
from memetsp.core.constrained.timed_tour cimport TimedTour, successor
from memetsp.core.rng cimport Rng, draw, stream
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport node_t

# The penalty on warp rises after each step that ends late and falls after each other one, so that the
# walk is on time for about this share of its steps. Slightly late tours are bridges between punctual ones.
cdef double ON_TIME_SHARE = 0.7
cdef double PENALTY_RATE = 1.02  # slow enough that it settles, and it can still double in 50 steps
cdef double FIRST_PENALTY = 10, LEAST_PENALTY = 0.01, MOST_PENALTY = 1e12  # usual weights for a usual time
cdef double FINISH_PENALTY = 30  # weight counts a little too, since travel saved anywhere makes room


@cython.final
cdef class Annealing:
    """One walk through the tours of a network. Each walk may run on its own thread."""

    cdef StoppingCriterion stopping
    cdef Network network
    cdef TimedTour tour
    cdef readonly TimedTour best
    cdef TimedTour accepted  # the same as `tour` between steps
    cdef Descent descent
    cdef RuinAndRecreate ruin_and_recreate
    cdef Rng rng
    cdef double penalty_unit

    def __init__(self, Network network, StoppingCriterion stopping, seed):
        """Call one of the start methods next."""
        self.network, self.stopping, self.rng = network, stopping, stream(seed, 1)
        self.tour, self.accepted, self.best = TimedTour(network), TimedTour(network), TimedTour(network)
        self.descent = Descent(self.tour, stopping)
        self.ruin_and_recreate = RuinAndRecreate(self.tour, seed)
        self.penalty_unit = network.usual_weight / network.usual_time if network.is_timed else 1
        self.tour.finish_penalty = FINISH_PENALTY if network.minimize_finish else 0
        self.tour.warp_penalty = FIRST_PENALTY * self.penalty_unit + self.tour.finish_penalty

    def start_by_insertion(self):
        cdef node_t vertex
        self.tour.load([0])
        with nogil:
            for vertex in range(self.network.n):
                self.ruin_and_recreate.remove(vertex)
            mend(self)

    def start_from(self, vertices):
        """Any order from vertex 0 will do."""
        self.tour.load(vertices)
        with nogil:
            mend(self)

    def start_as_child(self, TimedTour receiver, TimedTour donor):
        """Cross two tours. The walk then works only where the child has arcs that neither parent has."""
        cdef node_t vertex, head
        self.tour.warp_penalty = receiver.warp_penalty
        with nogil:
            implant(self.tour, receiver, donor, &self.rng)
            mend(self)
            for vertex in range(1, self.network.n):
                head = successor(self.tour, vertex)
                if head != successor(receiver, vertex) and head != successor(donor, vertex):
                    self.ruin_and_recreate.focus_on(vertex)

    def run(self, int64_t steps, double first_temperature, double last_temperature):
        """Temperatures are in usual weights. Returns the steps made, which are fewer if the search stops."""
        cdef double temperature = first_temperature * self.network.usual_weight
        cdef double cooling = pow(last_temperature / first_temperature, 1.0 / max(steps, 1))
        cdef int64_t made = 0
        with nogil:
            while made < steps and not self.stopping.must_stop():
                step(self, temperature)
                temperature *= cooling
                made += 1
        self.best.warp_penalty = self.tour.warp_penalty
        return made


cdef void mend(Annealing self) noexcept nogil:
    """Make the tour whole, true to the precedences and locally optimal, and start there."""
    cdef node_t vertex
    self.ruin_and_recreate.remove_conflicts(1, self.tour.size - 1)
    self.ruin_and_recreate.close_gaps()
    self.ruin_and_recreate.recreate()
    for vertex in range(self.network.n):
        self.descent.wake(vertex)
    self.descent.descend()
    self.accepted.copy(self.tour)
    self.best.copy(self.tour)


cdef void step(Annealing self, double temperature) noexcept nogil:
    cdef node_t place, vertex
    self.ruin_and_recreate.ruin()
    self.ruin_and_recreate.recreate()
    for place in range(self.network.n):
        vertex = self.tour.order[place]
        if self.tour.order[place + 1] != successor(self.accepted, vertex):
            self.descent.wake(vertex)
    self.descent.descend()
    if self.tour.is_better(self.best):
        self.best.copy(self.tour)
    cdef double uniform = ldexp((draw(&self.rng) >> 11) + 1, -53)  # above 0, and at most 1
    if self.tour.excess_over(self.accepted) <= -temperature * log(uniform):
        self.accepted.copy(self.tour)
    else:
        self.tour.copy(self.accepted)
    if self.network.is_timed:
        adapt_penalty(self)


cdef inline void adapt_penalty(Annealing self) noexcept nogil:
    cdef double penalty = self.tour.warp_penalty * pow(PENALTY_RATE, ON_TIME_SHARE - (self.tour.warp == 0))
    penalty = max(penalty, LEAST_PENALTY * self.penalty_unit)
    self.tour.warp_penalty = min(penalty, MOST_PENALTY * self.penalty_unit)
