"""The options that the benchmarks share."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from harness.planning.options import CommaList, data_option, instances_option
from instances import Entry, load_suite
from instances.synthetic import KINDS
from memetsp import InputError
from memetsp.instance import MAX_STOPS

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
COUNT = click.IntRange(min=1)


class _Seconds(click.ParamType):
    name = "seconds"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        seconds = click.FLOAT.convert(value, param, ctx)
        if not 0 < seconds < math.inf:
            self.fail(f"{value} is not a positive number of seconds", param, ctx)
        return seconds


SECONDS = _Seconds()


def option(name: str, kind: click.ParamType, default: object, text: str) -> Decorator:
    """An option whose help shows its default."""
    return click.option(name, type=kind, default=default, show_default=True, help=text)


def suite_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds --suite, --instances, --up-to and --data, which are the arguments of `chosen_entries`."""
    suite = option("--suite", click.STRING, "tsplib", "A suite, or a folder of your own files.")
    size = click.option("--up-to", type=COUNT, metavar="N", help="Only the instances of at most N stops.")
    return suite(instances_option(size(data_option(command))))


def synthetic_options(kinds: Sequence[str], sizes: str) -> Decorator:
    """Adds --kinds and --sizes."""
    kind = option("--kinds", CommaList(click.Choice(list(KINDS))), ",".join(kinds), "Kinds of instance.")
    size = option("--sizes", CommaList(click.IntRange(5, MAX_STOPS)), sizes, "Numbers of stops.")
    return lambda command: kind(size(command))


def chosen_entries(
    suite: str, instances: Sequence[str] | None, up_to: int | None, data: Path | None
) -> Sequence[Entry]:
    """The instances that `suite_options` ask for. The suite's notes go to standard error."""
    loaded = load_suite(suite, data, names=instances)
    for note in loaded.notes:
        click.echo(note, err=True)
    entries = [entry for entry in loaded.entries if up_to is None or (entry.n or 0) <= up_to]
    if not entries:
        raise InputError(f"every chosen instance of {suite} has more than {up_to} stops")
    return entries
