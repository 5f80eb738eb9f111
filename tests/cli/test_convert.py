from pathlib import Path

import numpy as np
import pytest

import memetsp

ARCS = "from,to,cost\nZoë,=B,-1.25\n=B,C,4\nC,Zoë,5\n"


@pytest.mark.parametrize("ending", ["atsp", "csv"])
def test_the_costs_survive_conversion(run, ending):
    assert run(f"convert delivery.csv -o new.{ending}").code == 0
    assert np.array_equal(memetsp.read(f"new.{ending}").costs, memetsp.read("delivery.csv").costs)


def test_csv_keeps_labels_fractions_and_missing_arcs(run):
    Path("arcs.csv").write_text(ARCS, "utf-8")
    run("convert arcs.csv -o grid.csv")
    grid = memetsp.read("grid.csv")
    assert grid.labels == ["Zoë", "=B", "C"] and grid.costs[0].tolist() == [0, -1.25, np.inf]
    assert run("convert arcs.csv").out.splitlines()[0] == "From/To,Zoë,'=B,C"


def test_tsplib_gets_whole_numbers_and_a_cost_for_missing_arcs(run):
    tsplib95 = pytest.importorskip("tsplib95")
    Path("arcs.csv").write_text(ARCS, "utf-8")
    done = run("convert arcs.csv --to tsplib --scale 100")
    assert tsplib95.parse(done.out).edge_weights == [[0, -125, 10000], [10000, 0, 400], [500, 10000, 0]]
    assert "written as 10000" in done.err and "no labels" in done.err


@pytest.mark.parametrize("options", ["-o delivery.csv", "-o new.xlsx", "--scale 0", "--scale 1e300"])
def test_a_bad_request_changes_no_file(run, options):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert run(f"convert delivery.csv {options}").code == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
