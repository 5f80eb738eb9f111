import csv
import io
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from memetsp.formats._numbers import MISSING, UNKNOWN, Numbers


def scan(words):
    numbers, text = Numbers(len(words)), " ".join(words).encode()
    assert numbers.scan_words(text, 0) == len(text)
    return numbers.array()


@given(st.lists(st.integers(UNKNOWN + 1, 2**63 - 1), min_size=1))
def test_integers_are_read_exactly(values):
    assert scan([str(value) for value in values]).tolist() == values


@given(st.lists(st.floats(-1e308, 1e308)), st.sampled_from(["{!r}", "{:.3f}", "{:.18e}", "{:+.6G}"]))
def test_fractions_round_as_python_rounds_them(values, form):
    words = [*(form.format(value) for value in values), "0.5"]
    assert scan(words).tolist() == [float(word) for word in words]


def test_missing_arcs_survive_the_turn_from_integers_to_floats():
    assert scan(["3", "inf", "4.0"]).tolist() == [3, MISSING, 4]
    assert scan(["3", "inf", "4.5"]).tolist() == [3, math.inf, 4.5]


@pytest.mark.parametrize("word", ["1e", "1e+", "-", ".", "1.2.3", "1,5", "0x10", "1e999", "-inf", "9" * 500])
def test_the_scanner_stops_at_what_is_not_a_number(word):
    numbers = Numbers(3)
    assert numbers.scan_words(f"7 {word} 8".encode(), 0) == 2
    assert numbers.array().tolist() == [7]


@settings(max_examples=60)
@given(st.lists(st.integers(-99, 99) | st.text('a,;" ', max_size=4), min_size=2), st.sampled_from([0, 1]))
def test_cells_are_cut_where_the_csv_module_cuts_them(cells, quoting):
    line = io.StringIO()
    csv.writer(line, quoting=quoting, lineterminator="").writerow(cells)
    numbers = Numbers(len(cells))
    count, _ = numbers.scan_cells(line.getvalue().encode(), ord(","), ord("."), 0, len(cells))
    assert count == len(cells)
    assert np.array_equal(numbers.array()[1:], [UNKNOWN if isinstance(c, str) else c for c in cells[1:]])
