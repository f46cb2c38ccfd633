"""Lay days out in weeks, for a month's calendar or for a deadline's count."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from calendars import ONE_DAY, Calendar, Day, Deadline, Months, days_between
from language import Message, Text


@dataclass(frozen=True)
class Cell:
    day: Day
    number: int
    """This is the day's number in its month."""
    counted: int | None = None
    """Which working day of a deadline's count this is."""

    @property
    def date(self) -> date:
        return self.day.date

    @property
    def is_holiday(self) -> bool:
        return bool(self.day.holidays or self.day.estimates)


Weeks = list[list[Cell | None]]


@dataclass(frozen=True)
class Month:
    first: date
    calendar: Calendar
    months: Months

    @classmethod
    def around(cls, day: date, calendar: Calendar, months: Months) -> "Month":
        year, month, _ = months.numbers(day)
        return cls(months.day(year, month, 1), calendar, months)

    @property
    def name(self) -> Text:
        year, month, _ = self.months.numbers(self.first)
        return Message("{month} {year}", month=self.months.names[month - 1], year=year)

    @property
    def before(self) -> date:
        return self.months.add(self.first, -1)

    @property
    def after(self) -> date:
        return self.months.add(self.first, 1)

    @property
    def weeks(self) -> Weeks:
        return _in_weeks(
            map(self.calendar.day, days_between(self.first, self.after)), {}, self.months
        )


def count_of(deadline: Deadline, calendar: Calendar, months: Months) -> Weeks:
    """Lay out the days over which a deadline was counted, and number each day that counted."""
    skipped = {day.date: day for day in deadline.skipped}
    first, last = sorted([deadline.due, deadline.counted_from])
    days = list(days_between(min([first, *skipped]), last + ONE_DAY))
    outwards = days[::-1] if deadline.due < deadline.counted_from else days
    numbers = {d: n for n, d in enumerate((d for d in outwards[1:] if d not in skipped), 1)}
    return _in_weeks((skipped.get(d) or calendar.day(d) for d in days), numbers, months)


def _in_weeks(days: Iterable[Day], counted: dict[date, int], months: Months) -> Weeks:
    cells = [Cell(day, months.numbers(day.date)[2], counted.get(day.date)) for day in days]
    lead = months.week.index(cells[0].date.weekday())
    padded: list[Cell | None] = [None] * lead
    padded += cells
    while len(padded) % 7:
        padded.append(None)
    return [padded[start : start + 7] for start in range(0, len(padded), 7)]
