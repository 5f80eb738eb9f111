"""What a file was taken for."""

from dataclasses import asdict, dataclass, field
from typing import Any

_MAX_SHOWN = 12  # names of what was passed over, in the summary
_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "m": "metres", "km": "kilometres"}


@dataclass(frozen=True)
class Column:
    """A column of a table or a key of a document, its role, and the unit of its plain numbers if known."""

    heading: str
    role: str
    unit: str | None = None

    def __str__(self) -> str:
        unit = f" ({_UNITS.get(self.unit, self.unit)})" if self.unit else ""
        return self.role + f" {self.heading!r}" * (self.heading != self.role) + unit


@dataclass(frozen=True)
class Reading:
    """How a file was read. The options of `read` replace parts of it.

    Attributes:
        kind: A matrix is a "grid", "arcs", "tsplib", "plain", "npy", a "document" or a router's "reply".
            A list holds "places", "stops" or "orders".
        count: How many stops the file gave.
        costs: Where the costs are, if the file has other content too: a heading, a key or a sheet.
        unit: Of the costs, where it is known.
        columns: The other columns or keys that were read.
        passed_over: The columns, keys or sheets that were not read.
        notes: What else was settled, a sentence each.
        stops: The reading of the list of stops that was given with this file.
        paths: The absolute paths of all files that pose the problem, which `write` must not replace.
    """

    file: str
    kind: str
    count: int
    costs: str | None = None
    unit: str | None = None
    columns: tuple[Column, ...] = ()
    passed_over: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    stops: "Reading | None" = None
    paths: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def lines(self) -> list[str]:
        """A few sentences for a person. A plain matrix needs none."""
        read = [Column(self.costs, "costs", self.unit)] if self.costs else []
        read += self.columns
        lines = []
        if read or self.passed_over:
            what = self.kind if self.kind in ("places", "orders") else "stops"
            counted = f"{self.count:,} {what.removesuffix('s') if self.count == 1 else what}"
            lines.append(f"Read {counted} from {self.file}{': ' * bool(read)}{', '.join(map(str, read))}.")
        if self.passed_over:
            more = len(self.passed_over) - _MAX_SHOWN
            shown = ", ".join(map(repr, self.passed_over[:_MAX_SHOWN]))
            lines.append(f"Not read: {shown}{f' and {more:,} more' * (more > 0)}.")
        return [*lines, *self.notes, *(self.stops.lines() if self.stops else ())]

    def as_dict(self) -> dict[str, Any]:
        """For JSON, which may be passed on, and so does not tell of the user's folders."""
        return asdict(self, dict_factory=lambda items: {key: value for key, value in items if key != "paths"})
