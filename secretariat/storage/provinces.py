"""Say which provincial closures and working weeks bear on an office that may have moved.

A move never acts backwards: the office learns of its new province's calendar on the day it moves.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from calendars import Change, Reach, WorkingWeek
from secretariat.storage.facts import CalendarChange, DecreedWeek


class Residence(NamedTuple):
    """An office lies in a province from `start` up to, not including, `stop`."""

    province: str | None
    start: date = date.min
    stop: date = date.max


def residences(moves: Iterable[tuple[date, str | None]]) -> list[Residence]:
    """Work out where an office lay when, from its moves as recorded. A later entry wins."""
    found: list[Residence] = []
    for day, province in moves:
        found = [earlier for earlier in found if earlier.start < day]
        if not found:
            found = [Residence(province)]
        elif found[-1].province == province:
            found[-1] = found[-1]._replace(stop=date.max)
        else:
            found[-1:] = [found[-1]._replace(stop=day), Residence(province, day)]
    return found


def days_changed(change: CalendarChange, homes: Sequence[Residence]) -> Iterator[Change]:
    if not change.all_provinces:
        yield from change.each_day
    for home in homes:
        if home.province in change.all_provinces:
            for day in change.each_day:
                if home.start <= day.day < home.stop:
                    yield replace(day, announced_on=max(day.announced_on, home.start))


def weeks_decreed(
    decrees: Sequence[DecreedWeek], homes: Sequence[Residence], usual_weekend: frozenset[int]
) -> list[WorkingWeek]:
    """List an office's decreed weeks in order of effect, so that the later of two holds."""
    weeks: list[WorkingWeek] = []
    for home in homes:
        if weeks:  # those of the last province end here
            weeks.append(WorkingWeek(home.start, usual_weekend, home.start, Reach.NATION))
        for decree in sorted(decrees, key=lambda decree: decree.week.effective_from):
            week = decree.week
            applies = not decree.provinces or home.province in decree.provinces
            if applies and week.effective_from < home.stop:
                since = max(week.effective_from, home.start)
                known = max(week.announced_on, home.start)
                weeks.append(replace(week, effective_from=since, announced_on=known))
    return weeks
