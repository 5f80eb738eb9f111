import csv
import gzip

import pytest

from instances import load_suite
from instances.benchmark_files import read_benchmark
from instances.catalogue import read_catalogue
from memetsp import InputError
from tests.instances.samples import OPLIB

OPTW = "4 1 2 1\n0 200\n0 0.10 0 0 0 0 0 0 90\n1 0.30 0 5.00 10.00 1 1 1 20 30\n2 1.1 1 6 4 1 2 1 2 0 45\n"
WTSDS = """Problem Instance: 1\nProblem Size: 2\nBegin Problem Specification\nProcess Times:\n81\n71
Weights:\n4\n0\nDuedates:\n90\n0\nSetup Times:\n-1\t0\t43\n-1\t1\t7\n0\t1\t30\n1\t0\t37
End Problem Specification\n"""
PDTSP = "5\n1 0 0\n2 3.0E+00 4 0 5\n1 -1.5 0 1 4\n3 0 1 0 3\n4 1.0E+01 0 1 2\n-999\n"


def written(folder, text, name="file.txt"):
    (folder / name).write_text(text)
    return folder / name


def test_an_oplib_file_is_a_round_trip_with_a_deadline_for_the_return(tmp_path):
    instance = read_benchmark(written(tmp_path, OPLIB))
    assert instance.costs.tolist() == [[0, 5, 4], [5, 0, 3], [4, 3, 0]]
    assert (instance.windows, instance.skip_cost) == ([(0, 11), (None, None), (None, None)], [7, 15, 2])


@pytest.mark.parametrize(("name", "distances"), [("c101", [0, 0.2, 1.4]), ("pr01", [0, 0.2, 1.41])])
def test_distances_with_windows_are_rounded_down_exactly(tmp_path, name, distances):
    instance = read_benchmark(written(tmp_path, OPTW, name))
    assert instance.costs[0].tolist() == distances  # in floats, 0.3 - 0.1 is less than 0.2
    assert (instance.service, instance.skip_cost) == ([0, 5, 6], [0, 10, 4])
    assert instance.windows == [(0, 90), (20, 30), (0, 45)]


def test_jobs_follow_an_idle_machine_to_which_the_return_is_free(tmp_path):
    instance = read_benchmark(written(tmp_path, WTSDS))
    assert instance.costs.tolist() == [[0, 43, 7], [0, 0, 30], [0, 37, 0]]
    assert (instance.service, instance.finish_by) == ([0, 81, 71], [None, 90, 0])
    assert instance.late_cost == [None, 4, 0]


def test_a_pickups_partner_is_found_by_its_place_in_the_file_and_half_distances_are_rounded_up(tmp_path):
    instance = read_benchmark(written(tmp_path, PDTSP))
    assert instance.costs[0].tolist() == [0, 5, 2, 1, 10]
    assert instance.precedences == ((1, 4), (3, 2)) and not instance.is_path
    assert load_suite(tmp_path).entries[0].minimize == "cost"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OPLIB.replace("3 2\n", ""), "vertices 1 to 3"),
        (OPLIB.replace(": 11", ": far"), "found 'far'"),
        (OPLIB.replace("\n1\n-1", "\n2\n-1"), "vertex 1 alone"),
        (OPTW.replace("4 1 2", "4 1 3"), "stops 0 to 3"),
        (OPTW.replace(" 0 45", " 0"), "should have 11 numbers"),
        (WTSDS.replace("\n71", ""), "2 numbers under Process Times"),
        (WTSDS.replace("1\t0\t37", "0\t1\t37"), "each pair of jobs"),
        (WTSDS.partition("End")[0], "no whole list of Setup Times"),
        (PDTSP.replace("-999", ""), "5 stops, and then -999"),
        (PDTSP.replace(" 1 2\n", " 2 2\n"), "the kind 0 or 1"),
        (PDTSP.replace(" 1 2\n", " 1 3\n"), "the pickup 2 and the delivery 5 do not name each other"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"file.txt: .*{cause}"):
        read_benchmark(written(tmp_path, text))


def test_such_files_of_the_users_own_are_solved_for_the_least_penalty(tmp_path):
    for name, text in {"a": OPLIB, "b": OPTW, "c": WTSDS, "d": "0 1\n2 0\n"}.items():
        (tmp_path / f"{name}.gz").write_bytes(gzip.compress(text.replace("\n", "\r\n").encode()))
    assert [entry.minimize for entry in load_suite(tmp_path).entries] == [*["penalty"] * 3, "cost"]


def test_the_catalogues_hold_the_published_figures_for_the_files(shared_data):
    folder = shared_data.parent / "penalties"
    if not folder.is_dir():
        pytest.skip("needs the files of oplib, optw and wtsds")
    published = {
        row["name"]: row for row in csv.DictReader((folder / "best-known.csv").read_text().splitlines())
    }
    assert sum(len(read_catalogue(suite)) for suite in ("oplib", "optw", "wtsds")) == len(published)
    for suite, names in (
        ("oplib", ["*48-*", "gr96*"]),
        ("optw", ["rc101", "pr02"]),
        ("wtsds", ["*_1", "*_17"]),
    ):
        found = load_suite(suite, folder, names=names)
        assert not found.missing
        for entry in found.entries:
            scores = entry.load().skip_cost
            value = sum(scores) - entry.best_known if scores else entry.best_known
            assert value == int(published[entry.name]["best_known"])
