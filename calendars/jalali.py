"""Between `datetime.date`, which is all that the rest of Mohlat handles, and Jalali numbers."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache

import jdatetime

JALALI_YEARS = range(1300, 1499)  # jdatetime is exact up to 1498
GREGORIAN_YEARS = range(1921, 2120)
ONE_DAY = timedelta(days=1)


@lru_cache(maxsize=8192)
def to_jalali(day: date) -> tuple[int, int, int]:
    converted = jdatetime.date.fromgregorian(date=day)
    return converted.year, converted.month, converted.day


@lru_cache(maxsize=8192)
def from_jalali(year: int, month: int, day: int) -> date:
    converted: date = jdatetime.date(year, month, day).togregorian()
    return converted


@lru_cache(maxsize=8192)
def jalali(day: date) -> str:
    """The day as `1404/09/04`."""
    return "{:04}/{:02}/{:02}".format(*to_jalali(day))


def jalali_year(day: date) -> int:
    return to_jalali(day)[0]


def month_length(year: int, month: int) -> int:
    if month == 12:
        return 30 if jdatetime.date(year, 1, 1).isleap() else 29
    return 31 if month <= 6 else 30


def days_between(start: date, stop: date) -> Iterator[date]:
    """From `start` up to, not including, `stop`."""
    return map(date.fromordinal, range(start.toordinal(), stop.toordinal()))


def days_of_year(year: int) -> list[date]:
    """Every day of a Jalali or a Gregorian year."""
    first = from_jalali if year in JALALI_YEARS else date
    return list(days_between(first(year, 1, 1), first(year + 1, 1, 1)))
