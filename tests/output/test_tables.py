import csv
import datetime as dt
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import memetsp
from memetsp.formats.tours import read_tour
from memetsp.output.itinerary import Itinerary
from memetsp.output.terminal_table import terminal_lines
from tests.roads.loopback import running_osrm

COSTS = np.full((4, 4), 30)
MONDAY = dt.datetime(2030, 4, 29)
WEEK = memetsp.Instance(
    COSTS,
    ["Yard", "007", "=Quay", "Mill"],
    time_unit="min",
    first_day=MONDAY.date(),
    service=[0, 600, 600, 0],
    finish_by=[None, 2880, 1440, None],
    late_cost=[None, None, 1, None],
    skip_cost=[None, None, None, 5],
    columns={
        "Phone": ["0117 496", "+44 117", pd.NA, "=1+1"],
        "Start": ["a", "b", "c", "d"],
        "stop": ["w", "x", "y", "z"],
        "Litres": [np.nan, 20.0, 2.5, "-3.50"],
        "Made": [None, MONDAY, MONDAY.date(), dt.time(8, 30)],
    },
)
OWN = ["Phone", "Start (input)", "stop (input)", "Litres", "Made"]


@pytest.fixture
def week():
    return memetsp.evaluate(WEEK, [0, 1, 2], hours="Mon-Fri 6:00-22:00")


def test_csv_keeps_the_columns_of_the_release_and_adds_dates_and_the_users_own(week):
    memetsp.write(week, "plan.csv")
    lines = Path("plan.csv").read_text().splitlines()
    ours = "position,stop,leg,total,arrival,wait,start,departure,pause,late,status"
    assert lines[0].split(",") == [*ours.split(","), "arrival_at", "start_at", "departure_at", *OWN]
    _, first, second, _, left_out = csv.DictReader(lines)
    assert [first[heading] for heading in ("stop", *OWN)] == [
        "007",
        "'+44 117",
        "b",
        "x",
        "20",
        "2030-04-29 00:00",
    ]
    assert [second[key] for key in ("departure", "departure_at", "late")] == [
        "35:00",
        "2030-04-30 11:00",
        "11:00",
    ]
    assert [*filter(None, left_out.values())] == ["Mill", "left out", "'=1+1", "d", "z", "-3.50", "08:30"]


def test_json_has_the_table_beside_its_old_fields(week):
    memetsp.write(week, "plan.json")
    saved = json.loads(Path("plan.json").read_text())
    assert [saved[key] for key in ("travel", "penalty", "cost", "skipped")] == [90, 305, 395, [3]]
    visit = saved["schedule"][2]
    assert (visit["departure"], visit["clock"]["departure"], visit["pause"]) == (35 * 60, "35:00", 8 * 60)
    assert visit["when"]["departure"] == saved["table"][2]["departure"] == "2030-04-30 11:00"
    assert [row["Phone"] for row in saved["table"]] == ["0117 496", "+44 117", None, "0117 496", "=1+1"]


def test_pandas_takes_the_table_with_real_dates(week):
    frame = pd.DataFrame(memetsp.table(week))
    assert frame["stop"].tolist() == ["Yard", "007", "=Quay", "Yard", "Mill"]
    assert frame["departure"].dt.day_name().tolist()[:3] == ["Monday", "Monday", "Tuesday"]
    assert frame["late"].sum() == dt.timedelta(hours=11) and list(frame)[-5:] == OWN


def test_the_table_of_a_bare_matrix_has_row_numbers():
    assert memetsp.table(memetsp.solve([[0, 2], [3, 0]])) == [
        {"position": 1, "stop": 0, "leg": None, "total": 0},
        {"position": 2, "stop": 1, "leg": 2, "total": 2},
        {"position": 3, "stop": 0, "leg": 3, "total": 5},
    ]


def test_a_terminal_gets_those_of_the_users_columns_that_fit(week):
    columns = {"Story": ["long " * 30] * 4, "Town": ["東京", "Bath\x1b[0m", "", ""], "No": [1, 2, 3, 4]}
    itinerary = Itinerary(memetsp.evaluate(memetsp.Instance(COSTS, list("abcd"), columns=columns), range(4)))
    assert list(terminal_lines(itinerary, 80))[:3] == [
        "#  leg  total  stop  Town         No\n",
        "1              a     東京         1\n",
        "2   30     30  b     Bath\\x1b[0m  2\n",
    ]


def test_the_workbook_has_real_dates_and_shows_what_is_late_or_left_out(week):
    memetsp.write(week, "plan.xlsx")
    plan, summary = openpyxl.load_workbook("plan.xlsx")
    cells = {column[0].value: column[1:] for column in plan.columns}
    values = {heading: [cell.value for cell in column] for heading, column in cells.items()}
    assert values["stop"] == ["Yard", "007", "=Quay", "Yard", None, "Left out of the plan:", "Mill"]
    assert values["departure"][2] == dt.datetime(2030, 4, 30, 11) and values["late"][2] == dt.timedelta(
        hours=11
    )
    assert values["finish by"][2] == MONDAY and values["Litres"][:3] == [None, 20, 2.5]
    assert [cell.font.b for cell in cells["stop"][:4]] == [False, False, True, False]
    assert (
        plan.freeze_panes == "C2" and plan.print_title_rows == "$1:$1" and plan.sheet_properties.pageSetUpPr
    )
    assert "1 late, 1 left out" in plan.oddHeader.right.text
    assert ("Late (1): '=Quay' by 11:00.",) in summary.values


