"""`measure`: places in, a model out."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from memetsp.errors import InputError, Option, Text, warn
from memetsp.instance import MAX_STOPS
from memetsp.model import Matrix, Model, Stops
from memetsp.roads.straight import straight_lines
from memetsp.roads.travel import OnFetched, Travel, check_on_globe

_TIME_DECIMALS = 4  # of a minute: too fine to notice, and the sums stay exact


def measure(places: Stops, travel: Travel, on_progress: OnFetched | None = None) -> Model:
    """The problem of visiting these places. An `InputWarning` says what is doubtful about its costs."""
    if travel.metric not in (None, "duration", "distance"):
        raise InputError(
            "for a list of places " + Option("metric") + f" is duration or distance, not {travel.metric!r}"
        )
    if places.n > MAX_STOPS:
        raise InputError(
            f"{places.n:,} stops are past the size limit of {MAX_STOPS:,}; pick with " + Option("stops")
        )
    if travel.router is None:
        model, notes = _by_straight_lines(places, travel)
    else:
        model, notes = _by_road(places, travel, on_progress)
    for note in notes:
        warn(note)
    return model


def _by_straight_lines(places: Stops, travel: Travel) -> tuple[Model, list[Text]]:
    unit = " in km/h, or " + Option("router") if places.is_geographic else ", in units an hour"
    remedy = "pass " + Option("speed") + unit
    has_limits = places.windows is not None or places.finish_by is not None
    if travel.speed is None and (has_limits or travel.metric == "duration"):
        what = "windows need" if has_limits else Option("metric", "duration") + " needs"
        raise InputError(what + " travel times, and straight lines have none without a speed; " + remedy)
    distances = straight_lines(places.points, places.is_geographic)
    model = Model(Matrix(distances, unit="km" if places.is_geographic else None), places.counted_in("min"))
    notes = [_straight_note(places)]
    if travel.speed is None:
        if places.service is not None:
            notes.append("the service times are left out, as there are no travel times; " + remedy)
        return replace(model, stops=replace(places, service=None, time_unit=None)), notes
    # Where the minutes are the costs, they take the place of the distances in memory too.
    times = np.multiply(
        distances, 60 / float(travel.speed), out=distances if travel.metric == "duration" else None
    )
    minutes = Matrix(times.round(_TIME_DECIMALS, out=times), unit="min")
    if travel.metric == "duration":
        return replace(model, costs=minutes), notes
    return replace(model, durations=minutes), notes


def _straight_note(places: Stops) -> Text:
    if places.is_geographic:
        return (
            "distances are straight lines on the globe, in km; for real roads pass "
            + Option("router")
            + " with the URL of your Valhalla or OSRM server"
        )
    note = "distances are straight lines, in the units of x and y"
    if (np.abs(places.points) <= 180).all() and (places.points % 1).all():
        note += "; if those are degrees, name the columns longitude and latitude"
    return note


def _by_road(places: Stops, travel: Travel, on_progress: OnFetched | None) -> tuple[Model, list[Text]]:
    # These load the HTTP library.
    from memetsp.roads.matrix import fetch_matrix
    from memetsp.roads.servers.detection import open_router
    from memetsp.roads.unreachable import road_warnings

    check_on_globe(places)
    by_distance = travel.metric == "distance"
    with open_router(str(travel.router), travel.profile, places.points) as router:
        matrix = fetch_matrix(router, places, by_distance, on_progress)
    seconds = _as_costs(matrix.seconds, "s")
    model = Model(seconds, places.counted_in("min").counted_in("s"))
    if matrix.metres is not None:
        model = replace(model, costs=_as_costs(matrix.metres, "m"), durations=seconds)
    return model, [*router.notes, *road_warnings(places, matrix.seconds, matrix.offsets)]


def _as_costs(values: NDArray[np.float64], unit: str) -> Matrix:
    """Integers if all are whole."""
    if (values != np.floor(values)).any():
        return Matrix(values, unit=unit)
    missing = np.isinf(values)
    wholes = np.where(missing, 0, values).astype(np.int64)
    return Matrix(wholes, missing if missing.any() else None, unit)
