"""`memetsp convert`."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import click
import numpy as np

from memetsp.cli.options import problem_options
from memetsp.cli.outputs import byte_order_mark, check_output, ending, save
from memetsp.cli.request import Request
from memetsp.cli.sections import SectionedCommand, option, section
from memetsp.cli.stops import stop_names
from memetsp.cli.terminal import Exit, show, tell, width_of
from memetsp.errors import InputError
from memetsp.formats.tables.grid import grid_lines
from memetsp.formats.text import printable
from memetsp.formats.tsplib.problems import tsplib_lines
from memetsp.instance import Instance
from memetsp.roads import Places

_FORMATS = {".csv": "csv", ".atsp": "tsplib", ".tsp": "tsplib", ".sop": "tsplib", ".tsptw": "tsplib"}


@click.command(cls=SectionedCommand, short_help="Write a problem as TSPLIB or CSV.")
@click.argument("file")
@section(
    "Result",
    option("-o", "--output", metavar="FILE", help=f"Save as {', '.join(_FORMATS)}.  [default: print]"),
    option("--to", type=click.Choice(["tsplib", "csv"]), help="[default: by the output's name, else csv]"),
    option("--scale", type=float, metavar="FACTOR", help="Multiply the costs, and round to whole numbers."),
)
@problem_options
def convert(file: str, output: str | None, to: str | None, scale: float | None, **options: Any) -> Exit:
    """Write the problem in FILE as a TSPLIB matrix or a CSV grid.

    A warning names whatever the format cannot hold. With --router, this saves the fetched matrix.
    """
    output = None if output == "-" else output
    if output is not None:
        check_output(output, [file, options["stops"], options["names"]], None if to else _FORMATS)
        to = to or _FORMATS[ending(output)]
    if scale is not None and not 0 < scale < math.inf:
        raise InputError(f"--scale must be a positive number, not {scale}")
    request = Request(file, **options)
    instance = request.instance()
    if isinstance(request.stops, Places) and to != "tsplib":  # only a labelled grid has a corner for the unit
        instance = replace(instance, labels=stop_names(instance))
    if scale is not None:
        instance = _scaled(instance, scale)
    instance = _holdable(instance, is_tsplib=to == "tsplib")
    if to == "tsplib":
        lines = tsplib_lines(_for_tsplib(instance))
    else:
        if output is None and instance.labels and width_of(sys.stdout):
            instance = replace(instance, labels=list(map(printable, stop_names(instance))))
        lines = grid_lines(instance)
    if output is None:
        show(line.replace("\r\n", "\n") for line in lines)
    else:
        save(output, chain(byte_order_mark(stop_names(instance) if to != "tsplib" else ()), lines))
    return Exit.SUCCESS


def _holdable(instance: Instance, is_tsplib: bool) -> Instance:
    """What the format can hold of the instance. A warning names each thing that it cannot."""
    has_one_matrix = instance.durations is None
    holds_times = is_tsplib and instance.windows is not None and has_one_matrix and not instance.is_path
    kept = replace(
        instance,
        fixed_arcs=instance.fixed_arcs if is_tsplib else (),
        is_path=is_tsplib and instance.is_path,
        precedences=instance.precedences if is_tsplib and instance.is_path else (),
        windows=instance.windows if holds_times else None,
        service=instance.service if holds_times else None,
        unit=None if is_tsplib or instance.labels is None else instance.unit,
    )
    for loss in _losses(instance, kept):
        tell(f"Warning: this {'TSPLIB' if is_tsplib else 'CSV'} file cannot hold {loss}")
    return kept


def _losses(instance: Instance, kept: Instance) -> Iterator[str]:
    if instance.fixed_arcs and not kept.fixed_arcs:
        yield "the fixed arcs; pass them to solve with --fixed-arc"
    if instance.is_path and not kept.is_path:
        yield "the precedences and ends of an SOP file, which --to tsplib keeps"
    elif instance.precedences and not kept.precedences:
        yield "the precedences; pass them to solve with --before or --stops"
    names = {
        "time windows": instance.windows is not kept.windows,
        "service times": instance.service is not kept.service,
    }
    if lost := [name for name, is_lost in names.items() if is_lost]:
        yield f"the {' and '.join(lost)}; pass them to solve with --stops"
    if instance.durations is not None and lost:
        yield "the travel times beside the costs"
    if instance.unit != kept.unit:
        yield f"the unit; to use it with clock times, pass --unit {instance.unit}"
    if instance.shortest_path is not None:
        yield "the walks of --revisit, only their costs"


def _masked_costs(instance: Instance) -> np.ma.MaskedArray:
    """A copy of the costs, with the missing arcs masked and zero on the diagonal."""
    costs = np.ma.masked_invalid(instance.costs)
    np.fill_diagonal(costs, 0)
    return costs


def _scaled(instance: Instance, factor: float) -> Instance:
    """Windows and service times are in the costs' unit, so they are scaled too."""
    costs = _masked_costs(instance)
    with np.errstate(over="ignore"):
        scaled = np.rint(costs.filled(0) * factor)
    if not np.abs(scaled).max() < 2.0**63:
        raise InputError(f"--scale {factor:g} makes the costs too large for 64-bit whole numbers")

    def time(value: float | None) -> Any:
        return None if value is None else round(value * factor)

    return replace(
        instance,
        costs=np.ma.MaskedArray(scaled.astype(np.int64), costs.mask),
        windows=instance.windows
        and [(time(earliest), time(latest)) for earliest, latest in instance.windows],
        service=instance.service and list(map(time, instance.service)),
        unit=instance.unit if factor == 1 else None,
    )


def _for_tsplib(instance: Instance) -> Instance:
    """TSPLIB knows neither labels, fractions nor missing arcs."""
    if instance.labels is not None:
        tell("Warning: TSPLIB has no labels; its vertices are the stops in their order, counted from 1")
    if instance.costs.dtype.kind == "f":
        tell("Warning: most TSPLIB readers need whole numbers, which --scale gives")
    costs = _masked_costs(instance)
    if not np.ma.is_masked(costs):
        return instance
    earlier, later = np.array(instance.precedences, np.intp).reshape(-1, 2).T
    costs[later, earlier] = 0  # the writer marks these
    if not np.ma.is_masked(costs):
        return replace(instance, costs=costs.data)
    # A tour with one such arc then costs more than any tour with none.
    least = instance.n * (math.ceil(costs.max().item()) - math.floor(costs.min().item()))
    big = 10 ** len(str(least))
    if big > (sys.float_info.max if costs.dtype.kind == "f" else np.iinfo(np.int64).max):
        raise InputError("the costs leave no number large enough to stand for a missing arc; convert to CSV")
    tell(f"Warning: TSPLIB has no missing arcs; they are written as {big}")
    return replace(instance, costs=costs.filled(float(big) if costs.dtype.kind == "f" else big))
