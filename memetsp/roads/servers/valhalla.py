"""Valhalla's matrix and route services."""

from typing import Any

import numpy as np
import polyline
from numpy.typing import NDArray

from memetsp.roads.places import Points
from memetsp.roads.servers.connection import Connection, Reply
from memetsp.roads.servers.router import Block, Router, as_grid, as_points, metres_moved

_COSTINGS = {"car": "auto", "bicycle": "bicycle", "foot": "pedestrian"}
_TOO_MANY_LOCATIONS = 150  # an error code, like the next
# Past the limit of distance; in unconnected regions; no road near a location (twice); no path.
_NO_ROAD = (154, 170, 171, 441, 442)
_SHAPE_DECIMALS = 6  # Valhalla's polylines have one more than the usual


class Valhalla(Router):
    def __init__(self, connection: Connection, profile: str | None) -> None:
        super().__init__(connection, _COSTINGS[profile or "car"])

    def probe(self, stops: Points, timeout: float) -> Reply:
        """The smallest request."""
        body = self._table_request(stops[:1], stops[:1])
        return self.connection.ask("/sources_to_targets", body=body, timeout=timeout)

    @staticmethod
    def recognises(reply: Reply) -> bool:
        return "error_code" in reply.fields or "sources_to_targets" in reply.fields

    def table(self, sources: Points, targets: Points, with_metres: bool) -> Block:
        fields = self._ask("/sources_to_targets", self._table_request(sources, targets))
        with self.reading(f"{len(sources)} rows of {len(targets)} times and distances"):
            rows = fields["sources_to_targets"]
            seconds = as_grid([[cell["time"] for cell in row] for row in rows], sources, targets)
            lengths = as_grid([[cell["distance"] for cell in row] for row in rows], sources, targets)
            # Where there is no road, only one of the two may be null.
            missing = np.isinf(seconds + lengths)
            seconds[missing] = lengths[missing] = np.inf
            metres = np.rint(1000 * lengths) if with_metres else None
            return Block(seconds, metres, _offsets(sources, fields.get("sources")))

    def route(self, stops: Points) -> list[Points]:
        request = {"locations": _locations(stops), "costing": self.profile, "directions_type": "none"}
        fields = self._ask("/route", request)
        with self.reading(f"a route of {len(stops) - 1} legs"):
            legs = zip(fields["trip"]["legs"], stops[1:], strict=True)
            return [as_points(polyline.decode(leg["shape"], _SHAPE_DECIMALS)) for leg, _ in legs]

    def _table_request(self, sources: Points, targets: Points) -> dict[str, Any]:
        return {
            "sources": _locations(sources),
            "targets": _locations(targets),
            "costing": self.profile,
            "units": "kilometers",
            "verbose": True,  # the short form does not say where the stops were put
        }

    def _ask(self, path: str, request: dict[str, Any]) -> dict[str, Any]:
        reply = self.connection.ask(path, body=request)
        code = reply.fields.get("error_code")
        if reply.status != 200 or code is not None or not reply.fields:
            raise self.refusal(reply, code == _TOO_MANY_LOCATIONS, code in _NO_ROAD)
        return reply.fields


def _locations(points: Points) -> list[dict[str, float]]:
    return [{"lat": latitude, "lon": longitude} for latitude, longitude in points.tolist()]


def _offsets(sources: Points, locations: Any) -> NDArray[np.float64]:
    """Zero for older servers, which only repeat the request's locations, inside a second list."""
    if not locations or not all(isinstance(location, dict) for location in locations):
        return np.zeros(len(sources))
    return metres_moved(sources, [(location["lat"], location["lon"]) for location in locations])
