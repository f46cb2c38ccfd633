"""Number every working day of a calendar, so that counting days is a subtraction."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import accumulate, compress

from calendars.jalali import ONE_DAY
from calendars.public_holidays import Holidays


class WorkingDays:
    def __init__(
        self,
        holidays: Holidays,
        weekends: Iterable[tuple[date, frozenset[int]]],
        exceptions: Mapping[date, bool],
    ) -> None:
        """Each weekend holds from its day on, over those before it. The exceptions outrank all."""
        self._holidays, self._first = holidays, holidays.first.toordinal()
        length = holidays.last.toordinal() - self._first + 1
        working = bytearray(length)
        week = [(holidays.first.weekday() + offset) % 7 for offset in range(7)]
        for since, weekend in weekends:
            start = max(0, since.toordinal() - self._first)
            pattern = bytes(weekday not in weekend for weekday in week) * (length // 7 + 1)
            working[start:] = pattern[start:length]
        for holiday in holidays.entries:
            working[holiday.day.toordinal() - self._first] = False
        for day, is_working in exceptions.items():
            working[day.toordinal() - self._first] = is_working
        self._working = working
        self._ranks = array("I", accumulate(working, initial=0))
        self._offsets = array("I", compress(range(length), working))

    def rank(self, day: date) -> int:
        """Count the working days that come before a day."""
        offset = day.toordinal() - self._first
        if not 0 <= offset < len(self._ranks):
            raise self._holidays.not_known(day)
        return self._ranks[offset]

    def has(self, day: date) -> bool:
        offset = day.toordinal() - self._first
        if not 0 <= offset < len(self._working):
            raise self._holidays.not_known(day)
        return bool(self._working[offset])

    def ranks_off(self, start: date, stop: date) -> range:
        """Return the numbers of the days off from `start` up to `stop`, counting days off alone."""
        first, last = start.toordinal() - self._first, stop.toordinal() - self._first
        return range(first - self.rank(start), last - self.rank(stop))

    def day_off(self, rank: int) -> date:
        ranks = self._ranks
        offset = bisect_right(range(len(ranks)), rank, key=lambda offset: offset - ranks[offset])
        return date.fromordinal(self._first + offset - 1)

    def day(self, rank: int) -> date:
        if not 0 <= rank < len(self._offsets):
            holidays = self._holidays
            raise holidays.not_known(
                holidays.first - ONE_DAY if rank < 0 else holidays.last + ONE_DAY
            )
        return date.fromordinal(self._first + self._offsets[rank])
