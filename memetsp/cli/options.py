"""The options that the commands share, in the titled sections of `--help`."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import click

from memetsp.formats.options import CHOICES, ROLES
from memetsp.formats.text import quoted
from memetsp.model import units
from memetsp.model.problem import OBJECTIVES
from memetsp.output.writer import ENDINGS
from memetsp.roads import PROFILES

_NAME_WIDTH = 22  # columns for an option's name, which leaves its text room on an 80-column terminal


class SectionedCommand(click.Command):
    """`sections` holds its options, by title."""

    def __init__(self, sections: Mapping[str, Sequence[click.Option]], **settings: Any) -> None:
        super().__init__(**settings)
        self.params += chain(*sections.values())
        self.sections = sections

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, options in {**self.sections, "Help": [self.get_help_option(ctx)]}.items():
            records = filter(None, (own.get_help_record(ctx) for own in options if own))
            with formatter.section(title):
                formatter.write_dl([(name.ljust(_NAME_WIDTH), text) for name, text in records], _NAME_WIDTH)


def option(*names: str, **settings: Any) -> click.Option:
    return click.Option(names, **settings)


def exact_number(text: str) -> float:
    """A float would round a large whole number."""
    try:
        return int(text)
    except ValueError:
        return click.FLOAT(text)


def _choice(name: str, choices: tuple[str, ...], text: str) -> click.Option:
    """The choices stand in the text, where they do not widen the column of names."""
    listed = f"{', '.join(choices[:-1])} or {choices[-1]}"
    return option(name, type=click.Choice(choices), metavar="WORD", help=f"{text}: {listed}.")


def _assignments(name: str, metavar: str, text: str) -> click.Option:
    """A repeatable KEY=VALUE, as pairs."""

    def split(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> list[tuple[str, str]]:
        if flawed := [own for own in given if "=" not in own]:
            raise click.BadParameter(f"{quoted(flawed[0])} is not of the form {metavar}")
        return [(key.strip(), value.strip()) for key, _, value in (own.partition("=") for own in given)]

    return option(name, multiple=True, metavar=metavar, callback=split, help=f"{text} Repeatable.")


_PAIR: dict[str, Any] = {"nargs": 2, "multiple": True, "metavar": "A B"}

_RULES = (
    option(
        "--stops",
        metavar="FILE",
        help="Visit only the stops or orders in this list, and start a round trip at the first. A table may "
        "have the columns earliest, latest, finish_by, service, after, skip_cost and late_cost.",
    ),
    option("--stops-sheet", metavar="NAME", help="The sheet of --stops, or of FILE, that holds this list."),
    option("--before", **_PAIR, help="A comes at some time before B. Repeatable."),
    option("--fixed-arc", **_PAIR, help="B comes right after A. Repeatable."),
)
_COSTS = (
    option(
        "--metric", metavar="NAME", help="Which costs, if FILE has several: duration, distance or a heading."
    ),
    option("--symmetric", is_flag=True, help="A cost that is given one way holds both ways."),
    option("--no-arc", metavar="VALUE", help="The number or word that means no road, such as -1."),
    _choice("--blank", CHOICES["blank"], "What an empty cell means"),
    option("--revisit", is_flag=True, help="Each leg takes the cheapest way, even past other stops."),
    _choice("--unit", tuple(units.NAMES), "The costs' unit, for use with clock times"),
    option(
        "--within", type=float, metavar="COST", help="Between two orders of one row.  [default: diagonal]"
    ),
    option("--slowdown", type=float, metavar="FACTOR", help="Multiplies the travel times, such as by 1.2."),
)
_PLACES = (
    option("--router", metavar="URL", help="Your Valhalla or OSRM server.  [default: straight lines]"),
    _choice("--profile", PROFILES, "How to travel, for --router"),
    option("--speed", type=float, metavar="KM/H", help="Gives distances a travel time."),
)
_READING = (
    _assignments("--column", "ROLE=NAME", f"The heading, or #1, #2 ..., for a role: {', '.join(ROLES)}."),
    _assignments("--where", "NAME=VALUE", "Keep only the rows with this value under this heading."),
    _choice("--times", CHOICES["times"], "How plain numbers count time"),
    option("--names", metavar="FILE", help="A list of names for a matrix that has none."),
    _choice("--format", CHOICES["format"], "If the content does not show it"),
    _choice("--labels", CHOICES["labels"], "Which edges of a grid have labels"),
    _choice("--decimal", CHOICES["decimal"], "The decimal mark"),
    option("--sheet", metavar="NAME", help="The workbook's sheet."),
    option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251."),
)
# The keyword arguments of `Problem` that all three commands take.
PROBLEM_SECTIONS = {
    "Stops and rules": _RULES,
    "What the costs mean": _COSTS,
    "Costs from coordinates": _PLACES,
    "Reading FILE": _READING,
}

_DAY = (
    option("--drop-stops", is_flag=True, help="Leave out as few stops as can be."),
    option("--late-cost", type=exact_number, metavar="PRICE", help="Allow lateness, at this price a minute."),
    option("--hours", metavar="TEXT", help="Such as '8:00-12:00, 12:30-17:00' or 'Mon-Fri 6:00-22:00'."),
    option("--done", multiple=True, metavar="A,B", help="The stops that are behind us. Plans the rest."),
    option("--at", metavar="TIME", help="When we leave the last of them, or else when the day begins."),
)
_RESULT = (
    option("--open", "is_open", is_flag=True, help="A path that does not return to its first stop."),
    option("--start", metavar="STOP", help="The first stop: a label, or a row number from 0."),
    option("--end", metavar="STOP", help="The last stop. Implies --open, unless it is the start."),
    option(
        "--minimize",
        type=click.Choice(OBJECTIVES),
        metavar="WORD",
        help="cost for the legs and the penalty, finish for the time of finishing and the penalty, or "
        "penalty alone.  [default: cost]",
    ),
    option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    option(
        "-o", "--output", multiple=True, metavar="FILE", help=f"Save as {', '.join(ENDINGS)}. Repeatable."
    ),
    option("--route-points", type=int, metavar="N", help="Cut a GPX route into parts of at most N points."),
)
# Those of `solve` and `evaluate`.
PLAN_SECTIONS = {"Result": _RESULT, "A day that does not fit, pauses, or has begun": _DAY, **PROBLEM_SECTIONS}
