import csv
import shutil

import pytest

from instances import family_of, is_settled_by_assignment, load_suite, suite_names, survey
from instances.catalogue import checksum, read_catalogue
from memetsp import InputError
from tests.instances.samples import grid, matrix, same_costs, tsplib


def test_every_catalogued_file_is_found_with_figures_no_worse_than_those_of_its_source(shared_data):
    with open(shared_data / "best-known.csv") as file:
        source = {(row["suite"], row["name"], int(row["n"])): row for row in csv.DictReader(file)}
    entries = load_suite("tsplib", shared_data).entries + load_suite("field", shared_data).entries
    assert {(entry.suite, entry.name, entry.n) for entry in entries} == set(source)
    for entry in entries:
        row = source[entry.suite, entry.name, entry.n]
        assert int(row["lower_bound"]) <= entry.best_known <= int(row["best_known"])
        assert entry.proved or row["best_known"] != row["lower_bound"]


def test_each_small_file_with_rules_is_found_with_the_value_and_objective_of_its_source(shared_data):
    folder = shared_data.parent / "constrained"
    with open(folder / "best-known.csv") as file:
        rows = [row for row in csv.DictReader(file) if int(row["n"]) <= 50]
    suite = load_suite("constrained", folder, names=[row["name"] for row in rows])
    found = {(entry.suite, entry.name): (entry.best_known, entry.minimize) for entry in suite.entries}
    for row in rows:
        assert found[row["suite"], row["name"]] == (float(row["best_known"]), row["minimize"])
    [by_path] = load_suite(folder / "lyon" / "21_0_01_01.gz").entries
    assert (by_path.best_known, by_path.minimize, len(by_path.load().windows)) == (3990, "finish", 21)


def test_the_symmetric_files_are_found_with_the_figures_of_their_source(shared_data):
    folder = shared_data.parent / "symmetric"
    if not folder.is_dir():
        pytest.skip("needs the files of tsp and pdtsp")
    with open(folder / "best-known.csv") as file:
        source = {(r["name"], int(r["best_known"]), r["proved"] == "yes") for r in csv.DictReader(file)}
    entries = load_suite("tsp", folder).entries + load_suite("pdtsp", folder).entries
    assert {(entry.name, entry.best_known, entry.proved) for entry in entries} == source


def test_the_held_back_roads_are_the_matrices_that_the_catalogue_knows(shared_data):
    entries = load_suite("road-fresh", shared_data, names=["held-back"]).entries
    drawn = {entry.name: checksum(entry.load().costs) for entry in entries}
    assert drawn == {name: row.checksum for name, row in read_catalogue("road-fresh").items()} != {}


def test_a_part_of_a_suite_is_picked_by_its_role_in_tuning():
    assert len(load_suite("soler-fresh", names=["held-back"]).entries) == 30
    assert len(load_suite("soler-like", names=["Tuned-on"]).entries) == 30
    with pytest.raises(InputError, match="no tuned-on instance of soler-fresh"):
        load_suite("soler-fresh", names=["tuned-on"])


def test_families_belong_to_one_suite_though_names_repeat():
    assert [name for name in read_catalogue("tsplib") if is_settled_by_assignment("rbg", name)] == [
        f"rbg{n}" for n in (323, 358, 403, 443)
    ]
    assert not is_settled_by_assignment("afg", "rbg233") and family_of("mine/", "crane100_0") is None
    assert sum(family_of("dimacs", name) == "crane and stilt" for name in read_catalogue("dimacs")) == 6


def test_a_star_in_a_name_picks_every_instance_that_fits(data):
    for name in ("a.30", "B.30", "a.60", "[a].1"):
        (data / f"{name}.txt").write_bytes(grid(matrix(4)))
    assert [entry.name for entry in load_suite(data, names=["*.30", "[A].1"]).entries] == [
        "B.30",
        "a.30",
        "[a].1",
    ]


