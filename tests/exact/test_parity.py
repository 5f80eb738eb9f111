import numpy as np
import pytest

from memetsp.exact.parity import odd_sums


@pytest.mark.parametrize("seed", range(5))
def test_a_hidden_sum_without_loss_is_found_and_every_sum_gives_a_violated_cut(seed):
    rng, equations, constraints, variables = np.random.default_rng(seed), 70, 140, 200
    odd = rng.random((constraints, variables)) < 0.03
    odd_sides = rng.integers(0, 2, constraints, np.intc)
    hidden = rng.choice(constraints, 9, replace=False)
    odd[hidden[0]] = odd[hidden[1:]].sum(axis=0) % 2
    odd_sides[hidden[0]] = 1 - odd_sides[hidden[1:]].sum() % 2
    values, slacks = rng.random(variables), rng.choice([0, 0.2], constraints)
    slacks[hidden] = 0
    starts = np.append(0, odd.sum(axis=1).cumsum()).astype(np.intc)

    sums = odd_sums(values, slacks, odd_sides, starts, odd.nonzero()[1], equations, 999, rng, lambda: False)

    losses = [odd[chosen].sum(axis=0) % 2 @ values + slacks[chosen].sum() for chosen in sums]
    assert all(odd_sides[chosen].sum() % 2 for chosen in sums)
    assert min(losses) == 0
    assert max(losses) < 1
