"""The table that every format is written from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from harness.analysis.names import label
from memetsp.formats.text import printable


@dataclass(frozen=True)
class Column:
    """`key` names it for programs and `heading` for people. A column without a `format` holds text."""

    key: str
    heading: str
    format: Callable[[Any], str] | None = None
    group: str = ""  # a heading that it shares with its neighbours
    repeats: bool = True  # if not, people see a value only when the first column changes
    names_algorithm: bool = False  # if so, people see the algorithm's label


def algorithm_column(key: str = "algorithm", heading: str = "algorithm") -> Column:
    """A column of algorithms' names."""
    return Column(key, heading, names_algorithm=True)


@dataclass(frozen=True)
class ReportTable:
    """Rows of plain values by column key. A row may hold more keys, which only programs see."""

    kind: str
    title: str
    columns: list[Column]
    rows: list[dict[str, Any]]
    notes: list[str] = field(default_factory=list)

    def text_rows(self) -> list[list[str]]:
        """The cells as printable text. They still need escaping for any markup."""
        lines, previous = [], None
        for row in self.rows:
            first = row.get(self.columns[0].key)
            lines.append(
                [_text(c, row.get(c.key)) if c.repeats or first != previous else "" for c in self.columns]
            )
            previous = first
        return lines

    def headings(self) -> list[str]:
        """The columns' headings, each with its group."""
        return [printable(f"{column.group} {column.heading}".strip()) for column in self.columns]


def _text(column: Column, value: Any) -> str:
    write = label if column.names_algorithm else column.format or str
    return "-" if value is None else printable(write(value))
