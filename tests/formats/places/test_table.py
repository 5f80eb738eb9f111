import datetime
import io

import numpy as np
import openpyxl
import pytest

from memetsp import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error::memetsp.InputWarning", "ignore:distances are straight")

NAMES, POINTS = ["Depot", "Mill", "Quay"], [[51.501, -0.142], [51.514, -0.098], [51.5, 0.075]]


def table(headings, row):
    rows = (
        row.format(n=number, name=name, lat=lat, lon=lon)
        for number, (name, (lat, lon)) in enumerate(zip(NAMES, POINTS, strict=True), 1)
    )
    return "\n".join([headings, *rows]) + "\n"


PLAIN = table("name,lat,lon", "{name},{lat},{lon}")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        table("no,name,street,latitude,longitude", "{n},{name},Example Road,{lat},{lon}"),
        table("Longitude (deg),Latitude (deg),Customer", "{lon},{lat},{name}"),
        table("stop_id\tstop_name\tstop_lat\tstop_lon", "{n}\t{name}\t{lat}\t{lon}"),
        table("Ort;Breitengrad;Längengrad", "{name};{lat};{lon}").replace(".", ","),
        table("Название,Широта,Долгота", "{name},{lat},{lon}"),
        table("town,what,gpsLat,gpsLng,x,y", "London,{name},{lat},{lon},1,2"),
        table("name,long name,lat,long", "{name},The {name},{lat},{lon}"),
        table("name lat lon", "{name} {lat} {lon}"),
        table("name,lat/lon", '{name},"{lat}, {lon}"'),
        table('name,"lon, lat"', '{name},"[{lon},{lat}]"'),
        table("name;LngLat", "{name};{lon} {lat}").replace(".", ","),
        table("name;latlon", '{name};"{lat},{lon}"').replace(".", ","),
        table("WKT,name", "POINT ({lon} {lat}),{name}"),
        table("name,lat,lon,from,to", "{name},{lat},{lon},{n},1{n}"),
        "Stops by lat and long,,\n\n" + PLAIN + "\n# Exported on Monday,,\n",
        PLAIN.replace("Depot", "-,(deg),(deg)\nDepot").replace("51.501", "\uff15\uff11.501"),
        PLAIN.replace("Quay", "name,lat,lon\nQuay"),
    ],
)
def test_every_usual_layout_gives_the_same_places(load, text):
    instance = load(text)
    assert (instance.labels, instance.coordinates.tolist(), instance.is_geographic) == (NAMES, POINTS, True)


def test_a_pair_under_a_heading_that_gives_no_order_is_read_latitude_first_and_says_so(load):
    with pytest.warns(InputWarning, match="line 2, column 2.*latitude, then longitude"):
        assert load(table("name,where", '{name},"({lat}, {lon})"')).coordinates[0].tolist() == POINTS[0]


@pytest.mark.parametrize(
    "cell",
    [
        "33°51'36\"S 151°12'36\"E",
        "151°12.6'E, 33°51.6'S",
        "33° 51\u2032 36\u2033 S 151° 12\u2032 36\u2033 E",
        "33.86 S 151.21 E",
        "S33.86 E151.21",
        "33,86°S; 151,21°E",
    ],
)
def test_hemispheres_give_the_signs_and_the_order(load, cell):
    assert load(f"name\tposition\nA\t{cell}\n").coordinates[0] == pytest.approx([-33.86, 151.21])


@pytest.mark.parametrize(
    "text", ["id,x,y\n7,0,0\n8,3000,4000\n", "id;Easting;Northing\n7;0;0\n8;3.000,0;4.000,0\n"]
)
def test_plain_x_and_y_are_not_on_the_globe(load, text):
    instance = load(text)
    assert (instance.labels, instance.costs[0, 1], instance.is_geographic) == (["7", "8"], 5000, False)


def test_a_row_of_sums_is_no_stop_but_a_stop_may_be_named_total(load):
    assert [load(f"id,x,y\nA,1,2\nB,3,5\nTotal,{x},7\n").n for x in (4, 6)] == [2, 3]


def test_a_workbook_gives_places_with_their_rules(load):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Name", "Latitude", "Longitude", "Earliest", "Service", "After"])
    book.active.append(["Depot", *POINTS[0], datetime.time(8, 30)])
    book.active.append(["Mill", *POINTS[1], None, 5, "Quay"])
    book.active.append(["Quay", *POINTS[2]])
    book.save(file)
    instance = load(file.getvalue(), speed=20)
    assert instance.windows == [(510, None), (None, None), (None, None)]
    assert (instance.service, list(instance.precedences)) == ([0, 5, 0], [(2, 1)])


