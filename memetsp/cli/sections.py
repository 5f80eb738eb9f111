"""Options in titled sections of `--help`."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])
OptionSpec = tuple[tuple[str, ...], dict[str, Any]]

_NAME_WIDTH = 22  # columns for an option's name, which leaves its text room on an 80-column terminal


def option(*names: str, **settings: Any) -> OptionSpec:
    """The arguments of a `click.option`."""
    return names, settings


def section(title: str, *options: OptionSpec) -> Callable[[Function], Function]:
    """A decorator that adds these options to a `SectionedCommand`."""

    def decorate(function: Function) -> Function:
        for names, settings in reversed(options):
            function = click.option(*names, cls=_TitledOption, title=title, **settings)(function)
        return function

    return decorate


class _TitledOption(click.Option):
    def __init__(self, *arguments: Any, title: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.title = title


class SectionedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                name, text = record
                title = parameter.title if isinstance(parameter, _TitledOption) else "Help"
                sections.setdefault(title, []).append((name.ljust(_NAME_WIDTH), text))
        for title, records in sections.items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=_NAME_WIDTH)
