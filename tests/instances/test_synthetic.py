import tracemalloc

import numpy as np
import pytest

from instances.catalogue import checksum
from instances.stream import RandomStream
from instances.synthetic import KINDS, generate
from memetsp import InputError

PINNED = {
    "uniform": "588312ecd7936bd66f7103bf80ae8be8",
    "near-symmetric": "fe3c864dc6d401900b5a99ebb04a3e20",
    "symmetric": "a2a8369636cb21f9ccbe0efecab90351",
    "clustered": "bd1b5439b00f0e36467b77ed10794768",
    "streets": "80ccafb724296c90ef57485a6ed59e55",
    "flowshop": "9e4fb74cd5380d57ec7785f424f39ca8",
    "families": "465346b1b75e39e2609d62f692abd412",
    "small-families": "bdc9f237e2c1d4bb0350af26b395aae3",
    "noisy-families": "241e1e20dff3475268b5555a49b669e7",
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_matrix_is_the_same_on_every_machine_and_differs_by_seed(kind):
    assert checksum(generate(kind, 60, 1)) == PINNED[kind] != checksum(generate(kind, 60, 2))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("n", [1, 2, 3, 200])
def test_costs_are_small_and_not_negative_at_any_size(kind, n):
    costs = generate(kind, n)
    assert costs.shape == (n, n)
    assert 0 <= costs.min() <= costs.max() <= 100_000


@pytest.mark.parametrize("kind", ["uniform", "clustered", "flowshop", "families"])
def test_nothing_but_the_result_takes_square_memory(kind):
    tracemalloc.start()
    costs = generate(kind, 1000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.25 * costs.nbytes


def test_each_kind_has_the_shape_that_its_name_says():
    costs = {kind: generate(kind, 200) for kind in KINDS}
    asymmetry = {kind: abs(c - c.T).sum() / c.sum() for kind, c in costs.items()}
    assert 0 == asymmetry["symmetric"] < asymmetry["near-symmetric"] < 0.05 < 0.6 < asymmetry["uniform"]
    assert len(np.unique(costs["families"])) < 60
    nearest = {kind: np.sort(c)[:, 1].mean() / c.mean() for kind, c in costs.items()}
    assert nearest["clustered"] < nearest["symmetric"] / 3


def test_street_distances_are_one_way_and_obey_the_triangle_inequality():
    costs = generate("streets", 150)
    assert (costs != costs.T).mean() > 0.5
    assert np.all(costs <= (costs[:, :, None] + costs[None]).min(axis=1))


def test_a_flow_shop_tour_costs_the_makespan_of_its_schedule():
    times = RandomStream("flowshop", 9, 0).integers(1, 99, 20, 9).T.tolist()
    order = [3, 1, 8, 2, 7, 5, 4, 6]
    free, start = [0] * 20, 0
    for job in order:
        while any(start + sum(times[job][:machine]) < free[machine] for machine in range(20)):
            start += 1
        free = [start + sum(times[job][: machine + 1]) for machine in range(20)]
    assert generate("flowshop", 9)[[0, *order], [*order, 0]].sum() == free[-1]


@pytest.mark.parametrize(
    ("kind", "n", "cause"),
    [("cubic", 5, "the kinds are"), ("uniform", 0, "not 0"), ("streets", 10**9, "1 to")],
)
def test_what_cannot_be_generated_is_refused(kind, n, cause):
    with pytest.raises(InputError, match=cause):
        generate(kind, n)
