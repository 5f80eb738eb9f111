import pickle
import re

import numpy as np
import pytest

from memetsp import Instance, NoTourError, solve


def without(*cells):
    costs = np.ones((6, 6))
    for cell in cells:
        costs[cell] = np.inf
    return Instance(costs, list("ABCDEF"))


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ([np.s_[:, 2]], {}, "stop 'C' cannot be reached"),
        ([np.s_[3, :]], {}, "stop 'D' cannot be left"),
        ([np.s_[:3, 3:]], {}, "stop 'D' cannot be reached from stop 'A'"),
        ([np.s_[3:, :3]], {}, "no way leads from stop 'D' to stop 'A'"),
        ([np.s_[:, 1:3]], {"closed": False}, "neither stop 'B' nor stop 'C' can be reached"),
        ([np.s_[:, 2]], {"closed": False, "start": "A"}, "stop 'C' cannot be reached"),
        ([np.s_[2, :]], {"closed": False, "end": "A"}, "stop 'C' cannot be left"),
        ([np.s_[0, 1]], {"fixed_arcs": [("A", "B")]}, "from stop 'A' to stop 'B' is a missing arc"),
        ([np.s_[1:, 1:3]], {"time_limit": 1000}, "every order of the stops uses a missing arc"),
    ],
)
def test_a_problem_without_a_tour_says_why(cells, options, message):
    with pytest.raises(NoTourError, match=f"no tour exists: .*{message}") as caught:
        solve(without(*cells), **options)
    assert caught.value.proved


def petersen():
    """It has no tour, although its subtour relaxation has a solution."""
    costs = np.full((10, 10), np.inf)
    for v in range(5):
        for a, b in ((v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)):
            costs[a, b] = costs[b, a] = 1
    return costs


def test_a_search_that_is_cut_short_does_not_claim_that_no_tour_exists():
    with pytest.raises(NoTourError, match="not proved") as caught:
        solve(petersen(), "eax", max_iterations=0)
    assert not caught.value.proved


def test_a_proof_shows_that_no_tour_exists_and_the_error_can_be_pickled():
    with pytest.raises(NoTourError) as caught:
        solve(petersen(), prove=True)
    assert pickle.loads(pickle.dumps(caught.value)).proved


def test_a_graph_without_a_round_trip_may_have_a_path():
    assert solve(petersen(), closed=False).cost == 9


def roads(*pairs, both_ways=True):
    costs = np.full((4, 4), np.inf)
    for tail, head in pairs:
        costs[tail, head] = 1
    return np.minimum(costs, costs.T) if both_ways else costs


STAR = (0, 1), (0, 2), (0, 3)


@pytest.mark.parametrize(
    ("costs", "options", "remedies"),
    [
        (roads(*STAR), {}, ["revisit"]),
        (roads(*STAR), {"closed": False}, ["revisit"]),
        (roads((0, 1), (2, 3)), {}, []),
        (roads((0, 1), (2, 3), both_ways=False), {}, []),
        (roads((0, 1), (1, 2), (2, 3), (0, 3), both_ways=False), {}, ["symmetric"]),
        (roads(*STAR, both_ways=False), {}, ["symmetric", "revisit"]),
        (roads(*STAR, (1, 0), both_ways=False), {"closed": False}, []),
        (roads(*STAR, (1, 0), (2, 0), both_ways=False), {"closed": False, "start": 0}, ["revisit"]),
        (roads(*STAR, (1, 0), (2, 0), both_ways=False), {"closed": False, "end": 1}, []),
    ],
)
def test_an_option_of_reading_is_advised_only_where_it_helps(costs, options, remedies):
    with pytest.raises(NoTourError) as caught:
        solve(costs, **options)
    assert re.findall(r"pass (\w+)=True when reading", str(caught.value)) == remedies
