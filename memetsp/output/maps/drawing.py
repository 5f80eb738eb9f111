"""What every map shows: the itinerary, and the way from stop to stop."""

import math
from dataclasses import dataclass

import numpy as np

from memetsp.errors import InputError, listing, warn
from memetsp.formats.rules.times import MINUTES_IN
from memetsp.model import Stops
from memetsp.model.stops import Points
from memetsp.output.itinerary import Itinerary
from memetsp.output.number_text import brief
from memetsp.result import Visit
from memetsp.roads import Travel
from memetsp.roads.travel import OnFetched, check_on_globe

# Valhalla and OSRM make their maps from OpenStreetMap, whose licence asks for this line.
ROAD_CREDIT = "Roads \xa9 OpenStreetMap contributors"


@dataclass(frozen=True)
class Drawing:
    """A tour with the shapes of its legs.

    Attributes:
        points: The position of each entry of the itinerary, or None for a bare matrix.
        shapes: For each leg its points on the roads, or None for a straight line.
        profile: How one travels, if the router was told.
        route_points: The most points that a GPX route may have.
    """

    itinerary: Itinerary
    points: Points | None
    shapes: list[Points | None]
    profile: str | None = None
    route_points: int | None = None

    @property
    def stops(self) -> Stops:
        return self.itinerary.stops

    @property
    def title(self) -> str:
        return self.stops.name or "Tour"

    @property
    def follows_roads(self) -> bool:
        return any(shape is not None for shape in self.shapes)

    @property
    def timed_visits(self) -> list[Visit]:
        """The schedule, up to the first missing arc."""
        return [visit for visit in self.itinerary.schedule or () if math.isfinite(visit.departure)]

    @property
    def others(self) -> dict[int, str]:
        """Why each stop that is not on the way is not, by row."""
        itinerary = self.itinerary
        behind = [row for row in itinerary.done if row not in itinerary.rows]
        return dict.fromkeys(itinerary.left_out, "left out") | dict.fromkeys(behind, "done")

    def late(self, index: int) -> float:
        """By how much an entry of the itinerary is late. Beyond a missing arc, none is."""
        late = self.itinerary.schedule[index].late if self.itinerary.schedule else 0
        return late if math.isfinite(late) else 0

    def span_text(self, amount: float) -> str:
        return span_text(amount, self.stops.time_unit)

    def positions(self) -> Points:
        """`points`, for the formats that `check_drawable` allows only where there are some."""
        assert self.points is not None
        return self.points

    def line(self) -> Points:
        """The whole way, with no point twice in a row."""
        stops = self.positions()
        legs = [stops[leg : leg + 2] if shape is None else shape for leg, shape in enumerate(self.shapes)]
        points = np.concatenate(legs or [stops])
        return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]


def span_text(amount: float, unit: str | None) -> str:
    """A length of time, such as "1 h 5 min"."""
    if unit not in MINUTES_IN:
        return brief(amount)
    seconds = round(60 * amount * MINUTES_IN[unit])
    if seconds < 60:
        return f"{max(seconds, amount > 0)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join([f"{hours} h"] * bool(hours) + [f"{minutes} min"] * bool(minutes))


def draw(
    itinerary: Itinerary,
    travel: Travel,
    on_progress: OnFetched | None = None,
    route_points: int | None = None,
) -> Drawing:
    """With a router the legs follow the roads. If it fails they are straight: the tour still holds."""
    stops = itinerary.stops
    points = (
        _checked_points(stops)[itinerary.rows]
        if stops.is_geographic or stops.coordinates is not None
        else None
    )
    shapes: list[Points | None] = [None] * len(itinerary.legs)
    if travel.router is not None and points is not None and shapes:
        from memetsp.roads.shapes import fetch_shapes  # loads the HTTP library

        check_on_globe(stops)
        try:
            shapes = fetch_shapes(travel.router, travel.profile, points, on_progress)
        except (InputError, KeyboardInterrupt) as error:
            cause = error.message if isinstance(error, InputError) else "interrupted"
            warn("the map shows straight lines, as its roads were not fetched: " + cause)
        else:
            if ends := [repr(itinerary.names[leg + 1]) for leg, shape in enumerate(shapes) if shape is None]:
                warn(f"the server gave no route for the map, which shows a straight line, to {listing(ends)}")
    return Drawing(itinerary, points, shapes, travel.profile, route_points)


def _checked_points(stops: Stops) -> Points:
    """Nothing has looked at those of an `Instance` that the caller made."""
    points = np.asarray(stops.coordinates, float)
    if points.ndim != 2 or len(points) != stops.n or points.shape[1] < 2 or not np.isfinite(points).all():
        raise InputError(f"coordinates must be two finite numbers for each of the {stops.n} stops")
    return points
