import pytest

from instances.synthetic import generate
from memetsp import solve
from memetsp.algorithms import head_start
from memetsp.algorithms.context import Context
from memetsp.core.search import Search


@pytest.mark.parametrize("kind", ["clustered", "streets", "families"])
def test_it_comes_near_the_best_tour_even_where_short_lists_stay_inside_clusters(kind, monkeypatch):
    costs = generate(kind, 800, 2)
    best, search = solve(costs, max_iterations=3000).cost, Search(costs)
    monkeypatch.setattr(head_start, "HUGE", 800)
    head_start.take_head_start(Context(search, endless=False))
    assert search.lower_bound <= best and search.best_cost < 1.06 * best
