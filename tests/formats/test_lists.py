"""Lists of stops and orders as `read` takes them: roles, times, orders, and what is stated."""

import datetime
import io
import json
import warnings

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import memetsp
from memetsp import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error", "ignore:distances are straight")
MATRIX = "From/To (min),Depot,Mill,Quay,Inn\nDepot,0,4,9,6\nMill,7,2,3,5\nQuay,3,8,1,4\nInn,5,6,7,0\n"
PLACES = "id,name,x,y,earliest,latest,service\n007,Depot,0,0,8:00,18:00,\n008,Mill,3,4,9:00,10:00,5\n"


def file(content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content)


def read(stops, matrix=MATRIX, **options):
    return memetsp.read(file(matrix), stops=stops and file(stops), **options)


def read_with_warnings(*files, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = read(*files, **options)
    return instance, "\n".join(str(warning.message) for warning in caught)


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def roles(instance):
    return {column.role: column.heading for column in (instance.reading.stops or instance.reading).columns}


@pytest.mark.parametrize(
    "headings",
    [
        "start,end,duration",
        "From,To,Time on site",
        "Window Opens,Window Closes,dwell_mins",
        "deliver after,deliver before,Unloading time (min)",
        "Not before,Not after,Minutes at stop",
        "open_time,close_time,visit_time",
        "Earliest Delivery Time,Deliver By,Est. Service Time",
        "timeWindowStart,timeWindowEnd,stopDuration",
    ],
)
def test_rules_are_found_under_the_headings_that_people_use(headings):
    instance = read(f"stop,{headings}\nDepot,8:00,18:00,0\nMill,9:00,9:30,10")
    assert (instance.windows, instance.service) == ([(480, 1080), (540, 570)], [0, 10])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("start", "9:00"), ("ETA", "9:00"), ("visit time", "9:00"), ("lunch", "12:00-13:00"), ("run", "3")],
)
def test_a_heading_that_may_mean_something_else_is_not_read_but_warned_of(heading, cell):
    instance, said = read_with_warnings(f"stop,{heading}\nDepot,\nMill,{cell}")
    assert (instance.windows, instance.service, instance.reading.stops.passed_over) == (
        None,
        None,
        (heading,),
    )
    assert f"'{heading}' is not read" in said and "column={" in said
    assert read(f"stop,{heading}\nDepot,\nMill,{cell}", column={"none": heading}).windows is None


def test_the_reading_states_each_role_and_what_is_passed_over():
    text = "Customer,Slot,dwell_mins,weight_kg,phone\nDepot,8:00-18:00,0,,\nMill,9:00-9:30,10,12.5,0555 010\n"
    reading = read(text).reading
    assert reading.lines() == [
        "Read 2 stops from the stream: stop 'Customer', window 'Slot', service 'dwell_mins' (minutes).",
        "Not read: 'weight_kg', 'phone'.",
    ]
    assert json.loads(json.dumps(reading.as_dict()))["stops"]["passed_over"] == ["weight_kg", "phone"]
    assert read("Depot\nMill").reading.lines() == read(None).reading.lines() == []


CELLS = {
    "earliest": ["8:00", "480", "8 am", "2030-05-01 08:00", "2030-05-01", "0"],
    "latest": ["17:00", "1020", "5pm", "2030-05-01 17:00", "2030-05-02", "EOD"],
    "window": ["8:00-12:00", "480-720", "9-11h", "by 10:00", "8:00-9:00; 14:00-15:00", "any"],
    "finish_by": ["16:00", "990", "2030-05-03"],
    "service": ["1", "2", "7.5", "10 min", "0:10", "1h", "90 s"],
    "after": ["Depot", "depot", "-"],
    "skip_cost": ["30", "0", "$12.50"],
    "late_cost": ["2", "0.5"],
}
RULES = ("windows", "service", "finish_by", "skip_cost", "late_cost", "precedences", "labels")


@st.composite
def tables(draw):
    chosen = draw(st.lists(st.sampled_from(list(CELLS)), min_size=1, max_size=4, unique=True))
    chosen = [role for role in chosen if role not in ("earliest", "latest") or "window" not in chosen]
    columns = {role: [draw(st.sampled_from(["", *CELLS[role]])) for _ in range(4)] for role in chosen}
    columns.get("after", [0])[0] = ""
    stops = ["Depot", "Mill", "Quay", draw(st.sampled_from(["Inn", "Mill"]))]
    places = {"x": list("0123"), "y": list("3102"), "name": stops}
    pairs = {"job": ["Depot", *"ABC"], "pickup": stops, "drop": ["", "Quay", "Inn", "Quay"]}
    kind = draw(st.sampled_from([{"stop": stops}, places, pairs]))
    order = draw(st.permutations([*kind, *columns]))
    return {heading: (kind | columns)[heading] for heading in order}, draw(st.sampled_from(chosen))


