"""This package knows Jalali dates, holidays, working days and deadlines.

It reads no clock: today is always an argument.
"""

from calendars.deadlines import Deadline, deadline, due_date, earliest_exercise, on_an_open_day
from calendars.jalali import (
    ONE_DAY,
    days_between,
    days_of_year,
    from_jalali,
    jalali,
    jalali_year,
    to_jalali,
)
from calendars.months import GREGORIAN, JALALI, InWords, Months, months_in
from calendars.office import Calendar, Change, Day, Reach, WorkingWeek
from calendars.parsing import read_date, read_weekend, read_year
from calendars.provinces import PROVINCES
from calendars.public_holidays import Holiday, Holidays, known_countries, published_holidays
from calendars.words import WEEKDAY_CODES, WEEKDAYS, provisional, working_days
from compatibility import keep_old_names

__all__ = [
    "GREGORIAN",
    "JALALI",
    "ONE_DAY",
    "PROVINCES",
    "WEEKDAYS",
    "WEEKDAY_CODES",
    "Calendar",
    "Change",
    "Day",
    "Deadline",
    "Holiday",
    "Holidays",
    "InWords",
    "Months",
    "Reach",
    "WorkingWeek",
    "days_between",
    "days_of_year",
    "deadline",
    "due_date",
    "earliest_exercise",
    "from_jalali",
    "jalali",
    "jalali_year",
    "known_countries",
    "months_in",
    "on_an_open_day",
    "provisional",
    "published_holidays",
    "read_date",
    "read_weekend",
    "read_year",
    "to_jalali",
    "working_days",
]

keep_old_names(__name__)
