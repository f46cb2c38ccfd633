"""Read a date as people type it, and never guess. Mohlat reads every date here."""

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from zoneinfo import ZoneInfo

from calendars.jalali import GREGORIAN_YEARS, JALALI_YEARS, from_jalali, month_length
from calendars.words import (
    TYPED_DAYS,
    TYPED_GREGORIAN_MONTHS,
    TYPED_JALALI_MONTHS,
    TYPED_WEEKDAYS,
    WEEKDAY_CODES,
    WEEKDAYS,
)
from language import BadInput, Message, fold, fold_tightly

TEHRAN = ZoneInfo("Asia/Tehran")
LONGEST = 100

_USUAL = re.compile(r"([0-9]{4})[/-]([0-9]{1,2})[/-]([0-9]{1,2})")
_MORNING = r"a\.?m\b\.?|ق\.?\s?ظ\.?|صبح|بامداد|(?:قبل|پیش)\s?از\s?ظهر"
_HALF = rf"{_MORNING}|p\.?m\b\.?|ب\.?\s?ظ\.?|عصر|شب|(?:بعد\s?از\s?)?ظهر"
_TIME = re.compile(
    rf"""(?:(?<=\d)t|(?<![\d:]))
    (?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?(?![\d:])
    \s?(?P<half>{_HALF})?
    \s?\(?(?P<zone>(?:z|utc|gmt)\b(?![+-])|وقت\sگرینویچ|زمان\sهماهنگ\sجهانی)?
    (?:(?:utc|gmt)?(?P<sign>[+−-])(?P<offset>\d\d?:\d\d|\d\d(?:\d\d)?)(?=[\s)]|$))?
    (?:\s?\(?(?:گرینویچ|وقت\s\w+\sایران|iran\s\w+\stime))?""",
    re.VERBOSE,
)
_HOUR = r"\d\d?(?:[:.]\d\d)?"
_HOURS = re.compile(
    rf"""(?:از\s?)?ساعت\s?{_HOUR}\s?(?:{_HALF})?\s?(?:تا|الی|و|-)\s?{_HOUR}(?![\d/]|\s?[^\W\d]+\s\d)
        \s?(?:{_HALF})?
    | (?<![\d:])\d\d?:\d\d\s?(?:تا|الی)\s?\d\d?:\d\d
    | (?<![\d:t])\d\d?:\d\d(?:[-–]|\s[-–]\s)\d\d?(?::\d\d)?(?![\d:/.])
    | ساعت\s[^\W\d]+\s(?:{_HALF})
    | (?:ساعت|\bat)\s?\d\d?(?:\.\d\d)?(?![\d:/.])\s?(?:{_HALF})?
    | (?<![\d:/.-])\d\d?\s?(?:{_HALF})""",
    re.VERBOSE,
)
"""This is a span of hours, or an hour with no minutes. Neither bears on the day."""
_PERIOD = re.compile(
    "هفته|نیمه|دهه|اوایل|اواسط|اواخر|فصل|بهار|تابستان|پاییز|زمستان|ماهه|week|early|mid|late"
)
_SEPARATORS = re.compile(r"[\s/\\.,،٫٬؍⁄∕_\-‐‑‒–—−()]+")
_FILLERS = ("ماه", "سال", "روز", "ساعت", "مورخ", "مورخه", "ام", "هش", "شمسی", "میلادی")
_LATIN_FILLERS = ("st", "nd", "rd", "th", "of", "at", "de")
_MONTHS = {*TYPED_JALALI_MONTHS, *TYPED_GREGORIAN_MONTHS}
_WORDS = {*TYPED_WEEKDAYS, *_MONTHS, *TYPED_DAYS, *_FILLERS, *_LATIN_FILLERS}
_LONGEST_FIRST = sorted(_WORDS, key=len, reverse=True)


@lru_cache(maxsize=8192)
def read_date(typed: str) -> date:
    """Return the Jalali or Gregorian day that `typed` names, or raise `BadInput` with the cause."""
    if len(typed) > LONGEST:
        raise _unreadable(typed[:LONGEST] + "…")
    text = fold(typed)
    if usual := _USUAL.fullmatch(text):
        return _from_numbers(usual[1], usual[2], usual[3], typed)
    if _PERIOD.search(text):
        raise _no_day(typed)
    text = _HOURS.sub(" ", text)
    clock = _TIME.search(text)
    if clock:
        text = f"{text[: clock.start()]} {text[clock.end() :]}"
    tokens = _tokens(text, typed)
    day = _day(tokens, typed)
    for weekday in (TYPED_WEEKDAYS[token] for token in tokens if token in TYPED_WEEKDAYS):
        _check_weekday(day, weekday)
    return _in_tehran(day, clock, typed) if clock else day


