import gzip

import numpy as np
import pytest

from instances import load_suite, survey
from memetsp import InputError
from tests.instances.samples import grid, matrix, same_costs, tarred, tsplib, wrapped, zipped

COSTS = matrix(64)
COSTS[3, 5] = COSTS[60, 0] = COSTS[0, 0]
FORMS = {
    "ND122644m": wrapped(COSTS),
    "ND122644M.TXT": wrapped(COSTS),
    "nd122644m.dat.gz": gzip.compress(wrapped(COSTS)),
    "D122644m.csv": grid(COSTS, ","),
    "ND122644m.txt": grid(COSTS, ",", end=","),
    "ND122644m.atsp": tsplib(COSTS),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_and_spelling_gives_the_matrix_with_its_missing_arcs(data, name):
    (data / name).write_bytes(FORMS[name])
    suite = load_suite("soler", data)
    [entry] = suite.entries
    assert (entry.suite, entry.name, entry.n, entry.proved) == ("soler", "D122644m", 64, False)
    assert entry.best_known == entry.published.optimum == 1295659
    costs = entry.load().costs
    assert same_costs(costs.data, COSTS)
    assert np.argwhere(costs.mask).tolist() == [[3, 5], [60, 0]]
    assert len(suite.missing) == 125 and "D122644m" not in suite.missing


@pytest.mark.parametrize(("diagonal", "missing"), [(0, 0), (500, 0), (-1, 1), (10**9, 1)])
def test_only_a_diagonal_outside_the_costs_marks_missing_arcs(data, diagonal, missing):
    costs = matrix(64, diagonal=diagonal)
    costs[1, 2] = diagonal
    (data / "ND4940").write_bytes(wrapped(costs))
    assert np.ma.count_masked(load_suite("soler", data).entries[0].load().costs) == missing


@pytest.mark.parametrize("name", ["all.zip", "all.tar", "all.tar.gz"])
@pytest.mark.parametrize("named", [True, False])
def test_an_archive_serves_whether_named_or_lying_in_the_folder(data, name, named):
    files = {"set/1/ND4940.txt": wrapped(COSTS), "ND4940m": grid(matrix(70)), "__MACOSX/._ND4941": b"\0"}
    packed = zipped(files) if name == "all.zip" else tarred(files, "w:gz" if "gz" in name else "w")
    (data / name).write_bytes(packed)
    suite = load_suite("soler", data / name if named else data)
    assert {entry.name: entry.load().n for entry in suite.entries} == {"D4940": 64, "D4940m": 70}
    assert not suite.notes


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"ND4941": wrapped(COSTS)[:-800]}, "ND4941"),
        ({"ND4941": grid(matrix(10))}, "10 stops, not 64 to 315"),
        ({"ND163742": grid(COSTS)}, "64 stops, not 301"),
        ({"ND4941": grid(COSTS + 0.5)}, "not whole numbers"),
        ({"ND4941": grid(COSTS), "D4941.csv": grid(matrix(64, seed=1), ",")}, "differ"),
    ],
)
def test_a_wrong_file_is_left_out_with_its_cause_and_the_rest_run(data, files, cause):
    for name, content in {"ND4940": wrapped(COSTS), **files}.items():
        (data / name).write_bytes(content)
    suite = load_suite("soler", data)
    assert [entry.name for entry in suite.entries] == ["D4940"]
    assert cause in suite.notes[0]


def test_copies_that_agree_are_one_instance(data):
    for name, content in FORMS.items():
        (data / name).write_bytes(content)
    assert len(load_suite("soler", data, names=["ND122644M"]).entries) == 1


def test_with_no_files_the_stand_ins_run_under_their_own_name(data):
    suite = load_suite("soler", data)
    assert suite.name == "soler-like"
    assert {(entry.suite, entry.published) for entry in suite.entries} == {("soler-like", None)}
    assert "No Soler files" in suite.notes[0] and "--data" in suite.notes[1]
    assert load_suite("soler", names=["turns64"]).entries == suite.entries[:1]
    assert [(s.entries, len(s.missing)) for s in survey(data) if s.name == "soler"] == [((), 126)]


def test_no_stand_in_hides_a_damaged_copy_or_answers_for_a_named_file(data):
    with pytest.raises(InputError, match="--data"):
        load_suite("soler", data, names=["D4940"])
    (data / "ND4940").write_bytes(b"64 1 2 3")
    with pytest.raises(InputError, match="Left out D4940"):
        load_suite("soler", data)
