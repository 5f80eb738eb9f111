"""A list under headings, and the role of each of its columns."""

import re
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from memetsp.errors import InputError, Option, Text, joined
from memetsp.formats.options import PLACE_ROLES, RULE_ROLES, Options, find_heading
from memetsp.formats.rules.headings import find_rules, phrase_of, unit_in
from memetsp.formats.rules.lookup import StopLookup, split_names
from memetsp.formats.rules.unread import possible_role
from memetsp.formats.tables.rows import Cell, as_written, label_of
from memetsp.formats.text import quoted

ENDS = ("pickup", "drop")
_END_WORDS = r"\b(?:pick ?up|collect(?:ion)?)\b", r"\b(?:drop(?: ?off)?|delivery?)\b"
# The rules that are for the pickup alone, and for the drop alone, if their heading names neither.
_OF_ONE_END = {"earliest", "after", "skip_cost"}, {"window", "latest", "finish_by", "late_cost"}
WINDOW_ROLES = ("window", "earliest", "latest")
SUFFIXES = ("", " 2", " 3")  # of those roles, for each window that has columns of its own
_SAMPLE = 50  # distinct cells to judge a column by


class Stop(NamedTuple):
    row: int
    end: int = 0  # 1 for a drop
    is_paired: bool = False


class Records:
    """Detection fills `ends` and `shared`, and parsing then asks for cells by their role alone.

    Attributes:
        given: The roles that the option `column` gives, each with its column.
        free: The headings, but empty for a column that is kept from detection.
        ends: The column of each role. A table with a pickup and a drop on each row has two such dicts.
        shared: The same, for roles that belong to the whole row.
        guessed_name: The column that names the stops, if its heading does not say so.
        stops: One for each row, or two.
    """

    def __init__(
        self,
        headings: Sequence[Cell],
        rows: Sequence[Sequence[Cell]],
        locate: Callable[[int, int], str],
        warnings: list[Text],
        options: Options,
        delimiter: str = ",",
    ) -> None:
        self.headings = [label_of(heading) or f"#{index + 1}" for index, heading in enumerate(headings)]
        self._locate, self.warnings, self.options, self.delimiter = locate, warnings, options, delimiter
        self.set_rows(rows)
        self.given = options.roles(self.headings, (*PLACE_ROLES, *RULE_ROLES))
        taken = {column for _, column in self.given}
        self.free = ["" if index in taken else label_of(heading) for index, heading in enumerate(headings)]
        self.ends: list[dict[str, int]] = []
        self.shared: dict[str, int] = {}
        self.guessed_name: int | None = None

    def set_rows(self, rows: Sequence[Sequence[Cell]], added: int = 0) -> None:
        """Take these rows, of which so many at the top are not in the file."""
        self.rows, self.stops = rows, list(map(Stop, range(len(rows))))
        self.columns: list[Sequence[Cell]] = list(zip(*rows, strict=True))
        distinct = (dict.fromkeys(cells) for cells in self.columns)
        self.samples = [list(islice((cell for cell in own if cell != ""), _SAMPLE)) for own in distinct]
        self._added = added

    def locate(self, row: int, column: int) -> str:
        """Names a cell, from the index of its row and its column."""
        return self._locate(max(row - self._added, 0), column)

    def end_of(self, column: int) -> int | None:
        """0 if the heading speaks of a pickup, and 1 if of a drop."""
        ends = [end for end in (0, 1) if re.search(_END_WORDS[end], phrase_of(self.headings[column]))]
        return ends[0] if len(ends) == 1 else None

    def begin(self, ends: list[dict[str, int]], name: int | None) -> None:
        """Take the columns that place and name the stops, and find those of the rules among the others."""
        self.ends, self.shared = ends, {} if name is None else {"name": name}
        if len(ends) == 1:
            self.shared |= self.rules()
            return
        filled = [
            [end for end in (0, 1) if any(row[c] != "" for c in ends[end].values())] for row in self.rows
        ]
        self.stops = [Stop(row, end, len(own) == 2) for row, own in enumerate(filled) for end in own or [0]]
        self.shared |= self.rules()
        for end, roles in enumerate(ends):
            roles |= self.rules(end)

    def rules(self, end: int | None = None) -> dict[str, int]:
        """The columns of rules that speak of this end. A second window is "earliest 2" and so on."""
        own = [c for c in range(len(self.free)) if len(self.ends) < 2 or self.end_of(c) == end]
        given: dict[str, dict[str, int]] = {suffix: {} for suffix in SUFFIXES}
        for role, column in (pair for pair in self.given if pair[0] in RULE_ROLES and pair[1] in own):
            room = [roles for roles in given.values() if role not in roles]
            if not room or (role in given[""] and role not in WINDOW_ROLES):
                raise InputError(Option("column") + f" gives too many columns the role {role}")
            room[0][role] = column
        phrases: dict[str, dict[int, str]] = {suffix: {} for suffix in SUFFIXES}
        for column in (column for column in own if self.free[column] and column not in self.used):
            phrase = re.sub("^$" if end is None else _END_WORDS[end], "", phrase_of(self.free[column]))
            suffix = next((suffix for suffix in SUFFIXES[1:] if suffix[1] in phrase), "")
            phrases[suffix][column] = re.sub(rf"(?<!\d){suffix[1:] or 1}(?!\d)", " ", phrase)
        has_unit, columns = self.options.times is not None, dict[str, int]()
        for suffix in SUFFIXES:
            found = find_rules(
                self.headings, phrases[suffix], self.samples, given[suffix], has_unit, self.warnings
            )
            columns |= {role + suffix: found[role] for role in found if not suffix or role in WINDOW_ROLES}
        return columns

    @property
    def used(self) -> set[int]:
        return {column for roles in (*self.ends, self.shared) for column in roles.values()}

    @property
    def has_rules(self) -> bool:
        return any(self.has(role + suffix) for role in RULE_ROLES for suffix in SUFFIXES)

    def has(self, role: str) -> bool:
        return any(role in roles for roles in (*self.ends, self.shared))

    def column(self, role: str, stop: Stop) -> int | None:
        is_shared = not (stop.is_paired and role.split()[0] in _OF_ONE_END[1 - stop.end])
        return self.ends[stop.end].get(role, self.shared.get(role) if is_shared else None)

    def cells(self, role: str) -> Sequence[Cell]:
        """Each stop's cell of this role, empty where there is none."""
        if len(self.ends) == 1:
            column = self.column(role, Stop(0))
            return [""] * len(self.rows) if column is None else self.columns[column]
        return [
            "" if (c := self.column(role, stop)) is None else self.rows[stop.row][c] for stop in self.stops
        ]

    def where(self, role: str, index: int) -> str:
        """Where that cell is, for the stop with this index."""
        return self.locate(self.stops[index].row, self.column(role, self.stops[index]) or 0)

    def unit(self, role: str, index: int) -> str | None:
        return unit_in(self.headings[self.column(role, self.stops[index]) or 0])

    def names(self, fallback: Sequence[str]) -> tuple[list[str], list[str]]:
        """A name for each stop, and what to say of those that were repeated and so are numbered."""
        names = [
            f"{name} {ENDS[stop.end]}" if name and stop.is_paired else name or other
            for name, stop, other in zip(map(label_of, self.cells("name")), self.stops, fallback, strict=True)
        ]
        renamed, used, seen = [], set(names), dict[str, int]()
        for index, name in enumerate(names if len(used) < len(names) else ()):
            while name in seen and names[index] in used:
                seen[name] += 1
                names[index] = f"{name} ({seen[name]})"
            if seen.setdefault(name, 1) > 1:
                used.add(names[index])
                where = self.where("name" if self.has("name") else "stop", index)
                renamed.append(f"{quoted(names[index])} ({where})")
        return names, renamed

    def as_written(self) -> dict[str, Sequence[Any]]:
        """Each column with a cell for each stop, by its heading."""
        written: dict[str, Sequence[Any]] = {}
        for index, (heading, cells) in enumerate(zip(self.headings, self.columns, strict=True)):
            values = list(map(as_written, cells))
            if self.samples[index] or heading != f"#{index + 1}":
                key = f"{heading} #{index + 1}" if heading in written else heading
                written[key] = values if len(self.ends) == 1 else [values[s.row] for s in self.stops]
        return written

    def state(self, plain_unit: Callable[[str], str | None], lookups: Sequence[StopLookup]) -> None:
        """Record each column's role or that it has none, and warn of those that might be rules.

        The `lookups` find the list's own names, and then those of the problem that it picks from.
        """
        findings, used = self.options.findings, self.used
        prefixes = ("", *ENDS) if len(self.ends) > 1 else ("", "")
        for prefix, roles in zip(prefixes, (self.shared, *self.ends), strict=True):
            for role, column in roles.items():
                unit = plain_unit(role) and (unit_in(self.headings[column]) or plain_unit(role))
                findings.use(self.headings[column], f"{prefix} {role}".strip().removesuffix(" stop"), unit)
        findings.columns.sort(key=lambda column: self.headings.index(column.heading))
        chosen_by = {find_heading(self.headings, heading) for heading, _ in self.options.where}
        settled = chosen_by | {column for _, column in self.given}
        for column, (heading, sample) in enumerate(zip(self.headings, self.samples, strict=True)):
            if column not in used | chosen_by and (sample or self.free[column]):
                findings.pass_over(heading)
            is_name = column == self.guessed_name == self.shared.get("name")
            if column in settled or (column in used and not is_name):
                continue
            names_stops = any(self._names_other_stops(column, lookup) for lookup in lookups[is_name:])
            values = [cell for cell in sample if not (is_name and re.search(r"\d[^\W\d]", str(cell)))]
            if guess := possible_role(heading, values, names_stops):
                taken, other = ("read as names", "name") if is_name else ("not read", "none")
                warning = (
                    f"the column {quoted(heading)} is {taken}; if it is a rule, give it its role, as in "
                )
                choices = Option("column", {guess: heading}), Option("column", {other: heading})
                self.warnings.append(warning + joined(choices, ", and if not, "))

    def _names_other_stops(self, column: int, lookup: StopLookup) -> bool:
        naming = [
            roles[role] for roles in (*self.ends, self.shared) for role in ("stop", "name") if role in roles
        ]
        for row in islice((row for row in self.rows if row[column] != ""), _SAMPLE):
            own = {lookup.row(label_of(row[other])) for other in naming if other != column}
            names = split_names(label_of(row[column]), lambda name: lookup.row(name) is not None)
            if None not in (rows := set(map(lookup.row, names))) and rows - own:
                return True
        return False
