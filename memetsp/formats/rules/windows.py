"""The times of a list: windows, deadlines and service."""

import datetime
import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from memetsp.errors import InputError, Option, Text
from memetsp.formats.matrix import MAX_MAGNITUDE
from memetsp.formats.options import Options
from memetsp.formats.rules.headings import LONG_SERVICE, is_blank
from memetsp.formats.rules.records import SUFFIXES, WINDOW_ROLES, Records
from memetsp.formats.rules.times import (
    DAY,
    MINUTES_IN,
    calendars,
    clock_time,
    date_alone,
    length_of_time,
    tidy,
    window_ends,
)
from memetsp.formats.tables.notation import DecimalMarkError, Notation
from memetsp.formats.tables.rows import Cell, label_of
from memetsp.formats.text import quoted
from memetsp.instance import Window

_NOON = DAY // 2
_SERIAL_DATES = range(44, 52)  # thousands of days from 1900, as a spreadsheet counts our dates
_HHMM = re.compile(r"(\d{1,2})[.,]([0-5]\d?)|(\d\d?(?=\d\d))?([0-5]?\d)")
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b(?!.*\d{4})", re.IGNORECASE)
_LIKE_A_CLOCK = re.compile(r"0\d[0-5]\d|[0-2]?\d[.,][0-5][05]")  # 0830 or 8.30
_LIKE_HHMM = re.compile(r"0|(?:[5-9]|1\d|2[0-4])(?:00|15|30|45|59)")


class Entry(NamedTuple):
    """A filled cell, or one end of a window in it."""

    cell: Cell
    role: str
    stop: int


