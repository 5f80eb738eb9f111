"""The arguments that name a problem and its stops."""

import difflib
from collections.abc import Callable
from typing import Any, TypeVar

import click

from memetsp.errors import InputError
from memetsp.formats.options import CHOICES
from memetsp.formats.text import quoted
from memetsp.instance import Instance

Command = TypeVar("Command", bound=Callable[..., Any])

_READING = {
    "format": ("", "The file's format, if its content does not show it."),
    "labels": ("", "Which of a grid's edges have labels."),
    "blank": ("", "What an empty cell off the diagonal means."),
    "decimal": ("", "A table's decimal mark."),
    "metric": ("NAME", "duration or distance, or the heading of the cost column in a list of arcs."),
    "sheet": ("NAME", "The workbook's sheet."),
    "encoding": ("NAME", "The text's encoding, such as cp1251."),
}


def reading_options(command: Command) -> Command:
    """Add the options of `memetsp.read`. Each is passed on under its own name."""
    for name, (metavar, text) in reversed(_READING.items()):
        kind = click.Choice(CHOICES[name]) if name in CHOICES else str
        command = click.option(f"--{name}", type=kind, metavar=metavar or None, help=text)(command)
    return command


def stop_names(instance: Instance) -> list[str]:
    """The labels, or else the row numbers from 0."""
    return list(map(str, range(instance.n) if instance.labels is None else instance.labels))


def find_stop(names: list[str], text: str, option: str) -> int:
    """The row of the stop with this name, in any letter case, or else with this number."""
    if text in names:
        return names.index(text)
    alike = [row for row, name in enumerate(names) if name.casefold() == text.strip().casefold()]
    if len(alike) == 1:
        return alike[0]
    # Among numeric labels, a number that is none of them is a slip and not a row.
    if text in map(str, range(len(names))) and not any(name.isdigit() for name in names):
        return int(text)
    if not text.isdigit() and (close := difflib.get_close_matches(text, names, 1)):
        raise InputError(f"{option}: there is no stop {quoted(text)}; did you mean {quoted(close[0])}?")
    some = (
        list(map(quoted, names)) if len(names) <= 6 else [*map(quoted, names[:3]), "...", quoted(names[-1])]
    )
    raise InputError(f"{option}: there is no stop {quoted(text)}; the stops are {', '.join(some)}")
