"""`ma`: the memetic algorithm of Eremeev and Kovalenko (2019), their Algorithm 2."""

from dataclasses import dataclass
from typing import Literal

from memetsp.algorithms.checks import check_choice, check_count, check_flag, check_number
from memetsp.algorithms.context import Context
from memetsp.algorithms.operators import CROSSOVERS, IMPROVERS, CrossoverFunction, ImproverFunction, Operators
from memetsp.algorithms.paper_population import PaperPopulation, prepare_population
from memetsp.algorithms.restarts import RULES
from memetsp.core.construction.zhang import Zhang
from memetsp.core.genetic.steady_state import SteadyState
from memetsp.core.search import Search


@dataclass(frozen=True, kw_only=True)
class Memetic:
    """The paper's algorithm. The defaults are its best variant, MA_SC300.

    population: N, the number of members.
    restart: "schnabel" or "classic".
    tournament: s, the members drawn to choose each parent. With 1, every member has the same chance.
    mutation: the probability of mutating each parent.
    neighbours: the share of the vertices in each nearest-successor list.
    zhang: whether two members come from Zhang's heuristic.
    local_search: whether the improver treats the first and the last population.
    node_cap: the most nodes that one optimal recombination may search.
    patience: with no limit, stop after so many populations in a row without a better tour.

    These are ours. Their defaults are what the paper does.

    distinct: refuse a child that costs the same as some member.
    crossover: "optimal", "eax", "directed-edge", "adaptive", which learns which of those three pays,
        or a `function(costs, a, b, rng)` that returns a child.
    improver: "3-opt", "or-opt", or a `function(costs, tour, rng)` that returns a tour.
    replacement: a child replaces the "worst" member, or the "parent" that it is more like, if it is no worse.

    A function sees the problem as the search does, as a closed tour on integers: `costs` is a read-only
    int64 matrix, a tour is a list of its rows, and `rng` is a NumPy generator that follows from the seed.
    """

    population: int = 300
    restart: Literal["schnabel", "classic"] = "schnabel"
    tournament: int = 1
    mutation: float = 0.5
    neighbours: float = 0.2
    zhang: bool = True
    local_search: bool = True
    node_cap: int = 20_000
    patience: int = 3
    distinct: bool = False
    crossover: Literal["optimal", "eax", "directed-edge", "adaptive"] | CrossoverFunction = "optimal"
    improver: Literal["3-opt", "or-opt"] | ImproverFunction = "3-opt"
    replacement: Literal["worst", "parent"] = "worst"

    def __post_init__(self) -> None:
        check_count("population", self.population, 2, 50_000)
        check_choice("restart", self.restart, RULES)
        check_count("tournament", self.tournament, 1, 50_000)
        check_number("mutation", self.mutation, 0, 1)
        check_number("neighbours", self.neighbours, 0, 1)
        check_flag("zhang", self.zhang)
        check_flag("local_search", self.local_search)
        check_count("node_cap", self.node_cap, 1)
        check_count("patience", self.patience, 0)
        check_flag("distinct", self.distinct)
        check_choice("crossover", self.crossover, CROSSOVERS, "costs, a, b, rng")
        check_choice("improver", self.improver, IMPROVERS, "costs, tour, rng")
        check_choice("replacement", self.replacement, ("worst", "parent"))

    def _run(self, context: Context) -> None:
        search = context.search
        zhang = Zhang(context.assignment) if self.zhang and context.assignment.solved else None
        seeds = _zhang_tours(zhang)  # before the lists are made, since these may already meet the bound
        operators = Operators(search)
        improver = operators.improver(self.improver) if self.local_search else None
        members = prepare_population(context, self.population, self.neighbours, improver)
        if members is None:
            return
        search.phase = "search"
        best_cost, fruitless = search.best_cost, 0
        while True:
            self._evolve(members, operators, seeds, search)
            best_cost, fruitless = search.best_cost, 0 if search.best_cost < best_cost else fruitless + 1
            if search.finished() or (fruitless >= self.patience and not context.endless):
                return
            search.note_restart()
            seeds = _zhang_tours(zhang)

    def _evolve(
        self, members: PaperPopulation, operators: Operators, seeds: list[list[int]], search: Search
    ) -> None:
        """Algorithm 2, from one restart to the next. The comments name the paper's operators."""
        # Step 1: Zhang's tours and random insertion, each improved by 3-opt.
        members.renew(seeds)
        if search.finished():
            return

        # Step 2: select, mutate, recombine and replace the worst, until the restart rule fires.
        crossover = operators.crossover(self.crossover, members.population, self.node_cap)
        crowding = self.replacement == "parent"
        steady_state = SteadyState(crossover, self.tournament, self.mutation, self.distinct, crowding)
        rule = RULES[self.restart](self.population)
        while not search.finished():
            children, improved = steady_state.evolve(rule.allowance())
            if rule.fires(children, improved):
                break

        # Step 3: 3-opt on the last population. Copies of a tour would all come out the same.
        members.improve(steady_state.gather_different())


def _zhang_tours(zhang: Zhang | None) -> list[list[int]]:
    """Two dives: one patches the longest cycle first, and the other the shortest."""
    tours = [zhang.dive(longest_first) for longest_first in (True, False)] if zhang else []
    return [tour for tour in tours if tour is not None]
