"""GPX 1.1, for phones and navigation devices: waypoints, a route through them, and a track on the roads."""

import math
from collections.abc import Iterable
from numbers import Integral
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from memetsp.errors import InputError, Option
from memetsp.formats.text import printable
from memetsp.model.stops import Points
from memetsp.output.files import ending
from memetsp.output.maps.drawing import ROAD_CREDIT, Drawing
from memetsp.roads.antimeridian import cut_at_antimeridian

_NOT_IN_XML = {0xFFFE: r"\ufffe", 0xFFFF: r"\uffff"}  # beside the control codes, which `printable` spells out
_EASTMOST = 179.9999999  # GPX allows a longitude of -180, but not of 180


def check_route_points(route_points: object, paths: Iterable[str]) -> None:
    """Refuse, before any work, a limit that no route can keep, or that none of these files has a use for."""
    if route_points is None:
        return
    option = Option("route_points")
    if not isinstance(route_points, Integral) or int(route_points) < 2:
        raise InputError(option + f" must be a whole number of at least 2, not {route_points!r}")
    if ".gpx" not in map(ending, paths):
        raise InputError(option + " cuts the route of a .gpx file, and none is to be written")


def gpx_text(drawing: Drawing) -> str:
    itinerary = drawing.itinerary
    root = Element("gpx", version="1.1", creator="memetsp", xmlns="http://www.topografix.com/GPX/1/1")
    visits = [(row, _visit_text(drawing, index)) for index, row in enumerate(itinerary.rows)]
    for row, text in visits[: itinerary.n]:
        _add_stop(root, "wpt", drawing, row, text)
    for row, status in drawing.others.items():
        _add_text(_add_stop(root, "wpt", drawing, row, status.capitalize()), "type", status)
    # Each part begins where the last one ends, so that no leg is lost.
    legs = max((drawing.route_points or len(visits)) - 1, 1)
    parts = [visits[first : first + legs + 1] for first in range(0, max(len(visits) - 1, 1), legs)]
    for number, stops in enumerate(parts, 1):
        route = SubElement(root, "rte")
        # The number comes first, since devices cut names short.
        _add_text(route, "name", f"{number}/{len(parts)} " * (len(parts) > 1) + drawing.title)
        for row, text in stops:
            _add_stop(route, "rtept", drawing, row, text)
    if drawing.follows_roads:
        track = SubElement(root, "trk")
        _add_text(track, "name", drawing.title)
        _add_text(track, "src", ROAD_CREDIT)
        for part in cut_at_antimeridian(drawing.line()):
            segment = SubElement(track, "trkseg")
            for point in part:
                _add_point(segment, "trkpt", point)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _visit_text(drawing: Drawing, index: int) -> str:
    """GPX's own field for a time is in UTC, and a plan has no time zone."""
    itinerary, clock = drawing.itinerary, drawing.itinerary.clock
    text = f"Stop {index + 1} of {itinerary.n}" if index < itinerary.n else "Return"
    if itinerary.schedule and math.isfinite(start := itinerary.schedule[index].start):
        day = clock.day_of(start, with_year=True)
        text += f", {day and f'on {day} '}at {clock.brief(start, start)}"
    if late := drawing.late(index):
        text += f", {drawing.span_text(late)} late"
    return text


def _add_stop(parent: Element, tag: str, drawing: Drawing, row: int, text: str) -> Element:
    point = _add_point(parent, tag, drawing.stops.points[row])
    _add_text(point, "name", drawing.stops.names[row])
    notes = (f"{heading}: {note}" for heading, note in drawing.itinerary.notes(row).items())
    lines = [text, *(line for note in notes for line in note.splitlines())]
    if len(lines) > 1:  # some devices show only the comment
        _add_text(point, "cmt", *lines)
    _add_text(point, "desc", *lines)
    return point


def _add_point(parent: Element, tag: str, point: Points) -> Element:
    latitude, longitude = point[0], min(point[1], _EASTMOST)
    return SubElement(parent, tag, lat=f"{latitude:.7f}", lon=f"{longitude:.7f}")


def _add_text(parent: Element, tag: str, *lines: str) -> None:
    SubElement(parent, tag).text = "\n".join(map(printable, lines)).translate(_NOT_IN_XML)
