"""Times of day and lengths of time as people and spreadsheets write them, in minutes."""

import datetime
import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

DAY = 24 * 60
UNIT_WORDS = {
    "s": r"s|secs?|seconds?",
    "min": r"m|mins?|minutes?|minuten",
    "h": r"h|hrs?|hours?|std",
}
MINUTES_IN = {"s": 1 / 60, "min": 1, "h": 60}
_CACHED = 4096  # texts; a list repeats few times often
_NOISE = 1e-9  # what floats may be off by after a change of unit

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = re.compile(
    rf"(?:[a-z]{{3,9}},? )??(\d{{1,4}}([./-])\d\d?\2\d{{1,4}}|\d\d?[ -]{_MONTH}[ -]\d{{2,4}}"
    rf"|{_MONTH} \d\d?,? \d{{4}})(?:,?[ t]+(?=\d|noon|mid)|$)"
)
_DATE_FORMS = "%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%d %b %y", "%b %d %Y"
_ZONE = re.compile(r"(?<=:\d\d)(?:\.0+)? ?(z|utc|[+-]\d\d:?\d\d)$")
_CLOCK = re.compile(
    r"(?P<hours>\d{1,3})(?:(?P<mark>[:.h])(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d{1,9})?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|(?P<word>h|hrs?|uhr|o'clock))?"
)
_NAMED = dict.fromkeys(("noon", "12 noon", "12noon", "midday"), "12:00") | {"midnight": "0:00"}
_BARE_HOUR = re.compile(r"[0-9]{1,2}(?:[:.][0-9]{2})?")
_AM_OR_PM = re.compile(r"[ap]\.? ?m\.?$", re.IGNORECASE)
_PART = re.compile(rf"(\d{{1,9}}(?:[.,]\d{{1,2}})?) ?({'|'.join(UNIT_WORDS.values())})(?![a-z])\.?,? ?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3})[:h]([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?(?: ?h)?")
_BETWEEN_WINDOWS = r"[;|\n]| or | and |&", r"[;|\n,/&+]| or | and "
_RANGE = re.compile(r"\s(?:to|until|till|bis)\s|[-\u2013\u2014~]|\.\.", re.IGNORECASE)
_OPEN_START = re.compile("^(?:before|by|until|till) ", re.IGNORECASE)
_LONGEST_WINDOWS = 1000  # characters in a cell
# A spreadsheet holds a time as a date, counted in days from one of these.
_EPOCHS = {"1899-12-30": 0, "1899-12-31": 0, "1904-01-01": 0} | {f"1900-01-{d:02}": d for d in range(1, 32)}


@dataclass(frozen=True)
class ClockTime:
    """Minutes from midnight, with the date and the time zone as they were written, if they were."""

    minutes: float
    date: str = ""
    zone: str = ""


