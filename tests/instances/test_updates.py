from itertools import permutations

import pytest
from click.testing import CliRunner

from instances import load_suite
from instances.__main__ import main
from instances.catalogue import CatalogueRow, checksum, read_catalogue
from instances.synthetic import generate
from instances.updates import record
from memetsp import InputError

pytestmark = pytest.mark.usefixtures("catalogues")
COSTS = generate("uniform", 7)
OPTIMUM = min(int(COSTS[[0, *rest], [*rest, 0]].sum()) for rest in permutations(range(1, 7)))


def run(*options):
    return CliRunner().invoke(main, ["synthetic", "--instances", "uniform-7", *options])


def test_a_record_never_gets_worse():
    for cost, bound in [(50, 10), (60, 20), (40, 5)]:
        record("synthetic", CatalogueRow("x", 3, cost, bound, "a"))
    assert read_catalogue("synthetic")["x"] == CatalogueRow("x", 3, 40, 20, "a")


def test_a_proof_changes_one_row_of_a_catalogue_and_keeps_its_other_columns(catalogues):
    before = (
        "# Credit\nname,n,best_known,lower_bound,proved,checksum,family\n"
        "x,3,50,40,no,a,cranes\ny,4,70,60,no,b,\n"
    )
    (catalogues / "dimacs.csv").write_text(before)
    record("dimacs", CatalogueRow("x", 3, 50, 50, "a"))
    assert (catalogues / "dimacs.csv").read_text() == before.replace("50,40,no", "50,50,yes")


def test_the_record_of_another_matrix_is_replaced():
    record("synthetic", CatalogueRow("x", 3, 5, 5, "a"))
    record("synthetic", CatalogueRow("x", 3, 90, 80, "b"))
    assert read_catalogue("synthetic")["x"] == CatalogueRow("x", 3, 90, 80, "b")


def test_a_cost_below_the_bound_is_refused_and_changes_nothing():
    record("synthetic", CatalogueRow("x", 3, 50, 50, "a"))
    with pytest.raises(InputError, match="contradicts"):
        record("synthetic", CatalogueRow("x", 3, 49, 0, "a"))
    assert read_catalogue("synthetic")["x"].best_known == 50


def test_the_command_writes_a_proved_optimum_only_when_told_to():
    assert run().exit_code == 0
    assert "uniform-7" not in read_catalogue("synthetic")
    assert run("--update").exit_code == 0
    [entry] = load_suite("synthetic", names=["uniform-7"]).entries
    assert (entry.best_known, entry.proved) == (OPTIMUM, True)
    assert "same, proved" in run().output


@pytest.mark.parametrize(
    ("of", "code", "cause"), [(checksum(COSTS), 2, "contradicts"), ("b", 1, "another matrix")]
)
def test_the_command_fails_when_it_cannot_reproduce_a_cost(of, code, cause):
    record("synthetic", CatalogueRow("uniform-7", 7, OPTIMUM - 1, 0, of))
    result = run()
    assert (result.exit_code, cause in result.output) == (code, True)
