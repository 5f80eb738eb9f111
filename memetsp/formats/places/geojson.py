"""The points of a GeoJSON file (RFC 7946), with their properties as columns."""

import re
from collections.abc import Iterator
from typing import Any

from memetsp.errors import InputError
from memetsp.formats.documents.nodes import is_finite_number
from memetsp.formats.documents.records import as_cell
from memetsp.formats.io.source import Source
from memetsp.formats.options import Options
from memetsp.formats.places.columns import PositionColumns
from memetsp.formats.places.records import MAX_PLACES, read_records, with_flat_rules
from memetsp.formats.rules.headings import is_rule_heading
from memetsp.formats.rules.records import Records
from memetsp.formats.text import quoted
from memetsp.model import Stops

_COLLECTIONS = ("FeatureCollection", "GeometryCollection", "MultiPoint")
_TYPES = (*_COLLECTIONS, "Feature", "Point", "LineString", "Polygon")
_DEGREES = re.compile("CRS84|4326|4258|4269")  # the systems of latitude and longitude in common use
_MAX_PROPERTIES = 200  # distinct ones. Exports from OpenStreetMap have many, most of them rare.


def looks_like_geojson(document: Any) -> bool:
    first = document[0] if isinstance(document, list) and document else document
    return isinstance(first, dict) and first.get("type") in _TYPES


def read_geojson(source: Source, document: Any, options: Options) -> Stops:
    points, others = [], 0
    for number, feature in enumerate(_features(document), 1):
        positions = list(_positions(feature, number))
        others += not positions
        points += [(number, position, _properties(feature)) for position in positions]
    if not points:
        raise InputError("this GeoJSON holds no points; lines and areas are not stops")
    if others:
        source.warnings.append(f"only points are stops; lines and areas are passed over ({others:,})")

    is_geographic = _is_geographic(document)
    keys = _keys([properties for _, _, properties in points])
    headings = [*(("latitude", "longitude") if is_geographic else ("x", "y")), *keys]
    rows = [
        [*((y, x) if is_geographic else (x, y)), *(as_cell(key, properties.get(key)) for key in keys)]
        for _, (x, y), properties in points[: MAX_PLACES + 1]
    ]

    def locate(index: int, column: int) -> str:
        return f"feature {points[index][0]}" + (f", {quoted(headings[column])}" if column > 1 else "")

    records = Records(headings, rows, locate, source.warnings, options)
    return read_records(records, PositionColumns(0, 1, is_geographic))


def _features(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if document["type"] != "FeatureCollection":
        return [document]
    if not isinstance(document.get("features"), list):
        raise InputError("the FeatureCollection has no list of features")
    return document["features"]


def _positions(feature: Any, number: int) -> Iterator[list[float]]:
    """Longitude and latitude of each of the feature's points."""
    geometry = feature.get("geometry", feature) if isinstance(feature, dict) else None
    if not isinstance(geometry, dict) or geometry.get("type") in (None, "Feature"):
        raise InputError(f"feature {number}: the position is missing, and addresses are not looked up")
    parts = geometry.get("geometries")
    for part in parts if isinstance(parts, list) else [geometry]:
        if not isinstance(part, dict) or part.get("type") not in ("Point", "MultiPoint"):
            continue
        coordinates = part.get("coordinates")
        is_many = part["type"] == "MultiPoint" and isinstance(coordinates, list)
        for position in coordinates or () if is_many else [coordinates]:
            pair = position[:2] if isinstance(position, list) else []
            if len(pair) < 2 or not all(map(is_finite_number, pair)):
                raise InputError(f"feature {number}: a point must be two numbers, longitude and latitude")
            yield pair


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties")
    own_id = {"id": feature["id"]} if "id" in feature else {}
    return own_id | (with_flat_rules(properties) if isinstance(properties, dict) else {})


def _keys(properties: list[dict[str, Any]]) -> list[str]:
    """The columns: names and rules first, so that the limit cuts off neither."""
    keys = dict.fromkeys(key for own in properties for key in own)
    return sorted(keys, key=lambda key: not (key == "name" or is_rule_heading(key)))[:_MAX_PROPERTIES]


def _is_geographic(document: Any) -> bool:
    """Files from before RFC 7946 may name a projection, whose coordinates are plain x and y."""
    system = document.get("crs") if isinstance(document, dict) else None
    return not isinstance(system, dict) or bool(_DEGREES.search(str(system.get("properties"))))
