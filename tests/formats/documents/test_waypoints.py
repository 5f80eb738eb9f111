import io
import zipfile

import gpxpy.gpx
import pytest

from memetsp import InputError
from memetsp.formats.documents.waypoints import looks_like_waypoints, waypoint_table
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options

PLACES = [("Depot", 48.5, 11.25), ("Café & Zoë", -48.25, -11.5)]
MARKS = "".join(
    f"<Placemark><name><![CDATA[{name}]]></name>"
    f"<Point><coordinates>\n {x}, {y},0 </coordinates></Point></Placemark>"
    for name, y, x in PLACES
)
LINE = "<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>"


def kml(content, encoding="utf-8"):
    root = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{content}</Document></kml>'
    return f'<?xml version="1.0" encoding="{encoding}"?>\n<!-- saved -->\n{root}'.encode(encoding)


def kmz(content):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("images/pin.png", b"\x89PNG")
        archive.writestr("doc.kml", content)
    return data.getvalue()


def gpx(waypoints=(), route=(), track=(), version="1.1"):
    file = gpxpy.gpx.GPX()
    file.waypoints = [gpxpy.gpx.GPXWaypoint(y, x, name=name) for name, y, x in waypoints]
    file.routes = [gpxpy.gpx.GPXRoute()]
    file.routes[0].points = [gpxpy.gpx.GPXRoutePoint(y, x, name=name) for name, y, x in route]
    segment = gpxpy.gpx.GPXTrackSegment([gpxpy.gpx.GPXTrackPoint(y, x) for _, y, x in track])
    file.tracks = [gpxpy.gpx.GPXTrack()] * bool(track)
    for own in file.tracks:
        own.segments = [segment]
    return file.to_xml(version).encode()


def points(content):
    source, options = Source(io.BytesIO(content)), Options()
    assert looks_like_waypoints(source)
    top, *rows = (row.cells for row in waypoint_table(source, options).sample)
    return (
        [dict(zip(top, row, strict=True)) for row in rows],
        [*options.findings.passed_over],
        source.warnings,
    )


@pytest.mark.parametrize(
    ("content", "others"),
    [
        (kml(MARKS), []),
        (kml(MARKS, "utf-16"), []),
        (kml(MARKS, "windows-1252"), []),
        (b"\xef\xbb\xbf" + kml(MARKS), []),
        (
            kml(
                MARKS.replace("<Point>", "<MultiGeometry><Point>").replace(
                    "</Point>", "</Point></MultiGeometry>"
                )
            ),
            [],
        ),
        (kmz(kml(f"<Folder>{LINE}<Folder>{MARKS}</Folder></Folder>{LINE}")), ["2 lines"]),
        (gpx(PLACES, version="1.0"), []),
        (gpx(route=[*PLACES, PLACES[0]]), []),
        (gpx(PLACES, [*PLACES, PLACES[0]], PLACES), ["1 track"]),
    ],
    ids=range(9),
)
def test_each_point_is_a_place_once_and_other_things_are_named(content, others):
    rows, passed, warnings = points(content)
    assert [(row["name"], float(row["latitude"]), float(row["longitude"])) for row in rows] == PLACES
    assert (passed, warnings) == (others, [])


def test_further_data_and_the_folder_are_columns():
    data = (
        '<ExtendedData><Data name="latest"><value>9:00</value></Data><Data name="lat"><value>1</value></Data>'
        '<SchemaData><SimpleData name="service">5</SimpleData></SchemaData></ExtendedData><Point>'
    )
    first, _ = points(kml(f"<Folder><name>Monday</name>{MARKS.replace('<Point>', data, 1)}</Folder>"))[0]
    assert list(first.items())[3:] == [("latest", "9:00"), ("service", "5"), ("folder", "Monday")]


def test_points_of_a_route_that_are_no_waypoints_are_warned_of():
    assert "1 other points of routes" in points(gpx(PLACES, [*PLACES, ("Quay", 1, 2)]))[2][0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gpx(track=PLACES), "no points, only 1 track"),
        (kml(MARKS)[:-20], "damaged: .* line 5"),
        (kmz(kml(MARKS))[:-30], "damaged"),
        (b'<!DOCTYPE kml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>', "entities"),
        (kmz(kml("<a/>" * 5_000_000)), "size limit"),
    ],
    ids=range(5),
)
def test_a_map_that_gives_no_places_is_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        points(content)


def test_an_archive_that_swells_is_refused(monkeypatch):
    monkeypatch.setattr("memetsp.formats.io.source.MAX_WHOLE", 1 << 20)
    with pytest.raises(InputError, match="size limit"):
        points(kmz(kml(" " * (2 << 20))))


def test_coordinates_with_decimal_commas_are_refused(load):
    with pytest.raises(InputError, match="'24,5,60,5' has more than"):
        load("<kml><Placemark><Point><coordinates>24,5,60,5</coordinates></Point></Placemark></kml>")