@lru_cache(maxsize=_CACHED)
def clock_time(text: str) -> ClockTime | None:
    """8:30, 08:30:00, 8:30 PM, 8pm, 8h30, 8.30 Uhr, noon, 26:00, or one of them after a date."""
    text, date, zone = _plain(text), "", ""
    if dated := _DATE.match(text):
        date, text = dated[1], text[dated.end() :]
        if zoned := _ZONE.search(text):
            zone, text = zoned[1], text[: zoned.start()]
    match = _CLOCK.fullmatch(_NAMED.get(text, text))
    if match is None or not (match["mark"] in (":", "h") or match["half"] or match["word"]):
        return None
    hours = int(match["hours"])
    if match["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (match["half"] == "p")
    minutes = _minutes(hours, match["minutes"], match["seconds"])
    if date in _EPOCHS:
        return ClockTime(minutes + DAY * _EPOCHS[date])
    return ClockTime(minutes, date, zone)


def date_alone(text: str) -> ClockTime | None:
    """The midnight at which a date without a time begins."""
    dated = _DATE.fullmatch(_plain(text))
    return ClockTime(0, dated[1]) if dated else None


def calendars(dates: Collection[str]) -> Iterator[dict[str, datetime.date]]:
    """What the dates mean in each order of day, month and year that suits them all."""
    spaced = {date: " ".join(re.findall(r"\d+|(?<![a-z])[a-z]{3}", date)) for date in dates}
    is_dotted = any("." in date for date in dates)  # which nobody writes with the month first
    for form in _DATE_FORMS:
        with suppress(ValueError):
            if not (is_dotted and form.startswith("%m")):
                yield {date: datetime.datetime.strptime(text, form).date() for date, text in spaced.items()}


@lru_cache(maxsize=_CACHED)
def length_of_time(text: str) -> float | None:
    """The minutes in 0:10, 00:10:00, 10 min, 90 s, 1.5 h, 1h30, 1 h 30 min or PT10M."""
    text = _plain(text).removeprefix("pt").removeprefix("0 days ")
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return _minutes(int(match[1]), match[2], match[3])
    if (dated := _DATE.match(text)) and dated[1] in _EPOCHS and (time := clock_time(text)):
        return time.minutes
    if not text or _PART.sub("", text):
        return None
    return sum(
        float(size.replace(",", ".")) * MINUTES_IN[unit_named(word)] for size, word in _PART.findall(text)
    )


def window_ends(text: str) -> list[tuple[str, str]] | None:
    """The two times of each window in a cell such as "9:00-12:00; 14:00-17:00" or "by 10:00"."""
    for marks in _BETWEEN_WINDOWS if len(text) <= _LONGEST_WINDOWS else ():
        windows = [_ends(part.strip()) for part in re.split(marks, text) if part.strip()]
        if windows and None not in windows:
            return list(_dated(filter(None, windows)))
    return None


def _dated(windows: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """A date holds for the times after it, as in "2030-05-01 9:00-12:00, 14:00-17:00"."""
    date = ""

    def dated(text: str) -> str:
        nonlocal date
        if (time := clock_time(text) or date_alone(text)) is None:
            return text
        date = time.date or date
        return f"{date} {text}" if date and not time.date else text

    return ((dated(first), dated(last)) for first, last in windows)


def _ends(text: str) -> tuple[str, str] | None:
    if date_alone(text):
        return text, text
    text = _OPEN_START.sub("-", text)
    for cut in _RANGE.finditer(text + "-" * bool(re.match("after|from", text, re.IGNORECASE))):
        first, last = (end.strip() for end in (text[: cut.start()], text[cut.end() :]))
        first = re.sub("(?i)^(?:after|from) ", "", first)
        if (first or last) and all(map(_is_window_end, (first, last))):
            return _completed(first, last)
    return None


def _is_window_end(text: str) -> bool:
    is_plain = re.fullmatch(r"[0-9.,]*|eod|inf", text, re.IGNORECASE)
    return bool(is_plain or clock_time(text) or date_alone(text) or length_of_time(text) is not None)


def _completed(first: str, last: str) -> tuple[str, str] | None:
    """Both times of "9-12h", "11-1 pm" or "9am-5", with what only the other spells out."""
    start = clock_time(first)
    if start and _AM_OR_PM.search(first) and _BARE_HOUR.fullmatch(last):
        last = next((text for text, minutes in _both_halves(last) if minutes >= start.minutes), last)
    if (end := clock_time(last)) is None or not _BARE_HOUR.fullmatch(first):
        return first, last
    halves = _both_halves(first) if _AM_OR_PM.search(last) else []
    if earlier := [text for text, minutes in halves if minutes <= end.minutes]:
        return earlier[-1], last
    if halves and end.minutes == 0:
        return None  # "9-12am" may be meant to end at noon, or to begin at 21:00
    return first if ":" in first else first + "h", last


def _both_halves(hour: str) -> list[tuple[str, float]]:
    """The hour with am and with pm, each with its minutes. Empty if it is none from 1 to 12."""
    return [(hour + half, time.minutes) for half in ("am", "pm") if (time := clock_time(hour + half))]


def unit_named(word: str) -> str:
    """The unit that one of `UNIT_WORDS` stands for."""
    return next(unit for unit, words in UNIT_WORDS.items() if re.fullmatch(words, word))


def tidy(time: float) -> float:
    """A time that was converted between units, without the noise, and as an int if it is whole."""
    if isinstance(time, int):
        return time
    return round(time) if abs(time - round(time)) < _NOISE else time


def _plain(text: str) -> str:
    """In small letters with single spaces, and without the apostrophe that marks a cell as text."""
    return " ".join(text.lower().removeprefix("'").split())


def _minutes(hours: int, minutes: str | None, seconds: str | None) -> float:
    """A spreadsheet's 8:00 may be 7:59:59.999997, so seconds are rounded to thousandths."""
    return tidy(60 * hours + int(minutes or 0) + round(float((seconds or "0").replace(",", ".")), 3) / 60)
