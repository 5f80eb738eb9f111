"""A table as plain values: made off the interface's thread, and compared to see whether to draw it again."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

GROUP_GAP = 2  # before the first column of a group
_GAP = 1  # between columns
_MOST_PADDING = 2  # added to each column where there is room to spare
# While other columns need the room, names are cut to this share of the table, but not below these characters.
_NAME_SHARE, _SHORTEST_NAME = 1 / 6, 9


class Cell(NamedTuple):
    """`value` is what a sort goes by, and `tone` names a style of the table."""

    text: str = ""
    value: float | None = None
    tone: str = ""


class SheetColumn(NamedTuple):
    """A narrow table drops the columns with the highest `rank` first. Those of one rank go together."""

    title: str
    group: str = ""
    rank: int = 0


@dataclass(frozen=True)
class Sheet:
    """Each row is its name and then a cell a column. The first column is the name's."""

    columns: tuple[SheetColumn, ...] = ()
    rows: tuple[tuple[str, tuple[Cell, ...]], ...] = ()

    def fit(self, width: int) -> dict[int, int]:
        """The columns that fit into `width`, by index, each with its width and the gap before it."""
        widths = [
            max([cell_len(column.title), *(cell_len(cells[index].text) for _, cells in self.rows)])
            for index, column in enumerate(self.columns)
        ]
        fitted: dict[int, int] = {}
        for rank in sorted({column.rank for column in self.columns}, reverse=True):
            # The name has the cursor's mark before it, and room for a sort's arrow after it.
            fitted = {0: 1 + min(widths[0] + 1, max(int(width * _NAME_SHARE), _SHORTEST_NAME))}
            shown = (index for index, column in enumerate(self.columns) if index and column.rank <= rank)
            for group, members in groupby(shown, key=lambda index: self.columns[index].group):
                sizes = {index: widths[index] + _GAP for index in members}
                # A group's first column takes the wider gap, and any room that the group's title lacks.
                sizes[min(sizes)] += max(GROUP_GAP - _GAP, cell_len(group) + GROUP_GAP - sum(sizes.values()))
                fitted |= sizes
            if sum(fitted.values()) <= width:
                fitted[0] += max(0, min(width - sum(fitted.values()), widths[0] + 1 - fitted[0]))
                padding = min(_MOST_PADDING, (width - sum(fitted.values())) // len(fitted))
                return {index: size + padding for index, size in fitted.items()}
        return fitted

    def arranged(self, pattern: str, by: int | None, descending: bool) -> list[tuple[str, Sequence[Cell]]]:
        """The rows whose name or verdict holds `pattern`, sorted by a column. Empty cells come last."""
        pattern = pattern.strip().casefold()
        rows: list[tuple[str, Sequence[Cell]]] = [
            (name, cells)
            for name, cells in self.rows
            if pattern in name.casefold() or any(pattern == cell.tone for cell in cells)
        ]
        if by is None:
            return rows[::-1] if descending else rows
        if by == 0:
            return sorted(rows, key=lambda row: row[0].casefold(), reverse=descending)
        sign = -1 if descending else 1
        return sorted(rows, key=lambda row: (row[1][by].value is None, sign * (row[1][by].value or 0)))
