import pytest

from harness.algorithms import resolve
from memetsp import InputError, Memetic


def test_paper_is_the_four_variants_and_eax():
    *variants, eax = resolve(["paper"])
    assert {(a.parameters["population"], a.parameters["restart"]) for a in variants} == {
        (size, rule) for size in (100, 300) for rule in ("schnabel", "classic")
    }
    assert eax.kind == "eax"


def test_two_names_for_one_algorithm_run_it_once():
    assert [a.name for a in resolve(["ma", "MA-SC300", "auto"])] == ["ma", "auto"]


def test_parameters_follow_the_name():
    (algorithm,) = resolve(["ma:population=20:restart=classic:zhang=false"])
    assert algorithm.parameter_object() == Memetic(population=20, restart="classic", zhang=False)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("genetic", "unknown algorithm"),
        ("ma:size=3", "population"),
        ("ma:population=many", "population"),
        ("lkh:runs=2", "one algorithm"),
        ("ortools:x=1", "fixed"),
    ],
)
def test_a_bad_name_is_refused_with_its_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        resolve([name])