@settings(max_examples=120, deadline=None, derandomize=True)
@given(tables(), st.sampled_from(["xqzt", "Spalte 7", "blorp_2", "??"]))
def test_renaming_a_rules_heading_changes_nothing_or_draws_a_warning_that_names_it(table, nonsense):
    columns, renamed = table

    def outcome(headings):
        text = "\n".join(map(",".join, [headings, *zip(*columns.values(), strict=True)]))
        files = ((None, text), {"speed": 60}) if "x" in columns else ((text,), {})
        instance, said = read_with_warnings(*files[0], **files[1])
        return [getattr(instance, rule) for rule in RULES], said

    before, _ = outcome(list(columns))
    after, said = outcome([nonsense if heading == renamed else heading for heading in columns])
    assert after == before or f"'{nonsense}'" in said


def test_a_role_that_is_given_replaces_the_one_that_is_found():
    text = "Kunde,latest,bis\nDepot,9:00,18:00\nMill,9:30,11:00"
    assert read(text, column={"latest": "BIS", "none": "latest"}).windows == [(None, 1080), (None, 660)]
    assert read("Depot,8:00\nMill,9:00", column={"earliest": "#2"}).windows == [(480, None), (540, None)]


def test_a_role_goes_to_whichever_file_has_the_heading():
    places, today = "Ort,N,O\nDepot,0,0\nMill,3,4\nInn,9,9", "Ort,bis\nDepot,\nMill,9:00"
    instance = read(today, places, column={"x": "O", "y": "N", "latest": "bis"}, speed=60)
    assert (instance.coordinates.tolist(), instance.windows[1]) == ([[0, 0], [4, 3]], (None, 540))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": {"latest": "bis"}}, "no column 'bis'"),
        ({"column": {"deadline": "van"}}, "no role 'deadline'"),
        ({"column": {"service": ["van", "#3"]}}, "too many columns the role service"),
        ({"column": "van"}, "must be a dict"),
        ({"where": {"lorry": "A"}}, "no column 'lorry'"),
        ({"where": {"van": "C"}}, "keeps no row; there are 'A', 'B'"),
        ({"times": "days"}, "times must be one of"),
        ({"within": "free"}, "within must be a number"),
    ],
)
def test_an_option_that_does_not_fit_the_files_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read("stop,van,day\nDepot,A,\nMill,B,", **options)


def test_where_keeps_rows_in_each_table_that_has_the_heading():
    arcs = "van,from,to,cost\nA,P,Q,1\nA,Q,P,2\nB,P,Q,3\nB,Q,P,4\nB,P,R,5\nB,R,P,6\n"
    instance = read(
        "Monday\nstop,Van,day\nQ,b,1\nR,A,1\nP,B,2\nR,B,3", arcs, where={"van": "B", "day": [1, 2]}
    )
    assert (instance.labels, instance.costs[0, 1], instance.costs[1, 0]) == (["Q", "P"], 4, 3)
    places = json.dumps([{"name": name, "x": x, "y": 0, "van": x % 2} for x, name in enumerate("PQRS")])
    assert read(None, places, where={"van": 1}).labels == ["Q", "S"]


