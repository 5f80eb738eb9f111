"""A result in the files that `solve -o` names."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from memetsp.cli.itinerary import Itinerary
from memetsp.cli.layouts import schedule_records, spreadsheet_lines
from memetsp.cli.maps import MAP_ENDINGS, draw, map_lines
from memetsp.cli.outputs import ending, json_lines, save
from memetsp.cli.signals import uninterrupted
from memetsp.cli.terminal import tell
from memetsp.errors import InputError
from memetsp.formats.tours import tour_lines
from memetsp.result import Result
from memetsp.roads import Travel

ENDINGS = (".tour", ".csv", ".json", *MAP_ENDINGS)


def result_json(result: Result, itinerary: Itinerary) -> list[str]:
    return json_lines(vars(result) | {"schedule": schedule_records(itinerary)})


def save_tables(paths: Sequence[str], result: Result, itinerary: Itinerary) -> bool:
    """Write the files that are no maps. False if one could not be written."""
    writers = {
        ".tour": lambda path: _tour_file(path, result, itinerary),
        ".csv": lambda _: spreadsheet_lines(itinerary),
        ".json": lambda _: result_json(result, itinerary),
    }
    return all([_saved(path, writers[ending(path)](path)) for path in paths if ending(path) in writers])


def save_maps(paths: Sequence[str], result: Result, itinerary: Itinerary, travel: Travel) -> bool:
    """Write the maps, for which a router may be asked for the roads. False if one could not be written."""
    maps = [path for path in paths if ending(path) in MAP_ENDINGS]
    if not maps:
        return True
    drawing = draw(result, itinerary, travel)
    with uninterrupted():
        return all([_saved(path, map_lines(ending(path), drawing)) for path in maps])


def _tour_file(path: str, result: Result, itinerary: Itinerary) -> Iterable[str]:
    comment = f"Length = {result.cost}" + ("" if itinerary.closed else ", without the return")
    return tour_lines(result.tour, Path(path).name, comment)


def _saved(path: str, lines: Iterable[str]) -> bool:
    """A failure is reported at once and ends nothing, for the tour must still be printed."""
    try:
        save(path, lines)
    except InputError as error:
        tell(f"Error: {error}")
        return False
    return True
