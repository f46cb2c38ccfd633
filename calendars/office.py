"""An office's calendar joins the public holidays, its week, and the days closed or opened."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from calendars.index import WorkingDays
from calendars.jalali import ONE_DAY
from calendars.public_holidays import Holidays
from calendars.words import WEEKDAYS
from language import Label, Message, Text


class Reach(IntEnum):
    """A change reaches this far. The widest comes first."""

    NATION = 0
    PROVINCE = 1
    OFFICE = 2


@dataclass(frozen=True)
class Change:
    """An announcement has closed or opened this day."""

    day: date
    working: bool
    reason: str
    announced_on: date
    reach: Reach = Reach.NATION


@dataclass(frozen=True)
class WorkingWeek:
    effective_from: date
    weekend: frozenset[int]
    announced_on: date
    reach: Reach = Reach.OFFICE
    """An office's own week outranks one decreed for its province or for the country."""


class Day(NamedTuple):
    date: date
    holidays: tuple[Label, ...]
    """Confirmed holidays and closures."""
    estimates: tuple[Label, ...]
    weekend: bool

    @property
    def working(self) -> bool:
        return not (self.holidays or self.estimates or self.weekend)

    @property
    def estimated(self) -> bool:
        return bool(self.estimates)

    @property
    def reason(self) -> Text | None:
        """Say why the office is closed."""
        names = [*self.holidays, *(Message("{name} (estimated)", name=e) for e in self.estimates)]
        if names:
            return Message("{names}", names=names)
        if self.weekend:
            return Message("Weekend ({weekday})", weekday=WEEKDAYS[self.date.weekday()])
        return None


class Calendar:
    """A calendar never changes.

    Give `weeks` and `changes` in the order in which they were recorded.
    """

    def __init__(
        self,
        holidays: Holidays,
        weekend: frozenset[int],
        weeks: Iterable[WorkingWeek] = (),
        changes: Iterable[Change] = (),
    ) -> None:
        self._holidays = holidays
        self._weekend = weekend
        self._weeks = sorted(
            weeks, key=lambda week: (week.reach is Reach.OFFICE, week.effective_from)
        )
        self._changes: dict[date, list[Change]] = defaultdict(list)
        for change in sorted(changes, key=lambda change: change.announced_on):
            self._changes[change.day].append(change)
        self._news_days = {*self._changes, *holidays.announced_days}
        self.day = lru_cache(maxsize=4096)(self._day)
        self._day_off = lru_cache(maxsize=4096)(lambda rank: self._day(self._index.day_off(rank)))

    def _day(self, day: date, as_of: date = date.max) -> Day:
        """Describe a day by the announcements that were made before `as_of`."""
        listed = self._holidays.on(day)
        holidays = [holiday for holiday in listed if holiday.stands(as_of)]
        closures: list[Change] = []
        weekend = day.weekday() in self.weekend_on(day, as_of)
        was_holiday = bool(listed)
        for change in self._changes.get(day, ()):
            if change.announced_on >= as_of:
                break
            if not change.working:
                closures.append(change)
                continue
            # An opening lifts holidays, and closures that reach at least as far as it does.
            # Only with none to lift does it open a weekend: a holiday that the moon moves off
            # a Friday leaves that Friday a Friday.
            narrower = [closure for closure in closures if closure.reach > change.reach]
            weekend = weekend and (was_holiday or narrower != closures)
            holidays, closures, was_holiday = [], narrower, False
        certain = [holiday.name for holiday in holidays if not holiday.estimated]
        certain += [Label.as_typed(closure.reason) for closure in closures]
        estimates = [holiday.name for holiday in holidays if holiday.estimated and not closures]
        return Day(day, tuple(dict.fromkeys(certain)), tuple(estimates), weekend)

    def works(self, day: date, as_of: date) -> bool:
        if self._weeks or day in self._news_days:
            return self.day(day, as_of).working
        return self._index.has(day)

    def weekend_on(self, day: date, as_of: date = date.max) -> frozenset[int]:
        for week in reversed(self._weeks):
            if week.effective_from <= day and week.announced_on < as_of:
                return week.weekend
        return self._weekend

    def announcements(self, day: date) -> list[date]:
        """Return the days on which something was announced that may bear on `day`."""
        if not self._weeks and day not in self._news_days:
            return []
        holidays = self._holidays.on(day)
        return [
            *(on for h in holidays for on in (h.announced_on, h.withdrawn_on) if on),
            *(change.announced_on for change in self._changes.get(day, ())),
            *(week.announced_on for week in self._weeks if week.effective_from <= day),
        ]

    def is_settled(self, start: date, stop: date) -> bool:
        """Say whether all that bears on these days was announced before the first of them."""
        days, latest = self._news
        within = latest[bisect_left(days, start) : bisect_left(days, stop)]
        if within and max(within) >= start:
            return False
        return not (
            self._weeks
            and any(w.announced_on >= start for w in self._weeks if w.effective_from < stop)
        )

    def has_estimates(self, start: date, stop: date) -> bool:
        return self._holidays.has_estimates(start, stop)

    def count(self, start: date, stop: date) -> int:
        """Count the working days from `start` up to, but not including, `stop`."""
        return max(0, self._index.rank(stop) - self._index.rank(start))

    def shift(self, day: date, working_days: int) -> date:
        """Return the Nth working day after `day`, or before it for a negative N."""
        if working_days > 0:
            return self._index.day(self._index.rank(day + ONE_DAY) + working_days - 1)
        return self._index.day(self._index.rank(day) + working_days) if working_days else day

    def days_off(self, start: date, stop: date) -> tuple[Day, ...]:
        return tuple(map(self._day_off, self._index.ranks_off(start, stop)))

    @cached_property
    def _news(self) -> tuple[list[date], list[date]]:
        """List the days that announcements are about, and when each was last announced."""
        days = sorted(self._news_days)
        return days, [max(self.announcements(day)) for day in days]

    @cached_property
    def _index(self) -> WorkingDays:
        weekends = [
            (date.min, self._weekend),
            *((w.effective_from, w.weekend) for w in self._weeks),
        ]
        exceptions = {day: self._day(day).working for day in self._news[0]}
        return WorkingDays(self._holidays, weekends, exceptions)
