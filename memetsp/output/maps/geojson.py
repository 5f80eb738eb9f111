"""GeoJSON (RFC 7946): a point for each stop, in the order of the visit, and a line for the whole way."""

import json
import math
from typing import Any

import numpy as np

from memetsp.output.maps.drawing import ROAD_CREDIT, Drawing
from memetsp.output.number_text import hours_text
from memetsp.output.own_columns import cell_text
from memetsp.roads.antimeridian import cut_at_antimeridian


def geojson_text(drawing: Drawing) -> str:
    """One feature a line."""
    itinerary = drawing.itinerary
    stops = {row: _visit(drawing, index) for index, row in enumerate(itinerary.plan.tour)}
    stops |= {row: {"status": status} for row, status in drawing.others.items()}
    ours = {"name"}.union(*stops.values())
    features = [_stop(drawing, row, properties, ours) for row, properties in stops.items()]
    if len(line := drawing.line()) > 1:
        properties = {
            "name": drawing.title,
            "cost": _value(itinerary.travel),
            "unit": itinerary.plan.unit,
        }
        if drawing.follows_roads:
            properties["attribution"] = ROAD_CREDIT
        parts = [part[:, ::-1].tolist() for part in cut_at_antimeridian(line)]
        kind, coordinates = ("MultiLineString", parts) if len(parts) > 1 else ("LineString", parts[0])
        features.append(_feature(kind, coordinates, properties))
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(map(json.dumps, features)) + "\n]}\n"


def _visit(drawing: Drawing, index: int) -> dict[str, Any]:
    itinerary, clock = drawing.itinerary, drawing.itinerary.clock
    properties = {"position": index + 1, "leg": _value(itinerary.legs[index - 1]) if index else 0}
    if not itinerary.schedule:
        return properties
    visit = itinerary.schedule[index]
    for name, time in ("arrival", visit.arrival), ("departure", visit.departure):
        if clock.is_time_of_day and math.isfinite(time):
            properties[name] = hours_text(60 * round(clock.minutes(time)), 2)
        else:
            properties[name] = clock.counted(time)
        if moment := clock.moment(time):
            properties[f"{name}_date"] = moment.isoformat()
    if itinerary.late:  # the start of a round trip stands for its return
        properties["late"] = clock.minutes(itinerary.late.get(visit.stop, 0))
    return properties


def _stop(drawing: Drawing, row: int, properties: dict[str, Any], ours: set[str]) -> dict[str, Any]:
    """A heading of the user's that is one of `ours` gains " (input)"."""
    properties = {"name": drawing.stops.names[row]} | properties
    for own in drawing.itinerary.own_columns:
        if own.is_note:
            heading = own.heading
            while heading in ours or heading in properties:
                heading += " (input)"
            properties[heading] = _value(own.cells[row])
    return _feature("Point", np.asarray(drawing.stops.points[row], float)[::-1].tolist(), properties)


def _value(cell: Any) -> Any:
    """JSON has no infinity and no dates."""
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if cell is None or isinstance(cell, int) else cell_text(cell)


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }
