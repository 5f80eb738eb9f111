import csv
import shutil

import pytest

from instances import load_suite, suite_names, survey
from memetsp import InputError
from tests.instances.samples import grid, matrix, same_costs, tsplib


def test_every_catalogued_file_is_found_with_the_figures_of_its_source(shared_data):
    with open(shared_data / "best-known.csv") as file:
        expected = {
            (
                row["suite"],
                row["name"],
                int(row["n"]),
                int(row["best_known"]),
                row["best_known"] == row["lower_bound"],
            )
            for row in csv.DictReader(file)
        }
    entries = load_suite("tsplib", shared_data).entries + load_suite("field", shared_data).entries
    assert {(e.suite, e.name, e.n, e.best_known, e.proved) for e in entries} == expected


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