class ListTimes:
    """Reads a list's times alike: one decimal mark, one first day, and minutes if any of them has a unit."""

    def __init__(self, records: Records) -> None:
        self._records, self._times = records, records.options.times
        self._pairs: list[list[tuple[Entry | None, ...]]] = [[] for _ in records.stops]
        for roles in ([role + suffix for role in WINDOW_ROLES] for suffix in SUFFIXES):
            columns = map(self.entries, roles) if any(map(records.has, roles)) else ()
            for own, entries in zip(self._pairs, zip(*columns, strict=True), strict=False):
                own += self._window_entries(*entries)
        self._finishes, self._lengths = self.entries("finish_by"), self.entries("service")
        ends = [*(end for own in self._pairs for pair in own for end in pair), *self._finishes]
        bounds = list(filter(None, ends))
        self._clocks = {entry: time for entry in bounds if (time := clock_time(str(entry.cell)))}
        self._add_dates_alone([entry for entry in bounds if entry not in self._clocks])
        self.first_day, self._days = self._calendar()
        plain = [e for e in bounds if e not in self._clocks and length_of_time(str(e.cell)) is None]
        others = filter(None, (*self._lengths, *self.entries("skip_cost"), *self.entries("late_cost")))
        numbers = (entry.cell for entry in (*plain, *others) if not re.search("[^-+., 0-9]", str(entry.cell)))
        self.notation = Notation(numbers, ",", Options(decimal=records.options.decimal), records.warnings)
        self.in_minutes = bool(self._clocks)
        self._bare = [entry for entry in plain if not records.unit(entry.role, entry.stop)]
        self._plain_roles: set[str] = set()

    def entries(self, role: str) -> list[Entry | None]:
        """An infinite limit or price is none, but an infinite service is a flaw."""
        cells = self._records.cells(role)
        flaws = {cell for cell in cells if "inf" in str(cell).lower()} if role == "service" else ()
        return [Entry(c, role, i) if c in flaws or not is_blank(c) else None for i, c in enumerate(cells)]

    def said_of(self, entry: Entry, text: Text) -> Text:
        return f"{self._records.where(entry.role, entry.stop)}: {quoted(label_of(entry.cell))} " + text

    def error(self, entry: Entry, cause: str) -> InputError:
        hint = "; a day needs its date, as in 2030-05-06 8:00" * bool(_WEEKDAY.match(str(entry.cell)))
        return InputError(self.said_of(entry, cause + hint))

    def read(self) -> tuple[list[list[Window] | None], list[float | None], list[float | None]]:
        """Each stop's windows, the time by which it must be finished, and its service."""
        night = self._night()
        windows = [[self._window(first, last, night) for first, last in own] or None for own in self._pairs]
        finishes = [self._window(None, entry, night)[1] for entry in self._finishes]
        service = [entry and self._length(entry) for entry in self._lengths]
        if self._bare and not self._times:
            self._warn_of_plain_times()
        if self.first_day and not any(first for own in self._pairs for first, _ in own):
            self._records.options.findings.notes.append(f"Times count from the first date, {self.first_day}.")
        return windows, finishes, service

    def plain_unit(self, role: str) -> str | None:
        """How the plain numbers of this role were counted, if it has any and that is known."""
        is_minutes = self.in_minutes and self._times in (None, "hhmm" if role == "service" else None)
        return ("min" if is_minutes else self._times) if role in self._plain_roles else None

    def _window_entries(self, both: Entry | None, *ends: Entry | None) -> list[tuple[Entry | None, ...]]:
        if both is None:
            return [ends] if any(ends) else []
        if (windows := window_ends(str(both.cell))) is None:
            raise self.error(both, "is not a time window, such as 9:00-12:00; 14:00-17:00")
        return [tuple(None if is_blank(end) else both._replace(cell=end) for end in pair) for pair in windows]

    def _add_dates_alone(self, entries: list[Entry]) -> None:
        """A date is that whole day. Among moments with times it is midnight, as a spreadsheet holds that."""
        timed = {
            entry.role for entry, time in self._clocks.items() if time.date and "window" not in entry.role
        }
        dates = {entry: time for entry in entries if (time := date_alone(str(entry.cell)))}
        self._whole_days = {entry for entry in dates if entry.role not in timed}
        self._clocks |= dates

    def _calendar(self) -> tuple[datetime.date | None, dict[str, int]]:
        """The first day, from whose midnight times count, and how many days later each written date is."""
        dated = [(entry, time) for entry, time in self._clocks.items() if time.date]
        for entry, time in dated:
            if time.zone != dated[0][1].zone and not date_alone(str(entry.cell)):
                raise self.error(entry, "is in another time zone than the first; write all in one")
        dates = {time.date: entry for entry, time in dated}
        meanings = list(calendars(dates)) if dates else []
        if meanings and all(meaning == meanings[0] for meaning in meanings):
            first = min(meanings[0].values())
            return first, {date: (day - first).days for date, day in meanings[0].items()}
        if len(dates) > 1:
            flaw = (
                "may have its day or its month first" if meanings else "is not written like the other dates"
            )
            raise self.error(dated[-1][0], f"{flaw}; write dates like 2030-12-31")
        return None, {}

    def _night(self) -> Window:
        """The first stop's window, if it opens after noon and no dates tell the days apart."""
        if self._days or not self._pairs[0] or not self._is_time_of_day(self._pairs[0][0][0]):
            return None, None
        start, end = (entry and self._time(entry) for entry in self._pairs[0][0])
        if start is None or not _NOON < start < DAY:
            return None, None
        return start, end + DAY if end is not None and end < _NOON else end

    def _is_time_of_day(self, entry: Entry | None) -> bool:
        return entry is not None and (entry in self._clocks or self._times == "hhmm")

    def _window(self, first: Entry | None, last: Entry | None, night: Window) -> Window:
        earliest, latest = first and self._time(first), last and self._time(last)
        if last and latest is not None and self._is_time_of_day(last):
            is_dated = last in self._clocks and self._clocks[last].date
            is_midnight = latest == 0 and earliest != 0 and not is_dated
            is_overnight = night[0] is not None and earliest is not None and latest < _NOON < earliest
            latest += DAY * (is_midnight or is_overnight or last in self._whole_days)
        if first and last and earliest is not None and latest is not None and earliest > latest:
            hint = "; after midnight count on, as in 26:00 for 2:00" * (last in self._clocks)
            raise self.error(last, f"is before the earliest time, {quoted(first.cell)}{hint}")
        entry, time = (last, latest) if last else (first, earliest)
        if not (entry and self._is_time_of_day(entry)) or time is None or not night[0] or time >= night[0]:
            return earliest, latest
        ends_next_day = night[1] is not None and night[1] > DAY and (last or time + DAY <= night[1])
        if not ends_next_day and 0 < time < night[0] - _NOON:
            meaning = "the next day" if last else "the day of the start; after midnight count on, as in 24:30"
            self._records.warnings.append(self.said_of(entry, f"is read as {meaning}"))
        shift = DAY * bool(ends_next_day or (last and time < night[0] - _NOON))
        return None if earliest is None else earliest + shift, None if latest is None else latest + shift

    def _time(self, entry: Entry) -> float:
        if time := self._clocks.get(entry):
            return time.minutes + DAY * self._days.get(time.date, 0)
        if self._times != "hhmm" or self._records.unit(entry.role, entry.stop):
            return self._amount(entry, "is not a time, such as 8:30 or 2:15 pm")
        if not (match := _HHMM.fullmatch(label_of(entry.cell))):
            raise self.error(entry, "is not hours and minutes, such as 0830")
        self.in_minutes = True
        self._plain_roles.add(entry.role)
        return 60 * int(match[1] or match[3] or 0) + int(match[2].ljust(2, "0") if match[2] else match[4])

    def _length(self, entry: Entry) -> float:
        minutes = self._amount(entry, "is not a length of time, such as 10, 0:10 or 10 min")
        if minutes < 0:
            raise self.error(entry, "is a negative service time")
        longest = 60 if self._records.unit(entry.role, entry.stop) in ("s", "min") else LONG_SERVICE
        if minutes >= longest and str(entry.cell).count(":") == 1:
            self._records.warnings.append(self.said_of(entry, "is read as hours and minutes"))
        return minutes

    def _amount(self, entry: Entry, complaint: str) -> float:
        if (minutes := length_of_time(str(entry.cell))) is not None:
            self.in_minutes = True
            return tidy(minutes)
        unit = self._records.unit(entry.role, entry.stop) or self._times
        self.in_minutes |= unit is not None
        self._plain_roles.add(entry.role)
        return tidy(self.number(entry, complaint) * MINUTES_IN.get(unit or "min", 1))

    def number(self, entry: Entry, complaint: str) -> float:
        try:
            number = self.notation.parse(entry.cell)
        except DecimalMarkError as error:
            raise error.within(f"{self._records.where(entry.role, entry.stop)}: ") from None
        except ValueError:
            number = math.nan
        if not abs(number) <= MAX_MAGNITUDE:
            raise self.error(entry, complaint)
        return number

    def _warn_of_plain_times(self) -> None:
        """Warn of plain numbers that were probably meant to count in another way."""
        entries = {label_of(entry.cell): entry for entry in self._bare}
        sizes = {text: self.number(entry, "") for text, entry in entries.items()}
        for text, unit in islice(self._other_meanings(sizes), 1):
            meaning = "minutes after midnight" if self.in_minutes else "a plain number"
            advice = "pass " + Option("times", unit) + " if it counts so, or " if unit else ""
            warning = f"is read as {meaning}; " + advice + "write a time of day like 8:30"
            self._records.warnings.append(self.said_of(entries[text], warning))

    def _other_meanings(self, sizes: dict[str, float]) -> Iterator[tuple[str, str | None]]:
        """Each number that looks odd, with the value of `times` that would suit it. The surest come first."""
        largest, spread = max(sizes, key=sizes.__getitem__), max(sizes.values()) - min(sizes.values())
        yield from ((text, "hhmm") for text in sizes if _LIKE_A_CLOCK.fullmatch(text))
        yield from ((text, None) for text in sizes if re.fullmatch(r"0[.,]\d{3,}", text))  # a share of a day
        yield from ((text, "h") for text, size in sizes.items() if self._clocks and 1 <= size < 25)
        if spread < 400 and all(size // 1000 in _SERIAL_DATES for size in sizes.values()):
            yield largest, None
        if len(sizes) > 1 and 8 < sizes[largest] <= 24:
            yield largest, "h"
        if len(sizes) > 1 and all(map(_LIKE_HHMM.fullmatch, sizes)):
            yield largest, "hhmm"
        units = {self._records.unit("service", entry.stop) or "min" for entry in self._lengths if entry}
        if units - {"min"} or (self.in_minutes and sizes[largest] > 14 * DAY):
            yield largest, min(units - {"min"}, default="s")
