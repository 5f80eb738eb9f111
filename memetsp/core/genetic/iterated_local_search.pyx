"""Iterated local search: a few random segment swaps close together, then chains from where they were."""

cimport cython
from libc.math cimport log

from memetsp.core.genetic.eax cimport Eax
from memetsp.core.genetic.population cimport Population
from memetsp.core.local_search.or_opt cimport OrOpt, wake
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.tour cimport Tour, link, steps
from memetsp.core.types cimport cost_t, node_t

from memetsp.core.local_search.lin_kernighan import LinKernighan

cdef enum:
    SWAPS = 14  # in a kick: the chains mostly undo fewer
    REVERSING_SWAPS = 7  # where chains may reverse, each swap takes longer to mend
    VERTICES_PER_KICK = 200  # a longer tour takes several kicks at once, since judging them costs O(n)
    JOIN_WIDTH = 8  # how much of each list is read to join subtours

# The mean worsening that is accepted, in mean reduced costs of an arc. Nearly symmetric tours have more.
cdef double TEMPERATURE = 3, REVERSING_TEMPERATURE = 0.2

cdef enum:  # the members of the population
    ACCEPTED
    TRIED


@cython.final
cdef class IteratedLocalSearch:
    cdef Search search
    cdef Tour tour
    cdef OrOpt chains
    cdef Population population
    cdef Eax eax
    cdef node_t[::1] heads
    cdef node_t swaps
    cdef double temperature
    cdef Rng rng

    def __init__(self, Tour tour, bint reversing):
        self.search, self.tour, self.population = tour.lists.search, tour, Population(tour.lists, 2)
        self.chains = (LinKernighan if reversing else OrOpt)(tour)
        self.eax = Eax(self.population, JOIN_WIDTH, reversing)
        self.heads = self.search.arena.nodes(tour.n)
        self.swaps = REVERSING_SWAPS if reversing else SWAPS
        self.temperature = REVERSING_TEMPERATURE if reversing else TEMPERATURE
        self.rng = stream(self.search.next_seed(), 0)

    def descend(self):
        self.chains.improve()

    def run(self, node_t count):
        """Kick the tour, a local optimum, so many times. The search is offered each tour that is kept."""
        cdef double tolerance, allowed
        cdef node_t at_once = max(1, self.tour.n // VERTICES_PER_KICK)
        with nogil:
            self.accept()
            tolerance = self.temperature * (self.tour.cost - self.tour.lists.offset) / self.tour.n
            for _ in range(count // at_once):
                if self.search.must_stop():
                    break
                for _ in range(at_once):
                    self.kick()
                self.chains.descend()
                if self.tour.cost != self.population.cost[ACCEPTED]:
                    self.keep_the_good_part()
                allowed = tolerance * log(1024.0 / (1 + below(&self.rng, 1024)))
                if self.tour.cost - self.population.cost[ACCEPTED] <= allowed:
                    self.accept()
                else:
                    self.population.load(ACCEPTED, self.tour)

    cdef void accept(self) noexcept nogil:
        self.population.store(ACCEPTED, self.tour)
        self.population.record(ACCEPTED)

    cdef void keep_the_good_part(self) noexcept nogil:
        """Kicks may gain in one place and lose in another. Take a child that beats both tours, if any."""
        self.population.store(TRIED, self.tour)
        cdef node_t k, count = self.eax.pair(ACCEPTED, TRIED, &self.rng)
        cdef cost_t parents = min(self.population.cost[ACCEPTED], self.tour.cost)
        for k in range(count if count > 1 else 0):
            if self.eax.assemble(k, self.population.cost[ACCEPTED]):
                self.eax.brood.keep(self.population.cost[ACCEPTED] - self.eax.child.cost)
            self.eax.child.revert(0)
        if self.eax.brood.combine(count, 0) and self.eax.child.cost < parents:
            self.population.copy_arcs(ACCEPTED, self.tour)
            count = self.eax.child.list_arcs(&self.tour.moved[0], &self.heads[0], &self.tour.scratch[0])
            for k in range(count):
                link(self.tour, self.tour.moved[k], self.heads[k])
            self.tour.number()
        self.eax.child.revert(0)

    cdef void kick(self) noexcept nogil:
        cdef node_t a = below(&self.rng, self.tour.n), b, c
        for _ in range(self.swaps):
            b = self.nearby(a)
            c = self.nearby(b)
            if a != b and b != c and c != a:
                if steps(self.tour, a, b) > steps(self.tour, a, c):
                    b, c = c, b
                self.tour.swap_segments(a, b, c)
                wake(self.chains, a)
                wake(self.chains, b)
                wake(self.chains, c)
            a = c

    cdef node_t nearby(self, node_t v) noexcept nogil:
        """A random vertex whose successor would suit v too."""
        cdef node_t width = self.tour.lists.width
        return self.tour.pred[self.tour.lists.heads[v * width + below(&self.rng, width)]]
