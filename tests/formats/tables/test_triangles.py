import numpy as np
import pytest

from memetsp import InputError

FULL = [[0, 34, 12, 27], [34, 0, 22, 8], [12, 22, 0, 37], [27, 8, 37, 0]]
LETTERS, NUMBERS = list("ABCD"), list("1234")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0\n34 0\n12 22 0\n27 8 37 0\n", None),
        ("4\n0\n34 0\n12 22 0\n27 8 37 0\n", None),
        ("34\n12 22\n27 8 37\n", None),
        ("0,,,\n34,0,,\n12,22,0,\n27,8,37,0\n", None),
        (",,,\n34,,,\n12,22,,\n27,8,37,\n", None),
        ("0 34 12 27\n0 22 8\n0 37\n0\n", None),
        ("0,34,12,27\n,0,22,8\n,,0,37\n,,,0\n", None),
        ("4\n34 12 27\n22 8\n37\n", None),
        ("[[0], [34, 0], [12, 22, 0], [27, 8, 37, 0]]", None),
        ("[[], [34], [12, 22], [27, 8, 37]]", None),
        ("A,0\nB,34,0\nC,12,22,0\nD,27,8,37,0\n", LETTERS),
        ("Miles\n\n,A,B,C,D\nA,-\nB,34,-\nC,12,22,-\nD,27,8,37,-\nSource: the atlas\n", LETTERS),
        (",A,B,C,D\nA,,,,\nB,34,,,\nC,12,22,,\nD,27,8,37,\n", LETTERS),
        (",A,B,C,D\nA,,34,12,27\nB,,,22,8\nC,,,,37\nD,,,,\n", LETTERS),
        (",B,C,D\nA,34,12,27\nB,,22,8\nC,,,37\n", LETTERS),
        ("A,B,C,D\n0,,,\n34,0,,\n12,22,0,\n27,8,37,0\n", LETTERS),
        ("   A  B  C\nB 34      \nC 12 22   \nD 27  8 37\n", LETTERS),
        ("   1  2  3\n2 34      \n3 12 22   \n4 27  8 37\n", NUMBERS),
        ("   A  B  C  D\nA  0 34 12 27\nB     0 22  8\nC        0 37\nD           0\n", LETTERS),
        (",1,2,3,4\n1,0,,,\n2,34,0,,\n3,12,22,0,\n4,27,8,37,0\n", NUMBERS),
        ("A\n34,B\n12,22,C\n27,8,37,D\n", LETTERS),
        ("A,34,12,27\n,B,22,8\n,,C,37\n,,,D\n", LETTERS),
        ("A,1 Oak St,841,0\nB,2 Elm St,842,34,0\nC,Hub,843,12,22,0\nD,Pier,844,27,8,37,0\n", LETTERS),
        ('Miles,,a,b,c,d\nA,"Oak\nSt",0,,,\nB,Elm,34,0,,\nC,Hub,12,22,0,\nD,Pier,27,8,37,0\n', LETTERS),
        (",A,B,C,D\nD,27,8,37,0\nC,12,22,0,\nB,34,0,,\nA,0,,,\n", LETTERS[::-1]),
        (",D,C,B,A\nA,,,,0\nB,,,0,34\nC,,0,22,12\nD,0,37,8,27\n", LETTERS),
    ],
)
def test_each_layout_of_a_triangle_gives_the_whole_matrix(outcome, text, labels):
    costs, found, said = outcome(text)
    expected = np.flip(FULL).tolist() if labels == LETTERS[::-1] else FULL
    assert (costs, found) == (expected, labels) and "triangle is blank" in said


@pytest.mark.parametrize("padding", ["", ","])
def test_a_triangle_beyond_the_sample_is_read_whole(outcome, padding):
    lower = np.tril(np.random.default_rng(0).integers(1, 999, (210, 210)), -1)
    text = "\n".join(",".join(map(str, row[: i + 1])) + padding * (209 - i) for i, row in enumerate(lower))
    assert outcome(text).costs == (lower + lower.T).tolist()


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D,E\nA,0\nB,34,0\nC,12,22,0\nD,27,8,37,0\n",
        "34 0\n12 22 0\n27 8 37 0\n",
        "0 34 12 27\n0 22 8\n0 37\n",
        "5\n0\n34 0\n12 22 0\n27 8 37 0\n",
        "0 5 6 7\n1 2 3 4\n5 6 7\n8 9\n1\n",
    ],
)
def test_a_triangle_with_a_row_too_few_or_too_many_is_refused(load, text):
    with pytest.raises(InputError):
        load(text)