def test_a_workbook_without_dates_has_times_that_name_the_weekday():
    result = memetsp.evaluate(replace(WEEK, first_day=None), [0, 1, 2], hours="Mon-Fri 6:00-22:00")
    memetsp.write(result, "plan.xlsx")
    cell = next(c for c in openpyxl.load_workbook("plan.xlsx").active.columns if c[0].value == "departure")[3]
    assert cell.is_date and cell.number_format == '"Tue" hh:mm'


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "007", "1e3", "http://a.example", "<r><t>x</t></r>", "a\nb", "&B", "_x0041_"]
)
def test_text_stays_text_in_a_workbook(text):
    from python_calamine import CalamineWorkbook

    instance = memetsp.Instance(COSTS[:2, :2], ["a", text], text, columns={text: [text, "b"]})
    memetsp.write(memetsp.solve(instance), "plan.xlsx")
    rows = CalamineWorkbook.from_path("plan.xlsx").get_sheet_by_index(0).to_python()
    assert rows[0][2] == rows[1][2] == rows[2][1] == text
    cells = [cell for row in openpyxl.load_workbook("plan.xlsx").active for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert read_tour("plan.xlsx", instance) == [0, 1]


def test_what_no_cell_can_hold_becomes_text():
    odd = [10**17 + 1, np.inf, dt.date(1850, 1, 2), dt.datetime(2030, 1, 2, 3, tzinfo=dt.timezone.utc)]
    memetsp.write(memetsp.evaluate(memetsp.Instance(COSTS, columns={"odd": odd}), range(4)), "plan.xlsx")
    written = [row[2] for row in openpyxl.load_workbook("plan.xlsx").active.values][1:5]
    assert written == ["100000000000000001", "inf", "1850-01-02", "2030-01-02 03:00+00:00"]


@pytest.mark.parametrize("ending", [".xlsx", ".csv", ".json", ".tour"])
@pytest.mark.parametrize("labels", [WEEK.labels, None, [3, 0, 2, 1]])
@pytest.mark.parametrize("tour", [[0, 2, 1], [0]])
def test_each_file_reads_back_with_stops_left_out(ending, labels, tour):
    instance = replace(WEEK, labels=labels)
    memetsp.write(memetsp.evaluate(instance, tour), f"plan{ending}")
    assert read_tour(f"plan{ending}", instance, is_partial=True) == tour


@pytest.mark.parametrize("ending", [".xlsx", ".csv", ".json", ".tour"])
def test_an_order_with_a_missing_arc_can_be_written(ending):
    costs = np.where(np.eye(4, k=1), np.inf, COSTS)
    result = memetsp.evaluate(replace(WEEK, costs=costs), [0, 2, 3, 1], hours="6:00-22:00")
    memetsp.write(result, f"plan{ending}")
    assert read_tour(f"plan{ending}", WEEK) == [0, 2, 3, 1]
    assert memetsp.table(result)[2]["arrival"] is None


def test_a_workbook_that_fails_half_way_leaves_the_old_file(week, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    Path("plan.xlsx").write_text("old")
    before = set(Path().iterdir())
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(memetsp.InputError, match="No space left"):
        memetsp.write(week, "plan.xlsx")
    assert Path("plan.xlsx").read_text() == "old" and set(Path().iterdir()) == before


@pytest.mark.parametrize("name", ["costs.csv", "names.csv", "today.csv"])
def test_no_file_that_the_problem_was_read_from_is_overwritten(name, monkeypatch):
    texts = {"costs.csv": "0,1\n2,0\n", "names.csv": "Mill\nQuay\n", "today.csv": "Quay\nMill\n"}
    for file, text in texts.items():
        Path(file).write_text(text)
    with open("today.csv", "rb") as stops:
        result = memetsp.solve(memetsp.read("costs.csv", names="names.csv", stops=stops))
    Path("plans").mkdir()
    monkeypatch.chdir("plans")
    with pytest.raises(memetsp.InputError, match="the problem's own file"):
        memetsp.write(result, f"../{name}")
    assert Path("..", name).read_text() == texts[name]
    memetsp.write(result, name)


def test_plain_x_and_y_are_not_sent_to_a_router():
    instance = memetsp.Instance(COSTS, coordinates=np.arange(8.0).reshape(4, 2))
    with running_osrm() as server, pytest.raises(memetsp.InputError, match="needs latitudes"):
        memetsp.write(memetsp.evaluate(instance, range(4)), "plan.html", router=server.url)


def test_a_workbook_reads_back_though_all_but_its_first_stop_are_left_out():
    instance = memetsp.Instance(COSTS, skip_cost=[None, 1, 1, 1])
    memetsp.write(memetsp.evaluate(instance, [0]), "plan.xlsx")
    assert read_tour("plan.xlsx", instance) == [0]


@pytest.mark.parametrize(
    "fields",
    [
        {"columns": {"Phone": ["0117"]}},
        {"coordinates": np.zeros((3, 2))},
        {"coordinates": np.full((4, 2), np.nan)},
        {"is_geographic": True},
    ],
)
def test_an_instance_without_a_cell_or_position_for_each_stop_is_refused(fields):
    with pytest.raises(memetsp.InputError, match="for each of the 4 stops"):
        memetsp.write(memetsp.evaluate(memetsp.Instance(COSTS, **fields), range(4)), "plan.html")
