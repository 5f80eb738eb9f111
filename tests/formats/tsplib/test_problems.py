import gzip

import numpy as np
import pytest

from memetsp import InputError, Instance
from memetsp.formats import read
from memetsp.formats.tsplib.distances import DISTANCES
from memetsp.output.problem_file import tsplib_lines

HEADER = "NAME: t\nTYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
CLEAN = HEADER + "EDGE_WEIGHT_SECTION\n0 1 2\n3 0 4\n5 6 0\nEOF\n"
TRIANGLES = [
    f"{half}_{d}{way}" for half in ("UPPER", "LOWER") for d in ("", "DIAG_") for way in ("ROW", "COL")
]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.lower(),
        CLEAN.replace(": ", " : "),
        CLEAN.replace(": ", ":"),
        CLEAN.replace("SECTION", "SECTION:"),
        CLEAN.replace("SECTION\n", "SECTION : "),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("ATSP", "TSP (from a friend)"),
        CLEAN.replace("EOF\n", ""),
        CLEAN.replace("\nEOF\n", ""),
        CLEAN.replace("EOF\n", "  EOF"),
        CLEAN.replace("0 1 2\n3 0 4\n5 6 0", "9999 1\n2 3 100000000 4 5\n\n6\t9999999"),
        CLEAN.replace("3 0 4", "3.0 nan 4e0"),
        CLEAN.replace("EOF", "DISPLAY_DATA_SECTION\n1 9 9\n2 8 8\n3 7 7\nEOF"),
        "COMMENT: a: b\nCOMMENT: DIMENSION: 9\nCOMMENT:\nBEST_KNOWN: 10\n" + CLEAN,
    ],
)
def test_every_spelling_gives_the_same_matrix(load, arcs, text):
    instance = load(text)
    assert arcs(instance) == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert instance.costs.dtype == np.int64 and instance.costs.flags.c_contiguous


@pytest.mark.parametrize("layout", TRIANGLES)
def test_triangles_are_filled_in_the_order_of_their_name(load, layout):
    costs = np.triu(np.arange(25).reshape(5, 5), 1)
    costs += costs.T
    pairs = [(a, b) if layout.endswith("ROW") else (b, a) for a in range(5) for b in range(5)]
    kept = [(i, j) for i, j in pairs if ("DIAG" in layout if i == j else (i < j) == ("UPPER" in layout))]
    text = HEADER.replace("FULL_MATRIX", layout).replace("3", "5") + "EDGE_WEIGHT_SECTION\n"
    assert np.array_equal(load(text + " ".join(str(costs[pair]) for pair in kept)).costs, costs)


@pytest.mark.parametrize("kind", DISTANCES)
def test_distances_equal_those_of_tsplib95(load, arcs, kind, monkeypatch):
    tsplib95 = pytest.importorskip("tsplib95")
    monkeypatch.setattr("math.radians", lambda degrees: 3.141592 * degrees / 180)  # the specification's pi
    points = np.random.default_rng(1).uniform(-80, 80, (25, 3 if "3D" in kind else 2)).round(2)
    lines = "".join(f"{i + 1} {' '.join(map(str, point))}\n" for i, point in enumerate(points))
    text = f"TYPE: TSP\nDIMENSION: 25\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{lines}EOF\n"
    weight = tsplib95.parse(text).get_weight
    assert arcs(load(text)) == [[(i != j) * weight(i + 1, j + 1) for j in range(25)] for i in range(25)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5 6 0", "5 6", "line 10: .* needs 9 numbers, but after 8 comes 'EOF'"),
        ("6 0\nEOF\n", "", "after 7 comes the end of the file"),
        ("5 6 0", "5 6 0 7", "line 9: .* there are more"),
        ("5 6 0", "5 6 0 inf", "line 9: .* there are more"),
        ("3 0 4", "3 0 4x", "line 8: .* '4x'"),
        ("3 0 4", "3 0 nan", "from stop 1 to stop 2 is nan; write inf"),
        ("ATSP", "HCP", "line 2: .*HCP"),
        ("ATSP", "CVRP", "line 2: .*CVRP"),
        ("EOF", "DEMAND_SECTION\n1 0", "line 10: .*CVRP"),
        ("EOF", "DRAFT_LIMIT_SECTION\n1 5", "DRAFT_LIMIT_SECTION' is not supported"),
        ("EOF", "FIXED_EDGES_SECTION\n1 4\n-1", "line 10: .* vertices 1 to 3"),
        ("DIMENSION: 3", "DIMENSION: three", "line 3: DIMENSION must be a whole number"),
        ("DIMENSION: 3", "DIMENSION: 0", "line 3: there are no stops"),
        ("DIMENSION: 3", "DIMENSION: 3\nDIMENSION: 4", "line 4: DIMENSION contradicts line 3"),
        ("DIMENSION: 3\n", "", "DIMENSION must come before"),
        ("EXPLICIT", "XRAY1", "line 4: EDGE_WEIGHT_TYPE 'XRAY1'"),
        ("FULL_MATRIX", "FULL", "line 5: the layout 'FULL'"),
        ("EDGE_WEIGHT_SECTION\n", "", "line 6: expected a keyword"),
    ],
)
def test_a_malformed_file_gets_its_line_and_cause(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(CLEAN.replace(old, new))


def test_fixed_edges_are_honoured_or_refused(load):
    fixed = "FIXED_EDGES_SECTION\n1 3\n3 2\n-1\nEOF"
    assert load(CLEAN.replace("EOF", fixed)).fixed_arcs == ((0, 2), (2, 1))
    with pytest.raises(InputError, match="without a direction"):
        load(HEADER.replace("ATSP", "TSP") + "EDGE_WEIGHT_SECTION\n0 1 2 1 0 3 2 3 0\n" + fixed)


def test_tsplib95_reads_what_we_write():
    tsplib95 = pytest.importorskip("tsplib95")
    costs = np.random.default_rng(2).integers(0, 99, (6, 6))
    problem = tsplib95.parse("".join(tsplib_lines(Instance(costs, name="six", fixed_arcs=[(0, 5)]))))
    assert [[problem.get_weight(i, j) for j in range(6)] for i in range(6)] == costs.tolist()
    assert problem.fixed_edges == [[1, 6]]


def test_real_files_equal_their_bare_numbers(shared_data):
    paths = sorted((shared_data / "tsplib").glob("*.gz"))
    assert len(paths) == 27
    for path in paths:
        words = (
            gzip.decompress(path.read_bytes()).split(b"EDGE_WEIGHT_SECTION")[1].replace(b"EOF", b"").split()
        )
        assert read(path).costs.ravel().tolist() == list(map(int, words))


def test_coordinates_are_kept_for_drawing(load):
    geo = load("DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n2 -1.15 0\n1 12.30 5.45\n")
    assert geo.is_geographic and np.allclose(geo.coordinates, [[12.5, 5.75], [-1.25, 0]])
    shown = "DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 2 0\nDISPLAY_DATA_SECTION\n2 7 8\n1 5 6.5\n"
    assert load(shown).coordinates.tolist() == [[5, 6.5], [7, 8]] and not load(shown).is_geographic
    assert load(shown.replace(" 8", "")).coordinates is None