@pytest.mark.parametrize(
    ("times", "cells"),
    [("h", "8.5,18,0.25"), ("s", "30600,64800,900"), ("hhmm", "0830,1800,15"), ("hhmm", "8.3,18.00,15")],
)
def test_times_says_how_plain_numbers_count(times, cells):
    instance = read(f"stop,earliest,latest,service\nDepot,{cells}", times=times)
    assert (instance.windows, instance.service) == ([(510, 1080)], [15])


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("stop,window\nDepot,7-16\nMill,9-11", "h"),
        ("stop,earliest,latest\nDepot,700,1630\nMill,915,1100", "hhmm"),
        ("stop,latest,service (s)\nDepot,3600,0\nMill,900,60", "s"),
    ],
)
def test_plain_numbers_that_look_like_other_times_draw_a_warning_with_the_option(text, times):
    with pytest.warns(InputWarning, match=f"times='{times}'"):
        read(text)


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        ("9:00-12:00; 14:00-17:00", [(540, 720), (840, 1020)]),
        ("9-12h, 2-5 pm", [(540, 720), (840, 1020)]),
        ("9:00 to 12:00 or after 14:00", [(540, 720), (840, None)]),
        ("before noon", (None, 720)),
        ("2030-05-01 9:00-12:00", (540, 720)),
        ("2030-05-01T22:00 - 2030-05-02T01:00", (1320, 1500)),
        ("2030-05-01", (0, 1440)),
    ],
)
def test_a_cell_may_hold_several_windows_and_dates(cell, windows):
    assert read(f'stop,window\nDepot,"{cell}"').windows == [windows]


@pytest.mark.parametrize(
    "dates",
    [
        "2030-05-12|2030-05-13",
        "12.5.2030|13.5.2030",
        "12/05/30|13/05/30",
        "5/12/2030|5/13/2030",
        "12 May 2030|13-May-2030",
    ],
)
def test_a_date_alone_is_that_whole_day(dates):
    first, second = dates.split("|")
    instance = read(f"stop,earliest,latest\nDepot,{first},\nMill,{second},{second}")
    assert (instance.windows[1], instance.first_day) == ((1440, 2880), datetime.date(2030, 5, 12))


def test_on_a_round_that_crosses_midnight_earlier_times_are_the_next_day():
    text = "stop,earliest,latest\nDepot,21:00,6:00\nMill,23:30,0:30\nQuay,2:00,\nInn,20:00,22:00"
    assert read(text).windows == [(1260, 1800), (1410, 1470), (1560, None), (1200, 1320)]


def test_an_evening_round_takes_a_mornings_opening_time_for_today():
    assert read("stop,earliest,latest\nDepot,18:00,\nMill,8:00,21:00\nInn,9:00,").windows[1:] == [
        (480, 1260),
        (540, None),
    ]


def test_prices_are_read_and_lateness_is_priced_by_the_minute():
    text = "stop,latest,skip_cost,late_cost\nDepot,,,\nMill,9:00,$30,6\nInn,,0,"
    instance = read(text, MATRIX.replace("(min)", "(s)"))
    assert (instance.skip_cost, instance.late_cost) == ([None, 30, 0], [None, 0.1, None])
    assert read(text.replace("late_cost", "Late penalty per hour")).late_cost[1] == pytest.approx(0.1)


def test_a_filled_cell_of_the_list_replaces_that_one_value():
    instance = read("id,latest,service\n007,,\n008,11:00,0", PLACES, speed=60)
    assert (instance.labels, instance.windows[1], instance.service) == (["Depot", "Mill"], (540, 660), [0, 0])


def test_every_column_is_kept_as_it_was_written():
    assert read("stop,phone\nMill,0555\nDepot,1e3", PLACES, speed=60).columns["phone"] == ["0555", "1e3"]
    assert read(None, PLACES, speed=60).columns["id"] == ["007", "008"]
    day = datetime.date(2030, 5, 1)
    book = workbook(
        Today=[["stop", "boxes", "earliest", "zip"], ["Depot", 2, day, "0123"], ["Mill", 3, day, "9"]]
    )
    assert read(book).columns == {
        "stop": ["Depot", "Mill"],
        "boxes": [2, 3],
        "earliest": [day] * 2,
        "zip": ["0123", "9"],
    }


ORDERS = "order,family\nW1,Mill\nW2,Quay\nW3,Mill\nW4,Quay\n"


@pytest.mark.parametrize(
    ("matrix", "options", "within", "said"),
    [
        (MATRIX, {}, [2, 1], "diagonal"),
        (MATRIX, {"within": 0.5}, [0.5, 0.5], "0.5"),
        (MATRIX.replace("7,2,3", "7,9999,3").replace("8,1,4", "8,9999,4"), {}, [0, 0], "0"),
        (MATRIX.replace("7,2,3", "7,,3"), {}, [0, 1], "diagonal"),
    ],
)
def test_between_orders_of_one_row_the_cost_is_the_diagonal_unless_that_is_a_filler(
    matrix, options, within, said
):
    instance = read(ORDERS, matrix, **options)
    assert (instance.labels, instance.families) == (["W1", "W2", "W3", "W4"], ["Mill", "Quay"] * 2)
    assert [instance.costs[0, 2], instance.costs[3, 1], instance.costs[0, 1]] == [*within, 3]
    assert said in instance.reading.lines()[-1]


