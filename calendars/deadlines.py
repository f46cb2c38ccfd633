"""Find the last day on which a file may arrive, N working days ahead of an exercise."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from calendars.jalali import ONE_DAY, days_between
from calendars.office import Calendar, Day

_IsOpen = Callable[[date, date], bool]
"""It says whether the office works on a day, by what was announced before a second day."""


class Deadline(NamedTuple):
    due: date
    counted_from: date
    safe_due: date
    """A receipt by this day is on time, however the estimated holidays fall."""
    provisional: bool = False
    """An estimated holiday could move `due`, either way."""
    skipped: tuple[Day, ...] = ()
    announced_too_late: tuple[Day, ...] = ()
    """Days off that still count as working days, because a closure never acts backwards."""


def due_date(calendar: Calendar, exercise: date, working_days: int) -> date:
    """Count back from the exercise. The day of receipt counts, and the exercise's does not."""
    plain = calendar.shift(exercise, -working_days)
    if calendar.is_settled(plain, exercise):
        return plain
    return _next_open(calendar.works, _latest_day(calendar, calendar.works, exercise, working_days))


@lru_cache(maxsize=16384)
def deadline(calendar: Calendar, exercise: date, working_days: int) -> Deadline:
    """Return the due date, with its explanation."""
    plain = calendar.shift(exercise, -working_days)
    uncertain = calendar.has_estimates(plain - 2 * ONE_DAY, exercise + ONE_DAY)
    if calendar.is_settled(plain, exercise) and not uncertain:
        return Deadline(plain, exercise, plain, skipped=calendar.days_off(plain, exercise))

    is_open = calendar.works
    latest = _latest_day(calendar, is_open, exercise, working_days)
    due = _next_open(is_open, latest)
    possible = _possible_dues(calendar, exercise, working_days, latest)
    counted = [calendar.day(day, latest) for day in days_between(latest, exercise)]
    return Deadline(
        due=due,
        counted_from=exercise,
        safe_due=min(possible),
        provisional=len(possible) > 1,
        skipped=tuple(day for day in counted if not day.working),
        announced_too_late=tuple(
            day for day in calendar.days_off(latest, exercise) if is_open(day.date, latest)
        ),
    )


def on_an_open_day(calendar: Calendar, plain: Deadline) -> Deadline:
    """Move a deadline that was counted in calendar days on to the next open day, if need be."""
    due = _next_open(calendar.works, plain.due)
    skipped = calendar.days_off(plain.due, due)
    # A day that only an estimate closes may turn out to be open.
    doubtful = [day.date for day in skipped if not (day.holidays or day.weekend)]
    return Deadline(due, plain.counted_from, min([due, *doubtful]), bool(doubtful), skipped)


@lru_cache(maxsize=4096)
def earliest_exercise(calendar: Calendar, received_on: date, working_days: int) -> date:
    """Return the first exercise date for which a receipt on `received_on` is on time."""
    exercise = received_on + ONE_DAY * working_days
    while due_date(calendar, exercise, working_days) < received_on:
        exercise += ONE_DAY
    return exercise


def _latest_day(calendar: Calendar, is_open: _IsOpen, exercise: date, working_days: int) -> date:
    """Return the latest day that leaves enough working days, on the calendar known before it."""
    day, count = exercise, 0
    announced: set[date] = set()
    while count < working_days:
        day -= ONE_DAY
        if day in announced:
            count = sum(is_open(later, day) for later in days_between(day, exercise))
        else:
            count += is_open(day, day)
        announced.update(calendar.announcements(day))
    return day


def _next_open(is_open: _IsOpen, day: date) -> date:
    while not is_open(day, date.max):
        day += ONE_DAY
    return day


def _due(calendar: Calendar, exercise: date, working_days: int, moves: dict[date, bool]) -> date:
    """Return the due date as it would be if `moves` opened or closed its days."""

    def is_open(day: date, as_of: date) -> bool:
        if day not in moves:
            return calendar.works(day, as_of)
        known = calendar.day(day, as_of)
        return moves[day] and not (known.holidays or known.weekend)

    return _next_open(is_open, _latest_day(calendar, is_open, exercise, working_days))


def _possible_dues(calendar: Calendar, exercise: date, working_days: int, start: date) -> set[date]:
    """Return each due date that results if every estimate falls a day early, on time, or late."""
    while True:
        # An earlier `due` brings earlier estimates into play, so widen until none is left out.
        near = map(calendar.day, days_between(start - 2 * ONE_DAY, exercise + ONE_DAY))
        estimates = [day.date for day in near if day.estimated]
        opened = dict.fromkeys(estimates, True)
        dues = {
            _due(calendar, exercise, working_days, opened | dict.fromkeys(fall, False))
            for fall in product(*((day - ONE_DAY, day, day + ONE_DAY) for day in estimates))
        }
        if min(dues) >= start:
            return dues
        start = min(dues)