def read_year(typed: str) -> int:
    text = fold(typed)
    if not re.fullmatch(r"[0-9]{4}", text):
        raise _no_such_year(typed[:LONGEST])
    if int(text) not in JALALI_YEARS and int(text) not in GREGORIAN_YEARS:
        raise _no_such_year(text)
    return int(text)


def read_weekend(names: Iterable[str]) -> frozenset[int]:
    """Read weekday numbers from their codes or names, such as `thu` and `جمعه`."""
    weekend = set()
    for name in names:
        if fold_tightly(name) not in TYPED_WEEKDAYS:
            message = Message(
                "“{name}” is not a weekday. Use {known}.", name=name, known=WEEKDAY_CODES
            )
            raise BadInput("bad_weekend", message, field="weekend")
        weekend.add(TYPED_WEEKDAYS[fold_tightly(name)])
    if len(weekend) == len(WEEKDAYS):
        raise BadInput("bad_weekend", Message("A week needs a working day."), field="weekend")
    return frozenset(weekend)


def _tokens(text: str, typed: str) -> list[str]:
    """Split a date into numbers and known words.

    A space inside a word, as in «سه شنبه», does not split it.
    """
    tokens: list[str] = []
    for index, part in enumerate(re.split(r"([0-9]+)", text)):
        found = (part,) if index % 2 else _as_words(_SEPARATORS.sub("", part))
        if found is None:
            raise _unreadable(typed)
        tokens += found
    return tokens


@lru_cache(maxsize=1024)
def _as_words(letters: str) -> tuple[str, ...] | None:
    """The longest word may be the wrong one: «ده مرداد» begins with «دهم»."""
    if not letters:
        return ()
    for word in _LONGEST_FIRST:
        if letters.startswith(word) and (rest := _as_words(letters[len(word) :])) is not None:
            return word, *rest
    return None


def _day(tokens: list[str], typed: str) -> date:
    parts = [t for t in tokens if t.isdecimal() or t in TYPED_DAYS or t in _MONTHS]
    months = [part for part in parts if part in _MONTHS]
    numbers = [str(TYPED_DAYS.get(part, part)) for part in parts if part not in _MONTHS]
    has_long_year = any(len(number) == 4 for number in numbers)
    match months, numbers:
        # Two short numbers on one side of the month, as in «۲۰-۲۱ مرداد», are two days.
        case [month], [first, second] if has_long_year or parts[1] == month:
            return _with_month_name(month, first, second, typed)
        case [_], [_] | [_, _] if not has_long_year:
            raise _no_year(typed)
        case [_], [] | [_]:
            raise _no_day(typed)
        case [], _ if numbers != parts:  # a day in words goes only with a month in words
            raise _unreadable(typed)
        case [], [digits] if len(digits) in (6, 8):
            return _from_numbers(*_parted(digits), typed)
        case [], [first, middle, last]:
            return _from_numbers(first, middle, last, typed)
        case [], [first, second] if max(len(first), len(second)) in (1, 2, 4):
            raise _no_day(typed) if has_long_year else _no_year(typed)
    raise _unreadable(typed)


def _parted(digits: str) -> tuple[str, str, str]:
    # A Jalali year last starts with 13 or 14 where a year first would leave the month.
    if len(digits) == 6 or digits[4:6] in ("13", "14"):
        return digits[:2], digits[2:4], digits[4:]
    return digits[:4], digits[4:6], digits[6:]


def _with_month_name(name: str, first: str, second: str, typed: str) -> date:
    year, day = (first, second) if len(first) == 4 or int(first) > 31 else (second, first)
    if name in TYPED_JALALI_MONTHS:
        month, years = TYPED_JALALI_MONTHS[name], JALALI_YEARS
        candidates = _jalali_years(year) if len(year) == 2 else [int(year)]
    else:
        month, years, candidates = TYPED_GREGORIAN_MONTHS[name], GREGORIAN_YEARS, [int(year)]
    if candidates[0] not in years:
        raise _bad(Message("The month and the year of “{typed}” do not go together.", typed=typed))
    return _only([(candidate, month, int(day)) for candidate in candidates], typed)


