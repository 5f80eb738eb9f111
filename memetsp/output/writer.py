"""A result in the file that a name asks for."""

import os
from pathlib import Path

from memetsp.errors import InputError
from memetsp.formats.tours import tour_lines
from memetsp.instance import Instance
from memetsp.model import Stops
from memetsp.output.csv_and_json import result_json, spreadsheet_lines
from memetsp.output.files import check_output, ending, save
from memetsp.output.itinerary import Itinerary
from memetsp.output.maps import Drawing, check_route_points, draw, geojson_text, gpx_text
from memetsp.output.page import page_text
from memetsp.result import Evaluation, Result
from memetsp.roads import Travel

MAP_WRITERS = {".geojson": geojson_text, ".gpx": gpx_text, ".html": page_text}
ENDINGS = (".tour", ".csv", ".json", ".xlsx", *MAP_WRITERS)


def write(
    result: Result | Evaluation,
    path: str | os.PathLike[str],
    *,
    router: str | None = None,
    profile: str | None = None,
    route_points: int | None = None,
) -> None:
    """Save what `solve` or `evaluate` returned, whole or not at all. The name's ending chooses the format.

    Args:
        path: It ends in .xlsx, .csv, .json, .tour, .html, .geojson or .gpx.
        router, profile: As for `read`. With them, a map follows the roads.
        route_points: A device's limit on the points of a route. A longer GPX route is cut into parts.

    Raises:
        InputError: The file cannot be written, is one that the problem was read from, or has a format that
            needs positions which the stops lack.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, not {type(path).__name__}")
    itinerary = Itinerary(result)
    reading = itinerary.stops.reading
    check_output(name := os.fspath(path), reading.paths if reading else (), ENDINGS)
    check_drawable(name, itinerary.stops)
    check_route_points(route_points, [name])
    is_map = ending(name) in MAP_WRITERS
    drawing = draw(itinerary, Travel(router, profile), route_points=route_points) if is_map else None
    save_as(name, itinerary, drawing)


def check_drawable(path: str, stops: Instance | Stops) -> None:
    """Refuse, before any work, a file that needs positions on the globe where there are none."""
    if ending(path) in (".geojson", ".gpx") and not stops.is_geographic:
        held = "no positions" if stops.coordinates is None else "only plain x and y"
        raise InputError(
            f"{path}: this format needs latitudes and longitudes, and the stops have {held}; "
            "a .html page needs neither"
        )


def save_as(path: str, itinerary: Itinerary, drawing: Drawing | None) -> None:
    """A map needs the `drawing`."""
    kind = ending(path)
    if kind in MAP_WRITERS:
        assert drawing is not None
        save(path, [MAP_WRITERS[kind](drawing)])
    elif kind == ".xlsx":
        from memetsp.output.workbook import workbook_bytes  # loads its library

        save(path, workbook_bytes(itinerary))
    elif kind != ".tour":
        save(path, (spreadsheet_lines if kind == ".csv" else result_json)(itinerary))
    else:
        length = itinerary.shown(itinerary.result.cost)
        comment = f"Length = {length}" + ("" if itinerary.closed else ", without the return")
        save(path, tour_lines(itinerary.plan.tour, Path(path).name, comment))
