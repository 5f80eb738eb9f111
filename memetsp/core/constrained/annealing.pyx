"""Simulated annealing whose step is a ruin, a recreation and a descent."""

cimport cython
from libc.math cimport ldexp, log, pow
from libc.stdint cimport int64_t

from memetsp.core.constrained.crossover cimport implant
from memetsp.core.constrained.descent cimport Descent
from memetsp.core.constrained.edge_assembly cimport EdgeAssembly
from memetsp.core.constrained.network cimport Network
from memetsp.core.constrained.pricing cimport Pricing
from memetsp.core.constrained.ruin_and_recreate cimport RuinAndRecreate
from memetsp.core.constrained.timed_tour cimport TimedTour, successor
from memetsp.core.rng cimport Rng, chance, draw, stream
from memetsp.core.stopping cimport StoppingCriterion
from memetsp.core.types cimport node_t

# Among pairs
cdef double ASSEMBLY_SHARE = 0.4  # of children come from edge assembly, if it finds a better one
cdef double MOST_ADDED = 2  # usual costs that an assembled child may add before it is mended
cdef enum:
    BROOD = 10  # E-sets that are tried
    MOST_CONFLICTS = 10  # vertices whose precedences an assembled child may break


@cython.final
cdef class Annealing:
    """One trajectory through the tours of a network. Each may run on its own thread."""

    cdef StoppingCriterion stopping
    cdef Network network
    cdef TimedTour tour
    cdef readonly TimedTour best
    cdef TimedTour accepted  # the same as `tour` between steps
    cdef Descent descent
    cdef RuinAndRecreate ruin_and_recreate
    cdef Rng rng
    cdef Pricing pricing

    def __init__(self, Network network, StoppingCriterion stopping, seed):
        """Call one of the start methods next."""
        self.network, self.stopping, self.rng = network, stopping, stream(seed, 1)
        self.tour, self.accepted, self.best = TimedTour(network), TimedTour(network), TimedTour(network)
        self.descent = Descent(self.tour, stopping)
        self.ruin_and_recreate = RuinAndRecreate(self.tour, stopping, seed)
        self.pricing = Pricing(self.tour, seed)

    def start_by_insertion(self):
        cdef node_t vertex
        self.tour.load([0])
        with nogil:
            for vertex in range(self.network.n):
                self.ruin_and_recreate.remove(vertex)
            mend(self)

    def start_from(self, vertices):
        """Any order from vertex 0 will do."""
        cdef node_t vertex
        self.tour.load([vertex for vertex in vertices if self.network.is_possible[vertex]])
        with nogil:
            mend(self)

    def start_as_child(self, TimedTour receiver, TimedTour donor):
        """Cross two tours. Annealing then works only where the child has arcs that neither parent has."""
        cdef EdgeAssembly assembly = None
        if self.network.is_paired and chance(&self.rng, ASSEMBLY_SHARE):
            assembly = EdgeAssembly(receiver, donor)
        self.pricing.set_warp_price(receiver.warp_price)
        with nogil:
            if assembly is None or not assemble_better_child(self, assembly):
                implant(self.tour, receiver, donor, &self.rng)
                mend_child(self, receiver, donor)
            focus_on_new_arcs(self, receiver, donor)
            if self.network.is_paired and not self.ruin_and_recreate.focus_count:
                focus_on_new_arcs(self, receiver, receiver)

    def run(self, int64_t steps, double first_temperature, double last_temperature):
        """Temperatures are in usual costs. Returns the steps made, which are fewer if the search stops."""
        cdef double temperature = first_temperature * self.network.usual_cost
        cdef double cooling = pow(last_temperature / first_temperature, 1.0 / max(steps, 1))
        cdef int64_t made = 0
        with nogil:
            while made < steps and not self.stopping.must_stop():
                step(self, temperature)
                temperature *= cooling
                made += 1
        self.best.warp_price = self.tour.warp_price
        return made


