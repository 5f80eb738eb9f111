import numpy as np
import pytest

from memetsp import InputError, Instance
from memetsp.output.problem_file import grid_lines

COSTS = [[0, 1, 2], [3, 0, None], [5, 6, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "[0, 1, 2]\n[3, 0, inf]\n[5, 6, 0]\n",
        "[0, 1, 2],\n[3, 0, None],\n[5, 6, 0],\n",
        "(0, 1, 2)\n(3, 0, inf)\n(5, 6, 0)\n",
        "{0, 1, 2},\n{3, 0, INF},\n{5, 6, 0}",
        "[[ 0.  1.  2.]\n [ 3.  0. inf]\n [ 5.  6.  0.]]",
        "array([[0., 1., 2.],\n       [3., 0., inf],\n       [5., 6., 0.]], dtype=float32)",
        "import numpy as np\n\nd = np.array([[0, 1, 2], [3, 0, np.inf], [5, 6, 0]])\n",
        "data['distance_matrix'] = [  # km\n  [0, 1, 2],  # hub\n  [3, 0, float('inf')],\n  [5, 6, 0],\n]\n",
        "const int d[N][N] = {\n  {0, 1, 2}, // depot\n  {3, 0, INT_MAX},\n  {5, 6, 0}\n};",
        "double[][] d = new double[][]{{0, 1.0f, 2L}, {3, 0, Double.POSITIVE_INFINITY}, {5, 6, 0}};",
        "std::vector<std::vector<int>> d{{0, 1, 2}, {3, 0, inf}, {5, 6, 0}};",
        "matrix:\n  - [0, 1, 2]\n  - [3, 0, null]\n  - [5, 6, 0]\n",
        "D = [0 1 2; 3 0 Inf; 5 6 0];",
        "D = [\n 0 1 2\n 3 0 Inf\n 5 6 0\n];",
        "n = 3;\ndist = [| 0, 1, 2\n | 3, 0, inf\n | 5, 6, 0 |];",
        "```python\n[[0, 1, 2], [3, 0, None], [5, 6, 0]]\n```",
        "export const data = {distances: [[0, 1, 2], [3, 0, Infinity], [5, 6, 0]]};",
        "HTTP/1.1 200 OK\nContent-Type: application/json\n\n" + '{"durations": [[0,1,2],[3,0,null],[5,6,0]]}',
    ],
)
def test_a_matrix_in_any_brackets_gives_the_same_problem(outcome, text):
    assert outcome(text) == (COSTS, None, "")


@pytest.mark.parametrize(
    "text",
    [
        "cities = ['A', '\\x42', '\\u0043']\ndist = [[0, 1, 2], [3, 0, None], [5, 6, 0]]\n",
        "{'A': {'B': 1, 'C': 2}, 'B': {'A': 3}, 'C': {'A': 5, 'B': 6}}",
        "{('A', 'B'): 1, ('A', 'C'): 2, ('B', 'A'): 3, ('C', 'A'): 5, ('C', 'B'): 6}",
        "edges = [('A', 'B', 1), ('A', 'C', 2), ('B', 'A', 3), ('C', 'A', 5), ('C', 'B', 6)]",
        "A: [0, 1, 2]\nB: [3, 0, inf]\nC: [5, 6, 0]\n",
        "A [0, 1, 2]\nB [3, 0, inf]\nC [5, 6, 0]\n",
        "A = [0, 1, 2]\nB = [3, 0, inf]\nC = [5, 6, 0]\n",
    ],
)
def test_names_in_source_code_become_labels(outcome, text):
    assert outcome(text) == (COSTS, list("ABC"), "")


@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("scale", [1, 0.25, 1e9 + 0.5])
def test_the_wrapped_rows_that_numpy_prints_are_read(load, show, scale):
    costs = np.random.default_rng(0).integers(1, 900, (25, 25)) * scale
    np.fill_diagonal(costs, 0)
    assert np.allclose(load(show(costs)).costs, costs)


@pytest.mark.parametrize(
    "corner", ["[km]", "(from, to)", "[from to]", "Times (min, 2024)\n", "Note: (1, 2)\n"]
)
def test_a_table_may_begin_with_a_bracket(load, corner):
    assert load(f"{corner};A;B\nA;0;1\nB;2;0\n").labels == ["A", "B"]


@pytest.mark.parametrize("corner", ["From/To", "Stops", ""])
@pytest.mark.parametrize("label", ["a=[1 2", "a={1 2} b", "a=(b: 1"])
def test_brackets_that_hold_no_matrix_may_be_in_a_tables_label(outcome, corner, label):
    assert outcome(f"{corner},{label},B\n{label},0,1\nB,2,0\n") == ([[0, 1], [2, 0]], [label, "B"], "")


def test_a_long_table_is_read_whole_after_its_brackets_failed_as_a_literal(load, monkeypatch):
    monkeypatch.setattr("memetsp.formats.io.source.BLOCK", 256)
    costs = np.random.default_rng(0).integers(1, 900, (30, 30))
    labels = ["a=[1 2", *(f"s{i}" for i in range(29))]
    assert np.array_equal(load("".join(grid_lines(Instance(costs, labels)))).costs, costs)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[0, 1],\n [2, 0]", "line 2: the text ends before the closing"),
        ("[[0, 1], [2, 0]] * 60", "follows the closing bracket"),
        ("D = [0, 1, 2\n1, 0, 5\n2, 5, 0] * 60", "follows the closing bracket"),
        ("[[0,, 1], [2, 0]]", "nothing between two commas"),
        ("[[0, 1, 2], [3, 0, far], [5, 6, 0]]", r"\[1\]\[2\]: 'far' is not a number"),
        ("{'A': {'B': 1, 'B': 2}, 'B': {'A': 3}}", "'B' is given twice"),
        ('{"A": {"B": 1, "B": 2}, "B": {"A": 3}}', "'B' is given twice"),
    ],
)
def test_a_flaw_in_brackets_gets_its_place_and_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)
