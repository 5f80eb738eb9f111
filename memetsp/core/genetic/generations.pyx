"""The generations of GA_EAX: members pair off along a random cycle, and a pair's best child replaces A.

Children are judged against the population as the generation found it, and all replacements come at its
end. So threads can share the pairs, and the outcome does not depend on how they do.
"""

cimport cython

from memetsp.core.genetic.arc_counts cimport ArcCounts, count_of, recount
from memetsp.core.genetic.eax cimport Eax
from memetsp.core.genetic.offspring cimport Offspring, vertex_of
from memetsp.core.genetic.pairing cimport draw_pairs
from memetsp.core.genetic.population cimport Population
from memetsp.core.rng cimport Rng, below, stream
from memetsp.core.search cimport Search
from memetsp.core.types cimport cost_t, node_t
from memetsp.core.work_queue cimport WorkQueue

# A further child needs this share of the best one's merit. With less, diversity is lost too fast.
cdef double LEAST_SHARE = 0.5


@cython.final
cdef class Generations:
    """With `keep_diverse` the best child gains most per loss of arc entropy. Otherwise it is the cheapest.

    A pair has at most `children` children, of which A takes the changes of at most `combined`.
    """

    cdef Search search
    cdef Population population
    cdef ArcCounts counts
    cdef bint keep_diverse
    cdef node_t children, combined, pairs
    cdef node_t[::1] pairing  # pair p is pairing[p] and pairing[p + 1]

    # The winning child of pair p: proposed[p] new arcs, from slot p * n.
    cdef node_t[::1] proposed, tails, heads
    cdef cost_t[::1] legs

    cdef readonly cost_t record  # of this population
    cdef readonly node_t stale  # generations since the record improved
    cdef readonly node_t improved  # members, in the last generation

    def __init__(
        self, Population population, node_t children, node_t combined, bint keep_diverse, bint undirected
    ):
        cdef node_t member
        self.search, self.population = population.search, population
        self.children, self.combined, self.keep_diverse = children, combined, keep_diverse
        if keep_diverse:
            self.counts = ArcCounts(population, undirected)
        self.pairing = self.search.arena.nodes(population.size + 1)
        for member in range(population.size):
            self.pairing[member] = member
        self.proposed = self.search.arena.nodes(population.size)
        slots = population.size * population.n
        self.tails, self.heads = self.search.arena.nodes(slots), self.search.arena.nodes(slots)
        self.legs = self.search.arena.costs(slots)
        self.record = population.cost[population.best()]

    def pair_off(self):
        """Begin a generation. Returns the queue of its pairs."""
        self.pairs = draw_pairs(self.search, &self.pairing[0], self.population.size)
        self.proposed[:] = 0
        return WorkQueue(self.search, 0, self.pairs)

    def cross(self, Eax eax, WorkQueue queue):
        """Find the winning children of the pairs that this thread takes from the queue."""
        cdef node_t pair
        cdef Rng rng
        with nogil:
            while (pair := queue.take()) >= 0:
                rng = stream(queue.seed, pair)
                self.propose(eax, pair, &rng)

    def replace(self):
        """End the generation."""
        cdef node_t pair, best
        cdef cost_t before
        with nogil:
            self.stale += 1
            self.improved = 0
            for pair in range(self.pairs):
                if self.proposed[pair]:
                    before = self.population.cost[self.pairing[pair]]
                    self.adopt(pair)
                    self.improved += self.population.cost[self.pairing[pair]] < before
            best = self.population.best()
            if self.population.cost[best] < self.record:
                self.record, self.stale = self.population.cost[best], 0
                self.population.record(best)
            self.population.measure_diversity()
            self.search.count(self.pairs)

    cdef void propose(self, Eax eax, node_t pair, Rng* rng) noexcept nogil:
        cdef node_t a = self.pairing[pair], left = eax.pair(a, self.pairing[pair + 1], rng), cycle
        cdef node_t wanted = self.children, at = pair * self.population.n
        cdef cost_t cost = self.population.cost[a]
        cdef cost_t limit = cost + self.keep_diverse  # a child as good as A is of use if it adds entropy
        cdef double merit, loss
        for cycle in range(left):
            if left > wanted and below(rng, left) >= wanted:  # an even sample of the cycles, in one pass
                left -= 1
                continue
            left, wanted = left - 1, wanted - 1
            if eax.assemble(cycle, limit):
                merit = cost - eax.child.cost
                if self.keep_diverse:
                    loss = self.entropy_loss(eax.child)
                    merit = merit / max(loss, 1e-9) if merit > 0 else -1e-9 * (loss + 1e-9)
                if merit > 0:
                    eax.brood.keep(merit)
            eax.child.revert(0)
        if eax.brood.combine(self.combined, LEAST_SHARE):
            self.proposed[pair] = eax.child.list_arcs(&self.tails[at], &self.heads[at], &self.legs[at])
        eax.child.revert(0)

    cdef double entropy_loss(self, Offspring child) noexcept nogil:
        cdef node_t k, port, tail, mate
        cdef double loss = 0
        for k in range(child.cut_count):
            port = 2 * child.cuts[k]
            if child.mate[port] == port + 1:
                continue
            tail = vertex_of(child, port)
            loss += self.counts.rise[count_of(self.counts, tail, vertex_of(child, port + 1)) - 1]
            for port in range(port, port + 1 + child.undirected):
                mate = child.mate[port]
                if port < mate or not child.undirected:
                    tail = vertex_of(child, port)
                    loss -= self.counts.rise[count_of(self.counts, tail, vertex_of(child, mate))]
        return loss

    cdef void adopt(self, node_t pair) noexcept nogil:
        """An edge that is only reversed keeps its count."""
        cdef node_t n = self.population.n, a = self.pairing[pair], in_a = a * n, slot, tail, head
        cdef node_t first = pair * n, end = first + self.proposed[pair]
        cdef bint undirected = self.keep_diverse and self.counts.undirected
        for slot in range(first, end):  # from here on, `heads` holds the former successors
            tail, head = self.tails[slot], self.heads[slot]
            self.population.cost[a] += self.legs[slot] - self.population.leg[in_a + tail]
            self.population.leg[in_a + tail] = self.legs[slot]
            self.heads[slot], self.population.succ[in_a + tail] = self.population.succ[in_a + tail], head
        for slot in range(first, end if self.keep_diverse else first):
            tail, head = self.tails[slot], self.heads[slot]
            if not (undirected and self.population.succ[in_a + head] == tail):
                recount(self.counts, tail, head, -1)
        for slot in range(first, end if self.keep_diverse else first):
            tail = self.tails[slot]
            head = self.population.succ[in_a + tail]
            if not (undirected and self.population.pred[in_a + tail] == head):
                recount(self.counts, tail, head, 1)
        for slot in range(first, end):
            self.population.pred[in_a + self.population.succ[in_a + self.tails[slot]]] = self.tails[slot]
