"""A column of times that are written with colons, as elapsed times or as times of day."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from bondfire.inputs.fields import MINUTES

_TIME = re.compile(
    r"(?:(?P<date>[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4})[ T,]+)?"
    r"(?P<first>[0-9]{1,4}):(?P<second>[0-5][0-9])(?::(?P<third>[0-5][0-9]))?(?P<fraction>[.,][0-9]+)?"
    r"\s*(?P<half>[ap]m)?(?P<zone>Z|[+-][0-9]{2}:[0-9]{2})?",
    re.IGNORECASE,
)
_FORMAT = re.compile(
    r"\W*(?:(hh?\]?:m(?:m|in)?(?::ss?)?)|(m(?:m|in)?\]?:s(?:s|ec)?))(?:\.[0s]+)?\W*", re.IGNORECASE
)
_SAYS_ELAPSED = re.compile(
    r"elapsed|duration|dauer|dur[eé]e|exposure|minutes|laufzeit|versuchszeit", re.IGNORECASE
)
_SAYS_CLOCK = re.compile(r"clock|uhr|of day|heure\b|stamp", re.IGNORECASE)
_DAY_MIN = 1440


def is_format(unit: str) -> bool:
    """Whether a heading's unit is a format such as ``mm:ss``."""
    return bool(_FORMAT.fullmatch(unit))


def _parsed(cell: object) -> re.Match[str] | None:
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        cell = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return None if isinstance(cell, float) else _TIME.fullmatch(str(cell).strip())


def _zone_min(text: str) -> int:
    """The offset from UTC, which changes within a record when summer time begins or ends."""
    zone = time["zone"] if (time := _parsed(text)) else None
    return int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[4:])) if zone and len(zone) > 1 else 0


def is_clock(cell: object) -> bool:
    """Whether a cell is a time with colons."""
    return bool(_parsed(cell))


@dataclass
class Clock:
    """Turns the cells of one column into minutes, from top to bottom."""

    short_min: float | None  # the minutes in the 5 of 5:00, if that is known
    start: str = ""  # the first cell, if the times are times of day and count from it
    _zero_min: float | None = None
    _last: tuple[float, str | None] | None = None

    @classmethod
    def of(cls, cells: Sequence[object], heading: str, unit: str, *, is_log: bool) -> "Clock":
        """Only a log's times can be times of day, and not if its heading says that they are elapsed."""
        times = [time for time in map(_parsed, cells) if time]
        stated, short_min = _FORMAT.fullmatch(unit), None
        if stated:
            short_min = 60 if stated[1] else 1
        elif _SAYS_CLOCK.search(heading):
            short_min = 60
        elif any(not time["third"] and 60 * int(time["first"]) > MINUTES.high for time in times):
            short_min = 1  # too long for hours
        clock = cls(short_min)
        if is_log and cells and (first := _parsed(cells[0])):
            in_hours = first["third"] or short_min == 60
            is_late = in_hours and int(first["first"]) > 0 and not _SAYS_ELAPSED.search(heading)
            if first["date"] or first["half"] or is_late or _SAYS_CLOCK.search(heading):
                clock.start = first[0]
        return clock

    def minutes(self, cell: object) -> float | None:
        """None for a cell that has no colons. Raises ValueError with the end of a sentence about the cell."""
        if isinstance(cell, datetime.date) and self.start and not isinstance(cell, datetime.datetime):
            cell = f"{cell} 00:00:00"
        if not (time := _parsed(cell)):
            if self.start:
                raise ValueError(f"must be a time of day, as the first row's {self.start} is")
            return None
        if not self.start and (time["date"] or time["half"]):
            raise ValueError("is a date or a time of day: give the time since the fire began")
        minutes = self._of_day(time)
        if not self.start:
            return minutes
        if self._zero_min is None:
            self._zero_min = minutes
        if self._last:
            is_next_day = minutes < self._last[0] - _DAY_MIN / 2
            if time["date"] and is_next_day != (time["date"] != self._last[1]):
                raise ValueError("does not follow on the date and time of the row before")
            self._zero_min -= _DAY_MIN * is_next_day
        self._last = minutes, time["date"]
        return round(minutes - self._zero_min - _zone_min(time[0]) + _zone_min(self.start), 9)

    def _of_day(self, time: re.Match[str]) -> float:
        first, second, fraction = int(time["first"]), int(time["second"]), (time["fraction"] or "")
        fraction = fraction.replace(",", ".")
        if time["half"]:
            first = first % 12 + 12 * (time["half"].lower() == "pm")
        if time["third"]:
            if self.short_min == 1 and first:
                raise ValueError("has hours, in a column of minutes and seconds: write the times in one way")
            return 60 * first + second + float(time["third"] + fraction) / 60
        short_min = 60 if time["date"] or time["half"] else self.short_min
        if short_min is None and (first or second):
            raise ValueError(
                "could be hours or minutes: write it as h:mm:ss or as a number of minutes, or state "
                "[mm:ss] or [hh:mm] as the column's unit"
            )
        rest = float(time["second"] + fraction)
        return 60 * first + rest if short_min == 60 else first + rest / 60
