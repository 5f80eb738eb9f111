"""A result on the terminal, and in the files that `-o` names."""

import sys
from collections.abc import Sequence
from typing import Any

from memetsp.cli.problem import Problem
from memetsp.cli.progress import fetch_bar
from memetsp.cli.signals import uninterrupted
from memetsp.cli.terminal import show, tell, width_of
from memetsp.cli.wording import worded
from memetsp.errors import InputError
from memetsp.formats.tours import read_tour
from memetsp.instance import Instance
from memetsp.output import summary
from memetsp.output.csv_and_json import result_json
from memetsp.output.files import check_output, ending, is_same_file
from memetsp.output.itinerary import Itinerary
from memetsp.output.maps import Drawing, check_route_points, draw
from memetsp.output.terminal_table import terminal_lines
from memetsp.output.writer import ENDINGS, MAP_WRITERS, check_drawable, save_as


def checked_problem(
    file: str, output: Sequence[str], options: dict[str, Any], tour: str | None = None
) -> Problem:
    """What cannot be saved is refused before any work. `tour` is the file of an order to be checked."""
    for path in output:
        if tour is not None and is_same_file(path, tour):
            raise InputError(f"{path}: this is the order to be checked, and writing would destroy it")
        check_output(path, [file, options["stops"], options["names"]], ENDINGS)
    check_route_points(options["route_points"], output)
    problem = Problem(file, **options)
    for path in output:
        check_drawable(path, problem.files.stops)
    return problem


def read_order(file: str, problem: Problem, instance: Instance, code_page: str | None) -> list[int]:
    """It need not name every stop if some are done, or may be left out."""
    is_partial = any(problem.arguments.get(name) not in (None, (), []) for name in ("skip_cost", "done"))
    return read_tour(file, instance, code_page, is_partial or bool(instance.skip_cost))


def present(
    itinerary: Itinerary, problem: Problem, as_json: bool, output: Sequence[str], initial: float | None = None
) -> bool:
    """False if a file could not be written. The maps come last, since a router may be asked for the roads."""
    maps = [path for path in output if ending(path) in MAP_WRITERS]
    saved = _saved([path for path in output if path not in maps], itinerary)
    note = problem.unit_note(as_json)
    if as_json:
        show(result_json(itinerary))
    else:
        show(terminal_lines(itinerary, width_of(sys.stdout)))
        show(summary.sentences(itinerary, note, initial))
    if not maps:
        return saved
    with fetch_bar("roads") as bar:
        drawing = draw(itinerary, problem.files.travel, bar, problem.route_points)
    return _saved(maps, itinerary, drawing) and saved


def _saved(paths: Sequence[str], itinerary: Itinerary, drawing: Drawing | None = None) -> bool:
    """A failure is reported at once and ends nothing, for the tour must still be printed."""
    saved = True
    with uninterrupted():
        for path in paths:
            try:
                save_as(path, itinerary, drawing)
            except InputError as error:
                tell(f"Error: {worded(error.message)}")
                saved = False
    return saved
