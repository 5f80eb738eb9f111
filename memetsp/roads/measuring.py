"""`measure`: places in, an `Instance` out."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, InputWarning
from memetsp.instance import MAX_STOPS, Instance
from memetsp.roads.doubts import doubts_about_roads
from memetsp.roads.places import Places
from memetsp.roads.straight import straight_lines
from memetsp.roads.travel import OnFetched, Travel

_TIME_DECIMALS = 4  # of a minute or a second: too fine to notice, and the sums stay exact


def measure(places: Places, travel: Travel, on_progress: OnFetched | None = None) -> Instance:
    """The problem of visiting these places. An `InputWarning` says what is doubtful about its costs."""
    if travel.metric not in (None, "duration", "distance"):
        raise InputError(f"for a list of places --metric is duration or distance, not {travel.metric!r}")
    if places.n > MAX_STOPS:
        raise InputError(f"{places.n:,} stops are past the size limit of {MAX_STOPS:,}; pick with --stops")
    if travel.router is None:
        instance, notes = _by_straight_lines(places, travel)
    else:
        instance, notes = _by_road(places, travel, on_progress)
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=3)
    return instance


def _by_straight_lines(places: Places, travel: Travel) -> tuple[Instance, list[str]]:
    remedy = "pass --speed in km/h, or --router" if places.is_geographic else "pass --speed, in units an hour"
    if travel.speed is None and (places.windows is not None or travel.metric == "duration"):
        what = "--metric duration needs" if places.windows is None else "windows need"
        raise InputError(f"{what} travel times, and straight lines have none without a speed; {remedy}")
    distances = straight_lines(places.coordinates, places.is_geographic)
    instance = replace(_instance(places, distances), unit="km" if places.is_geographic else None)
    notes = [_straight_note(places)]
    if travel.speed is None:
        if places.service is not None:
            notes.append(f"the service times are left out, as there are no travel times; {remedy}")
        return replace(instance, service=None), notes
    minutes = (distances * (60 / float(travel.speed))).round(_TIME_DECIMALS)
    if travel.metric == "duration":
        return replace(instance, costs=minutes, unit="min", time_unit="min"), notes
    return replace(instance, durations=minutes, time_unit="min"), notes


def _straight_note(places: Places) -> str:
    if places.is_geographic:
        return (
            "distances are straight lines on the globe, in km; for real roads pass --router with the URL "
            "of your Valhalla or OSRM server"
        )
    note = "distances are straight lines, in the units of x and y"
    if (np.abs(places.coordinates) <= 180).all() and (places.coordinates % 1).all():
        note += "; if those are degrees, name the columns longitude and latitude"
    return note


def _by_road(places: Places, travel: Travel, on_progress: OnFetched | None) -> tuple[Instance, list[str]]:
    # These load the HTTP library.
    from memetsp.roads.matrix import fetch_matrix
    from memetsp.roads.servers.detection import open_router

    if not places.is_geographic:
        raise InputError("--router needs latitudes and longitudes, and these places have plain x and y")
    by_distance = travel.metric == "distance"
    with open_router(str(travel.router), travel.profile, places.coordinates) as router:
        matrix = fetch_matrix(router, places, by_distance, on_progress)
    seconds = _as_costs(matrix.seconds)
    instance = replace(
        _instance(places, seconds),
        unit="s",
        time_unit="s",
        windows=places.windows and [(_in_seconds(a), _in_seconds(b)) for a, b in places.windows],
        service=places.service and [_in_seconds(minutes) for minutes in places.service],
    )
    if matrix.metres is not None:
        instance = replace(instance, costs=_as_costs(matrix.metres), unit="m", durations=seconds)
    return instance, [*router.notes, *doubts_about_roads(places, matrix.seconds, matrix.offsets)]


def _instance(places: Places, costs: NDArray[Any]) -> Instance:
    return Instance(
        costs,
        places.labels,
        places.name,
        precedences=places.precedences,
        windows=places.windows,
        service=places.service,
        coordinates=places.coordinates,
        is_geographic=places.is_geographic,
    )


def _as_costs(values: NDArray[np.float64]) -> NDArray[Any]:
    """Integers if all are whole, with the missing arcs as `Instance` has them."""
    if (values != np.floor(values)).any():
        return values
    missing = np.isinf(values)
    wholes = np.where(missing, 0, values).astype(np.int64)
    return np.ma.MaskedArray(wholes, missing) if missing.any() else wholes


def _in_seconds(minutes: float | None) -> Any:
    if minutes is None:
        return None
    seconds = round(60.0 * minutes, _TIME_DECIMALS)
    return int(seconds) if seconds.is_integer() else seconds
