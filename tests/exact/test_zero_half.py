import numpy as np
import pytest

from memetsp.exact.pricing import UNIT
from memetsp.exact.subtours import subtour_cuts
from memetsp.exact.zero_half import zero_half_cuts
from tests.exact.cases import prism, relaxation_of
from tests.oracles.held_karp import integer_optimum


@pytest.mark.parametrize("n", [6, 10, 14])
def test_zero_half_cuts_lift_the_subtour_bound_of_an_odd_prism_but_not_past_the_optimum(n):
    rng = np.random.default_rng(n)
    costs = prism(rng, n)
    relaxation, bounds, found = relaxation_of(costs), [], []
    for _ in range(4):
        relaxation.solve(10**6)
        while cuts := subtour_cuts(relaxation):
            relaxation.add_rows(cuts)
            relaxation.solve(10**6)
        bounds.append(relaxation.exact_bound / UNIT)
        cuts = zero_half_cuts(relaxation, relaxation.x, rng)
        assert all(cut.violation(relaxation.x) > 0 for cut in cuts)
        relaxation.add_rows(cuts)
        found += cuts
    assert bounds[0] + 0.1 < bounds[-1] <= integer_optimum(costs)
    assert {cut.is_symmetric for cut in found} == {False, True}
