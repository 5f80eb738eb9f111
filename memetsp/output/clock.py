"""A problem's times as people read them."""

import calendar
import datetime
import math
from collections.abc import Iterable

from memetsp.formats.rules.times import MINUTES_IN, tidy
from memetsp.model import Stops
from memetsp.output.number_text import hours_text, plain

DAY_SECONDS = 86_400


class Clock:
    """Writes times as times of day if the rules name any and their unit is known, and else as plain numbers.

    Times of day count from the midnight of day 0.

    Attributes:
        first_day: The date of day 0, if the input had dates.
        has_days: Whether texts name the day. They do not if `times` and the stops' limits all lie on the
            first date, or, without dates or weekdays, within 24 hours: a night shift counts on, as in 26:00.
        has_seconds: Whether one of `times` has any. Then all show them, so that columns line up.
    """

    def __init__(self, stops: Stops, times: Iterable[float] = ()) -> None:
        hours = stops.hours
        has_limits = (stops.windows or stops.finish_by or hours) is not None
        self.is_time_of_day = has_limits and stops.time_unit in MINUTES_IN
        self._minutes_in_unit = MINUTES_IN[str(stops.time_unit)] if self.is_time_of_day else 1
        self.first_day = stops.first_day if self.is_time_of_day else None
        self._weekday = hours.weekday if hours else None  # of day 0
        self.has_days = self.has_seconds = False
        if self.is_time_of_day:
            seconds = [self.seconds(time) for time in times if math.isfinite(time)]
            self.has_seconds = any(second % 60 for second in seconds)
            self.has_days = self._spans_days(seconds + [self.seconds(time) for time in _limits(stops)])

    def _spans_days(self, seconds: list[int]) -> bool:
        first, last = min(seconds, default=0), max(seconds, default=0)
        if self.first_day:
            return first < 0 or last > DAY_SECONDS
        return self._weekday is not None or last - first > DAY_SECONDS or last >= 2 * DAY_SECONDS

    def minutes(self, time: float) -> float:
        """The number that stands for a time in results: minutes for a time of day, else the time itself."""
        is_same = self._minutes_in_unit == 1 or not math.isfinite(time)
        return time if is_same else tidy(time * self._minutes_in_unit)

    def from_minutes(self, minutes: float) -> float:
        """The inverse of `minutes`."""
        is_same = self._minutes_in_unit == 1 or not math.isfinite(minutes)
        return minutes if is_same else tidy(minutes / self._minutes_in_unit)

    def seconds(self, time: float) -> int:
        return round(60 * self.minutes(time))

    def day(self, time: float, is_end: bool = False) -> int:
        """Counted from 0. With `is_end`, midnight belongs to the day that it ends."""
        seconds = self.seconds(time)
        return (seconds - (is_end and seconds > 0)) // DAY_SECONDS

    def moment(self, time: float) -> datetime.datetime | None:
        """None without dates, and for a time beyond the calendar."""
        return self._after_midnight(self.seconds(time)) if math.isfinite(time) else None

    def day_text(self, day: int, with_year: bool = False) -> str:
        """Such as "Wed 1 May", "Wed", "Wed of week 2" or "day 3"."""
        if date := self._after_midnight(day * DAY_SECONDS):
            return f"{date:%a} {date.day} {date:%b}" + f" {date.year}" * with_year
        if self._weekday is not None:
            return calendar.day_abbr[(self._weekday + day) % 7] + f" of week {day // 7 + 1}" * (day // 7 != 0)
        return f"day {day + 1}"

    def day_of(self, time: float, with_year: bool = False) -> str:
        """Its day where texts name one, and else nothing. `with_year` also names a plan's only date."""
        is_named = self.has_days or (with_year and self.first_day)
        return self.day_text(self.day(time), with_year) if is_named else ""

    def text(self, time: float, on: float | None = None, *, is_end: bool = False) -> str:
        """Such as "08:05" or "Wed 1 May 08:05". The day of the time `on` goes without saying."""
        return self.limit(time, on, is_end=is_end, with_seconds=self.has_seconds)

    def brief(self, time: float, on: float | None = None, *, is_end: bool = False) -> str:
        """As `text`, to the nearest minute."""
        if self.is_time_of_day and math.isfinite(time):
            time = self.from_minutes(round(self.minutes(time)))
        return self.limit(time, on, is_end=is_end)

    def limit(
        self, time: float, on: float | None = None, *, is_end: bool = False, with_seconds: bool = False
    ) -> str:
        """As `text`, but by default with seconds only if this time has any."""
        if not (self.is_time_of_day and math.isfinite(time)):
            return self.counted(time)
        day = self.day(time, is_end) if self.has_days else 0
        text = hours_text(self.seconds(time) - day * DAY_SECONDS, 2, with_seconds)
        is_known = not self.has_days or (on is not None and math.isfinite(on) and self.day(on) == day)
        return text if is_known else f"{self.day_text(day)} {text}"

    def window(self, earliest: float, latest: float, on: float | None = None) -> str:
        """Such as "09:00-12:00", "from 09:00" or "by 12:00". An open side is infinite."""
        first = self.limit(earliest, on)
        last = self.limit(latest, earliest if first else on, is_end=True)
        return f"{first}-{last}" if first and last else f"from {first}" if first else last and f"by {last}"

    def stamp(self, time: float) -> str:
        """As `text`, but a date is always given, and as in 2030-05-01 08:05."""
        moment = self.moment(time)
        with_seconds = moment and (moment.second or self.has_seconds)
        return moment.isoformat(" ", "seconds" if with_seconds else "minutes") if moment else self.text(time)

    def length(self, time: float) -> str:
        """Such as 0:23."""
        return self.counted(time, hour_digits=1)

    def counted(self, time: float, hour_digits: int = 2) -> str:
        """For programs: the hours count on after midnight, as in 57:31."""
        if not math.isfinite(time):
            return ""
        if not self.is_time_of_day:
            return str(time) if isinstance(time, int) else plain(time)
        return hours_text(self.seconds(time), hour_digits, self.has_seconds)

    def _after_midnight(self, seconds: int) -> datetime.datetime | None:
        if self.first_day is None:
            return None
        try:
            return datetime.datetime.combine(self.first_day, datetime.time()) + datetime.timedelta(0, seconds)
        except OverflowError:
            return None


def _limits(stops: Stops) -> list[float]:
    sides = [side for cell in stops.windows or () for window in cell or () for side in window]
    return [time for time in (*sides, *(stops.finish_by or ())) if time is not None and math.isfinite(time)]
