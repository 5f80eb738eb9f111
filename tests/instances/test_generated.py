import pickle

import pytest

from instances import load_suite
from instances.catalogue import checksum, read_catalogue
from instances.synthetic import generate
from memetsp import InputError


def test_synthetic_has_seven_kinds_at_three_sizes_by_default():
    assert sorted(entry.n for entry in load_suite("synthetic").entries) == [100] * 7 + [300] * 7 + [1000] * 7


def test_a_synthetic_name_gives_kind_size_and_seed():
    names = ["near-symmetric", "Streets-9-s4", "near-symmetric-5-s0"]
    entries = load_suite("synthetic", names=names, sizes=[5, 6]).entries
    assert [entry.name for entry in entries] == ["near-symmetric-5", "near-symmetric-6", "streets-9-s4"]
    instance = pickle.loads(pickle.dumps(entries[2])).load()
    assert instance.name == "streets-9-s4"
    assert (instance.costs == generate("streets", 9, 4)).all()


@pytest.mark.parametrize("name", ["streets_5", "roads-5", "streets-0", "streets-99999"])
def test_a_bad_synthetic_name_is_refused_before_anything_is_generated(name):
    with pytest.raises(InputError, match="synthetic"):
        load_suite("synthetic", names=[name])


@pytest.mark.parametrize("suite", ["soler-like", "synthetic"])
def test_catalogued_costs_belong_to_the_matrices_generated_today(suite):
    catalogue = read_catalogue(suite)
    entries = load_suite(suite, names=[name for name, known in catalogue.items() if known.n <= 1000]).entries
    assert {entry.name: checksum(entry.load().costs) for entry in entries if entry.best_known} == {
        name: known.checksum for name, known in catalogue.items() if known.n <= 1000
    }
    assert not any(entry.published for entry in entries)