def _from_numbers(first: str, middle: str, last: str, typed: str) -> date:
    match len(first), len(middle), len(last):
        case 4, 1 | 2, 1 | 2:
            return _checked(int(first), int(middle), int(last))
        case 1 | 2, 1 | 2, 4 if int(last) in GREGORIAN_YEARS:
            raise BadInput(
                "ambiguous_date",
                Message(
                    "A Gregorian date with the year last may have the day or the month first. "
                    "Write “{typed}” with the year first, as in 2025-04-05.",
                    typed=typed,
                ),
            )
        case 1 | 2, 1 | 2, 4:
            return _checked(int(last), int(middle), int(first))
        case 1 | 2, 1 | 2, 1 | 2:
            readings = [
                (year, int(middle), int(day))
                for short, day in ((first, last), (last, first))
                if 1 <= int(day) <= 31
                for year in _jalali_years(short)
            ]
            return _only(readings, typed)
    raise _unreadable(typed)


def _jalali_years(short: str) -> list[int]:
    """List what a two-digit year can mean: 98 is 1398 and 03 is 1403, but 45 may be either."""
    number = int(short)
    return [year for year in (1300 + number, 1400 + number) if 1332 <= year < 1460]


def _only(readings: list[tuple[int, int, int]], typed: str) -> date:
    if not readings:
        raise _unreadable(typed)
    if len(set(readings)) > 1 and 1 <= readings[0][1] <= 12:
        spelled = ["{:04}/{:02}/{:02}".format(*reading) for reading in sorted(set(readings))]
        message = Message(
            "“{typed}” can mean any of {readings}. Write the year with four digits.",
            typed=typed,
            readings=spelled,
        )
        raise BadInput("ambiguous_date", message, readings=spelled)
    return _checked(*readings[0])


def _checked(year: int, month: int, day: int) -> date:
    if year not in JALALI_YEARS and year not in GREGORIAN_YEARS:
        raise _no_such_year(str(year))
    if not 1 <= month <= 12:
        raise _bad(Message("There is no month {month}.", month=month))
    is_jalali = year in JALALI_YEARS
    length = month_length(year, month) if is_jalali else monthrange(year, month)[1]
    if not 1 <= day <= length:
        raise _bad(
            Message(
                "Month {month} of {year} has {length} days, so it has no day {day}.",
                month=month,
                year=year,
                length=length,
                day=day,
            )
        )
    return from_jalali(year, month, day) if is_jalali else date(year, month, day)


def _check_weekday(day: date, weekday: int) -> None:
    if day.weekday() != weekday:
        raise _bad(
            Message(
                "{day} is a {actual}, not a {typed}.",
                day=day,
                actual=WEEKDAYS[day.weekday()],
                typed=WEEKDAYS[weekday],
            )
        )


def _in_tehran(day: date, clock: re.Match[str], typed: str) -> date:
    """A time with a zone may fall on another day in Tehran. One without is Tehran's own."""
    hour = int(clock["hour"])
    if half := clock["half"]:
        hour = hour % 12 + (0 if re.fullmatch(_MORNING, half) else 12) if hour <= 12 else hour
    try:
        moment = datetime.combine(day, time(hour, int(clock["minute"]), int(clock["second"] or 0)))
        if clock["offset"]:
            digits = clock["offset"].zfill(5 if ":" in clock["offset"] else 2).replace(":", "")
            offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
            zone = timezone(offset if clock["sign"] == "+" else -offset)
        elif clock["zone"]:
            zone = UTC
        else:
            return day
    except ValueError:
        raise _bad(Message("The time in “{typed}” does not exist.", typed=typed)) from None
    return moment.replace(tzinfo=zone).astimezone(TEHRAN).date()


def _bad(message: Message) -> BadInput:
    return BadInput("bad_date", message)


def _unreadable(typed: str) -> BadInput:
    return _bad(Message("“{typed}” is not a date. Write it as in 1404/09/25.", typed=typed))


def _no_year(typed: str) -> BadInput:
    return _bad(Message("“{typed}” has no year. Write the year too.", typed=typed))


def _no_day(typed: str) -> BadInput:
    message = Message(
        "“{typed}” is not a date: it has no day. Write the day, as in 1404/09/25.", typed=typed
    )
    return _bad(message)


def _no_such_year(year: str) -> BadInput:
    return _bad(
        Message(
            "The year {year} is neither Jalali (1300-1498) nor Gregorian (1921-2119).", year=year
        )
    )
