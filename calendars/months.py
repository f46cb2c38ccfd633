"""Count in Jalali or Gregorian months, and write a day in either calendar."""

from calendar import monthrange
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from calendars.jalali import from_jalali, jalali, month_length, to_jalali
from calendars.words import GREGORIAN_MONTHS, MONTHS, WEEKDAYS
from language import Label, Language, Message, persian_digits, render


@dataclass(frozen=True)
class Months:
    numbers: Callable[[date], tuple[int, int, int]]
    day: Callable[[int, int, int], date]
    length: Callable[[int, int], int]
    spelled: Callable[[date], str]
    names: Sequence[Label]
    week: tuple[int, ...]
    """These are the `date.weekday()` numbers, from the first day of the week."""

    def add(self, day: date, months: int) -> date:
        """Return the same day of another month, or that month's last day if it is too short."""
        year, month, number = self.numbers(day)
        year, index = divmod(year * 12 + month - 1 + months, 12)
        return self.day(year, index + 1, min(number, self.length(year, index + 1)))


JALALI = Months(to_jalali, from_jalali, month_length, jalali, MONTHS, (5, 6, 0, 1, 2, 3, 4))
GREGORIAN = Months(
    lambda day: (day.year, day.month, day.day),
    date,
    lambda year, month: monthrange(year, month)[1],
    date.isoformat,
    GREGORIAN_MONTHS,
    tuple(range(7)),
)


def months_in(language: Language) -> Months:
    return GREGORIAN if language in ("en-GB", "pt") else JALALI


@dataclass(frozen=True)
class InWords:
    day: date

    def text(self, language: Language) -> str:
        months = months_in(language)
        year, month, number = months.numbers(self.day)
        return Message(
            "{weekday} {day} {month} {year}",
            weekday=WEEKDAYS[self.day.weekday()],
            day=number,
            month=months.names[month - 1],
            year=year,
        ).text(language)


@render.register
def _in_words(words: InWords, language: Language) -> str:
    return words.text(language)


@render.register
def _in_a_sentence(day: date, language: Language) -> str:
    return persian_digits(jalali(day)) if language == "fa" else months_in(language).spelled(day)
