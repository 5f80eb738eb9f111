"""The points of a KML, KMZ or GPX file, as a table of places."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from memetsp.errors import InputError, Text
from memetsp.formats.documents.nodes import record_table
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import COORDINATES, words
from memetsp.formats.tables.rows import Table
from memetsp.formats.text import counted, excerpt, quoted

_MAX_TAGS = 5_000_000  # each takes up to 200 bytes once parsed
_JUDGED_BYTES = 8192
_ROOT = re.compile(rb"[\s\x80-\xff]*(?:<[?!][^<]*)*<(?:\w+:)?(?:kml|gpx)[\s>]")
_KMZ = re.compile(rb"PK\x03\x04.{26}[^\0]{1,200}?\.kml", re.DOTALL | re.IGNORECASE)  # a member's header
_NO_STOPS = {
    **{"LineString": "line", "Polygon": "area", "Track": "track", "trk": "track"},
    **{"NetworkLink": "link", "GroundOverlay": "picture"},
}


def looks_like_waypoints(source: Source) -> bool:
    if source.head.startswith(b"PK"):
        return bool(_KMZ.search(source.head))
    return bool(_ROOT.match(source.head[:_JUDGED_BYTES].replace(b"\0", b"")))  # UTF-16 has nulls


def waypoint_table(source: Source, options: Options) -> Table:
    """A row for each point, with its name, latitude, longitude and further data."""
    root = _parse(source.all_bytes(), options.encoding)
    points = _gpx_points(root, source.warnings) if root.tag == "gpx" else list(_kml_points(root))
    others = Counter(_NO_STOPS[element.tag] for element in root.iter() if element.tag in _NO_STOPS)
    named = [counted(count, kind) for kind, count in others.items()]
    if not points:
        raise InputError("this map holds no points" + f", only {' and '.join(named)}" * bool(named))
    for other in named:
        options.findings.pass_over(other)
    return record_table(points, "point")


def _parse(data: bytes, encoding: str | None) -> Element:
    """The elements, without their namespaces."""
    try:
        if data.startswith(b"PK"):  # the first KML file is the main one, and a Source bounds its size
            archive = zipfile.ZipFile(io.BytesIO(data))
            main = next(name for name in archive.namelist() if name.lower().endswith(".kml"))
            data = Source(archive.open(main)).all_bytes()
        if b"<!ENTITY" in data.replace(b"\0", b""):
            raise InputError("the XML declares entities, which are never expanded")
        if data.count(b"<") + data.count(b"=") > _MAX_TAGS:
            raise InputError(f"more than {_MAX_TAGS:,} tags and attributes are past the size limit for XML")
        root = ElementTree.fromstring(data.lstrip(), ElementTree.XMLParser(encoding=encoding))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and the codecs have many of their own
        raise InputError(f"the map is damaged: {excerpt(error)}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _point(element: Element, latitude: str, longitude: str, fields: dict[str, Any]) -> dict[str, str]:
    """Further data may repeat the position, or have another."""
    data = {
        key: text for key, text in fields.items() if text and text.strip() and not words(key) & COORDINATES
    }
    name = element.findtext("name")
    named = {"name": name} if name else {}
    return named | {"latitude": latitude, "longitude": longitude} | data | named


def _kml_points(root: Element) -> Iterator[dict[str, str]]:
    """A placemark without any geometry is a stop whose position is missing."""
    folders: dict[Element, str | None] = {}
    for folder in root.iter("Folder"):
        folders |= dict.fromkeys(folder.findall("Placemark"), folder.findtext("name"))
    for mark in root.iter("Placemark"):
        fields = {data.get("name", ""): data.findtext("value") for data in mark.iterfind("ExtendedData/Data")}
        fields |= {data.get("name", ""): data.text for data in mark.iterfind("ExtendedData/*/SimpleData")}
        fields |= {tag: mark.findtext(tag) for tag in ("address", "description") if not fields.get(tag)}
        fields |= {"folder": folders.get(mark)}
        texts = [p.findtext("coordinates", "") for p in (*mark.findall("Point"), *mark.findall("*/Point"))]
        is_shape = any(part.tag in _NO_STOPS for part in (*mark, *mark.findall("*/*")))
        for text in texts or [""] * (not is_shape):
            if text.count(",") > 2:  # as from a program that writes decimal commas
                raise InputError(f"{quoted(text.strip())} has more than a longitude, a latitude and a height")
            longitude, latitude, *_ = *text.split(","), ""
            yield _point(mark, latitude, longitude, fields)


def _gpx_points(root: Element, warnings: list[Text]) -> list[dict[str, str]]:
    """The waypoints, or else the points of the routes. A route may repeat waypoints, and its own start."""

    def point(element: Element, route: str | None = None) -> dict[str, str]:
        leaves = {leaf.tag: leaf.text for leaf in (*element, *element.findall("extensions/*"))}
        return _point(element, element.get("lat", ""), element.get("lon", ""), leaves | {"route": route})

    waypoints = list(map(point, root.findall("wpt")))
    on_routes: dict[tuple[str, str, str], dict[str, str]] = {}
    for route in root.findall("rte"):
        name = route.findtext("name")
        for own in (point(element, name) for element in route.findall("rtept")):
            on_routes.setdefault((own["latitude"], own["longitude"], own.get("name", "")), own)
    positions = {(own["latitude"], own["longitude"]) for own in waypoints}
    if waypoints and (count := sum(key[:2] not in positions for key in on_routes)):
        warnings.append(f"only the waypoints are stops; {count:,} other points of routes are passed over")
    return waypoints or list(on_routes.values())