def test_the_start_may_be_no_order_even_if_orders_share_its_row():
    assert read(ORDERS, start="Depot").families == ["Depot", "Mill", "Quay", "Mill", "Quay"]
    instance = read(ORDERS, start="Mill", end="W2")
    assert (instance.labels[instance.start], instance.labels[instance.end], instance.n) == ("Mill", "W2", 5)
    assert read("parcel,stop\nP1,Mill\nP2,Depot\nP3,Mill", start="Depot").start == 1


def test_after_may_name_an_order_or_all_orders_of_a_row():
    text = "order,stop,after\nA,Mill,\nB,Mill,\nC,Quay,Mill\nD,Inn,B"
    assert set(read(text).precedences) == {(0, 2), (1, 2), (1, 3)}
    assert list(read("order,stop,after\nA,Mill,\nB,Quay,A").precedences) == [(0, 1)]


def test_orders_of_one_place_are_no_distance_apart():
    instance = read("order,name\nA,Mill\nB,Depot\nC,Mill", PLACES, speed=60)
    assert np.array_equal(instance.costs[0], [0, 5, 0]) and instance.service == [5, 0, 5]


@pytest.mark.parametrize("headings", ["job,processing_time,deadline", "Job,Duration (min),Due"])
def test_a_job_must_end_by_its_deadline_and_a_warning_says_so(headings):
    text, deadline = f"{headings}\nDepot,0,\nMill,20,360", headings.rpartition(",")[2]
    with pytest.warns(InputWarning, match="must end by.*column={'latest'"):
        assert read(text).finish_by == [None, 360]
    assert read(text, column={"latest": deadline}).windows[1] == (None, 360)
    assert read("job,service,deadline\nDepot,0,\nMill,20,360").windows[1] == (None, 360)


def test_a_pickup_and_its_drop_are_a_pair_and_share_out_the_rules_of_their_row():
    text = (
        "order,Collect from,Deliver to,earliest,latest,pickup service,skip_cost,after\n"
        "Van,Depot,,8:00,18:00,,,\nA,Mill,Quay,9:00,11:00,5,40,\nB,Mill,Inn,,,3,,A"
    )
    instance = read(text)
    assert instance.labels == ["Van", "A pickup", "A drop", "B pickup", "B drop"]
    assert instance.windows[:3] == [(480, 1080), (540, None), (None, 660)]
    assert (instance.service, instance.skip_cost) == ([0, 5, 0, 3, 0], [None, 40, 0, None, None])
    assert (list(instance.pairs), set(instance.precedences)) == ([(1, 2), (3, 4)], {(1, 3), (2, 3)})


def test_a_row_of_places_may_hold_a_pickup_and_a_drop():
    instance = read(None, "job,pickup_x,pickup_y,dropoff_x,dropoff_y\nA,0,0,3,4\nB,1,1,2,2")
    assert (instance.coordinates.tolist(), list(instance.pairs)) == (
        [[0, 0], [3, 4], [1, 1], [2, 2]],
        [(0, 1), (2, 3)],
    )


def test_a_place_without_a_position_matters_only_if_it_is_visited():
    places = "name,x,y\nDepot,0,0\nMill,3,4\nInn,,"
    assert read("Depot\nMill", places).n == 2
    with pytest.raises(InputError, match=r"'Inn'.*position is missing"):
        read("Depot\nInn", places)


def test_the_list_may_be_another_sheet_of_the_same_workbook(tmp_path):
    path = tmp_path / "day.xlsx"
    path.write_bytes(
        workbook(
            Minutes=[row.split(",") for row in MATRIX.splitlines()],
            Today=[["Service round"], ["stop"], ["Inn"], ["Mill"]],
        )
    )
    assert memetsp.read(path, sheet="Minutes", stops_sheet="Today").labels == ["Inn", "Mill"]
    assert memetsp.read(path, sheet="Minutes", stops=path, stops_sheet="Today").labels == ["Inn", "Mill"]


