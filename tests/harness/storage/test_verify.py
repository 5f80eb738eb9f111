import dataclasses

import pytest

import memetsp
from harness.evaluation import digest_of
from harness.storage.verify import verify
from tests.harness.samples import case, fill, made_up_run, matrix, tour_cost
from tests.instances.samples import tsplib

pytest.importorskip("tsplib95")
COSTS, TOUR = matrix(5, seed=1), [0, 3, 1, 4, 2]


@pytest.fixture
def file(tmp_path):
    (tmp_path / "five.atsp").write_bytes(tsplib(COSTS))
    return tmp_path / "five.atsp"


def keep(store, file, *runs):
    instance = case("five", digest=digest_of(memetsp.read(file)), source=str(file))
    series = fill(store, instance, "ma", [])
    for number, (cost, tour) in enumerate(runs):
        store.add(dataclasses.replace(made_up_run(cost, 1, series.id, number), tour=tour))


def test_a_wrong_cost_and_a_broken_tour_are_found_among_good_ones(store, file):
    cost = tour_cost(COSTS, TOUR)
    keep(store, file, (cost, TOUR), (cost - 1, TOUR), (cost, [0, 3, 1, 4, 4]))
    verification = verify(store, None)
    assert (verification.checked, verification.by_tsplib95) == (3, 3)
    assert [fault.split(":")[0] for fault in verification.faults] == ["five, ma, run 1", "five, ma, run 2"]


def test_tsplib95_catches_a_misreading_by_our_own_reader(store, file, monkeypatch):
    monkeypatch.setattr(memetsp, "read", lambda path: memetsp.Instance(COSTS.T))
    keep(store, file, (tour_cost(COSTS.T, TOUR), TOUR))
    (fault,) = verify(store, None).faults
    assert f"tsplib95 prices the tour at {tour_cost(COSTS, TOUR)}" in fault


def test_a_changed_file_is_a_fault_and_no_pass(store, file):
    keep(store, file, (tour_cost(COSTS, TOUR), TOUR))
    file.write_bytes(tsplib(COSTS + 1))
    verification = verify(store, None)
    assert verification.checked == 0
    assert "no longer those that were run" in verification.faults[0]
