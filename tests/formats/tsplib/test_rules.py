import csv
import gzip
from dataclasses import replace

import numpy as np
import pytest

from memetsp import InputError, read
from memetsp.output.problem_file import tsplib_lines

HEAD = "TYPE: {}\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n"
SOP = HEAD.format("SOP", 4) + "4\n0 1 2 9\n-1 0 -1 3\n-1 4 0 5\n-1 -1 -1 0\nEOF\n"
TSPTW = HEAD.format("TSPTW", 3) + (
    "0 1 2\n3 0 4\n5 6 0\nTIME_WINDOW_SECTION\n1 0 99\n3 7 8\n2 5 6.5\nDEPOT_SECTION\n1\n-1\nEOF\n"
)
PLAIN = "3\n0 1 2\n3 0 4\n5 6 0\n0 99\n5 6.5\n7 8\n"
WINDOWS = [(0, 99), (5, 6.5), (7, 8)]


@pytest.mark.parametrize("text", [SOP, SOP.replace("SECTION\n4\n", "SECTION\n"), SOP.replace("9", "9.5")])
def test_an_sop_file_is_a_path_whose_minus_ones_are_precedences_and_no_costs(load, arcs, text):
    instance = load(text)
    assert instance.is_path and arcs(instance)[1] == [None, 0, None, 3]
    assert set(instance.precedences) == {(0, 1), (0, 2), (0, 3), (2, 1), (1, 3), (2, 3)}


@pytest.mark.parametrize(
    "text", [TSPTW, PLAIN, f"# Three stops, by us\n{PLAIN}# Service: 5", PLAIN.replace("\n7", " # a; b\n\n7")]
)
def test_time_windows_are_read_by_vertex(load, arcs, text):
    instance = load(text)
    assert (instance.windows, instance.service, instance.is_path) == (WINDOWS, None, False)
    assert arcs(instance) == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_service_times_come_from_their_section_or_their_key(load):
    assert load(TSPTW.replace("DEPOT", "SERVICE_TIME_SECTION\n1 0\n2 4\n3 5\nDEPOT")).service == [0, 4, 5]
    assert load("SERVICE_TIME: 2.5\n" + TSPTW).service == [0, 2.5, 2.5]


def test_the_rules_survive_writing(load, arcs):
    for instance in (load(SOP), replace(load(TSPTW), service=[0, 1, 2])):
        again = load("".join(tsplib_lines(replace(instance, costs=np.ma.filled(instance.costs, 77)))))
        assert arcs(again) == arcs(instance)
        for rule in ("precedences", "windows", "service", "is_path"):
            assert getattr(again, rule) == getattr(instance, rule)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TSPTW.replace("3 7 8", "2 7 8"), "line 8: TIME_WINDOW_SECTION must give each of the vertices"),
        (TSPTW.replace("3 7 8\n", ""), "needs 9 numbers, but after 6"),
        (TSPTW.replace("7 8", "7 nan"), "not a number"),
        (TSPTW.replace("\n1\n-1", "\n2\n-1"), "must name vertex 1"),
        (TSPTW.split("TIME_")[0], "line 1: a TSPTW file needs a TIME_WINDOW_SECTION"),
        ("VEHICLES: 3\n" + TSPTW, "one vehicle"),
        ("SERVICE_TIME: long\n" + TSPTW, "SERVICE_TIME must be a number"),
        (TSPTW.replace("DEPOT", "DEMAND"), "CVRP"),
        (PLAIN.replace("7 8\n", ""), "2 of the 3 stops have a time window"),
        (PLAIN.replace("7 8", "8 7"), "line 7: the time window opens at 8 but closes at 7"),
        (PLAIN + "1 2\n", "line 8: more follows the time windows"),
        (PLAIN.replace("0 99", "1 0 99"), "line 5: .* there are more"),
    ],
)
def test_rules_that_cannot_be_used_are_refused_with_the_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_the_small_benchmarks_are_read_as_a_naive_reader_does(shared_data):
    folder = shared_data.parent / "constrained"
    if not folder.is_dir():
        pytest.skip("needs the benchmarks in ../shared/constrained")
    entries = list(csv.DictReader((folder / "best-known.csv").read_text().splitlines()))
    assert len(entries) == 199
    for entry in (entry for entry in entries if int(entry["n"]) <= 60):
        path, n = folder / entry["suite"] / entry["file"], int(entry["n"])
        text = gzip.decompress(path.read_bytes()).decode().split("SECTION")[-1].split("#")[0]
        numbers = np.array(text.replace("EOF", "").split()[1:], float)
        costs, instance = numbers[: n * n].reshape(n, n), read(path)
        off_diagonal = ~np.eye(n, dtype=bool)
        assert (np.ma.filled(instance.costs, -1) == costs)[off_diagonal].all(), path
        if entry["suite"].startswith("sop"):
            assert instance.is_path and np.array_equal(
                instance.precedences, np.argwhere(costs == -1)[:, ::-1]
            )
        else:
            assert np.array_equal(instance.windows, numbers[n * n :].reshape(n, 2)), path
