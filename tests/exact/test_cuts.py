import numpy as np
import pytest

from memetsp.exact.cuts import half_cuts, subtour_cuts
from memetsp.exact.pricing import UNIT
from memetsp.exact.rows import half_cut
from tests.exact.cases import all_arcs, all_tours, held_karp, prism, relaxation_of


def test_any_half_cut_holds_for_every_tour():
    n, rng = 6, np.random.default_rng(0)
    arcs = all_arcs(np.zeros((n, n), np.int64))
    tours, tight = all_tours(arcs), 0
    for _ in range(300):
        sets = np.array([rng.permutation(n) < size for size in rng.integers(1, n, rng.integers(4))], np.uint8)
        columns = np.flatnonzero(rng.random(len(arcs)) < 0.4).astype(np.intc)
        cut = half_cut(
            arcs.tails, arcs.heads, columns, rng.integers(0, 2, 2 * n, np.uint8), sets.reshape(-1, n)
        )
        worst = max(cut.violation(tour) for tour in tours)
        assert worst <= 0
        tight += worst == 0
    assert tight > 100


@pytest.mark.parametrize("n", [6, 10, 14])
def test_half_cuts_lift_the_subtour_bound_of_an_odd_prism_but_not_past_the_optimum(n):
    rng = np.random.default_rng(n)
    costs = prism(rng, n)
    relaxation, bounds = relaxation_of(costs), []
    for _ in range(4):
        relaxation.solve(10**6)
        while cuts := subtour_cuts(relaxation):
            relaxation.add_rows(cuts)
            relaxation.solve(10**6)
        bounds.append(relaxation.exact_bound / UNIT)
        cuts = half_cuts(relaxation, rng)
        assert all(cut.violation(relaxation.x) > 0 for cut in cuts)
        relaxation.add_rows(cuts)
    assert bounds[0] + 0.1 < bounds[-1] <= held_karp(costs)
