"""The life of one population of `auto`."""

from collections.abc import Sequence

from memetsp.algorithms.auto import policy
from memetsp.algorithms.parallel_population import ParallelPopulation
from memetsp.core.neighbours import Neighbours
from memetsp.core.search import Search
from memetsp.core.tour import Tour


def evolve(
    search: Search, members: ParallelPopulation, lists: Neighbours, elite: Sequence[list[int]], thorough: bool
) -> list[int] | None:
    """Let the members converge, and then again with the elite's tours in place of the worst.

    The elite joins only then, since from the start it would draw the population its way. Returns the best
    tour that the members found by themselves, or None if the search stopped first.
    """
    _converge(members, lists, thorough)
    if search.finished():
        return None
    population = members.population
    ranking = sorted(range(population.size), key=population.costs().__getitem__)
    winner = population.vertices(ranking[0])
    if elite:
        for member, tour in zip(ranking[: population.size // 2 : -1], elite, strict=False):
            population.put(member, Tour(lists, tour))
        _converge(members, lists, thorough)
    return winner


def _converge(members: ParallelPopulation, lists: Neighbours, thorough: bool) -> None:
    n = lists.n
    for generation in members.generations(
        policy.children(n),
        lists.width,
        combined=policy.combined_children(n),
        keep_diverse=True,
        thorough=thorough,
    ):
        if policy.has_converged(n, members.population.size, generation.stale, generation.improved):
            break
