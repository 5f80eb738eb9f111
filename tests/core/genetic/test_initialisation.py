import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from instances.synthetic import generate
from memetsp.core.candidates.nearest import lists_by_cost
from memetsp.core.genetic.initialisation import Initialiser
from memetsp.core.genetic.population import Population
from memetsp.core.search import Search
from memetsp.core.work_queue import WorkQueue
from tests.core.cases import cost_of, guided, matrices, seeds


def new_members(costs, lists, reversing, count, seed=0):
    population = Population(lists, count)
    Initialiser(population, reversing).build(WorkQueue(Search(costs, seed=seed), 0, count))
    return population


@given(matrices(3, 60), st.booleans(), st.booleans(), seeds)
def test_new_members_are_tours_at_their_stated_cost(costs, has_odds, reversing, seed):
    assume(lists := guided(costs, 4) if has_odds else lists_by_cost(Search(costs), 4))
    population = new_members(costs, lists, reversing, 4, seed)
    assert population.costs() == [cost_of(costs, population.vertices(member)) for member in range(4)]


@pytest.mark.parametrize(("kind", "reversing"), [("streets", False), ("symmetric", True)])
def test_members_drawn_by_the_odds_are_cheaper_than_the_others_between_them(kind, reversing):
    costs = generate(kind, 200)
    by_kind = np.reshape(new_members(costs, guided(costs, 8, steps=100), reversing, 80).costs(), (-1, 4))
    assert by_kind[:, 1:].mean() < by_kind[:, 0].mean()
