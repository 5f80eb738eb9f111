"""How a table writes its numbers: decimal mark, thousands separators, unit, clock times."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from memetsp.errors import InputError, Message, Option, Text
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import unit_of
from memetsp.formats.tables.rows import Cell, Typed, label_of
from memetsp.formats.text import either, quoted

_FORBIDDEN = {"inf", "+inf", "infinity", "\u221e", "null", "none", "forbidden"}
# These may mean zero, as a dash does in accounts, or no arc.
_BLANK = {"", "-", "--", "---", "\u2013", "\u2014", "x", "\xd7", "na", "n/a", "#n/a", "nan"}
_CLOCK_UNIT = "h:mm"
# Days come as Python, pandas and .NET write them, or as the date that a spreadsheet shows for them.
_CLOCK = re.compile(
    r"(-?)(?:([0-9]{1,6})(?: days?,? |\.(?=..:..:))|1900-01-([0-3][0-9])[ T])?"
    r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?"
)
_SPELLED = re.compile(
    "".join(
        rf"(?:([0-9]{{1,9}}) ?(?:{unit}),? ?)?"
        for unit in ("days?|d", "hours?|hrs?|h", "minutes?|mins?|m", "seconds?|secs?|s")
    ),
    re.IGNORECASE,
)
_SPACERS = " '\u2019\xa0\u2009\u202f"
_CURRENCY = r"[A-Z]{0,2}[$\xa3\xa5\u20a0-\u20bf]"
_NUMBER = re.compile(
    rf"'?(?P<sign>[-+\u2212]?)(?:(?P<currency>{_CURRENCY})\s?(?P<inner_sign>-?))?"
    rf"(?P<digits>[.,]?[0-9](?:[.,{_SPACERS}]?[0-9]){{0,400}}[.,]?)(?P<exponent>[eE][-+]?[0-9]{{1,4}})?"
    rf"\s?(?P<unit>{_CURRENCY}|[^\W\d_]{{1,8}}\.?)?"
)
_FRACTION_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# By decimal mark: the whole part, plain or in groups of three or in India's groups of two, and the fraction.
_DIGITS = {
    decimal: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{other}{_SPACERS}][0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+{other}[0-9]{{3}})"
        rf"(?:{re.escape(decimal)}([0-9]*))?"
    )
    for decimal, other in (".,", ",.")
}
_INT64_DIGITS = 18  # so many always fit
_MARKS = {"point": ".", "comma": ",", None: ""}
_MARK_NAMES = {mark: name for name, mark in _MARKS.items()}


class DecimalMarkError(InputError):
    """A number that only the option `decimal` can settle."""


class Notation:
    """Settled once for a table, from a sample of its costs. A cell that departs from it is an error."""

    def __init__(
        self, sample: Iterable[Cell], delimiter: str, options: Options, warnings: list[Text]
    ) -> None:
        self.decimal = _MARKS[options.decimal]  # empty while no cell has shown it
        self._delimiter, self._warnings = delimiter, warnings
        self._no_arc = None if options.no_arc is None else label_of(options.no_arc).strip().lower()
        units: Counter[str] = Counter()
        marks: Counter[str] = Counter()
        for cell in sample:
            if self._no_arc is not None and self._is_marker(cell):
                continue
            if not isinstance(cell, str) or (cell.isascii() and cell.isdigit()):  # most are, so be quick
                if cell and cell != "0":
                    units[""] += 1
                continue
            match = _NUMBER.fullmatch(cell)
            if (unit := _unit_in(match) if match else _unit(cell)) is not None and not _is_zero(cell):
                units[unit] += 1
            if match and (mark := _decimal_shown(match["digits"])):
                marks[mark] += 1
        self.unit = max(units, key=units.__getitem__, default="")
        if _CLOCK_UNIT in units and _spelled_minutes(f"1 {self.unit}") is not None:
            self.unit = _CLOCK_UNIT  # most are like "45 min", and some like "1 h 5 min"
        self.decimal = self.decimal or max(marks, key=marks.__getitem__, default="")

    @property
    def known_unit(self) -> str | None:
        """The unit of the parsed costs, as `Instance.unit` spells it."""
        return "min" if self.unit == _CLOCK_UNIT else unit_of(f"in {self.unit}")

    def is_label(self, cell: Cell) -> bool:
        """Whether the cell can be nothing but a label."""
        if self._is_marker(cell):
            return False
        return is_word(cell) or not (_unit(cell) in (None, self.unit) or _is_zero(cell))

    def parse(self, cell: Cell) -> float:
        """The cost: inf for a forbidden arc, nan for a blank. An InputError gives the cause."""
        value: float
        if self._is_marker(cell):
            return math.inf
        if not isinstance(cell, str):
            value, unit = cell, ""
        elif cell.isascii() and cell.isdigit() and len(cell) <= _INT64_DIGITS:
            value, unit = int(cell), ""
        elif cell.lower() in _BLANK and not isinstance(cell, Typed):  # a workbook's #N/A is an error
            return math.nan
        elif cell.lower() in _FORBIDDEN:
            return math.inf
        elif match := _CLOCK.fullmatch(cell):
            value, unit = _clock_minutes(match), _CLOCK_UNIT
        elif self.unit == _CLOCK_UNIT and (minutes := _spelled_minutes(cell)) is not None:
            value, unit = minutes, _CLOCK_UNIT
        elif match := _NUMBER.fullmatch(cell):
            value, unit = self._number(match), _unit_in(match)
        else:
            cause = Message(f"{quoted(cell)} is not a number")
            if re.fullmatch(r"[A-Za-z?*]{1,12}|#N/A", cell):
                cause += "; if it means that there is no arc, pass " + Option("no_arc", cell)
            raise InputError(cause)
        if unit != self.unit and value != 0:
            others = f"in {quoted(self.unit)}" if self.unit else "plain numbers"
            raise InputError(f"{quoted(cell)} is not written like the other costs, which are {others}")
        return value

    def _is_marker(self, cell: Cell) -> bool:
        return self._no_arc is not None and str(cell).lower().removesuffix(".0") == self._no_arc

    def _number(self, match: re.Match[str]) -> float:
        cell, digits = match[0], match["digits"]
        if not self.decimal and ("." in digits or "," in digits):
            self.decimal = _decimal_shown(digits) or self._usual_decimal(digits)
        parts = _DIGITS[self.decimal or "."].fullmatch(digits)
        if parts is None:
            raise DecimalMarkError(
                f"{quoted(cell)} is not a number with a decimal {_MARK_NAMES[self.decimal or '.']}; "
                "the mark must be the same throughout, and " + Option("decimal") + " sets it"
            )
        sign = "-" if match["sign"] in ("-", "\u2212") or match["inner_sign"] else ""
        whole = sign + (re.sub("[^0-9]", "", parts[1]) or "0")
        value = float(f"{whole}.{parts[2] or 0}{match['exponent'] or ''}")
        if math.isinf(value):
            raise InputError(f"{quoted(cell)} is too large; write inf to forbid an arc")
        return value if parts[2] or match["exponent"] else int(whole)

    def _usual_decimal(self, digits: str) -> str:
        """For a table whose only marks are like that of 1.234: what its delimiter implies, if anything."""
        mark = digits[-4]
        ambiguity = f"{quoted(digits)} may be a fraction or {digits.replace(mark, '')}"
        if self._delimiter in (",", " ") and mark == ".":
            return "."
        if self._delimiter not in (",", ";") or mark == ".":
            raise DecimalMarkError(f"{ambiguity}; pass " + either("decimal", "point", "comma"))
        decimal = "." if self._delimiter == "," else ","
        read = f"{ambiguity}; read with a decimal {_MARK_NAMES[decimal]}"
        self._warnings.append(f"{read}, which " + Option("decimal") + " changes")
        return decimal


def is_number(cell: Cell) -> bool:
    """Whether some notation makes a number of the cell."""
    return not isinstance(cell, str) or _unit(cell) is not None


def is_forbidden(cell: Cell) -> bool:
    return str(cell).lower() in _FORBIDDEN


def is_word(cell: Cell) -> bool:
    """Whether no notation makes a cost or a blank of the cell."""
    return isinstance(cell, str) and not (cell.lower() in _BLANK or is_forbidden(cell) or is_number(cell))


def is_zero_or_no_cost(cell: Cell) -> bool:
    """Whether the cell holds what a diagonal usually does."""
    return not is_word(cell) and (_is_zero(cell) or not is_number(cell))


def _clock_minutes(match: re.Match[str]) -> float:
    sign, days, date, hours, minutes, seconds = match.groups("0")
    whole = 60 * (24 * (int(days) + int(date)) + int(hours)) + int(minutes)
    return (-1 if sign else 1) * (whole + float(seconds.replace(",", ".")) / 60)


def _spelled_minutes(cell: str) -> float | None:
    """The minutes in a time such as "1 hour 5 mins"."""
    if not cell or not (match := _SPELLED.fullmatch(cell)):
        return None
    days, hours, minutes, seconds = map(int, match.groups("0"))
    return 60 * (24 * days + hours) + minutes + seconds / 60


@lru_cache(maxsize=4096)  # each search for the layout asks about the same labels
def _unit(cell: Cell) -> str | None:
    """The unit of a number: empty for a plain one, and None if the cell is no number."""
    if not isinstance(cell, str) or (cell.isdigit() and cell.isascii()):
        return ""
    if match := _NUMBER.fullmatch(cell):
        return _unit_in(match)
    return _CLOCK_UNIT if _CLOCK.fullmatch(cell) or _spelled_minutes(cell) is not None else None


def _unit_in(match: re.Match[str]) -> str:
    unit = (match["unit"] or "").rstrip(".")
    return (match["currency"] or "") + (unit.removesuffix("s") if len(unit) > 2 else unit)  # 1 min, 2 mins


def _is_zero(cell: Cell) -> bool:
    return not re.search("[1-9]", cell) if isinstance(cell, str) else cell == 0


def _decimal_shown(digits: str) -> str:
    """The decimal mark that these digits prove, or nothing."""
    if _FRACTION_OR_THOUSANDS.fullmatch(digits) or not ("." in digits or "," in digits):
        return ""
    return "." if _DIGITS["."].fullmatch(digits) else ","