@pytest.mark.parametrize(
    ("headings", "column"),
    [
        ("tw1_start,tw1_end,tw2_start,tw2_end", None),
        ("a,b,c,d", {"earliest": ["a", "c"], "latest": ["b", "d"]}),
    ],
)
def test_a_second_window_may_have_columns_of_its_own(headings, column):
    instance = read(f"stop,{headings}\nDepot,8:00,18:00,,\nMill,9:00,10:00,14:00,15:00", column=column)
    assert instance.windows == [(480, 1080), [(540, 600), (840, 900)]]


def test_the_first_stop_at_the_end_again_is_the_return_unless_it_is_an_order():
    instance = read("no,stop\n1,Depot\n2,Mill\n3,Depot")
    assert (instance.labels, instance.reading.lines()[-1]) == (
        ["Depot", "Mill"],
        "The last row is the return to the first.",
    )
    assert read("id,stop\na,Mill\nb,Inn\nc,Mill").labels == ["a", "b", "c"]
    with pytest.raises(InputError, match="'Mill' is also at line 2"):
        read("stop,dwell\nMill,\nInn,5\nMill,5")


def test_more_orders_than_can_be_solved_are_refused():
    with pytest.raises(InputError, match="20,001 stops are past the size limit"):
        read("family\n" + "Mill\n" * 20_001)


def test_a_row_whose_stop_is_a_failed_lookup_is_no_comment():
    with pytest.raises(InputError, match="no stop '#N/A'"):
        read("stop,latest\nDepot,\n#N/A,9:00\nMill,")


def test_orders_may_come_as_json():
    orders = [
        {"id": "a", "stop": "Mill", "time_windows": [[1, 200], [300, 400]]},
        {"id": "b", "stop": "Mill"},
    ]
    assert read(json.dumps({"orders": orders})).windows == [[(1, 200), (300, 400)], (None, None)]


def test_without_a_time_of_starting_the_reading_says_from_when_dates_count():
    assert "from the first date, 2030-05-01" in read("stop,due\nDepot,\nMill,2030-05-01").reading.lines()[-1]


def test_lists_beside_a_matrix_are_its_rules_if_the_file_is_given_as_the_list_too(tmp_path):
    path = tmp_path / "data.py"
    text = "times = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]\ntime_windows = [(0, 90), (5, 60), (7, 80)]"
    path.write_text(text)
    with pytest.warns(InputWarning, match="those of the matrix, in order"):
        assert memetsp.read(path, stops=path).windows == [(0, 90), (5, 60), (7, 80)]


def test_rules_beside_a_matrix_draw_a_warning():
    with pytest.warns(InputWarning, match="'deadlines' is not read"):
        read(None, json.dumps({"matrix": [[0, 1, 2], [3, 0, 4], [5, 6, 0]], "deadlines": [9, 8, 7]}))


def test_slowdown_multiplies_the_travel_times_and_not_the_service():
    today = "stop,service\nDepot,0\nMill,10 min"
    instance = read(today, slowdown=1.5)
    assert (instance.costs[0, 1], instance.service) == (6, [0, 10])
    assert "multiplied by 1.5" in instance.reading.lines()[0]
    by_km = read(today, MATRIX.replace("(min)", "(km)"), speed=60, slowdown=1.5)
    assert (by_km.costs[0, 1], by_km.durations[0, 1]) == (4, 6)
    assert read("Depot\nQuay", slowdown=1.5, revisit=True).costs[0, 1] == 1.5 * (4 + 3)
    points = [{"x": 0, "y": 0}, {"x": 3, "y": 4}]
    assert memetsp.from_places(points, speed=60, slowdown=2).durations[0, 1] == 10
    for options in {"unit": "km", "slowdown": 2}, {"slowdown": 0}:
        with pytest.raises(InputError, match="slowdown"):
            read(None, **options)


