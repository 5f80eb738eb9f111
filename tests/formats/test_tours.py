import io

import numpy as np
import pytest

from memetsp import InputError, Instance
from memetsp.formats.tours import read_tour, tour_lines

NAMED = Instance(np.zeros((4, 4)), ["Depot", "Mill Lane, 5", "=Quay", "12"])
NUMBERED = Instance(np.zeros((4, 4)))
TSPLIB = "NAME: wrong\nTYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n1\n3\n2\n4\n-1\nEOF\n"


def tour(text, instance):
    return read_tour(io.BytesIO(text.encode()), instance)


@pytest.mark.parametrize("instance", [NAMED, NUMBERED])
@pytest.mark.parametrize(
    "text",
    [
        TSPLIB,
        TSPLIB.lower().replace("-1\neof\n", ""),
        "TOUR_SECTION\n0 2 1 3 -1",
        "0 2 1 3",
        "1,3,2,4,1\n",
        "order\n0\n2\n1\n3\n",
        "1,0\n2,2\n3,1\n4,3\n",
        "position,stop,leg\n1,0,\n2,2,4\n3,1,3\n4,3,2\n5,0,1\n",
        "[0, 2, 1, 3]",
        '{"tour": [0, 2, 1, 3], "labels": null}',
    ],
)
def test_numbers_count_from_0_or_from_1_as_the_file_shows(text, instance):
    assert tour(text, instance) == [0, 2, 1, 3]


@pytest.mark.parametrize(
    "text",
    [
        "Depot\n=Quay\nMill Lane, 5\n12\n",
        "\ufeffMonday\r\n\r\nDepot \r\n=Quay\r\nMill Lane, 5\r\n12\r\nDepot",
        'Depot,=Quay,"Mill Lane, 5",12',
        "Nr;Name\n1;Depot\n2;'=Quay\n3;Mill Lane, 5\n4;12\n",
        '{"tour": [3, 2, 1, 0], "labels": ["Depot", "=Quay", "Mill Lane, 5", "12"]}',
    ],
)
def test_stops_are_found_by_label(text):
    assert tour(text, NAMED) == [0, 2, 1, 3]


def test_numeric_labels_win_over_row_numbers():
    assert tour("1\n2\n3\n", Instance(np.zeros((3, 3)), ["3", "1", "2"])) == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Depot\n=Quay\nMill\n12\n", "line 3: 'Mill' is not one of the problem's 4 stops"),
        ("Depot\n=Quay\n=Quay\n12\n", "line 3: '=Quay' is also at line 2"),
        ("Depot\n12\n", "leaves out 2 of the 4 stops: 'Mill Lane, 5', '=Quay'"),
        (TSPLIB.replace("DIMENSION: 4", "DIMENSION: 5"), "line 3: the tour has 5 stops"),
        (TSPLIB.replace("\n3\n", "\n2.5\n"), "line 6: '2.5' is not a vertex number"),
        ("DIMENSION: 4\nEDGE_WEIGHT_SECTION\n0 1", "no TOUR_SECTION"),
        ("", "leaves out 4"),
    ],
)
def test_an_order_that_is_no_tour_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        tour(text, NAMED)


def test_tsplib95_reads_our_tour_counted_from_1():
    tsplib95 = pytest.importorskip("tsplib95")
    assert tsplib95.parse("".join(tour_lines([0, 2, 1], "t", "Length = 5"))).tours == [[1, 3, 2]]


def test_the_problems_code_page_applies_only_to_a_tour_that_is_not_unicode():
    instance = Instance(np.zeros((2, 2)), ["Łódź", "Kraków"])
    for encoding in "cp1250", "utf-8":
        assert read_tour(io.BytesIO("Kraków\nŁódź".encode(encoding)), instance, "cp1250") == [1, 0]
