"""`memetsp convert`."""

import math
import sys
from dataclasses import replace
from itertools import chain
from typing import Any

import click

from memetsp.cli.options import PROBLEM_SECTIONS, SectionedCommand, option
from memetsp.cli.problem import Problem
from memetsp.cli.terminal import Exit, show, width_of
from memetsp.errors import InputError
from memetsp.formats.text import printable
from memetsp.model import Stops
from memetsp.output.files import byte_order_mark, check_output, ending, save
from memetsp.output.problem_file import problem_lines

_FORMATS = {".csv": "csv", ".atsp": "tsplib", ".tsp": "tsplib", ".sop": "tsplib", ".tsptw": "tsplib"}
_RESULT = (
    option("-o", "--output", metavar="FILE", help=f"Save as {', '.join(_FORMATS)}.  [default: print]"),
    option("--to", type=click.Choice(["tsplib", "csv"]), help="[default: by the output's name, else csv]"),
    option("--scale", type=float, metavar="FACTOR", help="Multiply the costs, and round to whole numbers."),
    option("--start", metavar="STOP", help="Include this stop of FILE, though --stops lacks it."),
    option("--end", metavar="STOP", help="The same."),
)
_SECTIONS = {"Result": _RESULT, **PROBLEM_SECTIONS}


@click.command(cls=SectionedCommand, sections=_SECTIONS, short_help="Write a problem as TSPLIB or CSV.")
@click.argument("file")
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
    problem = Problem(file, **options)
    instance, names, rules = problem.instance(), problem.names, problem.arguments
    precedences = (*instance.precedences, *rules["precedences"])
    instance = replace(
        instance, precedences=precedences, fixed_arcs=(*instance.fixed_arcs, *rules["fixed_arcs"])
    )
    # Only a labelled grid has a corner for the unit.
    if to != "tsplib" and (instance.labels or isinstance(problem.files.stops, Stops)):
        instance = replace(
            instance, labels=list(map(printable, names)) if not output and width_of(sys.stdout) else names
        )
    lines = problem_lines(instance, to == "tsplib", scale)
    if output is None:
        show(line.replace("\r\n", "\n") for line in lines)
    else:
        save(output, chain(byte_order_mark(names if to != "tsplib" else ()), lines))
    return Exit.SUCCESS
