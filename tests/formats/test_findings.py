"""What the readers of matrices take a file for, and how the option `column` overrules them."""

import io
import json

import numpy as np
import pytest

from memetsp import InputError
from memetsp.formats.documents.choosing import read_document
from memetsp.formats.documents.parsing import looks_like_document, parse_document
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.tables.delimited import text_table
from memetsp.formats.tables.layouts import read_table

ARCS = [("A", "B", 1), ("A", "C", 2), ("B", "A", 3), ("B", "C", 4), ("C", "A", 5), ("C", "B", 6)]
COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
TIMES = (10 * np.array(COSTS)).tolist()


def found(content, **keywords):
    """The instance, the heading of each role, and what is passed over."""
    source = Source(io.BytesIO((content if isinstance(content, str) else json.dumps(content)).encode()))
    source.begin_text()
    options = Options(**keywords)
    if looks_like_document(source):
        instance = read_document(source, parse_document(source), options)
    else:
        instance = read_table(source, text_table(source), options)
    roles = {column.role: column.heading for column in options.findings.columns}
    return instance, {"costs": options.findings.costs, **roles}, options.findings.passed_over


def table(header, row):
    return header + "".join("\n" + row.format(a=a, b=b, c=c) for a, b, c in ARCS)


def test_each_column_of_a_list_of_arcs_has_a_role_or_is_passed_over():
    instance, roles, others = found(table("line,to,from,minutes,cost", "red,{b},{a},{c}0,{c}"))
    assert roles == {"costs": "cost", "from": "from", "to": "to", "duration": "minutes"}
    assert others == {"line": ["red"] * 6}
    assert (instance.costs.tolist(), instance.durations.tolist(), instance.time_unit) == (COSTS, TIMES, "min")


@pytest.mark.parametrize(
    ("content", "column", "metric"),
    [
        (table("Mihin,Kesto,Mistä,Hinta", "{b},{c}0,{a},{c}"), ("Mistä", "Mihin", "Kesto"), "Hinta"),
        (table("Mihin,Kesto,Mistä,Hinta", "{b},{c}0,{a},{c}"), ("#3", "#1", "#2"), "#4"),
        (table("", "{b},{c}0,{a},{c}"), ("#3", "#1", "#2"), None),
        (table("from,time,to,km", "{b},{c}0,{a},{c}"), ("to", "from", "time"), "km"),
        ([{"p": b, "t": 10 * c, "q": a, "e": c} for a, b, c in ARCS], ("q", "p", "t"), None),
    ],
)
def test_any_heading_or_key_can_be_given_its_role(content, column, metric):
    given = dict(zip(("from", "to", "duration"), column, strict=True))
    instance, _, _ = found(content, column=given, metric=metric)
    assert (instance.labels, instance.costs.tolist(), instance.durations.tolist()) == (
        list("ABC"),
        COSTS,
        TIMES,
    )


def test_a_column_or_matrix_without_a_role_is_neither_costs_nor_times():
    for content in table("from,to,time,km", "{a},{b},9,{c}"), {"time": TIMES, "km": COSTS}:
        instance, _, others = found(content, column={"none": "time"})
        assert (instance.costs.tolist(), instance.durations, list(others)) == (COSTS, None, ["time"])


def test_any_matrix_of_a_document_can_be_given_as_the_travel_times():
    instance, roles, _ = found({"kesto": TIMES, "hinta": COSTS}, column={"duration": "kesto"})
    assert (instance.costs.tolist(), instance.durations.tolist()) == (COSTS, TIMES)
    assert roles == {"costs": "hinta", "duration": "kesto"}


def test_the_times_of_the_same_vehicle_go_with_its_distances():
    routes = {
        f"{a}_to_{b}": {"from": a, "to": b, "bus": {"km": 7, "min": 7}, "car": {"km": c, "min": 10 * c}}
        for a, b, c in ARCS
    }
    instance, roles, others = found({"routes": routes}, metric="car.km")
    assert (instance.durations.tolist(), roles["duration"], [*others]) == (
        TIMES,
        "car.min",
        ["bus.km", "bus.min"],
    )


def test_the_keys_around_a_matrix_are_passed_over_with_their_values():
    stops = [{"name": name, "slot": [8, 9]} for name in "ABC"]
    _, roles, others = found({"van": "red", "stops": stops, "data": {"km": COSTS, "dwell": [0, 5, 5]}})
    assert roles == {"costs": "data.km", "name": "stops.name"}
    assert others == {"van": ["red"], "stops.slot": [[8, 9]] * 3, "dwell": [0, 5, 5]}


def test_a_subscript_names_a_value_in_source_code():
    _, roles, others = found(f"data['times'] = {COSTS}\ndata[\"slots\"] = [(1, 2), (3, 4), (5, 6)]\n")
    assert (roles, others) == ({"costs": "times"}, {"slots": [[1, 2], [3, 4], [5, 6]]})


@pytest.mark.parametrize(
    "document",
    [
        {"pause_time": [0, 5, 7, 8, 0, 9, 4, 3, 0], "sizes": [1, 2, 3, 4, 5, 6, 7, 8, 9]},
        {"service_time": [0, 5, 7, 8, 0, 9, 4, 3, 0]},
        {"vans": [{"shift_time": 1, "time_window": [1, 9]}, {"shift_time": 2, "time_window": [2, 9]}]},
        {"opening_times": [[480, 600], [500, 700]]},
        {"xyz": [[1, 2, 3], [4, 5, 6], [7, 8, 9]]},
    ],
)
def test_numbers_that_merely_fit_a_square_are_no_costs(document):
    assert found(document)[0] is None


def test_the_columns_beside_a_grid_are_passed_over():
    _, roles, others = found("name,slot,A,B,C\nA,early,0,1,2\nB,late,3,0,4\nC,noon,5,6,0\n")
    assert (roles, others) == ({"costs": None}, {"slot": ["early", "late", "noon"]})


@pytest.mark.parametrize(
    ("rows", "advice"),
    [
        ("{k},M1,{a},{b},{c}\n{k}0,M2,{a},{b},9", "pass where={'press': 'M1'}$"),
        ("{k},M1,A,B,{c}", "column 3$"),
        ("1,M1,{a},{b},5\n1,M2,{a},{b},6\n2,M1,{a},{b},7", "pass where={'row': '1', 'press': 'M1'}$"),
    ],
)
def test_repeated_pairs_name_the_column_that_tells_them_apart(rows, advice):
    with pytest.raises(InputError, match=advice):
        found(table("row,press,from,to,cost", rows.replace("{k}", "{c}")))