def test_orders_of_one_row_take_the_diagonal_of_the_travel_times_too():
    arcs = "from,to,cost,minutes\nP,P,5,2\nP,Q,90,30\nQ,P,80,20\nQ,Q,0,0"
    instance = read("order,family\nA,P\nB,P\nC,Q", arcs, metric="cost")
    assert (instance.costs[0, 1], instance.durations[0, 1]) == (5, 2)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("product,notes\nMill,urgent\nInn,new label", ["Mill", "Inn"]),
        ("product,notes\nMill,urgent\nInn,new label\nMill,sample", ["Mill", "Inn", "Mill (2)"]),
        ("Order value,Work order,product\n90,W1,Mill\n70,W2,Inn", ["W1", "W2"]),
        ("parcel,stop\nP1,Mill\nP2,Inn", ["Mill", "Inn"]),
        ("job,stop\n1,Mill\n2,Inn\n3,Mill", ["1", "2", "3"]),
    ],
)
def test_rows_get_names_of_their_own_only_as_orders_and_from_a_column_of_names(text, labels):
    assert read(text).labels == labels


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("9am-12pm", (540, 720)),
        ("9am-12", (540, 720)),
        ("9am - 12 noon", (540, 720)),
        ("2pm-4:30", (840, 990)),
        ("2030-05-02 9am-5", (1980, 2460)),
    ],
)
def test_either_end_of_a_slot_may_say_am_or_pm_for_both(cell, window):
    assert read(f"stop,slot\nDepot,2030-05-01\nMill,{cell}\n").windows[1] == window


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        ("9-12am", {}, "not a time window"),  # until noon, or from 21:00?
        ("800-875", {"times": "hhmm"}, "'875' is not hours and minutes"),
        ("Mon 8:00-12:00", {}, "a day needs its date"),
    ],
)
def test_a_slot_with_no_sure_meaning_is_refused(cell, options, message):
    with pytest.raises(InputError, match=message):
        read(f"stop,slot\nDepot,\nMill,{cell}\n", **options)


def test_deeply_nested_json_is_refused_under_where_too():
    with pytest.raises(InputError, match="no costs"):
        read(None, '{"a":' * 600 + "1" + "}" * 600, where={"van": "A"})


@pytest.mark.parametrize(
    "option",
    [{"unit": ["s"]}, {"within": 10**400}, {"slowdown": 1e308}, {"slowdown": True}, {"speed": 1e-320}],
)
def test_an_option_that_is_no_usable_value_is_refused(option):
    with pytest.raises(InputError, match=f"{next(iter(option))} must be"):
        read("sku\nMill\nQuay\nMill\n", MATRIX.replace("min", "km"), **option)


def test_a_first_stop_with_a_note_that_reads_like_a_heading_is_a_stop():
    instance = read("stop,kind,latest\nMill,Service,9:00\nQuay,,10:00\nInn,,11:00\n")
    assert instance.labels == ["Mill", "Quay", "Inn"] and instance.windows[0] == (None, 540)


@pytest.mark.parametrize("text", ["Depot\n#5 Main\n#6 is shut\nQuay\n", "Depot\n# not Inn\n#5 Main\nQuay\n"])
def test_a_line_that_names_a_stop_is_no_comment(text):
    assert read(text, MATRIX.replace("Mill", "#5 Main")).labels == ["Depot", "#5 Main", "Quay"]


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        ("2030-05-02 9:00-12:00, 14:00-16:00", [(1980, 2160), (2280, 2400)]),
        ("2030-05-02 9:00-12:00 or 3-4pm or after 18:00", [(1980, 2160), (2340, 2400), (2520, None)]),
        ("2030-05-02", (1440, 2880)),
    ],
)
def test_a_date_holds_for_the_rest_of_its_cell_and_alone_is_a_whole_day(cell, windows):
    assert read(f'stop,slot\nDepot,2030-05-01 8:00-\nMill,"{cell}"\n').windows[1] == windows


def test_a_spreadsheets_time_of_several_days_is_no_date():
    assert read("stop,latest\nDepot,9:00\nMill,1900-01-03 02:00:00\n").windows[1] == (None, 74 * 60)


@pytest.mark.parametrize("unit", ["s", "min"])
def test_hours_and_minutes_under_a_heading_of_a_smaller_unit_draw_a_warning(unit):
    with pytest.warns(InputWarning, match="'1:30' is read as hours and minutes"):
        read(f"stop,service ({unit})\nDepot,0:05\nMill,1:30\n")


@pytest.mark.parametrize(
    ("window", "expected"), [({"start": "9:00", "end": "10:00"}, (540, 600)), (["9:00", None], (540, None))]
)
def test_a_window_may_be_an_object_or_a_pair_in_any_list_of_places(window, expected):
    places = [{"lat": 60, "lon": 24}, {"lat": 61, "lon": 24, "window": window}]
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [24, lat]}, "properties": own}
        for lat, own in ((60, {}), (61, {"window": window}))
    ]
    instances = [read(None, json.dumps(document), speed=30) for document in (places, features)]
    assert [own.windows[1] for own in (*instances, memetsp.from_places(places, speed=30))] == [expected] * 3
