"""Convert between Jalali numbers and `datetime.date`, which is all that other modules handle."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache, lru_cache
from itertools import accumulate

import jdatetime

JALALI_YEARS = range(1300, 1499)  # jdatetime is exact up to 1498
GREGORIAN_YEARS = range(1921, 2120)
ONE_DAY = timedelta(days=1)

_MONTH_STARTS = tuple(accumulate([31] * 6 + [30] * 5, initial=0))
"""The days of a year that come before each of its months."""


def to_jalali(day: date) -> tuple[int, int, int]:
    ordinal, year = day.toordinal(), day.year - 621
    if ordinal < _nowruz(year):
        year -= 1
    passed = ordinal - _nowruz(year)
    month = bisect_right(_MONTH_STARTS, passed)
    return year, month, passed - _MONTH_STARTS[month - 1] + 1


def from_jalali(year: int, month: int, day: int) -> date:
    if not (1 <= month <= 12 and 1 <= day <= month_length(year, month)):
        raise ValueError(f"There is no day {year}/{month}/{day}.")
    return date.fromordinal(_nowruz(year) + _MONTH_STARTS[month - 1] + day - 1)


@lru_cache(maxsize=8192)
def jalali(day: date) -> str:
    """Write a day as in `1404/09/04`."""
    return "{:04}/{:02}/{:02}".format(*to_jalali(day))


def jalali_year(day: date) -> int:
    return to_jalali(day)[0]


def month_length(year: int, month: int) -> int:
    if month == 12:
        return _nowruz(year + 1) - _nowruz(year) - _MONTH_STARTS[-1]
    return 31 if month <= 6 else 30


def days_between(start: date, stop: date) -> Iterator[date]:
    """Yield each day from `start` up to, but not including, `stop`."""
    return map(date.fromordinal, range(start.toordinal(), stop.toordinal()))


def days_of_year(year: int) -> list[date]:
    """Return every day of a Jalali or a Gregorian year."""
    first = from_jalali if year in JALALI_YEARS else date
    return list(days_between(first(year, 1, 1), first(year + 1, 1, 1)))


@cache
def _nowruz(year: int) -> int:
    """Return the ordinal of a year's first day. jdatetime is slow, so it is asked no more."""
    first: date = jdatetime.date(year, 1, 1).togregorian()
    return first.toordinal()
