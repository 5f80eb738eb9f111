"""What must hold for any input at all: it is read as a sound problem, or refused in one printable line."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from memetsp import Evaluation, InputError, InputWarning, Instance, evaluate, read
from memetsp.formats.text import printable
from memetsp.formats.tours import read_tour
from memetsp.output.csv_and_json import result_json, spreadsheet_lines
from memetsp.output.itinerary import Itinerary
from memetsp.output.maps import draw, geojson_text, gpx_text
from memetsp.output.page import page_text
from memetsp.output.problem_file import grid_lines
from memetsp.output.summary import sentences
from memetsp.output.terminal_table import terminal_lines
from memetsp.output.workbook import workbook_bytes
from memetsp.roads import Travel


@contextmanager
def read_or_refused() -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", InputWarning)
        try:
            yield
        except InputError as error:
            assert printable(str(error)) == str(error)
    assert all(printable(str(warning.message)) == str(warning.message) for warning in caught)


def check_problem(data: bytes, **options: Any) -> Instance | None:
    instance = None
    with read_or_refused():
        instance = read(io.BytesIO(data), **options)
    if instance is None:
        return None
    costs, n = instance.costs, instance.n
    assert costs.shape == (n, n) and n > 0 and costs.flags.c_contiguous
    assert costs.dtype == np.int64 or (costs.dtype == np.float64 and not np.isnan(costs).any())
    assert instance.labels is None or len(set(instance.labels)) == len(instance.labels) == n
    pairs = *instance.fixed_arcs, *instance.precedences, *instance.pairs
    assert all(0 <= stop < n for pair in pairs for stop in pair)
    assert instance.durations is None or instance.durations.shape == (n, n)
    columns = instance.windows, instance.service, instance.finish_by, instance.skip_cost, instance.coordinates
    assert all(column is None or len(column) == n for column in columns)
    return instance


def check_grid(instance: Instance) -> None:
    """The costs survive being written and read again."""
    text = "".join(grid_lines(instance)).encode()
    again = check_problem(text, labels="both" if instance.labels else "none")
    assert again is not None, text
    assert np.array_equal(_arcs(again), _arcs(instance))


def check_plan(instance: Instance, as_workbook: bool = False, **arguments: Any) -> None:
    """The stops in the order of the rows can be shown in every form, and their table reads back."""
    evaluation: Evaluation | None = None
    with read_or_refused():
        evaluation = evaluate(instance, range(instance.n), **arguments)
    if evaluation is None:
        return
    itinerary = Itinerary(evaluation)
    drawing = draw(itinerary, Travel())
    assert all([*terminal_lines(itinerary, 80), *sentences(itinerary), *result_json(itinerary)])
    assert page_text(drawing)
    assert not instance.is_geographic or (gpx_text(drawing) and geojson_text(drawing))
    table = workbook_bytes(itinerary) if as_workbook else "".join(spreadsheet_lines(itinerary)).encode()
    assert read_tour(io.BytesIO(table), instance) == evaluation.tour


def _arcs(instance: Instance) -> np.ndarray:
    return np.ma.filled(instance.costs.astype(float), np.inf)[~np.eye(instance.n, dtype=bool)]