cdef void mend(Annealing self) noexcept nogil:
    """Make the tour complete, true to the precedences and locally optimal, and start there."""
    cdef node_t vertex
    self.ruin_and_recreate.remove_conflicts(1, self.tour.size - 1)
    if self.network.has_optional:
        for vertex in range(self.network.n):
            if self.tour.position[vertex] < 0:
                self.ruin_and_recreate.remove(vertex)
    self.ruin_and_recreate.recreate()
    for vertex in range(self.network.n):
        self.descent.wake(vertex)
    self.descent.descend()
    if self.network.has_optional:
        self.ruin_and_recreate.insertion.drop_unprofitable()
    self.accepted.copy(self.tour)
    self.best.copy(self.tour)


cdef void mend_child(Annealing self, TimedTour receiver, TimedTour donor) noexcept nogil:
    """Among pairs a child gets few steps, so a descent from every vertex would take most of its time."""
    if not self.network.is_paired:
        mend(self)
        return
    self.ruin_and_recreate.remove_conflicts(1, self.tour.size - 1)
    if chance(&self.rng, 0.5):
        self.ruin_and_recreate.remove_partners()
    self.ruin_and_recreate.recreate()
    descend_from_new_arcs(self, receiver, donor)
    self.accepted.copy(self.tour)
    self.best.copy(self.tour)


cdef bint assemble_better_child(Annealing self, EdgeAssembly assembly) noexcept nogil:
    """Start at the best of a few mended children. False if none is better than the receiver."""
    cdef node_t e_set
    self.best.copy(assembly.receiver)
    for e_set in range(min(assembly.find_e_sets(&self.rng), BROOD)):
        if not assembly.assemble(e_set) or assembly.added > MOST_ADDED * self.network.usual_cost:
            continue
        assembly.write(self.tour)
        self.ruin_and_recreate.remove_conflicts(assembly.cuts[0] + 1, assembly.cuts[assembly.cut_count - 1])
        if self.ruin_and_recreate.removed_count > MOST_CONFLICTS:
            self.ruin_and_recreate.cancel()
            continue
        self.ruin_and_recreate.remove_partners()
        self.ruin_and_recreate.recreate()
        descend_from_new_arcs(self, assembly.receiver, assembly.donor)
        note_best(self)
    self.tour.copy(self.best)
    self.accepted.copy(self.best)
    return self.best.is_better(assembly.receiver)


cdef void focus_on_new_arcs(Annealing self, TimedTour one, TimedTour other) noexcept nogil:
    cdef node_t tail, head
    for tail in range(1, self.network.n):
        if self.tour.position[tail] >= 0:
            head = successor(self.tour, tail)
            if head != successor(one, tail) and head != successor(other, tail):
                self.ruin_and_recreate.focus_on(tail)


cdef inline void descend_from_new_arcs(Annealing self, TimedTour one, TimedTour other) noexcept nogil:
    """Those that neither of two locally optimal tours has."""
    cdef node_t place, tail, head
    for place in range(self.tour.size):
        tail, head = self.tour.order[place], self.tour.order[place + 1]
        if head != successor(one, tail) and head != successor(other, tail):
            self.descent.wake(tail)
    self.descent.descend()


cdef inline void note_best(Annealing self) noexcept nogil:
    if self.tour.is_better(self.best):
        self.best.copy(self.tour)


cdef void step(Annealing self, double temperature) noexcept nogil:
    self.ruin_and_recreate.ruin()
    self.ruin_and_recreate.recreate()
    descend_from_new_arcs(self, self.accepted, self.accepted)
    note_best(self)
    if self.network.has_optional and self.ruin_and_recreate.insertion.drop_unprofitable():
        note_best(self)
    cdef double uniform = ldexp((draw(&self.rng) >> 11) + 1, -53)  # above 0, and at most 1
    if self.tour.excess_over(self.accepted) <= -temperature * self.pricing.heat * log(uniform):
        self.accepted.copy(self.tour)
    else:
        self.tour.copy(self.accepted)
    if self.network.is_timed:
        self.pricing.adapt()
