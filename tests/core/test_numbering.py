import numpy as np
from hypothesis import given

from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.population import Population
from memetsp.core.local_search.or_opt import OrOpt
from memetsp.core.numbering import Numbering
from memetsp.core.search import Search
from memetsp.core.tour import Tour
from tests.core.cases import cost_of, matrices, seeds


@given(matrices(4, 40), seeds)
def test_renumbered_lists_give_the_same_descent_and_report_it_in_the_searchs_numbers(costs, seed):
    rng, search = np.random.default_rng(seed), Search(costs)
    search.offer(rng.permutation(len(costs)).tolist())
    plain, renumbered = lists_by_cost(search, 5), lists_by_cost(search, 5)
    renumbered.renumber(Numbering(search))
    start = rng.permutation(len(costs)).tolist()
    expected, tour = Tour(plain, start), Tour(renumbered, start)
    OrOpt(expected).improve()
    OrOpt(tour).improve()
    assert tour.vertices() == expected.vertices()

    population, before = Population(renumbered, 1), search.best_cost
    population.put(0, tour)
    population.offer_best()
    assert population.vertices(0) == expected.vertices()
    assert search.best_cost == cost_of(costs, search.best_tour()) == min(before, expected.cost)
