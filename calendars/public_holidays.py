"""A country's public holidays come from the `holidays` package, mended by `corrections.toml`."""

import tomllib
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property
from importlib.resources import files

import holidays
from holidays.registry import COUNTRIES

from language import BadInput, Label, Message

_FIRST_YEAR = 1980
_ESTIMATED = " (estimated)"


@dataclass(frozen=True)
class Holiday:
    day: date
    name: Label
    estimated: bool = False
    """It is a lunar holiday, and the moon's sighting may yet move it by a day."""
    announced_on: date | None = None
    withdrawn_on: date | None = None

    def stands(self, as_of: date) -> bool:
        """Say whether the announcements made before `as_of` leave it in the calendar."""
        announced = self.announced_on is None or self.announced_on < as_of
        return announced and (self.withdrawn_on is None or self.withdrawn_on >= as_of)


@dataclass(frozen=True)
class Holidays:
    """These are all the holidays from `first` to `last`. About other days nothing is known."""

    first: date
    last: date
    entries: tuple[Holiday, ...]

    def __hash__(self) -> int:
        return len(self.entries)  # a century of holidays is slow to hash

    def on(self, day: date) -> list[Holiday]:
        if not self.first <= day <= self.last:
            raise self.not_known(day)
        return self._by_day.get(day, [])

    def not_known(self, day: date) -> BadInput:
        message = Message(
            "Holidays are known from {first} to {last}. This needs {day}.",
            first=self.first,
            last=self.last,
            day=day,
        )
        return BadInput("outside_calendar", message)

    def has_estimates(self, start: date, stop: date) -> bool:
        return bisect_left(self._estimated_days, start) < bisect_left(self._estimated_days, stop)

    @cached_property
    def announced_days(self) -> list[date]:
        """Return the days of the holidays that came or went by announcement."""
        return [h.day for h in self.entries if h.announced_on or h.withdrawn_on]

    @cached_property
    def _estimated_days(self) -> list[date]:
        return sorted(holiday.day for holiday in self.entries if holiday.estimated)

    def revised(self, published: "Holidays", today: date) -> "Holidays":
        """Return these holidays, with each difference from `published` announced today.

        So a newer package acts as a calendar change does, and never backwards.
        """
        news = {_identity(holiday): holiday for holiday in published.entries}
        entries = []
        for old in self.entries:
            if old.withdrawn_on:
                entries.append(old)
            elif new := news.pop(_identity(old), None):
                entries.append(replace(old, estimated=new.estimated, name=_named(old, new)))
            else:
                entries.append(replace(old, withdrawn_on=today))
        entries += [replace(new, announced_on=today) for new in news.values()]
        return Holidays(published.first, published.last, tuple(entries))

    @cached_property
    def _by_day(self) -> dict[date, list[Holiday]]:
        by_day = defaultdict(list)
        for holiday in self.entries:
            by_day[holiday.day].append(holiday)
        return dict(by_day)


def known_countries() -> Collection[str]:
    return {code for _, code, *_ in COUNTRIES.values()}


@cache
def published_holidays(country: str) -> Holidays:
    text = files("calendars").joinpath("corrections.toml").read_text(encoding="utf-8")
    corrections = tomllib.loads(text).get(country, {})
    observed_from = corrections.get("observed_from", {})
    mended = {day: entry for entry in corrections.get("days", []) for day in entry["dates"]}

    known = holidays.country_holidays(country)
    years = range(max(known.start_year, _FIRST_YEAR), known.end_year + 1)
    entries = [
        holiday
        for holiday in _from_package(country, years)
        if holiday.day not in mended and holiday.day >= observed_from.get(holiday.name.en, date.min)
    ]
    entries += [
        Holiday(
            day, Label(**entry["name"]), entry.get("estimated", False), entry.get("announced_on")
        )
        for day, entry in mended.items()
        if "name" in entry
    ]
    entries.sort(key=_identity)
    return Holidays(date(years[0], 1, 1), date(years[-1], 12, 31), tuple(entries))


def _from_package(country: str, years: range) -> Iterator[Holiday]:
    english = holidays.country_holidays(country, years=years, language="en_US")
    persian = holidays.country_holidays(country, language="fa_IR")  # it fills a year when asked
    named = {day: english.get_list(day) for day in english}
    # The package sorts the names of a shared day in each language, so pair them on other days.
    alone = {
        names[0].removesuffix(_ESTIMATED): day for day, names in named.items() if not names[1:]
    }
    in_persian = {name: persian[day].removesuffix(" (تخمینی)") for name, day in alone.items()}
    in_portuguese = {}
    if "pt_PT" in english.supported_languages:
        portuguese = holidays.country_holidays(country, language="pt_PT")
        in_portuguese = {name: portuguese[day] for name, day in alone.items()}
    for day, names in named.items():
        for marked in names:
            name = marked.removesuffix(_ESTIMATED)
            label = Label(in_persian.get(name, name), name, in_portuguese.get(name))
            yield Holiday(day, label, estimated=name != marked)


def _named(stored: Holiday, published: Holiday) -> Label:
    """A holiday that was stored with no Portuguese name takes the published one."""
    return replace(stored.name, pt=published.name.pt)


def _identity(holiday: Holiday) -> tuple[date, str]:
    return holiday.day, holiday.name.en
