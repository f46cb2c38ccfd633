"""Weigh the dates of one row against each other, since a wrong year looks right by itself."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise

from calendars import jalali_year
from language import BadInput, Message
from registers.remarks import Place, Remark

NEAR_DAYS = 300
"""A longer gap in a row may be a mistyped year, and gets a note."""
FAR_DAYS = 5 * 365
"""A longer gap is an error."""

_MISREAD_YEARS = range(1990, 2016)
_COULD_BE_GREGORIAN = 1416
"""From 16 on, a year of two digits may as well be 2016 or later."""


def require_no_short_jalali(cell: date) -> None:
    """A spreadsheet takes 20/05/05 for a day of 2005, which is long before the directive."""
    if cell.year in _MISREAD_YEARS:
        message = Message(
            "The spreadsheet has made this a Gregorian date of {year}, as it does with a Jalali "
            "date whose year has two digits. Format the column as text, and type the year in full.",
            year=cell.year,
        )
        raise BadInput("bad_date", message)


def settled(readings: Mapping[str, Sequence[date]], sure: Sequence[date]) -> dict[str, date]:
    """Choose among the readings of dates such as 05/06/10, if only one choice keeps a row together.

    Otherwise return nothing.
    """
    choices = []
    first = next(iter(readings.values()))
    for anchor in sure[:1] or [day for day in first if jalali_year(day) < _COULD_BE_GREGORIAN]:
        near = {
            key: [day for day in days if abs((day - anchor).days) <= NEAR_DAYS]
            for key, days in readings.items()
        }
        if all(near.values()):
            choices.append(near)
    if len(choices) != 1 or any(len(days) > 1 for days in choices[0].values()):
        return {}
    return {key: day for key, [day] in choices[0].items()}


def strays(place: Place, days: Mapping[str, date]) -> Iterator[tuple[Remark, bool]]:
    """Question the dates on the smaller side of the row's widest gap. Say if each is an error."""
    if (max(days.values()) - min(days.values())).days <= NEAR_DAYS:
        return
    before, after = max(pairwise(sorted(days.values())), key=lambda pair: pair[1] - pair[0])
    gap = (after - before).days
    if gap <= NEAR_DAYS:
        return
    early = [key for key, day in days.items() if day <= before]
    late = [key for key, day in days.items() if day >= after]
    apart = min(early, late, key=lambda side: (len(side), "exercise_date" in side))
    for key in apart:
        message = Message(
            "This is read as {day}, far from {other} in the same row. "
            "Is its year right, and is it a date at all?",
            day=days[key],
            other=after if apart is early else before,
        )
        yield place.remark(key, "far_date", message), gap > FAR_DAYS
