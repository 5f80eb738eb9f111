import numpy as np
import pytest

from memetsp import InputError


@pytest.mark.parametrize(
    "text",
    [
        "3\n9 1 2\n3 9 4\n5 6 9\n",
        "3 9 1 2 3 9 4 5 6 9",
        "\n 3 9\n1 2 3 9\n4 5 6 9\nEOF\n",
        "9 1 2\n3 9 4\n5 6 9",
        "# written by savetxt\n9.0e+00 1.0e+00 2.0e+00\n3.0e+00 9.0e+00 4.0e+00\n5.0e+00 6.0e+00 9.0e+00\n",
        "9\t\t1 2\n3\t9\t4\n  5   6\t9\n",
        "9,1,2,\n3,9,4,\n5,6,9,\n",
        "3\n9,1,2\n3,9,4\n5,6,9\n",
    ],
)
def test_a_plain_matrix_is_read_with_its_diagonal(load, text):
    instance = load(text)
    assert instance.costs.tolist() == [[9, 1, 2], [3, 9, 4], [5, 6, 9]]
    assert instance.costs.dtype == np.int64 and instance.labels is None


@pytest.mark.parametrize(("text", "n"), [("0", 1), ("1\n0\n", 1), ("0 1\n2 0", 2), ("2\n0 1 2 0", 2)])
def test_the_smallest_matrices_are_read(load, text, n):
    assert load(text).n == n


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n0 1 2\n3 0 4\n5 6\n", "needs 9 numbers, but after 8"),
        ("2\n0 1\n2 0\n5\n", "line 4: .* there are more"),
        ("0 1 2 3 4 5 6 7\n8 0 1 2 3 4 5 6\n", "not square"),
        ("0 1 2\n3 0\n5 6 0\n7 8 9\n", "line 2|not square"),
        ("", "empty"),
        ("Dear all,\nsee the attachment\nbye\n", "no costs"),
    ],
)
def test_text_that_holds_no_square_of_numbers_is_refused_with_the_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)