def test_repeated_names_are_numbered_and_repeated_positions_cost_nothing(load):
    with pytest.warns(InputWarning, match=r"'Shop \(3\)' \(line 4"):
        instance = load("name,lat,lon\nShop,50,8\nShop (2),50,8\nShop,50.1,8\n,50.2,8\n")
    assert instance.labels == ["Shop", "Shop (2)", "Shop (3)", "Stop 4"]
    assert instance.costs[0, 1] == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN + "Inn,151.2,-33.9\n", r"line 5, column 2 \('Inn'\): the latitude 151.2 .* likely swapped"),
        (PLAIN + "Inn,51,200\nPub,511,0\n", r"'Inn'.*longitude 200 is out of range.*'Pub'"),
        ("lat,lon\n6672000,385000\n6673000,386000\n", "name the columns x and y"),
        (PLAIN + "Inn,0.1W,51N\n", "'0.1W' is not a latitude"),
        (PLAIN + "Inn,51.5,\n", r"line 5, column 3 \('Inn'\): the position is missing"),
        (PLAIN.replace("Quay", "Inn\nQuay"), "'Inn'.*position is missing"),
        (PLAIN + "Inn,51.500.1,0\n", "'51.500.1' is not a coordinate"),
        (PLAIN + "Inn,nan,0\n", "'nan' is not a coordinate"),
        (PLAIN + "Inn,51,5,0,1\n", "line 5: the row has more cells"),
        ("name,x,y\nA,0,0\nB,inf,1\n", "'inf' is not a coordinate"),
        ("name,lat,lon\n", "no stops"),
        (PLAIN.replace("name,lat,lon", "Inn,51.523,-0.158") + "Pub,51.532,-0.121\n", "head their columns"),
        (table("name,lat,lon,depot lat,depot lon", "{name},{lat},{lon},51,0"), "more than one position"),
    ],
)
def test_what_cannot_be_a_position_is_named(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN + "Inn,-0.158,51.523\n", r"likely swapped.*: line 5, column 2 \('Inn'\)$"),
        (PLAIN + "\nInn\n", "line 6, column 1: 'Inn' is taken for a note"),
        (PLAIN + "Inn,0,0\n", "not found.*'Inn'"),
        ("lat,lon\n-74.0,40.7\n-73.9,40.8\n", "near a pole"),
    ],
)
def test_what_is_unlikely_as_a_position_is_named(load, text, warning):
    with pytest.warns(InputWarning, match=warning):
        load(text)


def test_places_all_over_the_world_draw_no_doubt(load):
    points = np.random.default_rng(0).uniform((-55, -180), (70, 180), (300, 2))
    assert load("lat,lon\n" + "".join(f"{a},{b}\n" for a, b in points)).n == 300


@pytest.mark.parametrize(
    "text",
    [
        "from,to,cost,from_lat,from_lon\nA,B,1,50,8\nB,A,2,51,9\n",
        "from,to,cost,lat,lon\nA,B,1,50,8\nB,A,2,51,9\n",
        'from,to,cost\n"50.123,8.123","51.123,9.123",1\n"51.123,9.123","50.123,8.123",2\n',
        ",x,y\nx,0,1\ny,2,0\n",
        "x,y\n0,1\n2,0\n",
        ",Lat Phrao,Long Beach\nLat Phrao,0,1\nLong Beach,2,0\n",
    ],
)
def test_costs_beside_coordinates_or_under_like_names_stay_costs(load, arcs, text):
    assert arcs(load(text, metric="cost" if "cost" in text else None)) == [[0, 1], [2, 0]]


def test_options_for_the_other_kind_of_file_are_refused(load):
    with pytest.raises(InputError, match="router is for a list of places"):
        load("0,1\n2,0\n", router="localhost:1")
    with pytest.raises(InputError, match="are for a matrix"):
        load(PLAIN, symmetric=True)
    with pytest.raises(InputError, match="no columns are named latitude"):
        load("0,1\n2,0\n", format="places")


@pytest.mark.parametrize("heading", ["Due date", "close", "opening_time"])
def test_a_column_that_may_be_half_of_a_window_is_warned_of(outcome, heading):
    assert f"'{heading}' is not read" in outcome(f"name,x,y,{heading}\nA,0,0,500\nB,3,4,26\n").warnings


def test_a_square_under_x_and_y_with_an_empty_diagonal_needs_the_format_option(load, outcome):
    text = "From/To,X,Y,Z\nA,0,1,2\nB,3,0,4\nC,4,4,0\n"
    with pytest.raises(InputError, match=r"line 1, column 2: .* format='places' or format='grid'"):
        load(text)
    assert [outcome(text, format=form).costs[0][2] for form in ("grid", "places")] == [2, 5]


@pytest.mark.parametrize("text", ["name,X,Y\nA,0,4\nB,3,0\n", ",X,Y,demand\nA,0,4,1\nB,3,0,2\nC,1,1,0\n"])
def test_other_headings_show_that_x_and_y_are_points_in_a_plane(load, text):
    instance = load(text)
    assert (instance.costs[0, 1], instance.is_geographic) == (5, False)


def test_a_third_coordinate_is_warned_of(outcome):
    assert "the column z is not read" in outcome("name,X,Y,Z\nA,0,0,7\nB,3,4,9\n").warnings


def test_a_row_with_a_position_is_never_taken_for_the_headings(outcome):
    text = "name,wkt\nDepot,POINT (24.9 60.1)\nMill,POINT (24.8 60.2)\nQuay,POINT (24.7 60.3)\n"
    assert outcome(text).labels == ["Depot", "Mill", "Quay"]
