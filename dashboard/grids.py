"""Days laid out in weeks that begin on Saturday."""

from dataclasses import dataclass
from datetime import date

from calendars import (
    MONTHS,
    ONE_DAY,
    Calendar,
    Day,
    Deadline,
    add_months,
    days_between,
    from_jalali,
    to_jalali,
)
from language import Message, Text

WEEK = (5, 6, 0, 1, 2, 3, 4)
"""Each `date.weekday()`, from Saturday on."""


@dataclass(frozen=True)
class Cell:
    day: Day
    counted: int | None = None
    """Which working day of a deadline's count this is."""

    @property
    def date(self) -> date:
        return self.day.date

    @property
    def number(self) -> int:
        return to_jalali(self.date)[2]

    @property
    def is_holiday(self) -> bool:
        return bool(self.day.holidays or self.day.estimates)


Weeks = list[list[Cell | None]]


@dataclass(frozen=True)
class Month:
    first: date
    calendar: Calendar

    @classmethod
    def around(cls, day: date, calendar: Calendar) -> "Month":
        year, month, _ = to_jalali(day)
        return cls(from_jalali(year, month, 1), calendar)

    @property
    def name(self) -> Text:
        return month_name(self.first)

    @property
    def before(self) -> date:
        return add_months(self.first, -1)

    @property
    def after(self) -> date:
        return add_months(self.first, 1)

    @property
    def weeks(self) -> Weeks:
        return _in_weeks([Cell(self.calendar.day(d)) for d in days_between(self.first, self.after)])


def month_name(day: date) -> Text:
    year, month, _ = to_jalali(day)
    return Message("{month} {year}", month=MONTHS[month - 1], year=year)


def count_of(deadline: Deadline, calendar: Calendar) -> Weeks:
    """The days from which and to which a deadline was counted, with each counted day numbered."""
    skipped = {day.date: day for day in deadline.skipped}
    first, last = sorted([deadline.due, deadline.counted_from])
    days = list(days_between(min([first, *skipped]), last + ONE_DAY))
    outwards = days[::-1] if deadline.due < deadline.counted_from else days
    numbers = {d: n for n, d in enumerate((d for d in outwards[1:] if d not in skipped), 1)}
    return _in_weeks([Cell(skipped.get(d) or calendar.day(d), numbers.get(d)) for d in days])


def _in_weeks(cells: list[Cell]) -> Weeks:
    lead = WEEK.index(cells[0].date.weekday())
    padded: list[Cell | None] = [*[None] * lead, *cells, *[None] * (-(lead + len(cells)) % 7)]
    return [padded[start : start + 7] for start in range(0, len(padded), 7)]