def test_the_eight_cuts_of_ftv170_need_no_files_of_their_own(shared_data, data):
    shutil.copy(shared_data / "tsplib" / "ftv170.atsp.gz", data)
    suite = load_suite("tsplib", data)
    assert (len(suite.entries), len(suite.missing)) == (9, 18)
    [original] = load_suite(shared_data / "tsplib" / "ftv90.atsp.gz").entries
    assert same_costs(suite.entries[0].load().costs, original.load().costs)


def test_gbg_is_the_papers_spelling_of_rbg(shared_data):
    assert [entry.name for entry in load_suite("GBG", shared_data).entries] == [
        "rbg323",
        "rbg358",
        "rbg403",
        "rbg443",
    ]
    assert load_suite("tsplib", shared_data, names=["gbg323"]).entries[0].best_known == 1326


def test_a_catalogued_matrix_keeps_its_best_known_cost_under_any_name(shared_data, data):
    shutil.copy(shared_data / "tsplib" / "br17.atsp.gz", data / "mine.gz")
    [entry] = load_suite(data).entries
    assert (entry.name, entry.best_known, entry.proved) == ("mine", 39, True)


@pytest.mark.parametrize(("suite", "name", "n"), [("tsplib", "br17", 17), ("dimacs", "atex1", 16)])
def test_a_known_name_on_another_matrix_gets_no_best_known_cost(data, suite, name, n):
    (data / f"{name}.atsp").write_bytes(tsplib(matrix(n)))
    with pytest.raises(InputError, match="holds other costs"):
        load_suite(suite, data)
    assert load_suite(data).entries[0].best_known is None


def test_a_folder_gives_each_readable_file_a_name_of_its_own(data):
    files = ["a.txt", "b.txt", "b.dat", "x/c.txt", "y/c.txt", "z/y/c.txt"]
    for n, name in enumerate(files, start=3):
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_bytes(grid(matrix(n)))
    for name in ("README.md", ".hidden", "broken.txt"):
        (data / name).write_text("no matrix")
    suite = load_suite(data)
    sizes = {entry.name: entry.load().n for entry in suite.entries}
    assert suite.name == "data/" and sorted(sizes.values()) == [3, 4, 5, 6, 7, 8]
    assert sizes.items() >= {"a": 3, "b.txt": 4, "b.dat": 5, "x/c.txt": 6}.items()
    assert len(suite.notes) == 1 and "broken.txt" in suite.notes[0]


def test_a_folder_that_is_named_like_a_suite_is_the_users_own_unless_data_is_given(data, monkeypatch):
    monkeypatch.chdir(data)
    (data / "tsp").mkdir()
    (data / "tsp" / "mine.txt").write_bytes(grid(matrix(4)))
    assert [(entry.suite, entry.name) for entry in load_suite("tsp").entries] == [("tsp/", "mine")]
    with pytest.raises(InputError, match="found no instance of tsp"):
        load_suite("tsp", data)


def test_a_survey_lists_what_is_present_and_downloads_nothing(cache):
    counts = {suite.name: (len(suite.entries), len(suite.missing)) for suite in survey()}
    assert list(counts) == suite_names()
    assert (counts["tsplib"], counts["field"], counts["soler-like"]) == ((0, 27), (0, 35), (30, 0))
    assert not cache.exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"name_or_folder": "tsplb"}, "the suites are"),
        ({"name_or_folder": ""}, "the suites are"),
        ({"name_or_folder": "road"}, "Give --data"),
        ({"name_or_folder": "soler", "data": "no/such"}, "no such folder"),
        ({"name_or_folder": "tsplib", "names": ["ftv34"]}, "no instance 'ftv34'; it has ftv"),
        ({"name_or_folder": "tsplib", "sizes": [5]}, "only the suite synthetic"),
        ({"name_or_folder": "tsplib", "download": False}, "downloaded on first use"),
    ],
)
def test_a_suite_that_cannot_be_loaded_names_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        load_suite(**arguments)
