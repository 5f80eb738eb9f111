"""What all parts of one solve with rules share: the best tour and the lower bound."""

cimport cython
from libc.stdint cimport int64_t

from memetsp.core.search cimport Search
from memetsp.core.stopping cimport TARGET, StoppingCriterion
from memetsp.core.types cimport UNREACHABLE


@cython.final
cdef class ConstrainedSearch(StoppingCriterion):
    """The sibling of Search, with the same keywords. It may never hold a tour.

    Only the thread that made it writes to it. Kernels ask it when to stop, and hand their tours to `offer`.
    """

    cdef public object problem  # it may be replaced only by another form of itself
    cdef readonly object threads, target
    cdef readonly object best_cost, lower_bound, history
    cdef public object starting_tour
    cdef readonly bint has_tour, infeasible
    cdef public object phase, diversity
    cdef public object unreachable  # a vertex that no tour reaches in time, and its soonest arrival
    cdef public bint has_begun  # until then, what is offered is the starting tour
    cdef public bint is_relaxing  # whether the relaxation is being searched
    cdef object tour, assessment  # of the best tour, or else of the nearest miss
    cdef object callback
    cdef Search relaxation
    cdef double held_seconds
    cdef int64_t held_iterations

    def __init__(
        self, problem, *, seed=0, threads=1, time_limit=None, cpu_clock=False, spent=0.0,
        max_iterations=None, target=None, on_progress=None,
    ):
        StoppingCriterion.__init__(
            self, seed=seed, time_limit=time_limit, cpu_clock=cpu_clock, spent=spent,
            max_iterations=max_iterations, on_progress=ConstrainedSearch._report,
        )
        self.problem, self.threads, self.target = problem, threads, target
        self.callback = on_progress
        self.best_cost, self.lower_bound = UNREACHABLE, -UNREACHABLE
        self.history = []
        self.phase, self.diversity = "setup", 0.0
        self.count(0)  # a limit of no iterations is reached at once

    @property
    def n(self):
        return self.problem.n

    def best_tour(self):
        return list(self.tour) if self.has_tour else None

    def nearest_miss(self):
        """While there is no tour: of the orders seen that keep the precedences, the one least late."""
        return None if self.has_tour or self.tour is None else list(self.tour)

    def offer(self, tour):
        """Check and price any order from vertex 0. True if it is a tour, and cheaper than all before."""
        tour = list(tour)
        vertices = set(tour)
        if (
            tour[:1] != [0] or len(vertices) < len(tour) or min(tour) < 0 or max(tour) >= self.problem.n
            or (self.problem.skip_costs is None and len(tour) < self.problem.n)
        ):
            raise ValueError("a tour must start at vertex 0 and hold each vertex once, unless it may skip it")
        if not self.has_begun:
            self.starting_tour = tour
        if tour == self.tour:
            return False
        assessment = self.problem.assess(tour)
        if self.tour is not None and assessment >= self.assessment:
            return False
        if not self.problem.keeps_precedences(tour):
            return False
        cost = assessment.cost
        is_cheaper = assessment.is_feasible and cost < self.best_cost
        self.tour, self.assessment = tour, assessment
        if is_cheaper:
            self.has_tour, self.best_cost = True, cost
            self.history.append((self.elapsed(), cost))
            self.raise_bound(self.lower_bound)
            if self.target is not None and cost <= self.target:
                self.halt(TARGET)
        return is_cheaper

    def raise_bound(self, bound):
        """No tour at all costs less than this. A wrong bound is an error, and proves nothing."""
        if bound > self.best_cost:
            raise AssertionError(f"the bound {bound} exceeds a tour's cost, {self.best_cost}")
        self.lower_bound = max(self.lower_bound, bound)
        if self.lower_bound == self.best_cost:
            self.infeasible = not self.has_tour
            self.halt_as_optimal()

    def bound_better_tours(self, bound):
        """No tour that beats the best costs less than this, as found by a method that prunes by the best."""
        self.raise_bound(min(bound, self.best_cost))

    def rule_out_all_tours(self):
        self.raise_bound(UNREACHABLE)

    def rule_out_better_tours(self):
        """The best tour is optimal. If there is none, the problem is infeasible."""
        self.raise_bound(self.best_cost)

    def relax(self, costs):
        """A search for a plain tour on these costs, which stops when this one does."""
        self.relaxation = Search(costs, seed=self.next_seed(), threads=self.threads)
        self.relaxation.parent = self
        return self.relaxation

    def hold_back(self, share):
        """Stop before the limits, by this share of what is left of them. A sequel gets the rest."""
        if self.has_time_limit:
            self.held_seconds = share * max(self.time_left(), 0)
            self.limit -= self.held_seconds
            self.wall_deadline -= self.held_seconds
        if self.has_work_limit:
            self.held_iterations = int(share * self.iterations_left())
            self.max_iterations -= self.held_iterations

    def sequel(self, problem):
        """A search that goes on within the limits where this one has ended, and reports as this one."""
        self.limit += self.held_seconds
        self.max_iterations += self.held_iterations
        self.held_seconds = self.held_iterations = 0
        cdef ConstrainedSearch sequel = ConstrainedSearch(
            problem, seed=self.next_seed(), threads=self.threads, cpu_clock=self.cpu_clock,
            time_limit=max(self.time_left(), 0) if self.has_time_limit else None,
            max_iterations=self.iterations_left() if self.has_work_limit else None,
            on_progress=lambda _: self._report(),
        )
        sequel.parent = self.parent
        return sequel

    def aside(self, problem, max_iterations):
        """A short search of another problem, which stops when this one does. The caller counts its work."""
        cdef ConstrainedSearch other = ConstrainedSearch(
            problem, seed=self.next_seed(), threads=self.threads, cpu_clock=self.cpu_clock,
            time_limit=max(self.time_left(), 0) if self.has_time_limit else None,
            max_iterations=min(max_iterations, self.iterations_left()),
        )
        other.parent = self
        return other

    def drop_relaxation(self):
        """The two searches refer to each other, which would keep its matrix until garbage is collected."""
        self.relaxation = None

    def relax_for(self, costs, double share):
        """As `relax`, for a plain search that has limits of its own: this share of what is left of these."""
        self.relaxation = Search(
            costs, seed=self.next_seed(), threads=self.threads, cpu_clock=self.cpu_clock,
            time_limit=share * max(self.time_left(), 0) if self.has_time_limit else None,
            max_iterations=int(share * self.iterations_left()) if self.has_work_limit else None,
            on_progress=lambda _: self.must_stop(),
        )
        return self.relaxation

    def iterations_left(self):
        return self.max_iterations - self.iterations

    def limit_relaxation(self):
        """From now on it may make the iterations that are left here. The caller counts them afterwards."""
        if self.has_work_limit:
            self.relaxation.max_iterations = self.relaxation.iterations + self.iterations_left()

    def _report(self):
        # What is seen at such a moment depends on the clock, so a solve that must repeat does not look.
        if self.is_relaxing and self.has_time_limit and not self.has_work_limit:
            self.offer(self.relaxation.best_tour())
        return self.callback is not None and self.callback(self)
