"""What a caller can say about a file that its content leaves open."""

import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from memetsp.errors import InputError, Option
from memetsp.formats.findings import Findings

CHOICES = {
    "format": ("tsplib", "plain", "grid", "arcs", "places", "json"),
    "labels": ("both", "rows", "columns", "none"),
    "blank": ("zero", "forbidden"),
    "decimal": ("point", "comma"),
    "times": ("s", "min", "h", "hhmm"),
}
ARC_ROLES = ("from", "to", "duration")
PLACE_ROLES = ("name", "stop", "pickup", "drop", "latitude", "longitude", "x", "y")
RULE_ROLES = ("earliest", "latest", "finish_by", "window", "service", "after", "skip_cost", "late_cost")
ROLES = (*PLACE_ROLES, *RULE_ROLES, *ARC_ROLES, "none")

Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read` that its readers need, checked. None means: tell from the content.

    `column` holds pairs of a role and a heading, and `where` pairs of a heading and a value. Either may be
    given as a dict. `findings` takes what the readers make of the file that they read under these options.
    """

    format: str | None = None
    labels: str | None = None
    blank: str | None = None
    decimal: str | None = None
    metric: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    symmetric: bool = False
    no_arc: float | str | None = None
    column: Pairs = ()
    where: Pairs = ()
    times: str | None = None
    stops_sheet: str | None = None
    within: float | None = None
    has_stops: bool = False  # a list of stops is still to be read
    is_own_list: bool = False  # and it lies beside the costs, in this same file and sheet
    findings: Findings = field(default_factory=Findings, compare=False)

    def __post_init__(self) -> None:
        for name in (*CHOICES, "metric", "sheet", "stops_sheet", "encoding"):
            value = getattr(self, name)
            if value is not None and name in CHOICES and value not in CHOICES[name]:
                raise InputError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
            if not isinstance(value, str | None):
                raise InputError(f"{name} must be a string, not {value!r}")
        if self.symmetric not in (True, False):
            raise InputError(f"symmetric must be True or False, not {self.symmetric!r}")
        if isinstance(self.no_arc, bool) or not isinstance(self.no_arc, Real | str | None):
            raise InputError(f"no_arc must be a number or a string, not {self.no_arc!r}")
        if self.within is not None and not (isinstance(self.within, Real) and abs(self.within) < 2**63):
            raise InputError(Option("within") + f" must be a number, not {self.within!r}")
        for name in "column", "where":
            object.__setattr__(self, name, _pairs(name, getattr(self, name)))
        for role, _ in self.column:
            if role not in ROLES:
                raise InputError(
                    Option("column") + f" has no role {role!r}; the roles are {', '.join(ROLES)}"
                )
        if self.encoding is not None:
            try:
                io.TextIOWrapper(io.BytesIO(), self.encoding)
            except (LookupError, ValueError):
                raise InputError(f"{self.encoding!r} is not a text encoding, such as cp1252") from None

    @property
    def no_arc_number(self) -> float | None:
        """`no_arc` as a number, unless it is a word such as "M"."""
        for convert in int, float:  # int first, since a float cannot hold every large integer
            with suppress(ValueError):
                return convert(str(self.no_arc))
        return None

    def for_list(self) -> "Options":
        """Those for the list of stops, once the file is read. A column's number that it has used is spent."""
        matched = self.findings.matched
        column = tuple(pair for pair in self.column if pair not in matched or pair[1][:1] != "#")
        where = tuple(pair for pair in self.where if pair not in matched or pair[0][:1] != "#")
        findings = Findings("stops", matched=matched)
        return replace(self, column=column, where=where, has_stops=False, findings=findings)

    def refuse_unmatched(self) -> None:
        """Call this once every table is read."""
        for name, pairs, side in ("column", self.column, 1), ("where", self.where, 0):
            for pair in pairs:
                if pair not in self.findings.matched:
                    cause = f": there is no column {pair[side]!r} that it could apply to"
                    raise InputError(Option(name, dict([pair])) + cause)

    def roles(self, headings: Sequence[object], among: Collection[str]) -> list[tuple[str, int]]:
        """Each role `among` these, or "none", that `column` gives to one of the headings, with its index."""
        given = []
        for role, heading in self.column:
            if self.has_stops and heading[:1] == "#" and role in RULE_ROLES and heading not in headings:
                continue  # every table has a column of that number, and the list is the likelier one
            if role in (*among, "none") and (index := find_heading(headings, heading)) is not None:
                self.findings.matched.add((role, heading))
                given.append((role, index))
        return given


def find_heading(headings: Sequence[object], wanted: str) -> int | None:
    """The column with this heading, as written or else in any case and spacing, or with this #number."""
    for spell in str, lambda text: " ".join(str(text).casefold().split()):
        if spell(wanted) in (spelt := list(map(spell, headings))):
            return spelt.index(spell(wanted))
    numbers = [f"#{number}" for number in range(1, len(headings) + 1)]
    return numbers.index(wanted) if wanted in numbers else None


def _pairs(name: str, given: Any) -> Pairs:
    """The items of a dict, in which a list stands for several values, or pairs as they are."""
    try:
        items = [] if given is None else given.items() if isinstance(given, Mapping) else given
        return tuple(
            (str(key), str(one))
            for key, value in items
            for one in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        )
    except (TypeError, ValueError):
        raise InputError(Option(name) + f" must be a dict, not {given!r}") from None
