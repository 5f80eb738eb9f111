import numpy as np
import pytest

from memetsp.exact.halving import odd_coefficients, zero_half_cut
from tests.exact.cases import all_arcs, all_tours

N = 6
ARCS = all_arcs(np.zeros((N, N), np.int64))
TOURS = all_tours(ARCS)
EVERY = np.arange(len(ARCS), dtype=np.intc)


def random_sets(rng):
    sizes = rng.integers(1, N, rng.integers(4))
    return np.array([rng.permutation(N) < size for size in sizes], np.uint8).reshape(-1, N)


def random_cut(rng, rank, symmetric=False):
    degrees = rng.integers(0, 2, 2 * N, np.uint8)
    if symmetric:
        degrees[N:] = degrees[:N]
    earlier = [random_cut(rng, rank - 1, symmetric) for _ in range(2 if rank > 1 else 0)]
    columns = EVERY[rng.random(len(ARCS)) < 0.4]
    return zero_half_cut(ARCS.tails, ARCS.heads, columns, degrees, random_sets(rng), earlier, symmetric)


@pytest.mark.parametrize(("rank", "least_tight"), [(1, 60), (2, 5)])
def test_any_zero_half_cut_holds_for_every_tour_and_some_are_tight(rank, least_tight):
    rng = np.random.default_rng(rank)
    worst = [max(map(random_cut(rng, rank).violation, TOURS)) for _ in range(200)]
    assert max(worst) <= 0
    assert worst.count(0) >= least_tight


def test_half_of_many_copies_of_a_cut_is_a_multiple_of_it_or_too_large_for_a_row():
    cut = random_cut(np.random.default_rng(0), 2)
    nothing_else = ARCS.tails, ARCS.heads, EVERY, np.zeros(2 * N, np.uint8), np.zeros((0, N), np.uint8)
    multiple, factor = cut, 1
    while (multiple := zero_half_cut(*nothing_else, [multiple] * 6, False)) is not None:
        factor *= 3
        assert all(multiple.violation(tour) == factor * cut.violation(tour) for tour in TOURS)
    assert 1 < factor < 128


def test_a_symmetric_cut_leaves_a_tour_and_its_reverse_the_same_slack():
    rng = np.random.default_rng(0)
    reverse = np.searchsorted(ARCS.keys, ARCS.heads * N + ARCS.tails)
    for _ in range(20):
        cut = random_cut(rng, 2, symmetric=True)
        assert all(cut.violation(tour) == cut.violation(tour[reverse]) for tour in TOURS)


def test_at_a_tour_the_slack_has_the_parity_of_the_right_side_less_the_odd_coefficients():
    rng = np.random.default_rng(0)
    for tour in TOURS[:40]:
        sets, cut = random_sets(rng), random_cut(rng, 2)
        slacks, odd_sides, starts, variables = odd_coefficients(
            ARCS.tails, ARCS.heads, EVERY, tour, sets, [cut]
        )
        within = (sets[:, ARCS.tails] & sets[:, ARCS.heads]) @ tour
        assert slacks.tolist() == [*(sets.sum(axis=1) - 1 - within), -cut.violation(tour)]
        odd_arcs = [tour[arcs].sum() for arcs in np.split(variables, starts[1:-1])]
        assert not ((slacks + odd_arcs + odd_sides) % 2).any()
