"""A Markdown table that is printed row by row, as the measurements arrive."""

from collections.abc import Iterable

import click

import memetsp
from harness.machine import describe_machine
from harness.report.documents import markdown_text

_NAME_WIDTH = 24
_CELL_WIDTH = 9


class LiveTable:
    """The first column holds names and the others figures. A cell of None is a dash."""

    def __init__(self, title: str, *headings: str) -> None:
        self._widths = [_NAME_WIDTH, *(max(len(heading), _CELL_WIDTH) for heading in headings[1:])]
        click.echo(f"{markdown_text(title)}\nmemetsp {memetsp.__version__} on {describe_machine()}.\n")
        self.add(*headings)
        self._print(["-" * _NAME_WIDTH, *(":".rjust(width, "-") for width in self._widths[1:])])

    def add(self, name: str, *figures: object) -> None:
        texts = ["-" if figure is None else markdown_text(str(figure)) for figure in figures]
        padded = (text.rjust(width) for text, width in zip(texts, self._widths[1:], strict=True))
        self._print([markdown_text(name).ljust(_NAME_WIDTH), *padded])

    def conclude(self, *sentences: str) -> None:
        click.echo("\n" + "\n".join(map(markdown_text, sentences)))

    @staticmethod
    def _print(cells: Iterable[str]) -> None:
        click.echo(f"| {' | '.join(cells)} |")


def percent(fraction: float, places: int = 2) -> str:
    return f"{100 * fraction:.{places}f} %"


def cost_text(cost: float | None) -> str | None:
    """Without the noise in the last places of a sum of floats."""
    return None if cost is None else f"{cost:.12g}" if isinstance(cost, float) else str(cost)


def yes_or_no(fact: bool) -> str:
    return "yes" if fact else "no"
